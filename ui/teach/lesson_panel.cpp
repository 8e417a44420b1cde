#include "ui/teach/lesson_panel.h"

#include "engine/lab/play/lab.h"
#include "ui/controls/widgets.h"
#include "ui/inspector/html.h"
#include "ui/strings.h"
#include "ui/teach/prose_view.h"

#include <QAbstractTextDocumentLayout>
#include <QDir>
#include <QPushButton>
#include <QStackedWidget>

namespace edhoc::ui {
namespace {

constexpr int maxChoices = 6;

QLabel* wrappingLabel(const char* name, TextStyle style, Ink ink = &Theme::text) {
    QLabel* label = plainLabel("", style, ink);
    label->setObjectName(name);
    label->setWordWrap(true);
    return label;
}

} // namespace

const std::vector<std::string>& builtInLessons() {
    static const std::vector<std::string> all = [] {
        std::vector<std::string> texts;
        for (const QString& name : QDir(":/lessons").entryList(QDir::Files, QDir::Name))
            texts.push_back(resource("lessons/" + name).toStdString());
        return texts;
    }();
    return all;
}

LessonPanel::LessonPanel(Document& document, CaptureDocument& capture, FileCommands& files)
    : document_(document), capture_(capture), files_(files), stack_(new QStackedWidget) {
    setObjectName("lessonPanel");
    stack_->addWidget(makeIndex());
    stack_->addWidget(makeReader());
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(14, 4, 12, 10);
    layout->addWidget(stack_);
    setFocusProxy(stack_->widget(0));
}

QWidget* LessonPanel::makeIndex() {
    QTextBrowser* index = html::makePage("lessonIndex");
    index->setAccessibleName(tr("Lessons"));

    index->viewport()->setAutoFillBackground(false);
    index->document()->setDocumentMargin(0);
    const auto fill = [index] {
        QString text = html::paragraph(
            tr("Each takes a few minutes. You need to know only what Diffie-Hellman is."));
        for (std::size_t i = 0; i < builtInLessons().size(); ++i) {
            const lessons::Lesson lesson = lessons::skimLesson(builtInLessons()[i]);
            text +=
                "<p style='margin:12px 0 0 0'><b>" +
                html::link(QString("lesson:%1").arg(i), escaped(cat(i + 1, ". ", lesson.title))) +
                "</b><br>" + html::quiet(escaped(lesson.summary)) + "</p>";
        }
        index->setHtml(text);
    };
    fill();
    onThemeChange(index, fill);
    connect(index, &QTextBrowser::anchorClicked, this,
            [this](const QUrl& link) { openBuiltIn(link.path().toUInt()); });
    return index;
}

QWidget* LessonPanel::makeReader() {
    auto* reader = new QWidget;
    auto* layout = new QVBoxLayout(reader);
    layout->setContentsMargins({});
    layout->setSpacing(8);
    layout->addWidget(lessonTitle_ = wrappingLabel("lessonTitle", TextStyle::Small, &Theme::muted));
    layout->addWidget(pageTitle_ = wrappingLabel("pageTitle", TextStyle::Heading));

    layout->addWidget(question_ = new ProseView);
    question_->setObjectName("question");
    question_->setAccessibleName(tr("Question"));
    question_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(question_->document()->documentLayout(),
            &QAbstractTextDocumentLayout::documentSizeChanged, this, [this](const QSizeF& size) {
                question_->setFixedHeight(std::min(qCeil(size.height()), 300));
            });
    layout->addWidget(choices_ = new QWidget);
    auto* column = new QVBoxLayout(choices_);
    column->setContentsMargins({});
    column->setSpacing(4);
    for (int i = 0; i < maxChoices; ++i) {
        auto* button = new QPushButton;
        button->setObjectName(QString("choice%1").arg(i));
        button->setMinimumHeight(28);
        button->setAutoDefault(true);
        connect(button, &QPushButton::clicked, this, [this, i] {
            answer(qs(
                lesson_.pages.at(page_).question.value().choices.at(static_cast<std::size_t>(i))));
        });
        column->addWidget(button);
    }
    layout->addWidget(verdict_ = wrappingLabel("answer", TextStyle::Heading));
    layout->addWidget(prose_ = new ProseView, 1);
    prose_->setObjectName("lessonText");
    prose_->setAccessibleName(tr("Lesson"));
    for (const ProseView* view : {question_, prose_})
        connect(view, &QTextBrowser::anchorClicked, this, &LessonPanel::follow);

    auto* buttons = new QHBoxLayout;
    const auto add = [&](const char* name, const QString& text,
                         const std::function<void()>& effect) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        button->setAutoDefault(true);
        connect(button, &QPushButton::clicked, this, effect);
        buttons->addWidget(button);
        return button;
    };
    add("allLessons", tr("Lessons"), [this] { stack_->setCurrentIndex(0); });
    buttons->addWidget(position_ = plainLabel("", TextStyle::Small, &Theme::muted), 1,
                       Qt::AlignCenter);
    back_ = add("lessonBack", tr("Back"), [this] { turnTo(page_ - 1); });
    next_ = add("lessonNext", "", [this] { advance(); });
    next_->setFont(fontOf(TextStyle::Strong));
    layout->addLayout(buttons);
    return reader;
}

void LessonPanel::resizeEvent(QResizeEvent* /*event*/) {
    // The type grows with the panel, as the diagrams do with the window.
    const int size = width() >= 380 ? 17 : fontOf(TextStyle::Reading).pixelSize();
    const auto enlarge = [](QWidget* widget, TextStyle style, int pixels) {
        QFont font = fontOf(style);
        font.setPixelSize(pixels);
        widget->setFont(font);
    };
    for (QWidget* text : std::initializer_list<QWidget*>{stack_->widget(0), question_, prose_})
        enlarge(text, TextStyle::Reading, size);
    for (QPushButton* choice : choices_->findChildren<QPushButton*>())
        enlarge(choice, TextStyle::Strong, size);
    enlarge(verdict_, TextStyle::Heading, size);
    enlarge(pageTitle_, TextStyle::Heading, size + 4);
    enlarge(lessonTitle_, TextStyle::Small, size - 2);
}

