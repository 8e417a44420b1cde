#include "ui/window/main_window.h"

#include "engine/report/analysis_report.h"
#include "ui/capture/capture_panel.h"
#include "ui/capture/progress_strip.h"
#include "ui/controls/binding.h"
#include "ui/controls/inputs_dialog.h"
#include "ui/controls/protocol_bar.h"
#include "ui/controls/step_bar.h"
#include "ui/controls/widgets.h"
#include "ui/figure/figure_view.h"
#include "ui/inspector/inspector.h"
#include "ui/lab/adversary_panel.h"
#include "ui/lab/discussion_dialog.h"
#include "ui/lab/hand_panel.h"
#include "ui/lab/search_dialog.h"
#include "ui/strings.h"
#include "ui/values/values_view.h"

#include <QApplication>
#include <QBoxLayout>
#include <QClipboard>
#include <QCloseEvent>
#include <QFileInfo>
#include <QMenuBar>
#include <QMimeData>
#include <QSplitter>

namespace edhoc::ui {
namespace {

QWidget* stacked(QBoxLayout::Direction direction, const QList<QWidget*>& parts,
                 const QWidget* growing) {
    auto* container = new QWidget;
    auto* layout = new QBoxLayout(direction, container);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (QWidget* part : parts)
        layout->addWidget(part, part == growing ? 1 : 0);
    return container;
}

/// The shares are those of a window of 1280 by 720, and hold when it grows.
QSplitter* split(Qt::Orientation orientation, QWidget* first, int firstShare, QWidget* second,
                 int secondShare) {
    auto* splitter = new QSplitter(orientation);
    splitter->setChildrenCollapsible(false);
    splitter->addWidget(first);
    splitter->addWidget(second);
    splitter->setSizes({10 * firstShare, 10 * secondShare});
    return splitter;
}

void add(QMenu* menu, const char* name, const QString& text, const QKeySequence& keys,
         const std::function<void()>& effect) {
    menu->addAction(text, keys, menu, effect)->setObjectName(name);
}

void bringUp(QWidget* dialog) {
    dialog->show();
    dialog->raise();
    dialog->activateWindow();
}

} // namespace

MainWindow::MainWindow(Document& document, std::shared_ptr<Prompts> prompts)
    : document_(document), actions_(this), files_(document, capture_, *this, std::move(prompts)),
      hand_(new HandPanel(document)) {
    QWidget* views = makeViews();
    QWidget* right = stacked(QBoxLayout::TopToBottom,
                             {makeStepBar(document, actions_), divider(), views}, views);
    QWidget* adversary = makeAdversaryPanel(document, actions_);
    QWidget* sessions = new CapturePanel(capture_, document, actions_.addKeys);
    QWidget* body = stacked(QBoxLayout::LeftToRight,
                            {adversary, sessions, divider(Qt::Vertical), right}, right);
    setCentralWidget(stacked(
        QBoxLayout::TopToBottom,
        {makeProtocolBar(document, actions_), divider(), body, makeProgressStrip(capture_)}, body));
    addFileMenu();
    addMenus();
    connectActions();
    setAcceptDrops(true);
    resize(1280, 720);
    findChild<FigureView*>("sequence")->setFocus();
    followMode(adversary, sessions);
}

void MainWindow::followMode(QWidget* adversary, QWidget* sessions) {
    const QList<QAction*> forScenarios{actions_.byHand,  actions_.search,
                                       actions_.discuss, actions_.inputs,
                                       actions_.newSeed, findChild<QAction*>("save")};
    const QList<QAction*> forCaptures{actions_.addKeys, findChild<QAction*>("exportSecrets"),
                                      findChild<QAction*>("exportContexts")};
    const auto update = [=, this] {
        const bool observed = document_.trace().observed;
        adversary->setVisible(!observed);
        sessions->setVisible(observed);
        for (QAction* action : forScenarios + forCaptures)
            action->setEnabled(forCaptures.contains(action) == observed);
        if (observed) {
            actions_.byHand->setChecked(false);
            for (QWidget* dialog : std::initializer_list<QWidget*>{inputs_, search_, discussion_})
                if (dialog != nullptr)
                    dialog->hide();
        }
        const QString name =
            observed ? capture_.state().name : QFileInfo(document_.path()).fileName();
        setWindowTitle((name.isEmpty() ? "" : qs(printable(name.toStdString())) + " – ") +
                       "EDHOC Explorer[*]");
        setWindowModified(document_.hasUnsavedMoves());
    };
    followLens(document_, this, update);
    connect(&document_, &Document::scenarioChanged, this, update);
}

QWidget* MainWindow::makeViews() {
    auto* sequence = new FigureView(document_, Diagram::Sequence);
    auto* schedule = new FigureView(document_, Diagram::KeySchedule);
    auto* values = new ValuesView(document_);
    for (QWidget* view : std::initializer_list<QWidget*>{sequence, schedule, values}) {
        view->setContextMenuPolicy(Qt::ActionsContextMenu);
        view->addAction(actions_.copy);
    }
    QWidget* left = pane(heading(tr("Message sequence")),
                         stacked(QBoxLayout::TopToBottom, {sequence, hand_}, sequence));
    hand_->hide();
    QWidget* table = stacked(QBoxLayout::TopToBottom, {values}, values);
    table->setContentsMargins(7, 0, 0, 0);
    QSplitter* details = split(Qt::Horizontal, new Inspector(document_, actions_), 335,
                               pane(heading(tr("Values")), table), 335);
    QSplitter* keys =
        split(Qt::Vertical, pane(heading(tr("Key schedule")), schedule), 385, details, 240);
    return split(Qt::Horizontal, left, 384, keys, 666);
}

void MainWindow::addFileMenu() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    add(file, "new", tr("&New"), QKeySequence::New, [this] {
        Scenario scenario;
        scenario.settings.seed = freshSeed();
        files_.open(scenario);
    });
    add(file, "open", tr("&Open…"), QKeySequence::Open, [this] { files_.chooseAndOpen(); });
    add(file, "analyse", tr("&Analyse a capture, log or case file…"), {},
        [this] { files_.chooseAndAnalyse(); });
    file->addAction(actions_.addKeys);
    add(file, "save", tr("&Save scenario…"), QKeySequence::Save, [this] { files_.save(); });
    QMenu* pictures = file->addMenu(tr("&Export"));
    add(pictures, "exportSequence", tr("&Message sequence…"), {},
        [this] { files_.chooseAndExport(View::Sequence); });
    add(pictures, "exportSchedule", tr("&Key schedule…"), {},
        [this] { files_.chooseAndExport(View::KeySchedule); });
    add(pictures, "exportWindow", tr("&Window…"), {},
        [this] { files_.chooseAndExport(View::Window); });
    add(pictures, "exportSecrets", tr("Wireshark's EDHOC &secrets…"), {}, [this] {
        files_.chooseAndWrite("edhoc_secrets",
                              report::wiresharkSecrets(*capture_.state().analysis));
    });
    add(pictures, "exportContexts", tr("Wireshark's &OSCORE contexts…"), {}, [this] {
        files_.chooseAndWrite("oscore_contexts",
                              report::oscoreContexts(*capture_.state().analysis));
    });
    file->addSeparator();
    add(file, "quit", tr("&Quit"), Qt::CTRL | Qt::Key_Q, [this] { close(); });
}

