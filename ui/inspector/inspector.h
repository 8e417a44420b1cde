#pragma once

#include "ui/controls/actions.h"
#include "ui/document/document.h"

#include <QWidget>

class QButtonGroup;
class QLabel;
class QStackedWidget;
class QTextBrowser;

namespace edhoc::ui {

/// Explains the selection: in words and formulas, as fields and bytes, or in diagnostic notation.
class Inspector : public QWidget {
    Q_OBJECT
public:
    enum Tab { About, Fields, Notation };

    Inspector(Document& document, const Actions& actions);

    /// For a lesson: each new selection opens on this tab, in larger type.
    void dedicateTo(std::optional<Tab> tab);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void refresh();
    void fitTitle();
    void follow(const QUrl& link);

    Document& document_;
    QAction* edit_;
    QLabel* title_;
    QButtonGroup* tabs_;
    QStackedWidget* stack_;
    QTextBrowser* about_;
    QTextBrowser* notation_;
    Selection shownSelection_;
    QString wholeTitle_, shownHtml_;
    std::optional<Tab> dedicated_;
    Tab wanted_ = About;
    bool withFormula_ = false;
};

} // namespace edhoc::ui
