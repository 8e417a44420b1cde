#include "ui/capture/capture_panel.h"

#include "engine/report/analysis_report.h"
#include "ui/capture/sessions_model.h"
#include "ui/controls/widgets.h"
#include "ui/inspector/html.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QPushButton>
#include <QSortFilterProxyModel>
#include <QTextBrowser>
#include <QTreeView>

namespace edhoc::ui {
namespace {

const Field* innermostAt(const std::vector<Field>& fields, std::size_t offset) {
    for (const Field& field : fields)
        if (field.span.contains(offset)) {
            const Field* inner = innermostAt(field.children, offset);
            return inner != nullptr ? inner : &field;
        }
    return nullptr;
}

} // namespace

CapturePanel::CapturePanel(CaptureDocument& capture, Document& document, QAction* addKeys)
    : capture_(capture), document_(document), model_(new SessionsModel(this)),
      sorted_(new QSortFilterProxyModel(this)), filter_(new QLineEdit), sessions_(new QTreeView),
      findings_(html::makePage("findings")) {
    setObjectName("capturePanel");

    sorted_->setSourceModel(model_);
    sorted_->setFilterRole(SessionsModel::searchRole);
    sorted_->setFilterCaseSensitivity(Qt::CaseInsensitive);
    filter_->setObjectName("filter");
    filter_->setAccessibleName(tr("Filter"));
    filter_->setPlaceholderText(tr("Filter: status, address, finding"));
    filter_->setMinimumHeight(23);
    sessions_->setObjectName("captureSessions");
    sessions_->setAccessibleName(tr("Sessions"));
    sessions_->setModel(sorted_);
    sessions_->setFrameShape(QFrame::NoFrame);
    sessions_->setRootIsDecorated(false);
    sessions_->setUniformRowHeights(true);
    sessions_->setSortingEnabled(true);
    sessions_->sortByColumn(SessionsModel::Number, Qt::AscendingOrder);
    sessions_->header()->setFont(fontOf(TextStyle::Small));
    sessions_->setColumnWidth(SessionsModel::Number, 44);
    sessions_->setColumnWidth(SessionsModel::Status, 58);
    sessions_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    findings_->setFont(fontOf(TextStyle::Small));
    findings_->setAccessibleName(tr("Findings"));

    auto* title = new QHBoxLayout;
    title->addWidget(heading(tr("Sessions")), 1);
    title->addWidget(pushButtonFor(addKeys));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(10, 7, 10, 10);
    layout->setSpacing(5);
    layout->addLayout(title);
    layout->addWidget(filter_);
    layout->addWidget(sessions_, 1);
    layout->addWidget(heading(tr("Findings")));
    layout->addWidget(findings_, 3);

    connect(filter_, &QLineEdit::textChanged, sorted_,
            &QSortFilterProxyModel::setFilterFixedString);
    connect(sessions_->selectionModel(), &QItemSelectionModel::currentRowChanged, this,
            [this](const QModelIndex& row) {
                if (row.isValid())
                    showSession(static_cast<std::size_t>(sorted_->mapToSource(row).row()));
            });
    connect(findings_, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        jumpTo(capture_.state()
                   .analysis->sessions.at(shown_.value())
                   .findings.at(link.path().toUInt()));
    });
    connect(&capture, &CaptureDocument::analysed, this, &CapturePanel::showAnalysis);
    connect(&document, &Document::lensChanged, this, &CapturePanel::writeFindings);
}

void CapturePanel::showAnalysis(bool sameSource) {
    const std::vector<analysis::SessionReport>& all = capture_.state().analysis->sessions;
    // A new file opens on its first failure, which is what it was opened for.
    const auto failed =
        std::ranges::find(all, analysis::Status::Failed, &analysis::SessionReport::status);
    // A live exchange shows its newest session, unless the user has gone back to another.
    const bool live = capture_.state().recordings != nullptr;
    const bool browsing = live && shown_ && static_cast<int>(*shown_) + 1 < model_->rowCount() &&
                          std::ssize(all) >= model_->rowCount();
    const std::size_t wanted = shown_ && (sameSource || browsing) ? *shown_
                               : live                             ? all.size() - 1
                               : failed != all.end()
                                   ? static_cast<std::size_t>(failed - all.begin())
                                   : 0;
    shown_.reset();
    model_->setAnalysis(capture_.state().analysis);
    if (all.empty()) {
        Trace nothing;
        nothing.observed = true;
        nothing.notes = {"No EDHOC session was found."};
        document_.observe(std::move(nothing));
        return;
    }
    const QModelIndex row = model_->index(static_cast<int>(std::min(wanted, all.size() - 1)), 0);
    if (!sameSource || !sorted_->mapFromSource(row).isValid())
        filter_->clear();
    sessions_->setCurrentIndex(sorted_->mapFromSource(row));
}

void CapturePanel::showSession(std::size_t index) {
    shown_ = index;
    document_.observe(analysis::traceOf(*capture_.state().analysis, index));
}

void CapturePanel::writeFindings() {
    using namespace html;
    const std::shared_ptr<const analysis::Analysis> analysis = capture_.state().analysis;
    if (!analysis || !document_.trace().observed)
        return;
    const bool hidden = document_.lens().hideSecrets;
    QString text;
    for (const std::string& warning : analysis->warnings)
        text += paragraph(tinted(escaped(warning), theme().warning));
    if (shown_) {
        const analysis::SessionReport& session = analysis->sessions.at(*shown_);
        if (session.status == analysis::Status::Verified)
            text += paragraph(tinted("<b>" + tr("Every signature, MAC and tag holds.") + "</b>",
                                     theme().success));
        for (std::size_t i = 0; i < session.findings.size(); ++i) {
            const capture::Finding& finding = session.findings[i];
            const QColor colour = std::array{theme().muted, theme().warning, theme().danger}.at(
                static_cast<std::size_t>(finding.severity));

            text += paragraph(
                tinted("<b>" + qs(cat(nameOf(finding.severity), ": ", finding.id)) + "</b>",
                       colour) +
                "<br>" + escaped(hidden ? finding.publicText() : finding.text) +
                (finding.message && session.exchange.find(*finding.message) != nullptr
                     ? "<br>" + link(QString("finding:%1").arg(i),
                                     tr("Show in %1").arg(qs(nameOf(*finding.message))))
                     : ""));
        }
        for (const analysis::Unprotected& message : session.oscore)
            text += paragraph(
                quiet(tr("OSCORE, %1").arg(qs(analysis->describe(message.place)))) + "<br>" +
                (hidden ? maskText() : escaped(report::describe(message).substr(0, 400))));
    }
    text += paragraph(quiet(escaped(analysis->contents)));
    if (text != html_)
        findings_->setHtml(html_ = text);
}

void CapturePanel::jumpTo(const capture::Finding& finding) {
    const std::vector<Message>& messages = document_.trace().messages;
    const auto message = std::ranges::find(messages, finding.message.value(), &Message::kind);
    if (message == messages.end())
        return;
    const auto id = static_cast<MessageId>(message - messages.begin());
    const Field* field = finding.offset ? innermostAt(message->fields, *finding.offset) : nullptr;
    document_.setStep(document_.lastStep());
    document_.select(field != nullptr ? selectionOf(id, *field) : Selection{.message = id});
}

} // namespace edhoc::ui