bool LessonPanel::isLesson(const QString& path) {
    try {
        return path.endsWith(".md", Qt::CaseInsensitive) &&
               qs(readTextFile(path.toStdString())).contains("```edhoc", Qt::CaseInsensitive);
    } catch (const InputError&) {
        return false;
    }
}

void LessonPanel::openBuiltIn(std::size_t index) {
    if (index >= builtInLessons().size())
        throw InputError(cat("the lessons are numbered 1 to ", builtInLessons().size()));
    start(lessons::readLesson(builtInLessons()[index]), index);
}

void LessonPanel::openFile(const QString& path) {
    start(within(printable(path.toStdString()),
                 [&] { return lessons::readLesson(readTextFile(path.toStdString())); }),
          std::nullopt);
}

void LessonPanel::start(lessons::Lesson lesson, std::optional<std::size_t> builtIn) {
    lesson_ = std::move(lesson);
    builtIn_ = builtIn;
    answers_.clear();
    page_ = 0;
    stack_->setCurrentIndex(1);
    write();
    turnTo(0);
}

void LessonPanel::skipTo(std::size_t page) {
    page = std::min(page, lesson_.pages.size() - 1);
    if (const std::optional<lessons::Question>& question = lesson_.pages[page].question)
        answers_[page] = qs(question->answer);
    turnTo(page);
}

void LessonPanel::turnTo(std::size_t page) {
    // Until it is answered, the views must not give a question away.
    std::size_t shown = page;
    while (shown > 0 && lesson_.pages.at(shown).question && !answers_.contains(shown))
        --shown;
    const bool blind = lesson_.pages.at(shown).question && !answers_.contains(shown);
    lessons::Stage plain;
    plain.scenario.settings.seed = lesson_.pages[shown].stage.scenario.settings.seed;
    if (!setStage(blind ? plain : lesson_.pages[shown].stage))
        return;
    page_ = page;
    write();
}

void LessonPanel::advance() {
    if (page_ + 1 < lesson_.pages.size())
        turnTo(page_ + 1);
    else if (builtIn_ && *builtIn_ + 1 < builtInLessons().size())
        openBuiltIn(*builtIn_ + 1);
    else
        stack_->setCurrentIndex(0);
}

void LessonPanel::answer(const QString& choice) {
    if (!setStage(lesson_.pages.at(page_).stage))
        return;
    answers_[page_] = choice;
    write();
}

bool LessonPanel::setStage(const lessons::Stage& stage) {
    if (stage.capture) {
        if (!files_.mayDiscard())
            return false;
        capture_.show(qs(lesson_.title),
                      [stage] { return lessons::captureOf(stage, runScenario(stage.scenario)); });
        capture_.wait();
    } else if ((document_.trace().observed || document_.scenario() != stage.scenario) &&
               !files_.open(stage.scenario)) {
        return false;
    }
    document_.setSeenBy(stage.seenBy);
    document_.select({.value = stage.value, .message = stage.message, .property = stage.property});
    document_.setStep(stage.step.value_or(document_.lastStep()));
    return true;
}

void LessonPanel::write() {
    const lessons::Page& page = lesson_.pages.at(page_);
    const bool open = page.question && !answers_.contains(page_);
    const bool last = page_ + 1 == lesson_.pages.size();
    lessonTitle_->setText(qs(builtIn_ ? cat(*builtIn_ + 1, ". ", lesson_.title) : lesson_.title));
    pageTitle_->setText(qs(page.title));
    position_->setText(tr("%1 of %2").arg(page_ + 1).arg(lesson_.pages.size()));
    question_->setVisible(page.question.has_value());
    question_->setProse(page.question ? qs(page.question->text) : "");
    const QList<QPushButton*> buttons = choices_->findChildren<QPushButton*>();
    for (qsizetype i = 0; open && i < buttons.size(); ++i) {
        const bool used = i < std::ssize(page.question->choices);
        buttons[i]->setVisible(used);
        buttons[i]->setText(
            used ? qs(page.question->choices[static_cast<std::size_t>(i)]).replace('&', "&&") : "");
    }
    choices_->setVisible(open);
    verdict_->setVisible(page.question && !open);
    if (page.question && !open) {
        const QString right = qs(page.question->answer);
        verdict_->setText(answers_[page_] == right
                              ? tr("Correct. The run says: %1.").arg(right)
                              : tr("You said %1. The run says: %2.").arg(answers_[page_], right));
        setInk(*verdict_, answers_[page_] == right ? &Theme::success : &Theme::warning);
    }
    prose_->setProse(open ? "" : qs(page.text));
    back_->setEnabled(page_ > 0);
    next_->setText(open                                                  ? tr("Skip")
                   : !last                                               ? tr("Next")
                   : builtIn_ && *builtIn_ + 1 < builtInLessons().size() ? tr("Go on")
                                                                         : tr("Finish"));
    (open ? buttons.front() : next_)->setFocus();
}

void LessonPanel::follow(const QUrl& link) {
    if (link.scheme() == "show" &&
        QStringList{"sizes", "compare", "glossary", "search"}.contains(link.path()))
        emit commandChosen(link.path());
    for (const Value value : allValues())
        if (link.scheme() == "name" && link.path() == qs(infoOf(value).name) &&
            document_.lens().schedule()->has(value))
            document_.select({value});
}

} // namespace edhoc::ui
