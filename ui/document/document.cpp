#include "ui/document/document.h"

#include "engine/lab/files/scenario_file.h"
#include "ui/strings.h"
#include "ui/window/paths.h"

namespace edhoc::ui {
namespace {

Settings edited(const Settings& settings, const Document::Edit& edit) {
    Settings wanted = settings;
    edit(wanted);
    return reconciled(std::move(wanted), settings);
}

/// Ends the moves before the first that the changed settings make impossible.
void keepPossibleMoves(Scenario& scenario, const std::shared_ptr<KeyOperations>& keys) {
    Network network(scenario.settings, keys);
    for (const Move& move : scenario.moves.value()) {
        if (const auto reason = network.whyImpossible(move)) {
            scenario.notes.push_back(cat("The moves from number ", network.moves().size() + 1,
                                         " on were left out: ", *reason, "."));
            break;
        }
        network.play(move);
    }
    scenario.moves = network.moves();
}

} // namespace

/// Swaps two scenarios. Only the first showing has a trace ready; the others run it again.
class Document::Command : public QUndoCommand {
public:
    Command(Document& document, const QString& label, Scenario scenario, Trace trace, Merge merge)
        : QUndoCommand(label), document_(document), other_(std::move(scenario)),
          ready_(std::make_shared<const Trace>(std::move(trace))), merge_(merge) {}

    void undo() override { redo(); }

    void redo() override {
        const Scenario next = std::exchange(other_, document_.scenario_);
        if (!ready_)
            ready_ = std::make_shared<const Trace>(runScenario(next, document_.keys_));
        document_.show(next, std::exchange(ready_, nullptr));
    }

    [[nodiscard]] int id() const override { return merge_ == Merge::WithSameEdit ? 1 : -1; }
    bool mergeWith(const QUndoCommand* later) override { return later->text() == text(); }

private:
    Document& document_;
    Scenario other_;
    std::shared_ptr<const Trace> ready_;
    Merge merge_;
};

/// Also swaps what the scenario was opened from.
class Document::Opening : public Command {
public:
    Opening(Document& document, const Scenario& scenario, Trace trace, QString path)
        : Command(document, tr("Open"), scenario, std::move(trace), Merge::Never),
          opener_(document), saved_(scenario), path_(std::move(path)) {}

