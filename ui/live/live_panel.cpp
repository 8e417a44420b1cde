#include "ui/live/live_panel.h"

#include "engine/report/analysis_report.h"
#include "engine/report/probe_report.h"
#include "ui/capture/diagnosis_view.h"
#include "ui/controls/widgets.h"
#include "ui/live/live_form.h"
#include "ui/strings.h"
#include "ui/theme/glyph.h"

#include <QButtonGroup>
#include <QListWidget>
#include <QPushButton>
#include <QToolButton>

namespace edhoc::ui {

LivePanel::LivePanel(Document& document, CaptureDocument& capture, FileCommands& files)
    : document_(document), capture_(capture), files_(files), modes_(new QButtonGroup(this)),
      form_(new LiveForm(document, files)), button_(new QPushButton), status_(plainLabel()),
      detail_(plainLabel("", TextStyle::Small)), checklist_(new QListWidget) {
    setObjectName("livePanel");
    auto* modes = new QHBoxLayout;
    modes->setSpacing(4);
    for (const QString& title : {tr("Connect"), tr("Serve"), tr("Probe")}) {
        QToolButton* button =
            tabButton(qPrintable(QString("liveMode%1").arg(modes->count())), title);
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        modes_->addButton(button, modes->count());
        modes->addWidget(button);
    }
    button_->setObjectName("liveStart");
    button_->setFont(fontOf(TextStyle::Strong));
    button_->setMinimumHeight(scaled(28));
    status_->setObjectName("liveStatus");
    detail_->setObjectName("probeDetail");
    for (QLabel* label : {status_, detail_}) {
        label->setWordWrap(true);
        label->setAlignment(Qt::AlignTop);
    }
    checklist_->setObjectName("checklist");
    checklist_->setAccessibleName(tr("Checklist"));
    checklist_->setFont(fontOf(TextStyle::Small));
    checklist_->setFrameShape(QFrame::NoFrame);
    checklist_->setIconSize({12, 12});
    checklist_->setWordWrap(true);
    checklist_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(10, 4, 10, 10);
    layout->setSpacing(8);
    layout->addLayout(modes);
    for (QWidget* part : std::initializer_list<QWidget*>{form_, button_, status_})
        layout->addWidget(part);
    layout->addWidget(checklist_, 1);
    layout->addWidget(detail_);
    layout->addStretch();

    timer_.setInterval(25);
    connect(&timer_, &QTimer::timeout, this, &LivePanel::poll);
    connect(modes_, &QButtonGroup::idClicked, this,
            [this](int mode) { setMode(static_cast<LiveMode>(mode)); });
    connect(button_, &QPushButton::clicked, this, &LivePanel::startOrStop);
    connect(form_, &LiveForm::submitted, this, &LivePanel::startOrStop);
    connect(form_, &LiveForm::keysChanged, this, [this] {
        news_.error.reset();
        refresh();
    });
    connect(checklist_, &QListWidget::currentRowChanged, this, &LivePanel::openRow);
    connect(&document, &Document::lensChanged, this, &LivePanel::refresh);
    setMode(LiveMode::Connect);
}

void LivePanel::focusInEvent(QFocusEvent* /*event*/) {
    form_->setFocus();
}

LiveMode LivePanel::mode() const {
    return static_cast<LiveMode>(modes_->checkedId());
}

void LivePanel::setMode(LiveMode mode) {
    if (job_)
        return;
    modes_->button(static_cast<int>(mode))->setChecked(true);
    form_->setMode(mode);
    news_ = {};
    checklist_->clear();
    refresh();
}

void LivePanel::stop() {
    if (job_)
        job_->requestStop();
}

void LivePanel::startOrStop() {
    if (job_)
        return stop();
    news_ = {};
    checklist_->clear();
    try {
        LiveJob::Order order = form_->order();
        if (files_.mayDiscard()) {
            // The user has just agreed to lose them.
            document_.forgetUnsavedMoves();
            name_ = qs(printable(order.address));
            // So that no verdict on another capture stands above this exchange.
            capture_.showLive(name_, {});
            job_ = std::make_unique<LiveJob>(std::move(order));
            timer_.start();
        }
    } catch (const InputError& error) {
        news_.error = error.what();
    }
    refresh();
}

void LivePanel::poll() {
    // While the last news is being verified, newer news piles up and is taken in one go.
    std::optional<LiveJob::News> news = capture_.isBusy() ? std::nullopt : job_->takeNews();
    if (!news)
        return;
    news_ = std::move(*news);
    if (news_.finished) {
        timer_.stop();
        job_.reset();
    }
    std::vector<live::Recording> recordings;
    recordings.reserve(news_.sessions.size());
    for (const auto& [number, recording] : news_.sessions)
        recordings.push_back(recording);
    if (!recordings.empty() && !document_.hasUnsavedMoves())
        capture_.showLive(name_, std::move(recordings));
    listRows();
    refresh();
}

void LivePanel::listRows() {
    const std::vector<live::ProbeRow>& rows = news_.probe.rows;
    for (int i = 0; i < std::ssize(rows); ++i) {
        const live::ProbeRow& row = rows[static_cast<std::size_t>(i)];
        const auto result = static_cast<std::size_t>(row.result);
        if (i == checklist_->count())
            checklist_->addItem(qs(row.title));
        QListWidgetItem* item = checklist_->item(i);
        const QString word = std::array{tr("pass"), tr("fail"), tr("not applicable")}.at(result);
        item->setIcon(
            iconOf(std::array{Glyph::Check, Glyph::Cross, Glyph::Dash}.at(result),
                   std::array{&Theme::success, &Theme::danger, &Theme::muted}.at(result)));
        item->setFont(fontOf(row.result == live::ProbeResult::Fail ? TextStyle::SmallStrong
                                                                   : TextStyle::Small));
        item->setData(Qt::AccessibleTextRole, qs(row.title) + ": " + word);
        item->setData(Qt::AccessibleDescriptionRole, tr("%1 (RFC 9528, %2). %3")
                                                         .arg(word.left(1).toUpper() + word.mid(1),
                                                              qs(row.section), qs(row.text)));
        item->setToolTip(tooltip(item->data(Qt::AccessibleDescriptionRole).toString()));
    }
    if (checklist_->currentRow() < 0 && job_)
        checklist_->scrollToBottom();
}

void LivePanel::openRow(int row) {
    refresh();
    if (row < 0 || row >= std::ssize(news_.probe.rows))
        return;
    const live::ProbeRow& chosen = news_.probe.rows[static_cast<std::size_t>(row)];
    if (!chosen.recording.packets.empty() && files_.mayDiscard())
        capture_.showLive(qs(chosen.title), {chosen.recording});
}

std::pair<QString, Ink> LivePanel::status() const {
    if (news_.error)
        return {qs(*news_.error), &Theme::danger};
    if (mode() == LiveMode::Probe) {
        if (news_.finished)
            return {qs(report::probeSummary(news_.probe)), &Theme::text};
        return {job_ ? tr("Probing…")
                     : tr("It sends some sixty requests, one at a time, many of them invalid on "
                          "purpose."),
                &Theme::muted};
    }
    QStringList lines;
    if (job_)
        lines << (news_.listening
                      ? tr("Listening on coap://%1.").arg(qs(news_.listening->describe()))
                      : tr("Waiting for the peer…"));
    for (const std::string& warning : news_.warnings)
        lines << qs(warning);
    if (news_.refusal)
        lines << qs(*news_.refusal);
    const OpenCapture& shown = capture_.state();
    if (news_.sessions.empty() || !shown.recordings || shown.analysis->sessions.empty() ||
        !document_.trace().observed)
        return {lines.join('\n'), &Theme::muted};
    const analysis::SessionReport& latest = shown.analysis->sessions.back();
    const bool hidden = document_.lens().hideSecrets;
    lines << tr("Session %1: %2.").arg(shown.analysis->sessions.size()).arg(qs(latest.standing()));
    if (!latest.oscore.empty())
        lines << "OSCORE: " +
                     (hidden
                          ? maskText()
                          : qs(printable(report::describe(latest.oscore.back()).substr(0, 200))));
    return {lines.join('\n'), inkOf(toneOf(latest))};
}

void LivePanel::refresh() {
    const bool probing = mode() == LiveMode::Probe;
    form_->setEnabled(!job_);
    for (QAbstractButton* button : modes_->buttons())
        button->setEnabled(!job_ || button->isChecked());
    button_->setText(
        job_ ? tr("Stop")
             : QStringList{tr("Run the handshake"), tr("Start serving"), tr("Start the probe")}.at(
                   modes_->checkedId()));
    const auto [text, ink] = status();
    status_->setText(text);
    setInk(*status_, ink);
    checklist_->setVisible(probing && checklist_->count() > 0);
    detail_->setVisible(probing && checklist_->count() > 0);
    const QListWidgetItem* current = checklist_->currentItem();
    detail_->setText(current != nullptr ? current->data(Qt::AccessibleDescriptionRole).toString()
                                        : tr("Select a row to open its exchange."));
}

} // namespace edhoc::ui
