#pragma once

#include "ui/document/document.h"
#include "ui/share/sharing.h"

#include <QDialog>

class QTextBrowser;

namespace edhoc::ui {

/// The paper's discussion, run with the document's revision, method and suite.
class DiscussionDialog : public QDialog {
    Q_OBJECT
public:
    DiscussionDialog(Document& document, Sharing& sharing, QWidget* parent);

signals:
    void scenarioChosen(const edhoc::Scenario& scenario);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();

    Document& document_;
    QTextBrowser* page_;
    std::vector<Scenario> scenarios_;
};

} // namespace edhoc::ui