void MainWindow::addMenus() {
    QMenu* edit = menuBar()->addMenu(tr("&Edit"));
    QAction* undo = document_.undoStack().createUndoAction(this, tr("&Undo"));
    QAction* redo = document_.undoStack().createRedoAction(this, tr("&Redo"));
    undo->setObjectName("undo");
    undo->setShortcuts(QKeySequence::Undo);
    redo->setObjectName("redo");
    redo->setShortcuts(QKeySequence::Redo);
    edit->addActions({undo, redo});
    edit->addSeparator();
    edit->addAction(actions_.copy);
    add(edit, "paste", tr("&Paste a log or keys"), QKeySequence::Paste,
        [this] { files_.paste(QApplication::clipboard()->text()); });
    edit->addActions({actions_.inputs, actions_.newSeed});

    QMenu* view = menuBar()->addMenu(tr("&View"));
    view->addActions(
        {actions_.first, actions_.previous, actions_.play, actions_.next, actions_.last});
    view->addSeparator();
    view->addAction(actions_.hideSecrets);
    add(view, "deselect", tr("Select nothing"), Qt::Key_Escape, [this] { document_.select({}); });

    menuBar()
        ->addMenu(tr("&Lab"))
        ->addActions({actions_.byHand, actions_.search, actions_.discuss});
}

void MainWindow::connectActions() {
    connect(actions_.inputs, &QAction::triggered, this, &MainWindow::showInputs);
    connect(actions_.addKeys, &QAction::triggered, this, [this] { files_.chooseKeys(); });
    connect(actions_.search, &QAction::triggered, this, &MainWindow::showSearch);
    connect(actions_.discuss, &QAction::triggered, this, &MainWindow::showDiscussion);
    connect(actions_.hideSecrets, &QAction::toggled, &document_, &Document::setHideSecrets);
    connect(actions_.newSeed, &QAction::triggered, this, [this] {
        document_.change(tr("New seed"), [](Settings& settings) { settings.seed = freshSeed(); });
    });
    connect(actions_.copy, &QAction::triggered, this, [this] {
        QApplication::clipboard()->setText(
            qs(toHex(document_.lens().selectedBytes().value_or(Bytes()))));
    });
    connect(actions_.byHand, &QAction::toggled, this, [this](bool on) {
        if (on)
            hand_->takeOver();
        hand_->setVisible(on);
    });
    followLens(document_, this, [this] {
        actions_.hideSecrets->setChecked(document_.lens().hideSecrets);
        actions_.copy->setEnabled(document_.lens().selectedBytes().has_value());
    });
}

void MainWindow::showInputs() {
    if (inputs_ == nullptr)
        inputs_ = new InputsDialog(document_, this);
    bringUp(inputs_);
}

void MainWindow::showSearch() {
    if (search_ == nullptr) {
        search_ = new SearchDialog(this);
        connect(search_, &SearchDialog::violationChosen, this,
                [this](const Scenario& scenario, Property property) {
                    if (files_.open(scenario)) {
                        document_.select({.property = property});
                        search_->hide();
                    }
                });
    }
    search_->search(document_.settings());
    bringUp(search_);
}

void MainWindow::showDiscussion() {
    if (discussion_ == nullptr) {
        discussion_ = new DiscussionDialog(document_, this);
        connect(discussion_, &DiscussionDialog::scenarioChosen, this,
                [this](const Scenario& scenario) {
                    if (files_.open(scenario))
                        discussion_->hide();
                });
    }
    bringUp(discussion_);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files_.mayDiscard());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (event->mimeData()->urls().value(0).isLocalFile() || event->mimeData()->hasText())
        event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    const QList<QUrl> files = event->mimeData()->urls();
    if (!files.value(0).isLocalFile()) {
        files_.paste(event->mimeData()->text());
        return;
    }
    for (const QUrl& file : files)
        files_.openFile(file.toLocalFile());
}

} // namespace edhoc::ui
