#pragma once

#include "ui/editor/lines.h"
#include "ui/editor/proposal.h"

#include <QPlainTextEdit>

class QCompleter;
class QStringListModel;

namespace edhoc::ui {

/// The proposal's text, with line numbers, completion of names, and its error underlined.
class FormulaEdit : public QPlainTextEdit {
    Q_OBJECT

public:
    explicit FormulaEdit(Proposal& proposal);

    /// Marks these lines in the margin, and the proposal's problem in the text.
    void showState(const std::vector<LineChange>& changes);
    [[nodiscard]] std::size_t currentLine() const;

signals:
    void saveWanted();

protected:
    bool event(QEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    bool focusNextPrevChild(bool next) override;
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void fitMargin();
    void paintMargin();
    void markText();
    [[nodiscard]] QTextCursor faultyText() const;
    /// The part of a name that stands before the cursor.
    [[nodiscard]] QString nameBegun() const;
    void offerNames(bool asked);
    void complete(const QString& name);

    Proposal& proposal_;
    QWidget* margin_;
    QStringListModel* names_;
    QCompleter* completer_;
    std::vector<LineChange> changes_;
};

} // namespace edhoc::ui
