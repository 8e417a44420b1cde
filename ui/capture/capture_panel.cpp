#include "ui/capture/capture_panel.h"

#include "ui/capture/diagnosis_view.h"
#include "ui/capture/findings_page.h"
#include "ui/capture/sessions_model.h"
#include "ui/controls/html.h"
#include "ui/controls/protocol_box.h"
#include "ui/controls/widgets.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QPushButton>
#include <QSortFilterProxyModel>
#include <QTextBrowser>
#include <QTreeView>

namespace edhoc::ui {
namespace {

QLayout* makeProtocolRow(CaptureDocument& capture, const Document& document) {
    auto* box = new ProtocolBox("captureProtocol", document, QObject::tr("As the bytes suggest"));
    const auto update = [box, &capture] {
        const std::shared_ptr<const capture::Source>& source = capture.state().source;
        box->showProtocol(source ? source->definition : nullptr);
    };
    QObject::connect(box, &ProtocolBox::chosen, &capture, &CaptureDocument::readAs);
    QObject::connect(&capture, &CaptureDocument::analysed, box, update);
    QObject::connect(&capture, &CaptureDocument::failed, box, update);
    QLabel* label = plainLabel(QObject::tr("Protocol"), TextStyle::Body, &Theme::muted);
    label->setBuddy(box);
    auto* row = new QHBoxLayout;
    row->addWidget(label);
    row->addWidget(box, 1);
    return row;
}

} // namespace

CapturePanel::CapturePanel(CaptureDocument& capture, Document& document, QAction* addKeys)
    : capture_(capture), document_(document), model_(new SessionsModel(this)),
      sorted_(new QSortFilterProxyModel(this)), filter_(new QLineEdit), sessions_(new QTreeView),
      findings_(html::makePage("findings")) {
    setObjectName("capturePanel");

    sorted_->setSourceModel(model_);
    sorted_->setSortRole(SessionsModel::sortRole);
    sorted_->setFilterRole(SessionsModel::searchRole);
    sorted_->setFilterCaseSensitivity(Qt::CaseInsensitive);
    filter_->setObjectName("filter");
    filter_->setAccessibleName(tr("Filter"));
    filter_->setPlaceholderText(tr("Filter: status, address, finding"));
    filter_->setMinimumHeight(scaled(23));
    sessions_->setObjectName("captureSessions");
    sessions_->setAccessibleName(tr("Sessions"));
    sessions_->setModel(sorted_);
    sessions_->setFrameShape(QFrame::NoFrame);
    sessions_->setRootIsDecorated(false);
    sessions_->setUniformRowHeights(true);
    sessions_->setSortingEnabled(true);
    sessions_->sortByColumn(SessionsModel::Number, Qt::AscendingOrder);
    sessions_->header()->setFont(fontOf(TextStyle::Small));
    sessions_->setTextElideMode(Qt::ElideMiddle);
    sessions_->setFont(fontOf(TextStyle::Small));
    sessions_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    findings_->setTextInteractionFlags(Qt::TextBrowserInteraction);
    findings_->document()->setDocumentMargin(6);
    findings_->setAccessibleName(tr("Findings"));

    auto* title = new QHBoxLayout;
    title->addWidget(heading(tr("Sessions")), 1);
    title->addWidget(pushButtonFor(addKeys));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(10, 7, 10, 10);
    layout->setSpacing(5);
    layout->addLayout(title);
    layout->addLayout(makeProtocolRow(capture, document));
    layout->addWidget(filter_);
    layout->addWidget(sessions_);
    layout->addWidget(heading(tr("Findings and keys")));
    layout->addWidget(findings_, 1);

    connect(filter_, &QLineEdit::textChanged, sorted_,
            &QSortFilterProxyModel::setFilterFixedString);
    connect(sessions_->selectionModel(), &QItemSelectionModel::currentRowChanged, this,
            [this](const QModelIndex& row) {
                if (row.isValid())
                    capture_.showSession(static_cast<std::size_t>(sorted_->mapToSource(row).row()));
            });
    connect(findings_, &QTextBrowser::anchorClicked, this, &CapturePanel::follow);
    connect(&capture, &CaptureDocument::analysed, this, &CapturePanel::listSessions);
    connect(&document, &Document::lensChanged, this, &CapturePanel::writeFindings);
    onThemeChange(this, [this] { fitSessions(); });
}

void CapturePanel::listSessions() {
    const OpenCapture& open = capture_.state();
    model_->setAnalysis(open.analysis);
    fitSessions();
    if (!open.shown)
        return;
    const QModelIndex row = model_->index(static_cast<int>(*open.shown), 0);
    if (!sorted_->mapFromSource(row).isValid())
        filter_->clear();
    sessions_->setCurrentIndex(sorted_->mapFromSource(row));
}

void CapturePanel::fitSessions() {
    constexpr int rowsInSight = 4;
    const int rows = model_->rowCount();
    filter_->setVisible(rows > 1);
    sessions_->setVisible(rows > 0);
    sessions_->setColumnWidth(SessionsModel::Number, scaled(rows > 99 ? 42 : 26));
    sessions_->setColumnWidth(SessionsModel::Status, scaled(68));
    sessions_->setColumnWidth(SessionsModel::Time, scaled(56));
    sessions_->setFixedHeight(sessions_->header()->sizeHint().height() + 2 +
                              std::min(rows, rowsInSight) * SessionsModel::rowHeight());
}

void CapturePanel::writeFindings() {
    if (!capture_.state().analysis || !document_.trace().observed)
        return;
    if (const QString text = findingsPage(capture_.state(), document_.lens()); text != html_)
        findings_->setHtml(html_ = text);
}

void CapturePanel::follow(const QUrl& link) {
    const std::uint64_t number = link.path().toULongLong();
    if (link.scheme() == "place") {
        emit placeChosen(number);
        return;
    }
    emit findingChosen(number);
    if (const std::optional<Selection> selection =
            selectionOf(capture_.state().session()->findings.at(number), document_.lens())) {
        document_.setStep(document_.lastStep());
        document_.select(*selection);
    }
}

} // namespace edhoc::ui
