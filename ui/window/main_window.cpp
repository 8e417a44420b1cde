#include "ui/window/main_window.h"

#include "ui/capture/progress_strip.h"
#include "ui/controls/binding.h"
#include "ui/controls/inputs_dialog.h"
#include "ui/controls/protocol_bar.h"
#include "ui/controls/step_bar.h"
#include "ui/controls/widgets.h"
#include "ui/figure/figure_view.h"
#include "ui/inspector/inspector.h"
#include "ui/lab/hand_panel.h"
#include "ui/live/live_panel.h"
#include "ui/strings.h"
#include "ui/teach/glossary.h"
#include "ui/teach/lesson_panel.h"
#include "ui/theme/glyph.h"
#include "ui/values/values_view.h"
#include "ui/window/diagram_pane.h"
#include "ui/window/side_panel.h"
#include "ui/window/welcome_strip.h"

#include <QApplication>
#include <QClipboard>
#include <QCloseEvent>
#include <QFileInfo>
#include <QMenu>
#include <QMimeData>
#include <QScreen>
#include <QSplitter>

namespace edhoc::ui {
namespace {

/// The shares are those of a window of 1280 by 720, and hold when it grows.
QSplitter* split(const char* name, Qt::Orientation orientation, QWidget* first, int firstShare,
                 QWidget* second, int secondShare) {
    auto* splitter = new QSplitter(orientation);
    splitter->setObjectName(name);
    splitter->setChildrenCollapsible(false);
    splitter->addWidget(first);
    splitter->addWidget(second);
    splitter->setSizes({10 * firstShare, 10 * secondShare});
    return splitter;
}

} // namespace

MainWindow::MainWindow(Document& document, std::shared_ptr<Prompts> prompts,
                       Preferences preferences)
    : document_(document), preferences_(std::move(preferences)), actions_(this),
      files_(document, capture_, *this, std::move(prompts), preferences_),
      tools_(*this, document, capture_, files_, actions_), hand_(new HandPanel(document)) {
    addFileMenu();
    addEditMenu();
    addViewMenu();
    addOtherMenus();

    QWidget* views = makeViews();
    QWidget* right =
        stacked(QBoxLayout::TopToBottom,
                {tools_.makeHeadline(), makeStepBar(document, actions_), divider(), views}, views);
    QWidget* adversary = tools_.makeAdversaryPanel();
    QWidget* sessions = tools_.makeCapturePanel();
    side_ = new SidePanel(stacked(QBoxLayout::LeftToRight, {adversary, sessions}, nullptr));
    QWidget* body = stacked(QBoxLayout::LeftToRight, {side_, divider(Qt::Vertical), right}, right);
    QList<QWidget*> rows{makeProtocolBar(document, actions_), divider(), body,
                         makeProgressStrip(capture_)};
    if (preferences_.offersWelcome())
        rows.prepend(makeWelcomeStrip(
            findChild<QAction*>("lessons"), findChild<QAction*>("analyse"),
            findChild<QMenu*>("attackExamples"), [this] { preferences_.dismissWelcome(); }));
    setCentralWidget(stacked(QBoxLayout::TopToBottom, rows, body));

    connectActions();
    setWindowIcon(programIcon());
    setAcceptDrops(true);
    resize(1280, 720);
    findChild<FigureView*>("sequence")->setFocus();
    followMode(adversary, sessions);
    tools_.followMode();
}

void MainWindow::fitScreen(bool remembered) {
    const QSize room = screen()->availableSize();
    const QSize titleBar(0, 32);
    const QSize wanted =
        remembered ? size() : size().expandedTo(room.boundedTo({1920, 1080}) * 0.85);
    resize(wanted.boundedTo(room - titleBar));
}

void MainWindow::followMode(QWidget* adversary, QWidget* sessions) {
    const auto update = [=, this] {
        const bool observed = document_.trace().observed;
        adversary->setVisible(!observed);
        sessions->setVisible(observed);
        side_->setDetailsTitle(observed ? tr("Sessions") : tr("Adversary"));
        if (observed && inputs_ != nullptr)
            inputs_->hide();
        const QString name =
            observed ? capture_.state().name : QFileInfo(document_.path()).fileName();
        setWindowTitle((name.isEmpty()
                            ? ""
                            : qs(printable(name.toStdString())).replace("[*]", "[*][*]") + " – ") +
                       "EDHOC Explorer[*]");
        setWindowModified(document_.hasUnsavedMoves());
    };
    followLens(document_, this, update);
    connect(&document_, &Document::scenarioChanged, this, update);
}

QWidget* MainWindow::makeViews() {
    auto* values = new ValuesView(document_);
    values->setContextMenuPolicy(Qt::ActionsContextMenu);
    values->addAction(actions_.copy);
    QWidget* left = makeDiagramPane(document_, Diagram::Sequence, actions_, hand_);
    hand_->hide();
    QWidget* schedule = makeDiagramPane(document_, Diagram::KeySchedule, actions_);
    QWidget* table = stacked(QBoxLayout::TopToBottom, {values}, values);
    table->setContentsMargins(7, 0, 0, 0);
    QSplitter* details = split("details", Qt::Horizontal, new Inspector(document_, actions_), 335,
                               pane(heading(tr("Values")), table), 335);
    return split("diagrams", Qt::Horizontal, left, 384,
                 split("keys", Qt::Vertical, schedule, 385, details, 240), 666);
}

void MainWindow::connectActions() {
    connect(actions_.inputs, &QAction::triggered, this, &MainWindow::showInputs);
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
    // A server must not go on where nobody sees it.
    connect(side_, &SidePanel::closed, this, [this](SidePanel::Page page) {
        if (page == SidePanel::Page::Live)
            tools_.livePanel()->stop();
    });
    onThemeChange(this, [this] { emit document_.lensChanged(); });
    followLens(document_, this, [this] {
        actions_.hideSecrets->setChecked(document_.lens().hideSecrets);
        actions_.copy->setEnabled(document_.lens().selectedBytes().has_value());
    });
}

void MainWindow::openAny(const QStringList& paths) {
    if (paths.size() > 1)
        files_.openTogether(paths);
    if (paths.size() != 1)
        return;
    const QString& path = paths.front();
    // RFC 9529's source is Markdown too, and that is a log.
    if (!LessonPanel::isLesson(path))
        files_.openFile(path);
    else if (files_.reportingErrors([&] { showLessons().openFile(path); }))
        preferences_.addRecentFile(path);
}

LessonPanel& MainWindow::showLessons() {
    if (lessons_ == nullptr) {
        lessons_ = new LessonPanel(document_, capture_, files_);
        connect(lessons_, &LessonPanel::commandChosen, this,
                [this](const QString& name) { findChild<QAction*>(name)->trigger(); });
    }
    side_->open(SidePanel::Page::Lesson, lessons_);
    return *lessons_;
}

void MainWindow::showLive(LiveMode mode) {
    tools_.livePanel()->setMode(mode);
    side_->open(SidePanel::Page::Live, tools_.livePanel());
}

void MainWindow::showInputs() {
    if (inputs_ == nullptr)
        inputs_ = new InputsDialog(document_, this);
    bringUp(inputs_);
}

void MainWindow::showGlossary() {
    if (glossary_ == nullptr)
        glossary_ = new GlossaryDialog(this);
    const std::optional<Value> value = document_.lens().selection.value;
    glossary_->lookUp(value ? qs(infoOf(*value).name) : "");
    bringUp(glossary_);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files_.mayDiscard());
    if (event->isAccepted())
        preferences_.saveLayout(*this);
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
    QStringList paths;
    for (const QUrl& file : files)
        paths << file.toLocalFile();
    openAny(paths);
}

} // namespace edhoc::ui
