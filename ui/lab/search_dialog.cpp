#include "ui/lab/search_dialog.h"

#include "engine/lab/play/resumed.h"
#include "engine/report/search_report.h"
#include "ui/controls/html.h"
#include "ui/controls/widgets.h"
#include "ui/lab/proof_bar.h"
#include "ui/lab/reveal_boxes.h"
#include "ui/share/run_exhibits.h"

#include <QComboBox>
#include <QHeaderView>
#include <QHideEvent>
#include <QProgressBar>
#include <QPushButton>
#include <QTableWidget>
#include <QTextBrowser>

namespace edhoc::ui {
namespace {

/// Most attacks take no more, and are shown while the search goes on with a higher bound.
constexpr std::size_t quickBound = 2;

Settings papersModel(Seed seed) {
    Settings settings;
    settings.revision = Revision::Draft00;
    settings.remedies = {Remedy::IntendedPeer};
    settings.seed = seed;
    return settings;
}

/// In all that a search depends on. Two edits may have one title, so that does not tell.
bool isSameProtocol(const Settings& one, const Settings& other) {
    const auto parts = [](const Settings& of) {
        return std::tie(of.suite, of.credential, of.message4, of.corr, of.ead, of.knownEad,
                        of.remedies, of.weakenings);
    };
    return one.protocol().files() == other.protocol().files() && parts(one) == parts(other);
}

search::Bounds boundsFor(std::size_t sessions, const Allowance& allowance, Method method) {
    for (const bool earlyEphemerals : {false, true})
        if (allowance == usualAllowance(earlyEphemerals, method))
            return {sessions, earlyEphemerals};
    return {.sessions = sessions, .mayReveal = allowance};
}

} // namespace

SearchDialog::SearchDialog(Document& document, FileCommands& files, Sharing& sharing,
                           QWidget* parent)
    : QDialog(parent), model_(new QComboBox), methods_(new QComboBox), sessions_(new QComboBox),
      reveals_(new RevealBoxes),
      table_(makeTableView("results", tr("Results by property and method"))),
      account_(html::makePage("attackAccount")), assumptions_(plainLabel()),
      scope_(plainLabel("", TextStyle::Small, &Theme::muted)), status_(plainLabel()),
      bar_(new QProgressBar), button_(new QPushButton),
      open_(new QPushButton(tr("Show the attack"))), proof_(new ProofBar(files)) {
    setObjectName("searchDialog");
    resize(fitted({1120, 760}, parent));
    model_->addItems(
        {"", tr("That of Norrman et al.: %1").arg(qs(report::describeModel(papersModel(0))))});
    for (std::size_t count = quickBound; count <= search::maxBound; ++count)
        sessions_->addItem(tr("%1 sessions").arg(count), static_cast<uint>(count));
    sessions_->setCurrentIndex(1);
    nameControls();
    layOut(sharing.buttonsFor([this] { return exhibits(); }, *this));

    timer_.setInterval(50);
    connect(&timer_, &QTimer::timeout, this, &SearchDialog::poll);
    connect(model_, &QComboBox::currentIndexChanged, this, &SearchDialog::askAnew);
    connect(methods_, &QComboBox::currentIndexChanged, this, &SearchDialog::askAnew);
    connect(reveals_, &RevealBoxes::changed, this, &SearchDialog::askAnew);
    connect(sessions_, &QComboBox::currentIndexChanged, this, &SearchDialog::restart);
    connect(button_, &QPushButton::clicked, this, [this] { job_ ? cancel() : restart(); });
    connect(proof_, &ProofBar::changed, this, &SearchDialog::fillTable);
    connect(table_, &QTableWidget::currentCellChanged, this, &SearchDialog::explain);
    connect(table_, &QTableWidget::cellDoubleClicked, this, &SearchDialog::openAttack);
    connect(open_, &QPushButton::clicked, this, &SearchDialog::openAttack);
    connect(&document, &Document::scenarioChanged, this, [this, &document] {
        if (isVisible())
            follow(document.settings());
    });
    onThemeChange(this, [this] { fillTable(); });
}

void SearchDialog::nameControls() {
    for (const auto& [widget, name, title] :
         {std::tuple<QWidget*, const char*, QString>(model_, "model", tr("Protocol")),
          {methods_, "searchedMethods", tr("Methods")},
          {sessions_, "sessions", tr("Sessions")},
          {account_, "attackAccount", tr("What the chosen result means")},
          {assumptions_, "assumptions", {}},
          {scope_, "searchScope", {}},
          {status_, "status", {}},
          {button_, "cancel", {}},
          {open_, "showAttack", {}}}) {
        widget->setObjectName(name);
        widget->setAccessibleName(title);
    }
}

void SearchDialog::layOut(QWidget* sharingButtons) {
    model_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    methods_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    assumptions_->setWordWrap(true);
    scope_->setWordWrap(true);
    status_->setWordWrap(true);
    bar_->setTextVisible(false);
    bar_->setFixedSize(120, 6);
    button_->setAutoDefault(false);
    account_->document()->setDocumentMargin(6);
    followScale(this, [this] {
        account_->setFixedHeight(scaled(86));
        button_->setMinimumWidth(scaled(110));
    });

    auto* top = new QHBoxLayout;
    top->addWidget(model_, 1);
    top->addWidget(methods_);
    top->addWidget(sessions_);
    auto* chosen = new QHBoxLayout;
    chosen->addWidget(account_, 1);
    chosen->addWidget(open_, 0, Qt::AlignTop);
    auto* searching = new QHBoxLayout;
    searching->addWidget(button_);
    searching->addWidget(bar_);
    searching->addWidget(status_, 1);
    searching->addWidget(sharingButtons);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(top);
    layout->addWidget(reveals_);
    layout->addWidget(assumptions_);
    layout->addWidget(table_, 1);
    layout->addLayout(chosen);
    layout->addWidget(scope_);
    layout->addLayout(searching);
    layout->addWidget(proof_);
    makeDefault(open_);
    table_->setFocus();
}

void SearchDialog::search(const Settings& settings) {
    follow(settings);
    const bool isComplete =
        survey_.attacks && survey_.request.bounds.sessions == wanted().bounds.sessions;
    if (!job_ && !isComplete)
        restart();
}

void SearchDialog::follow(const Settings& windows) {
    // The window's attacks are on the handshake that resumes.
    const Settings settings = windows.resume ? resumingSettings(windows) : windows;
    // Opening a violation changes the method and little else; the table then still stands.
    const bool stands = !model_->itemText(0).isEmpty() &&
                        (model_->currentIndex() != 0 || isSameProtocol(settings, settings_));
    settings_ = settings;
    model_->setItemText(0, tr("The window's: %1").arg(qs(report::describeModel(settings))));
    if (!stands)
        askAnew();
}

void SearchDialog::hideEvent(QHideEvent* event) {
    // A dialog that is only minimised goes on.
    if (event->spontaneous())
        return;
    cancel();
    proof_->cancel();
}

Settings SearchDialog::model() const {
    return model_->currentIndex() == 0 ? settings_ : papersModel(settings_.seed);
}

SearchRequest SearchDialog::wanted() const {
    SearchRequest request{model(), offered_};
    if (const QVariant method = methods_->currentData(); method.isValid())
        request.methods = {static_cast<Method>(method.toInt())};
    request.bounds =
        boundsFor(sessions_->currentData().toUInt(), reveals_->allowance(), offered_.front());
    return request;
}

void SearchDialog::offerMethods() {
    const std::vector<Method> methods = model().methods();
    if (std::exchange(offered_, methods) == methods)
        return;
    const QSignalBlocker forMethods(methods_);
    const QSignalBlocker forReveals(reveals_);
    methods_->clear();
    if (methods.size() > 1)
        methods_->addItem(tr("All methods"));
    for (const Method method : methods)
        methods_->addItem(methodLabel(method), static_cast<int>(method));
    reveals_->setMethod(methods.front());
}

/// The protocol or the adversary is another, so that no proof stands either.
void SearchDialog::askAnew() {
    offerMethods();
    restart();
    proof_->setRequest(survey_.proofRequest());
    setWindowTitle(
        tr("Search for attacks on %1").arg(qs(survey_.request.settings.protocol().title())));
}

void SearchDialog::restart() {
    survey_.request = wanted();
    survey_.attacks.reset();
    SearchRequest quick = survey_.request;
    quick.bounds.sessions = quickBound;
    startPass(quick);
}

void SearchDialog::startPass(const SearchRequest& request) {
    pass_ = request;
    job_.emplace([request](SearchProgress& progress, const std::stop_token& stop) {
        return findAttacks(request, progress, stop);
    });
    button_->setText(tr("Cancel search"));
    bar_->show();
    timer_.start();
    fillTable();
    poll();
}

void SearchDialog::poll() {
    const SearchProgress& progress = job_->progress();
    const bool isDone = job_->isDone();
    const QString states = QLocale().toString(static_cast<qulonglong>(progress.states));
    bar_->setRange(0, std::max(1, static_cast<int>(progress.parts)));
    bar_->setValue(static_cast<int>(progress.partsDone));
    status_->setText(
        tr("Searching with %1 sessions: %2 states so far").arg(pass_.bounds.sessions).arg(states));
    if (!isDone)
        return;
    try {
        survey_.attacks = job_->take();
    } catch (const std::exception& error) {
        return end(qs(error.what()));
    }
    survey_.request = pass_;
    if (const SearchRequest request = wanted(); request.bounds.sessions > pass_.bounds.sessions)
        startPass(request);
    else
        end(tr("%1 states explored. Click a result to read about it.").arg(states));
    pointAtFirstAttack();
}

void SearchDialog::cancel() {
    if (job_)
        end(survey_.attacks ? tr("Cancelled. The table is that for %1 sessions.")
                                  .arg(survey_.request.bounds.sessions)
                            : tr("Cancelled, with no result."));
}

void SearchDialog::end(const QString& status) {
    timer_.stop();
    job_.reset();
    bar_->hide();
    button_->setText(tr("Search again"));
    status_->setText(status);
    fillTable();
}

void SearchDialog::fillTable() {
    // The prover's columns come and go, and the cursor stays with its result.
    const auto cell = currentCell();
    const int row = table_->currentRow();
    survey_.isSearching = job_.has_value();
    survey_.isProving = proof_->isRunning();
    survey_.setProofs(proof_->results());
    columns_ = survey_.columns();
    const QSignalBlocker blocker(table_);
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    fill(*table_, survey_.table());
    table_->setCurrentIndex({});
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        const int column = static_cast<int>(i) + 1;
        if (columns_[i].source != Survey::Source::Search && survey_.request.methods.size() > 1)
            fitColumn(*table_, column);
        if (cell && cell->second == columns_[i] && (survey_.attacks || !survey_.proofs.empty()))
            table_->setCurrentCell(row, column);
    }
    assumptions_->setText(survey_.assumptions());
    scope_->setText(survey_.scope());
    for (const char* name : {"copyFigureButton", "exportFigureButton", "presentFigureButton"})
        findChild<QWidget*>(name)->setEnabled(survey_.attacks.has_value());
    explain();
}

