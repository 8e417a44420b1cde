#include "ui/lab/search_dialog.h"

#include "engine/lab/prose/property_accounts.h"
#include "engine/report/search_report.h"
#include "ui/controls/widgets.h"
#include "ui/share/run_exhibits.h"
#include "ui/strings.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QProgressBar>
#include <QPushButton>
#include <QTableWidget>

namespace edhoc::ui {
namespace {

Settings papersModel(Seed seed) {
    Settings settings;
    settings.revision = Revision::Draft00;
    settings.remedies = {Remedy::IntendedPeer};
    settings.seed = seed;
    return settings;
}

QString assumptionsText(const SearchRequest& request) {
    return qs(join(assumptionsOf(request.settings), " "));
}

Table::Cell resultCell(const SearchResult& result) {
    if (!result.violation)
        return cellOf(Outcome::Holds, SearchDialog::tr("no attack found"));
    const Story story = storyOf(*result.violation, runScenario(*result.violation));
    return cellOf(Outcome::Violated, SearchDialog::tr("violated:\n%1").arg(qs(story.title)));
}

/// `pending` stands where there is no result.
Table resultTable(const SearchRequest& request, const std::vector<SearchResult>& results,
                  const QString& pending) {
    Table table{{SearchDialog::tr("Property")}};
    for (const Method method : request.methods)
        table.headings << methodLabel(method);
    table.headings << SearchDialog::tr("Norrman et al., draft-00");
    for (const Property property : search::searchedProperties()) {
        Table::Row row(1 + request.methods.size(), {pending, TextStyle::Body, theme().muted});
        row.front() = {qs(accountOf(property).title)};
        for (const SearchResult& result : results)
            if (result.property == property)
                row.at(1 + static_cast<std::size_t>(result.method)) = resultCell(result);
        row.push_back({qs(describe(paperResultOf(property, request.bounds.earlyEphemerals))),
                       TextStyle::Body, theme().muted});
        table.rows.push_back(std::move(row));
    }
    table.note = SearchDialog::tr("Assumed: %1").arg(assumptionsText(request)) + '\n' +
                 qs(describeScope(request));
    return table;
}

} // namespace

SearchDialog::SearchDialog(Sharing& sharing, QWidget* parent)
    : QDialog(parent), model_(new QComboBox), sessions_(new QComboBox),
      early_(new QCheckBox(tr("Ephemeral keys leak early"))),
      table_(makeTableView("results", tr("Results by property and method"))),
      assumptions_(plainLabel()), scope_(plainLabel("", TextStyle::Small, &Theme::muted)),
      status_(plainLabel()), bar_(new QProgressBar), button_(new QPushButton) {
    setObjectName("searchDialog");
    setWindowTitle(tr("Search for attacks, beside Norrman, Sundararajan and Bruni (2021)"));
    resize(fitted({940, 560}, parent));
    model_->setObjectName("model");
    model_->setAccessibleName(tr("Protocol"));
    model_->addItems(
        {"", tr("That of Norrman et al.: %1").arg(qs(report::describeModel(papersModel(0))))});
    sessions_->setObjectName("sessions");
    sessions_->setAccessibleName(tr("Sessions"));
    for (std::size_t count = 2; count <= search::maxBound; ++count)
        sessions_->addItem(tr("%1 sessions").arg(count), static_cast<uint>(count));
    sessions_->setCurrentIndex(1);
    early_->setObjectName("early");
    early_->setToolTip(
        tooltip(tr("The case on which the prover of Norrman et al. did not terminate")));
    model_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    assumptions_->setObjectName("assumptions");
    assumptions_->setWordWrap(true);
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
    bottom->addWidget(sharing.buttonsFor([this] { return exhibits(); }, *this));
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(top);
    layout->addWidget(assumptions_);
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
    onThemeChange(this, [this] { fillTable(); });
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
        std::vector<SearchResult> results = searchForAttacks(request, *progress, stop);
        for (SearchResult& result : results)
            if (result.violation)
                result.violation = withoutNeedlessReflection(*result.violation, result.property);
        return results;
    });
    assumptions_->setText(tr("Assumed: %1").arg(assumptionsText(request_)));
    scope_->setText(qs(describeScope(request_)));
    button_->setText(tr("Cancel"));
    bar_->show();
    fillTable();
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
    fillTable();
}

void SearchDialog::fillTable() {
    fill(*table_, resultTable(request_, results_, running_.valid() ? "…" : ""));
    fitColumn(*table_, table_->columnCount() - 1);
    for (const char* name : {"copyFigureButton", "exportFigureButton", "presentFigureButton"})
        findChild<QWidget*>(name)->setEnabled(!results_.empty());
}

std::vector<Exhibit> SearchDialog::exhibits() const {
    if (results_.empty())
        return {};
    return {{.name = "search",
             .title = tr("Search for attacks"),
             .subtitle = qs(report::describeModel(request_.settings)),
             .table = [request = request_, results = results_] {
                 return resultTable(request, results, "");
             }}};
}

void SearchDialog::choose(int row, int column) {
    const Property property = search::searchedProperties().at(static_cast<std::size_t>(row));
    for (const SearchResult& result : results_)
        if (result.property == property && static_cast<int>(result.method) == column - 1 &&
            result.violation)
            emit violationChosen(*result.violation, property);
}

} // namespace edhoc::ui
