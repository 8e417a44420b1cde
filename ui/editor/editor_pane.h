#pragma once

#include "ui/controls/actions.h"
#include "ui/editor/attack_watch.h"
#include "ui/editor/lines.h"

#include <QWidget>

class QLabel;
class QTextBrowser;
class QToolButton;

namespace edhoc::ui {

class Document;
class FileCommands;
class FormulaEdit;
class Proposal;

/// The text of a definition, and beside it what that changes.
class EditorPane : public QWidget {
    Q_OBJECT

public:
    EditorPane(Document& document, Proposal& proposal, FileCommands& files, const Actions& actions);

    /// Puts the cursor into the value's formula, in a text that extends the protocol shown.
    void editFormula(Value value);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    QWidget* makeTextSide();
    QWidget* makeEffectSide(const Actions& actions);
    void refreshSoon();
    void refresh();
    void writeStatus();
    void writePage();
    [[nodiscard]] QString effectPage();
    void follow(const QUrl& link);
    void showAttack(const AttackWatch::Shift& loss);
    void moveCursorTo(int position);

    Document& document_;
    Proposal& proposal_;
    FileCommands& files_;
    FormulaEdit* text_;
    QLabel *title_, *status_;
    QTextBrowser* page_;
    QToolButton *changesTab_, *compare_ = nullptr;
    QTimer refreshing_;
    AttackWatch watch_;
    std::vector<LineChange> changes_;
    QString shownHtml_;
};

} // namespace edhoc::ui
