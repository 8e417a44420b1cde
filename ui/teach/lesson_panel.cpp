#include "ui/teach/lesson_panel.h"

#include "engine/lab/play/lab.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"
#include "ui/teach/lesson_list.h"
#include "ui/teach/lesson_page.h"
#include "ui/window/paths.h"

#include <QGuiApplication>
#include <QScopeGuard>
#include <QScopedValueRollback>
#include <QStackedWidget>
#include <QUrl>

namespace edhoc::ui {
namespace {

void whileWaiting(const std::function<void()>& work) {
    QGuiApplication::setOverrideCursor(Qt::WaitCursor);
    const auto restore = qScopeGuard(&QGuiApplication::restoreOverrideCursor);
    work();
}

/// By its name in the run's protocol, or in the RFC.
bool isCalled(const Trace& trace, Value value, const QString& name) {
    return name == qs(trace.name(value)) ||
           (static_cast<std::size_t>(value) < valueCount && name == qs(infoOf(value).name));
}

} // namespace

LessonPanel::LessonPanel(Document& document, CaptureDocument& capture, FileCommands& files,
                         Preferences& preferences)
    : document_(document), capture_(capture), files_(files), preferences_(preferences),
      stack_(new QStackedWidget), reader_(new LessonPage) {
    setObjectName("lessonPanel");
    auto* list = new LessonList(preferences);
    QLabel* introduction =
        plainLabel(tr("Each takes a few minutes. You need to know only what Diffie-Hellman is."));
    introduction->setWordWrap(true);
    introduction->setContentsMargins(0, 0, 0, 8);
    QWidget* index = stacked(QBoxLayout::TopToBottom, {introduction, list}, list);
    index->setFocusProxy(list);
    stack_->addWidget(index);
    stack_->addWidget(reader_);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(14, 4, 12, 10);
    layout->addWidget(stack_);

    connect(list, &LessonList::chosen, this, &LessonPanel::openBuiltIn);
    connect(reader_, &LessonPage::listWanted, this, &LessonPanel::showList);
    connect(reader_, &LessonPage::backWanted, this, [this] { turnTo(page_ - 1); });
    connect(reader_, &LessonPage::onwardWanted, this, &LessonPanel::advance);
    connect(reader_, &LessonPage::restoreWanted, this, [this] { setStage(stageOf(page_)); });
    connect(reader_, &LessonPage::linkChosen, this, &LessonPanel::follow);
    connect(reader_->question(), &QuestionBox::trialChosen, this, &LessonPanel::showTrial);
    connect(reader_->question(), &QuestionBox::answered, this, [this](const Picks& picks) {
        if (!setStage(lesson_->page(page_).stage))
            return;
        answers_[page_] = picks;
        write();
    });
    connect(&document, &Document::lensChanged, this, [this] {
        if (staging_ || stack_->currentWidget() != reader_)
            return;
        using enum LessonPage::Straying;
        const bool edited = contains(stage_.panes, lessons::Pane::Editor) &&
                            !document_.trace().observed &&
                            !document_.settings().protocol().isBundled() &&
                            document_.settings().definition != stage_.scenario.settings.definition;
        reader_->setStrayed(showsStage() ? No : edited ? ByTheInvitedEdit : Otherwise);
    });
    showList();
}

bool LessonPanel::isLesson(const QString& path) {
    try {
        return path.endsWith(".md", Qt::CaseInsensitive) &&
               qs(readTextFile(pathOf(path))).contains("```edhoc", Qt::CaseInsensitive);
    } catch (const InputError&) {
        return false;
    }
}

void LessonPanel::openBuiltIn(std::size_t index) {
    if (index >= builtInLessons().size())
        throw InputError(cat("the lessons are numbered 1 to ", builtInLessons().size()));
    start(std::make_unique<lessons::LessonReader>(builtInLessons()[index]), index);
}

void LessonPanel::openFile(const QString& path) {
    std::unique_ptr<lessons::LessonReader> lesson;
    within(printable(pathOf(path).string()), [&] {
        lesson = std::make_unique<lessons::LessonReader>(readTextFile(pathOf(path)));
        // A teacher should hear of a faulty line now, and not in front of the class.
        whileWaiting([&] { lesson->whole(); });
    });
    start(std::move(lesson), std::nullopt);
}

void LessonPanel::showList() {
    stage_ = {};
    stage_.panes = {lessons::Pane::Arrows};
    stack_->setCurrentIndex(0);
    setFocusProxy(stack_->currentWidget());
    setFocus();
    emit staged();
}

void LessonPanel::start(std::unique_ptr<lessons::LessonReader> lesson,
                        std::optional<std::size_t> builtIn) {
    lesson_ = std::move(lesson);
    builtIn_ = builtIn;
    answers_.clear();
    page_ = 0;
    if (!prepare(0) || !setStage(stageOf(0))) {
        showList();
        return;
    }
    stack_->setCurrentWidget(reader_);
    setFocusProxy(reader_);
    write();
}

void LessonPanel::skipTo(std::size_t page) {
    page = std::min(page, lesson_->pageCount() - 1);
    if (!prepare(page))
        return;
    if (const std::optional<lessons::Question>& question = lesson_->page(page).question)
        answers_[page] = rightPicks(*question);
    turnTo(page);
}

/// Until a question is answered, the views must not give it away.
lessons::Stage LessonPanel::stageOf(std::size_t page) const {
    const lessons::Page& wanted = lesson_->page(page);
    if (!wanted.question || answers_.contains(page))
        return wanted.stage;
    if (wanted.question->stage)
        return *wanted.question->stage;
    if (page > 0)
        return stageOf(page - 1);
    lessons::Stage plain;
    plain.scenario.settings.seed = wanted.stage.scenario.settings.seed;
    return plain;
}

bool LessonPanel::hasNextLesson() const {
    return builtIn_ && *builtIn_ + 1 < builtInLessons().size();
}

bool LessonPanel::prepare(std::size_t page) {
    return files_.reportingErrors([&] { whileWaiting([&] { lesson_->page(page); }); });
}

void LessonPanel::turnTo(std::size_t page) {
    if (!prepare(page) || !setStage(stageOf(page)))
        return;
    page_ = page;
    write();
}

void LessonPanel::advance() {
    if (page_ + 1 < lesson_->pageCount())
        turnTo(page_ + 1);
    else if (hasNextLesson())
        openBuiltIn(builtIn_.value() + 1);
    else
        showList();
}

void LessonPanel::showTrial(std::size_t trial) {
    const lessons::Page& page = lesson_->page(page_);
    lessons::Stage stage = page.stage;
    stage.scenario = page.question.value().trials.at(trial).scenario;
    stage.step.reset();
    stage.message.reset();
    setStage(stage);
}

bool LessonPanel::setStage(const lessons::Stage& stage) {
    const QScopedValueRollback guard(staging_, true);
    if (stage.capture) {
        if (!files_.mayDiscard())
            return false;
        capture_.show(qs(lesson_->title()),
                      [stage] { return lessons::captureOf(stage, runScenario(stage.scenario)); });
        capture_.wait();
        analysis_ = capture_.state().analysis;
    } else if ((document_.trace().observed || document_.scenario() != stage.scenario) &&
               !files_.open(stage.scenario)) {
        return false;
    }
    stage_ = stage;
    if (!stage.sizes.empty())
        document_.compareSizes(stage.sizes);
    document_.setSeenBy(stage.seenBy);
    document_.select({.value = stage.value, .message = stage.message, .property = stage.property});
    document_.setStep(stage.step.value_or(document_.lastStep()));
    reader_->setStrayed(LessonPage::Straying::No);
    emit staged();
    return true;
}

bool LessonPanel::showsStage() const {
    const Lens& lens = document_.lens();
    const bool sameRun = stage_.capture
                             ? lens.trace->observed && capture_.state().analysis == analysis_.lock()
                             : !lens.trace->observed && document_.scenario() == stage_.scenario;
    return sameRun && lens.seenBy == stage_.seenBy &&
           lens.step == stage_.step.value_or(document_.lastStep());
}

void LessonPanel::write() {
    const bool last = page_ + 1 == lesson_->pageCount();
    if (last && builtIn_)
        preferences_.setFinished(*builtIn_);
    const auto answer = answers_.find(page_);
    reader_->write({.lessonTitle = qs(builtIn_ ? cat(*builtIn_ + 1, ". ", lesson_->title())
                                               : lesson_->title()),
                    .page = lesson_->page(page_),
                    .picks = answer != answers_.end() ? &answer->second : nullptr,
                    .number = page_ + 1,
                    .count = lesson_->pageCount(),
                    .onward = !last             ? tr("Next")
                              : hasNextLesson() ? tr("Next lesson")
                                                : tr("Finish")});
}

void LessonPanel::follow(const QUrl& link) {
    if (link.scheme() == "show" &&
        QStringList{"sizes", "compare", "glossary", "search"}.contains(link.path()))
        emit commandChosen(link.path());
    for (const Value value : document_.trace().definition().values())
        if (link.scheme() == "name" && isCalled(document_.trace(), value, link.path()) &&
            document_.lens().schedule()->has(value))
            document_.select({value});
}

} // namespace edhoc::ui
