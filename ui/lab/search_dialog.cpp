#include "ui/lab/search_dialog.h"

#include "engine/lab/prose/property_accounts.h"
#include "engine/report/search_report.h"
#include "ui/controls/protocol_bar.h"
#include "ui/controls/widgets.h"
#include "ui/figure/diagrams.h"
#include "ui/strings.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QHeaderView>
#include <QProgressBar>
#include <QPushButton>
#include <QTableWidget>

namespace edhoc::ui {
namespace {

constexpr int paperColumn = 4;

Settings papersModel(Seed seed) {
    Settings settings;
    settings.revision = Revision::Draft00;
    settings.remedies = {Remedy::IntendedPeer};
    settings.seed = seed;
    return settings;
}

QTableWidget* makeTable() {
    QStringList rows;
    for (const Property property : search::searchedProperties())
        rows << qs(accountOf(property).title);
    QStringList columns;
    for (const Method method : allOf<Method>())
        columns << methodLabel(method);
    columns << SearchDialog::tr("The paper, all methods");

    auto* table = new QTableWidget(static_cast<int>(rows.size()), static_cast<int>(columns.size()));
    table->setObjectName("results");
    table->setAccessibleName(QObject::tr("Results by property and method"));
    table->setVerticalHeaderLabels(rows);
    table->setHorizontalHeaderLabels(columns);
    table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table->setSelectionMode(QAbstractItemView::NoSelection);
    table->setFrameShape(QFrame::NoFrame);
    table->setCornerButtonEnabled(false);
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->horizontalHeader()->setSectionResizeMode(paperColumn, QHeaderView::Fixed);
    table->horizontalHeader()->setFont(fontOf(TextStyle::Strong));
    table->setColumnWidth(paperColumn, 170);
    table->verticalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    return table;
}

} // namespace

SearchDialog::SearchDialog(QWidget* parent)
    : QDialog(parent), model_(new QComboBox), sessions_(new QComboBox),
      early_(new QCheckBox(tr("Ephemeral keys leak early"))), table_(makeTable()),
      scope_(plainLabel("", TextStyle::Small, &Theme::muted)), status_(plainLabel()),
      bar_(new QProgressBar), button_(new QPushButton) {
    setObjectName("searchDialog");
    setWindowTitle(tr("Search for attacks: the paper's Table 1"));
    resize(860, 470);
    model_->setObjectName("model");
    model_->setAccessibleName(tr("Protocol"));
    model_->addItems({"", tr("The paper's: %1").arg(qs(report::describeModel(papersModel(0))))});
    sessions_->setObjectName("sessions");
    sessions_->setAccessibleName(tr("Sessions"));
    for (std::size_t count = 2; count <= search::maxBound; ++count)
        sessions_->addItem(tr("%1 sessions").arg(count), static_cast<uint>(count));
    sessions_->setCurrentIndex(1);
    early_->setObjectName("early");
    early_->setToolTip(tooltip(tr("The case on which the paper's prover did not terminate")));
    scope_->setWordWrap(true);
    status_->setObjectName("status");
    bar_->setTextVisible(false);
    bar_->setFixedSize(160, 6);
    button_->setObjectName("cancel");
    button_->setAutoDefault(false);

    auto* top = new QHBoxLayout;
    top->addWidget(model_, 1);
    top->addWidget(sessions_);
    top->addWidget(early_);
    auto* bottom = new QHBoxLayout;
    bottom->addWidget(status_, 1);
    bottom->addWidget(bar_);
    bottom->addWidget(button_);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(top);
    layout->addWidget(table_, 1);
    layout->addWidget(scope_);
    layout->addLayout(bottom);

    timer_.setInterval(50);
    connect(&timer_, &QTimer::timeout, this, &SearchDialog::poll);
    connect(model_, &QComboBox::currentIndexChanged, this, &SearchDialog::restart);
    connect(sessions_, &QComboBox::currentIndexChanged, this, &SearchDialog::restart);
    connect(early_, &QCheckBox::toggled, this, &SearchDialog::restart);
    connect(button_, &QPushButton::clicked, this,
            [this] { running_.valid() ? cancel() : restart(); });
    connect(table_, &QTableWidget::cellClicked, this, &SearchDialog::choose);
    connect(table_, &QTableWidget::cellActivated, this, &SearchDialog::choose);
}

SearchDialog::~SearchDialog() {
    stop_.request_stop();
}

void SearchDialog::search(const Settings& settings) {
    // Opening a violation changes the method and little else; the table then still stands.
    const bool same =
        !results_.empty() && report::describeModel(settings) == report::describeModel(settings_) &&
        settings.credential == settings_.credential && settings.ead == settings_.ead &&
        settings.knownEad == settings_.knownEad && settings.corr == settings_.corr;
    settings_ = settings;
    model_->setItemText(0, tr("The window's: %1").arg(qs(report::describeModel(settings))));
    if (!same && (results_.empty() || model_->currentIndex() == 0))
        restart();
}

void SearchDialog::hideEvent(QHideEvent* /*event*/) {
    cancel();
}

void SearchDialog::cancel() {
    if (!running_.valid())
        return;
    stop_.request_stop();
    running_.wait();
    poll();
}

void SearchDialog::restart() {
    cancel();
    request_ = {model_->currentIndex() == 0 ? settings_ : papersModel(settings_.seed)};
    request_.bounds = {sessions_->currentData().toUInt(), early_->isChecked()};
    results_.clear();
    progress_ = std::make_unique<SearchProgress>();
    stop_ = {};
    running_ = std::async(std::launch::async, [request = request_, progress = progress_.get(),
                                               stop = stop_.get_token()] {
        return searchForAttacks(request, *progress, stop);
    });
    scope_->setText(qs(describeScope(request_)));
    button_->setText(tr("Cancel"));
    bar_->show();
    fillTable("…");
    timer_.start();
    poll();
}

void SearchDialog::poll() {
    const QString states = QLocale().toString(static_cast<qulonglong>(progress_->states));
    bar_->setRange(0, std::max(1, static_cast<int>(progress_->parts)));
    bar_->setValue(static_cast<int>(progress_->partsDone));
    if (running_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
        status_->setText(tr("Searching: %1 states so far").arg(states));
        return;
    }
    timer_.stop();
    bar_->hide();
    button_->setText(tr("Search again"));
    try {
        results_ = running_.get();
        status_->setText(results_.empty()
                             ? tr("Cancelled after %1 states, with no result.").arg(states)
                             : tr("%1 states explored. Click a violation to open it.").arg(states));
    } catch (const std::exception& error) {
        status_->setText(qs(error.what()));
    }
    fillTable("");
}

void SearchDialog::fillTable(const QString& pending) {
    const std::vector<Property> properties = search::searchedProperties();
    const auto put = [this](int row, int column, const QString& text, const QColor& colour) {
        auto* item = new QTableWidgetItem(text);
        item->setTextAlignment(Qt::AlignCenter);
        item->setForeground(colour);
        table_->setItem(row, column, item);
        return item;
    };
    for (int row = 0; row < table_->rowCount(); ++row) {
        for (int column = 0; column < paperColumn; ++column)
            put(row, column, pending, theme().muted);
        put(row, paperColumn,
            qs(describe(paperResultOf(properties[static_cast<std::size_t>(row)],
                                      request_.bounds.earlyEphemerals))),
            theme().muted);
    }
    for (const SearchResult& result : results_) {
        const auto row =
            static_cast<int>(std::ranges::find(properties, result.property) - properties.begin());
        QTableWidgetItem* item = put(row, static_cast<int>(result.method),
                                     result.violation ? tr("violated") : tr("no attack found"),
                                     result.violation ? theme().danger : theme().success);
        if (result.violation) {
            QFont link = fontOf(TextStyle::Strong);
            link.setUnderline(true);
            item->setFont(link);
            item->setBackground(theme().dangerSoft);
            item->setToolTip(
                tooltip(tr("In %1. Click to open it.")
                            .arg(qs(counted(result.violation->moves.value().size(), "move")))));
        }
    }
}

void SearchDialog::choose(int row, int column) {
    const Property property = search::searchedProperties().at(static_cast<std::size_t>(row));
    for (const SearchResult& result : results_)
        if (result.property == property && static_cast<int>(result.method) == column &&
            result.violation)
            emit violationChosen(*result.violation, property);
}

} // namespace edhoc::ui
