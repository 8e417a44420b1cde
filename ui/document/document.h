#pragma once

#include "engine/lab/prose/story.h"
#include "ui/document/lens.h"
#include "ui/document/size_choice.h"

#include <QObject>
#include <QUndoStack>

namespace edhoc::ui {

/// The scenario, its trace, and how that is being looked at. Every widget only reflects this.
class Document : public QObject {
    Q_OBJECT
public:
    using Edit = std::function<void(Settings&)>;
    enum class Merge { Never, WithSameEdit };

    /// Throws InputError when the scenario cannot be run.
    explicit Document(Scenario scenario, QString path = {});

    [[nodiscard]] const Scenario& scenario() const { return scenario_; }
    [[nodiscard]] const Settings& settings() const { return scenario_.settings; }
    [[nodiscard]] const Trace& trace() const { return *lens_.trace; }
    [[nodiscard]] const Lens& lens() const { return lens_; }
    /// The attacks that would succeed where this run shows none.
    [[nodiscard]] const std::vector<Threat>& threats() const { return threats_; }
    /// Of a scenario, and about the selected property.
    [[nodiscard]] Story story() const;
    /// The user's definition that was run last, even if a bundled one runs now. May be null.
    [[nodiscard]] const std::shared_ptr<const Definition>& ownProtocol() const { return own_; }
    [[nodiscard]] const SizeChoice& sizeChoice() const { return sizeChoice_; }
    QUndoStack& undoStack() { return undo_; }

    [[nodiscard]] std::optional<QString> whyImpossible(const Edit& edit) const;
    /// Runs the changed scenario at once. Returns the reason when that cannot be done.
    std::optional<QString> change(const QString& label, const Edit& edit,
                                  Merge merge = Merge::Never);

    /// The run that change() would show. Throws InputError.
    [[nodiscard]] Trace traceAfter(const Edit& edit) const;

    /// The network at the current step, with a message that travels in this step still in flight.
    [[nodiscard]] Network networkAtStep() const;
    /// Makes moves on that network in place of all later ones. Returns the reason on failure.
    std::optional<QString> play(const QString& label, const std::function<void(Network&)>& moves);

    /// Goes back to the attack's own strategy.
    void discardMoves();

    /// Replaces the scenario by one that needs no saving; undo brings the last one back. Throws
    /// InputError and then changes nothing. `first` is done and undone with it.
    void open(const Scenario& scenario, const QString& path = {},
              std::unique_ptr<QUndoCommand> first = {});
    /// Shows a captured session in place of the scenario, until the next is opened.
    void observe(Trace trace);
    void stopObserving();
    /// Throws InputError.
    void save(const QString& path);
    /// The file that was opened or saved last.
    [[nodiscard]] const QString& path() const { return path_; }
    [[nodiscard]] bool hasUnsavedMoves() const;

    /// After the user has agreed to lose them.
    void forgetUnsavedMoves();

    void setDifferences(Differences differences);
    void setScope(Scope scope);
    void setSizeChoice(SizeChoice choice);
    /// Has the size chart show these, with the usual overheads.
    void compareSizes(const std::vector<Settings>& configurations);
    void setStep(Step step);
    void setSeenBy(std::optional<Holder> holder);
    void setHideSecrets(bool hide);
    /// Moves the focus to `session`, or to the session that a verdict speaks of.
    void select(const Selection& selection, std::optional<SessionId> session = {});
    [[nodiscard]] Step lastStep() const;

signals:
    /// The scenario has run anew; lensChanged() follows.
    void scenarioChanged();
    void lensChanged();
    /// The user asks for the frame or line of this step. Steps past the last event count on
    /// through the trace's protected traffic.
    void placeChosen(edhoc::Step step);

private:
    class Command;
    class Opening;

    [[nodiscard]] Scenario scenarioWith(Settings changed) const;
    /// Shows this trace, with the value of the same name selected.
    void turnTo(std::shared_ptr<const Trace> trace);
    void push(const QString& label, Scenario scenario, Trace trace, Merge merge);
    void show(const Scenario& scenario, std::shared_ptr<const Trace> trace);

    std::shared_ptr<KeyOperations> keys_ = std::make_shared<KeyMemo>();
    Scenario scenario_, saved_;
    std::shared_ptr<const Definition> own_;
    QString path_;
    Lens lens_;
    SizeChoice sizeChoice_;
    std::vector<Threat> threats_;
    QUndoStack undo_;
};

} // namespace edhoc::ui
