#include "ui/lab/discussion_dialog.h"

#include "engine/report/discussion_report.h"
#include "engine/report/run_report.h"
#include "ui/inspector/html.h"

#include <QBoxLayout>
#include <QScrollBar>
#include <QTextBrowser>

namespace edhoc::ui {

DiscussionDialog::DiscussionDialog(Document& document, QWidget* parent)
    : QDialog(parent), document_(document), page_(html::makePage("discussion")) {
    setObjectName("discussionDialog");
    setWindowTitle(tr("The paper's discussion"));
    resize(860, 660);
    page_->document()->setDocumentMargin(16);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(page_);
    connect(page_, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        // Opening a scenario refills the list.
        const Scenario scenario = scenarios_.at(link.path().toUInt());
        emit scenarioChosen(scenario);
    });
    connect(&document, &Document::scenarioChanged, this, &DiscussionDialog::refresh);
    onThemeChange(this, [this] { refresh(); });
    page_->setAccessibleName(windowTitle());
}

void DiscussionDialog::showEvent(QShowEvent* /*event*/) {
    refresh();
}

void DiscussionDialog::refresh() {
    if (!isVisible())
        return;
    scenarios_.clear();
    const auto cellOf = [this](const report::Cell& cell) {
        QString text = escaped(cell.text);
        if (cell.adverse)
            text = html::tinted("<b>" + text + "</b>", theme().danger);
        if (cell.scenario) {
            text = html::link(QString("run:%1").arg(scenarios_.size()), text);
            scenarios_.push_back(*cell.scenario);
        }
        for (const auto& [name, bytes] : cell.evidence)
            text += "<br>" + html::quiet(escaped(name)) + " " +
                    html::mono(document_.lens().hideSecrets ? maskText() : qs(toHex(bytes)));
        return "<td style='border-top:1px solid " + theme().border.name() + "'>" + text + "</td>";
    };
    QString page =
        html::quiet(tr("%1. Each answer comes from a run; click it to open that run.")
                        .arg(escaped(report::headline(document_.settings().parameters()))));
    for (const report::Topic& topic : report::discuss(document_.settings())) {
        page += "<h3>" + escaped(topic.title) + "</h3><p>" + escaped(topic.introduction) + "</p>" +
                "<table width='100%' cellpadding=5 style='border-collapse:collapse'>" + "<tr>";
        for (const std::string& title : topic.headings)
            page += "<th align=left><nobr>" + escaped(title) + "</nobr></th>";
        for (const std::vector<report::Cell>& row : topic.rows) {
            page += "</tr><tr>";
            for (const report::Cell& cell : row)
                page += cellOf(cell);
        }
        page += "</tr></table>";
    }
    const int position = page_->verticalScrollBar()->value();
    page_->setHtml(page);
    page_->verticalScrollBar()->setValue(position);
}

} // namespace edhoc::ui
