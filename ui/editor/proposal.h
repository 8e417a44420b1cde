#pragma once

#include "ui/document/document.h"

#include <QTextDocument>
#include <QTimer>

namespace edhoc::ui {

/// The text of the user's definition. The document runs it after each valid edit, and it follows
/// the document to any other definition of the user's. It stays while a bundled one is shown.
class Proposal : public QObject {
    Q_OBJECT

public:
    /// Why the text as it stands does not run.
    struct Problem {
        QString cause;
        /// Empty where the cause lies in another file, or in the scenario.
        std::optional<DefinitionError::Place> place = {};
    };

    explicit Proposal(Document& document);

    QTextDocument& textDocument() { return text_; }
    [[nodiscard]] QString text() const { return text_.toPlainText(); }
    /// "proposal.edhoc".
    [[nodiscard]] const std::string& fileName() const { return fileName_; }
    /// Empty unless it has been read from a file, or written to one.
    [[nodiscard]] const QString& path() const { return path_; }
    /// The files beside it that it extends.
    [[nodiscard]] QStringList extendedPaths() const;
    /// Of the last valid text. May be null.
    [[nodiscard]] const std::shared_ptr<const Definition>& definition() const {
        return definition_;
    }
    [[nodiscard]] const std::optional<Problem>& problem() const { return problem_; }

    [[nodiscard]] bool isUnsaved() const { return text() != saved_; }
    /// Nothing has been typed or opened since startFrom(), so there is nothing to run or to lose.
    [[nodiscard]] bool isBlank() const { return blank_; }
    /// Whether the document shows definition().
    [[nodiscard]] bool isRunning() const;
    /// Whether running these settings would replace the text.
    [[nodiscard]] bool givesWayTo(const Settings& settings) const;
    /// Whether the file is still as it was read or written.
    [[nodiscard]] bool ownsFile() const;

    // These two replace the text without a question.
    void startFrom(const Definition& base);
    /// A text with errors opens too. Throws InputError, and then changes nothing.
    void open(const QString& path);

    /// Throws InputError.
    void saveAs(const QString& path);
    /// The user has agreed to lose the text, or it is safe elsewhere.
    void release();
    /// Reads the text now, and has the document run it if it is valid.
    void run();
    /// Where the value's formula begins, after its line has been copied in if need be. Empty when
    /// it has none.
    std::optional<int> bringIn(Value value);

signals:
    void changed();

private:
    void read();
    void runAs(const QString& label, Document::Merge merge);
    void followDocument();
    void replaceText(const QString& text, bool undoable);
    [[nodiscard]] std::optional<int> findFormula(const QString& name) const;

    Document& document_;
    QTextDocument text_;
    QTimer timer_;
    /// As last saved, and as last read: colouring announces a change too.
    QString saved_, read_;
    std::string fileName_;
    QString path_;
    std::string onDisk_;
    bool blank_ = true;
    std::shared_ptr<const Definition> definition_;
    /// What the document ran when it last told of a run.
    std::shared_ptr<const Definition> shown_;
    /// The earlier states of this text, which undo may bring back.
    std::vector<std::weak_ptr<const Definition>> ancestors_;
    std::optional<Problem> problem_;
};

bool isDefinitionFile(const QString& path);

} // namespace edhoc::ui