    void redo() override {
        std::swap(opener_.saved_, saved_);
        std::swap(opener_.path_, path_);
        opener_.lens_.trace.reset();
        opener_.lens_.selection = {};
        Command::redo();
    }

private:
    Document& opener_;
    Scenario saved_;
    QString path_;
};

Document::Document(Scenario scenario, QString path)
    : saved_(std::move(scenario)), path_(std::move(path)) {
    undo_.setUndoLimit(500);
    show(saved_, std::make_shared<const Trace>(runScenario(saved_, keys_)));
}

Step Document::lastStep() const {
    return std::max<Step>(trace().events.size(), 1) - 1;
}

void Document::turnTo(std::shared_ptr<const Trace> trace) {
    if (std::optional<Value>& value = lens_.selection.value; value && lens_.trace)
        value = twinOf(*value, *lens_.trace, *trace);
    lens_.trace = std::move(trace);
}

void Document::show(const Scenario& scenario, std::shared_ptr<const Trace> trace) {
    const bool followEnd =
        !lens_.trace || lens_.step == lastStep() || scenario.moves != scenario_.moves;
    scenario_ = scenario;
    if (!settings().protocol().isBundled())
        own_ = settings().definition;
    turnTo(std::move(trace));
    threats_ = threatsTo(scenario_, *lens_.trace, keys_);
    lens_.step = followEnd ? lastStep() : std::min(lens_.step, lastStep());
    lens_.focus = lens_.trace->focus;
    lens_.differences.reset();
    // Names outlive a run; positions do not.
    Selection& selection = lens_.selection;
    selection = {.value = selection.value, .property = selection.property};
    if (selection.property && lens_.trace->verdict(*selection.property)->session)
        lens_.focus = lens_.trace->verdict(*selection.property)->session;
    if (selection.value && !lens_.schedule()->has(*selection.value))
        selection = {};
    emit scenarioChanged();
    emit lensChanged();
}

void Document::push(const QString& label, Scenario scenario, Trace trace, Merge merge) {
    undo_.push(new Command(*this, label, std::move(scenario), std::move(trace), merge));
}

std::optional<QString> Document::whyImpossible(const Edit& edit) const {
    const std::optional<std::string> reason = edhoc::whyImpossible(edited(settings(), edit));
    return reason ? std::optional(qs(*reason)) : std::nullopt;
}

Scenario Document::scenarioWith(Settings changed) const {
    Scenario next{std::move(changed), scenario_.moves};
    if (next.settings.attack != settings().attack)
        next.moves.reset();
    // A case file's messages stay the yardstick for as long as only the reveals change.
    Settings unrevealed = next.settings;
    unrevealed.reveals = settings().reveals;
    if (unrevealed == settings())
        next.recorded = scenario_.recorded;
    if (next.moves)
        keepPossibleMoves(next, keys_);
    return next;
}

std::optional<QString> Document::change(const QString& label, const Edit& edit, Merge merge) {
    Settings changed = edited(settings(), edit);
    if (changed == settings())
        return std::nullopt;
    try {
        Scenario next = scenarioWith(std::move(changed));
        Trace trace = runScenario(next, keys_);
        push(label, std::move(next), std::move(trace), merge);
        return std::nullopt;
    } catch (const InputError& error) {
        return qs(error.what());
    }
}

Trace Document::traceAfter(const Edit& edit) const {
    return runScenario(scenarioWith(edited(settings(), edit)), keys_);
}

Network Document::networkAtStep() const {
    if (trace().events.empty())
        return playScenario(scenario_, keys_);
    const Event& event = trace().events[lens_.step];
    const bool travels = event.kind == EventKind::Transit && event.passage != Passage::InFlight;
    return playScenario(scenario_, keys_, travels ? event.moves - 1 : event.moves);
}

std::optional<QString> Document::play(const QString& label,
                                      const std::function<void(Network&)>& moves) {
    try {
        Network network = networkAtStep();
        moves(network);
        Scenario next{settings(), network.moves()};
        push(label, std::move(next), std::move(network).finish(), Merge::Never);
        setStep(lastStep());
        return std::nullopt;
    } catch (const InputError& error) {
        return qs(error.what());
    }
}

void Document::discardMoves() {
    if (scenario_.moves)
        push(tr("Attack"), {settings()}, runScenario({settings()}, keys_), Merge::Never);
}

void Document::open(const Scenario& scenario, const QString& path,
                    std::unique_ptr<QUndoCommand> first) {
    auto opening = std::make_unique<Opening>(*this, scenario, runScenario(scenario, keys_), path);
    undo_.beginMacro(opening->text());
    if (first)
        undo_.push(first.release());
    undo_.push(opening.release());
    undo_.endMacro();
}

Story Document::story() const {
    return storyOf(scenario_, trace(), lens_.selection.property, threats_);
}

void Document::stopObserving() {
    if (!trace().observed)
        return;
    auto own = std::make_shared<const Trace>(runScenario(scenario_, keys_));
    turnTo(own);
    lens_.trace.reset();
    show(scenario_, std::move(own));
}

void Document::observe(Trace trace) {
    saved_ = scenario_;
    turnTo(std::make_shared<const Trace>(std::move(trace)));
    lens_.step = lastStep();
    lens_.focus = lens_.trace->focus;
    lens_.selection = {.value = lens_.selection.value};
    emit lensChanged();
}

void Document::save(const QString& path) {
    saveScenario(pathOf(path), scenario_);
    saved_ = scenario_;
    path_ = path;
    emit scenarioChanged();
}

bool Document::hasUnsavedMoves() const {
    // A change of the protocol may cut saved moves short, which leaves nothing new to save.
    return scenario_.moves &&
           (!saved_.moves ||
            std::ranges::mismatch(*scenario_.moves, *saved_.moves).in1 != scenario_.moves->end());
}

void Document::forgetUnsavedMoves() {
    saved_ = scenario_;
    emit scenarioChanged();
}

void Document::setDifferences(Differences differences) {
    lens_.differences = std::move(differences);
    emit lensChanged();
}

void Document::setScope(Scope scope) {
    if (scope == lens_.scope)
        return;
    lens_.scope = std::move(scope);
    emit lensChanged();
}

void Document::setSizeChoice(SizeChoice choice) {
    sizeChoice_ = std::move(choice);
    emit lensChanged();
}

void Document::compareSizes(const std::vector<Settings>& configurations) {
    setSizeChoice({.rows = {configurations.begin(), configurations.end()}});
}

void Document::setStep(Step step) {
    lens_.step = std::min(step, lastStep());
    emit lensChanged();
}

void Document::setSeenBy(std::optional<Holder> holder) {
    lens_.seenBy = holder;
    emit lensChanged();
}

void Document::setHideSecrets(bool hide) {
    lens_.hideSecrets = hide;
    emit lensChanged();
}

void Document::select(const Selection& selection, std::optional<SessionId> session) {
    if (selection.property) {
        session = trace().verdict(*selection.property)->session;
        lens_.step = lastStep();
    }
    // Looking through a party's eyes pins the session.
    const bool pinned = lens_.seenBy && lens_.seenBy != Holder::Adversary && !selection.property;
    if (session && !pinned)
        lens_.focus = session;
    lens_.selection = selection;
    emit lensChanged();
}

} // namespace edhoc::ui
