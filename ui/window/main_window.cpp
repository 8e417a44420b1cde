#include "ui/window/main_window.h"

#include "engine/protocol/definition/content.h"
#include "ui/capture/progress_strip.h"
#include "ui/controls/binding.h"
#include "ui/controls/inputs_dialog.h"
#include "ui/controls/protocol_bar.h"
#include "ui/controls/widgets.h"
#include "ui/editor/editor_pane.h"
#include "ui/figure/figure_view.h"
#include "ui/lab/hand_panel.h"
#include "ui/live/live_panel.h"
#include "ui/strings.h"
#include "ui/teach/glossary.h"
#include "ui/teach/lesson_panel.h"
#include "ui/theme/glyph.h"
#include "ui/window/panes.h"
#include "ui/window/paths.h"
#include "ui/window/side_panel.h"
#include "ui/window/welcome_strip.h"

#include <QApplication>
#include <QClipboard>
#include <QCloseEvent>
#include <QMenu>
#include <QMimeData>
#include <QScreen>

namespace edhoc::ui {
namespace {

/// A screen of 1920 by 1080 at a scale factor of 2 has room for this.
constexpr QSize smallestWindow(940, 490);

/// Each step leaves the layout at least the room that it has at 1280 by 700.
qreal textScaleFor(QSize window) {
    const auto reaches = [&](int width, int height) {
        return window.width() >= width && window.height() >= height;
    };
    return reaches(2400, 1300)  ? 1.8
           : reaches(1800, 980) ? 1.4
           : reaches(1600, 880) ? 1.25
           : reaches(1440, 800) ? 1.1
                                : 1;
}

/// The selected value, or the selected message as one.
std::optional<Value> formulaValueOf(const Lens& lens) {
    if (lens.selection.value || !lens.selection.message)
        return lens.selection.value;
    const MessageKind kind = lens.trace->messages.at(*lens.selection.message).kind;
    return kind != MessageKind::Error ? std::optional(valuesOf(kind).message) : std::nullopt;
}

} // namespace

MainWindow::MainWindow(Document& document, std::shared_ptr<Prompts> prompts,
                       Preferences preferences)
    : document_(document), preferences_(std::move(preferences)), proposal_(document),
      actions_(this),
      files_(document, capture_, proposal_, *this, std::move(prompts), preferences_),
      tools_(*this, document, capture_, files_, actions_), hand_(new HandPanel(document)) {
    panes_ = new Panes(document, actions_, tools_, hand_);
    hand_->hide();
    side_ = new SidePanel(tools_.makeAdversaryPanel(), tools_.makeCapturePanel());
    QWidget* protocol = makeProtocolBar(document, actions_);
    protocolBar_ = stacked(QBoxLayout::TopToBottom, {protocol, divider()}, protocol);
    protocolBar_->setObjectName("protocolBar");
    addFileMenu();
    addEditMenu();
    addViewMenu();
    addOtherMenus();

    QWidget* body =
        stacked(QBoxLayout::LeftToRight, {side_, divider(Qt::Vertical), panes_}, panes_);
    QList<QWidget*> rows{protocolBar_, body, makeProgressStrip(capture_)};
    if (preferences_.offersWelcome())
        rows.prepend(makeWelcomeStrip(
            findChild<QAction*>("lessons"), findChild<QAction*>("analyse"),
            findChild<QMenu*>("attackExamples"), [this] { preferences_.dismissWelcome(); }));
    rows.prepend(divider());
    setCentralWidget(stacked(QBoxLayout::TopToBottom, rows, body));

    connectActions();
    connectEditor();
    setWindowIcon(programIcon());
    setAcceptDrops(true);
    // With a minimum of its own, the window does not grow to that of its contents.
    setMinimumSize(smallestWindow);
    resize(1280, 720);
    findChild<FigureView*>("sequence")->setFocus();
    followMode();
    tools_.followMode();
}

MainWindow::~MainWindow() {
    // It shows the proposal's text, which would go first.
    delete editor_;
}

void MainWindow::fitScreen(bool remembered) {
    if (isMaximized())
        return;
    const QSize room = screen()->availableSize();
    const QSize titleBar(0, 32);
    const QSize wanted =
        remembered ? size() : size().expandedTo(room.boundedTo({1920, 1080}) * 0.85);
    resize(wanted.boundedTo(room - titleBar));
}

void MainWindow::followMode() {
    const auto update = [this] {
        const bool observed = document_.trace().observed;
        const std::vector<lessons::Pane>& panes = lessonStage().panes;
        side_->showSessions(observed);
        // A capture's protocol is not the user's to choose.
        protocolBar_->setVisible(!observed &&
                                 (panes.empty() || contains(panes, lessons::Pane::Controls)));
        if (observed && inputs_ != nullptr)
            inputs_->hide();
        const QString name = observed ? capture_.state().name : shownName(document_.path());
        setWindowTitle((name.isEmpty()
                            ? ""
                            : qs(printable(name.toStdString())).replace("[*]", "[*][*]") + " – ") +
                       "EDHOC Explorer[*]");
        setWindowModified(document_.hasUnsavedMoves() || proposal_.isUnsaved());
    };
    followLens(document_, this, update);
    connect(&document_, &Document::scenarioChanged, this, update);
    connect(&proposal_, &Proposal::changed, this, update);
}

const lessons::Stage& MainWindow::lessonStage() const {
    static const lessons::Stage wholeWindow;
    return side_->page() == SidePanel::Page::Lesson ? lessons_->stage() : wholeWindow;
}

void MainWindow::followLesson() {
    const lessons::Stage& stage = lessonStage();
    panes_->showOnly(stage.panes);
    if (stage.panes.empty() ? !stage.scenario.settings.protocol().isBundled()
                            : contains(stage.panes, lessons::Pane::Editor))
        showEditor();
    else if (!stage.panes.empty())
        actions_.editProtocol->setChecked(false);
    document_.setScope({.arrowsOnly = contains(stage.panes, lessons::Pane::Arrows),
                        .nodes = stage.nodes,
                        .later = qs(stage.later)});
    // The bars follow the lens, and depend on the panes as well.
    emit document_.lensChanged();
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
        if (on) {
            hand_->takeOver();
            side_->leaveLesson();
        }
        hand_->setVisible(on);
    });
    connect(side_, &SidePanel::turned, this, &MainWindow::followLesson);
    connect(&capture_, &CaptureDocument::analysed, this, [this] {
        hideWelcome();
        if (lessons_ != nullptr && !lessons_->isStaging())
            side_->leaveLesson();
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

void MainWindow::connectEditor() {
    connect(actions_.editProtocol, &QAction::toggled, this, [this](bool on) {
        if (editor_ == nullptr)
            panes_->addEditor(editor_ = new EditorPane(document_, proposal_, files_, actions_));
        editor_->setVisible(on);
    });
    connect(actions_.editProtocol, &QAction::triggered, this, [this](bool on) {
        if (on)
            showEditor().setFocus();
    });
    connect(actions_.editFormula, &QAction::triggered, this, [this] {
        if (const std::optional<Value> value = formulaValueOf(document_.lens()))
            showEditor().editFormula(*value);
    });
    const auto update = [this, save = findChild<QAction*>("saveProtocolAs")] {
        const bool observed = document_.trace().observed;
        if (observed)
            actions_.editProtocol->setChecked(false);
        actions_.editProtocol->setEnabled(!observed);
        actions_.editFormula->setEnabled(document_.lens().hasEditableFormulas() &&
                                         formulaValueOf(document_.lens()));
        save->setEnabled(!proposal_.isBlank());
    };
    followLens(document_, this, update);
    connect(&proposal_, &Proposal::changed, this, update);
}

EditorPane& MainWindow::showEditor() {
    hideWelcome();
    actions_.editProtocol->setChecked(true);
    return *editor_;
}

void MainWindow::openAny(const QStringList& paths) {
    if (paths.size() > 1)
        files_.openTogether(paths);
    if (paths.size() != 1)
        return;
    const QString& path = paths.front();
    if (isDefinitionFile(path)) {
        if (files_.openProtocol(path) && !document_.trace().observed)
            showEditor().setFocus();
        return;
    }
    // RFC 9529's source is Markdown too, and that is a log.
    if (!LessonPanel::isLesson(path))
        files_.openFile(path);
    else if (files_.reportingErrors([&] { showLessons().openFile(path); }))
        preferences_.addRecentFile(path);
}

void MainWindow::hideWelcome() {
    if (auto* welcome = findChild<QWidget*>("welcome"))
        welcome->hide();
}

LessonPanel& MainWindow::showLessons() {
    hideWelcome();
    if (lessons_ == nullptr) {
        lessons_ = new LessonPanel(document_, capture_, files_, preferences_);
        connect(lessons_, &LessonPanel::staged, this, &MainWindow::followLesson);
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
    const QString name = value ? document_.lens().name(*value) : QString();
    // A draft's name for a value of the RFC has no entry, nor has a user's own value.
    glossary_->lookUp(!value || !explanationOf(name).isEmpty() ? name
                      : definition::isOwn(*value)              ? QString()
                                                               : qs(infoOf(*value).name));
    bringUp(glossary_);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files_.mayDiscard() && files_.mayDiscardText());
    if (!event->isAccepted())
        return;
    // The splitters are remembered as the user had them, and not as a lesson has.
    side_->leaveLesson();
    preferences_.saveLayout(*this);
}

void MainWindow::resizeEvent(QResizeEvent* /*event*/) {
    setTextScale(textScaleFor(size()));
    side_->fitWidth();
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
        paths << fileOf(file);
    openAny(paths);
}

} // namespace edhoc::ui
