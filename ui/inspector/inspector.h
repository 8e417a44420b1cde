#pragma once

#include "ui/controls/actions.h"
#include "ui/document/document.h"

#include <QWidget>

class QButtonGroup;
class QLabel;
class QStackedWidget;
class QTextBrowser;

namespace edhoc::ui {

class MessageView;

/// Explains the selection: in words and formulas, as fields and bytes, or in diagnostic notation.
class Inspector : public QWidget {
    Q_OBJECT
public:
    Inspector(Document& document, const Actions& actions);

private:
    enum Tab { About, Fields, Notation };

    void refresh();
    void follow(const QUrl& link);

    Document& document_;
    QLabel* title_;
    QButtonGroup* tabs_;
    QStackedWidget* stack_;
    QTextBrowser* about_;
    MessageView* message_;
    QTextBrowser* notation_;
    Selection shownSelection_;
    QString shownHtml_;
    Tab wanted_ = About;
    bool withFormula_ = false;
};

} // namespace edhoc::ui