void SearchDialog::pointAtFirstAttack() {
    const std::vector<Property> properties = search::searchedProperties();
    for (std::size_t row = 0; row < properties.size(); ++row)
        for (std::size_t i = 0; i < columns_.size(); ++i)
            if (!currentCell() && survey_.attackOn(properties[row], columns_[i].method) != nullptr)
                table_->setCurrentCell(static_cast<int>(row), static_cast<int>(i) + 1);
}

std::optional<std::pair<Property, Survey::Column>> SearchDialog::currentCell() const {
    if (table_->currentRow() < 0)
        return std::nullopt;
    return std::pair(
        search::searchedProperties().at(static_cast<std::size_t>(table_->currentRow())),
        columns_.at(static_cast<std::size_t>(std::max(table_->currentColumn() - 1, 0))));
}

const FoundAttack* SearchDialog::currentAttack() const {
    const auto cell = currentCell();
    return cell && cell->second.source != Survey::Source::Paper
               ? survey_.attackOn(cell->first, cell->second.method)
               : nullptr;
}

void SearchDialog::explain() {
    const auto cell = currentCell();
    account_->setHtml(cell ? survey_.explain(cell->first, cell->second)
                           : html::quiet(tr("Choose a result to read what it means.")));
    open_->setEnabled(currentAttack() != nullptr);
}

void SearchDialog::openAttack() {
    // A copy, as the table may change while the window takes it.
    if (const FoundAttack* attack = currentAttack())
        emit violationChosen(Scenario(attack->scenario), attack->property);
}

std::vector<Exhibit> SearchDialog::exhibits() const {
    if (!survey_.attacks)
        return {};
    Survey still = survey_;
    still.isSearching = still.isProving = false;
    return {{.name = "search",
             .title = tr("Search for attacks"),
             .subtitle = qs(report::describeModel(still.request.settings)),
             .table = [still] { return still.table(); }}};
}

} // namespace edhoc::ui
