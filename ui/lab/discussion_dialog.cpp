#include "ui/lab/discussion_dialog.h"

#include "engine/report/discussion_report.h"
#include "engine/report/run_report.h"
#include "ui/controls/html.h"
#include "ui/controls/widgets.h"
#include "ui/share/run_exhibits.h"

#include <QBoxLayout>
#include <QScrollBar>
#include <QTextBrowser>

namespace edhoc::ui {
namespace {

Table tableOf(const report::Topic& topic) {
    Table table{.headings = {}, .note = qs(topic.introduction)};
    for (const std::string& title : topic.headings)
        table.headings << qs(title);
    for (const std::vector<report::Cell>& cells : topic.rows) {
        Table::Row& row = table.rows.emplace_back();
        row.reserve(cells.size());
        for (const report::Cell& cell : cells)
            row.push_back(cell.adverse ? cellOf(Outcome::Violated, qs(cell.text))
                                       : Table::Cell{qs(cell.text)});
    }
    return table;
}

std::vector<Exhibit> topicExhibits(const Settings& settings) {
    std::vector<Exhibit> exhibits;
    for (const report::Topic& topic : report::discuss(settings))
        exhibits.push_back({.name = "discussion",
                            .title = qs(topic.title),
                            .subtitle = qs(report::headline(settings.parameters())),
                            .table = [topic] { return tableOf(topic); }});
    return exhibits;
}

} // namespace

DiscussionDialog::DiscussionDialog(Document& document, Sharing& sharing, QWidget* parent)
    : QDialog(parent), document_(document), page_(html::makePage("discussion")) {
    setObjectName("discussionDialog");
    setWindowTitle(tr("The discussion in Norrman, Sundararajan and Bruni (2021)"));
    resize(fitted({860, 600}, parent));
    page_->document()->setDocumentMargin(16);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(pane(
        heading(windowTitle()), page_,
        {sharing.buttonsFor([&document] { return topicExhibits(document.settings()); }, *this)}));
    connect(page_, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        // Opening a scenario refills the list.
        const Scenario scenario = scenarios_.at(link.path().toUInt());
        emit scenarioChosen(scenario);
    });
    connect(&document, &Document::scenarioChanged, this, &DiscussionDialog::refresh);
    connect(&document, &Document::lensChanged, this,
            [this, hidden = document.lens().hideSecrets]() mutable {
                if (const bool now = document_.lens().hideSecrets;
                    std::exchange(hidden, now) != now)
                    refresh();
            });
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
    const auto htmlCell = [this](const report::Cell& cell) {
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
                page += htmlCell(cell);
        }
        page += "</tr></table>";
    }
    const int position = page_->verticalScrollBar()->value();
    page_->setHtml(page);
    page_->verticalScrollBar()->setValue(position);
}

} // namespace edhoc::ui
