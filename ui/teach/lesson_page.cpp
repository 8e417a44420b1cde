#include "ui/teach/lesson_page.h"

#include "ui/controls/widgets.h"
#include "ui/strings.h"
#include "ui/teach/prose_view.h"

#include <QProgressBar>
#include <QPushButton>
#include <QScrollArea>
#include <QScrollBar>
#include <QShortcut>

namespace edhoc::ui {
namespace {

QLabel* wrappingLabel(const char* name, TextStyle style, Ink ink = &Theme::text) {
    QLabel* label = plainLabel("", style, ink);
    label->setObjectName(name);
    label->setWordWrap(true);
    return label;
}

QPushButton* pageButton(const char* name, const QString& text, const QString& hint = {}) {
    auto* button = new QPushButton(text);
    button->setObjectName(name);
    button->setToolTip(tooltip(hint));
    button->setAutoDefault(true);
    return button;
}

} // namespace

LessonPage::LessonPage() {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(7);
    layout->addWidget(lessonTitle_ = wrappingLabel("lessonTitle", TextStyle::Body, &Theme::muted));
    layout->addWidget(progress_ = new QProgressBar);
    progress_->setTextVisible(false);
    progress_->setFixedHeight(4);
    layout->addSpacing(3);
    layout->addWidget(text_ = scrolling(makeText()), 1);
    text_->setObjectName("lessonScroller");
    layout->addWidget(notice_ = makeNotice());
    layout->addLayout(makeButtons());
    addPageKey(Qt::Key_PageDown, 1, next_);
    addPageKey(Qt::Key_PageUp, -1, back_);
    addArrowKey(Qt::Key_Down, 1);
    addArrowKey(Qt::Key_Up, -1);
    setFocusProxy(next_);
}

QWidget* LessonPage::makeText() {
    auto* text = new QWidget;
    auto* layout = new QVBoxLayout(text);
    layout->setContentsMargins({});
    layout->setSpacing(8);
    layout->addWidget(pageTitle_ = wrappingLabel("pageTitle", TextStyle::Title));
    layout->addWidget(question_ = new ProseView);
    question_->setObjectName("question");
    question_->setAccessibleName(tr("Question"));
    layout->addWidget(choices_ = new QuestionBox);
    layout->addWidget(prose_ = new ProseView);
    prose_->setObjectName("lessonText");
    prose_->setAccessibleName(tr("Lesson"));
    layout->addStretch();
    for (const ProseView* view : {question_, prose_})
        connect(view, &QTextBrowser::anchorClicked, this, &LessonPage::linkChosen);
    return text;
}

QWidget* LessonPage::makeNotice() {
    auto* notice = new QWidget;
    notice->setObjectName("strayed");
    notice->setBackgroundRole(QPalette::AlternateBase);
    notice->setAutoFillBackground(true);
    noticeText_ = wrappingLabel("strayedText", TextStyle::Strong);
    QPushButton* restore = pageButton("restorePage", tr("Restore it"));
    connect(restore, &QPushButton::clicked, this, &LessonPage::restoreWanted);
    auto* row = new QHBoxLayout(notice);
    row->setContentsMargins(9, 7, 7, 7);
    row->addWidget(noticeText_, 1);
    row->addWidget(restore);
    notice->hide();
    return notice;
}

QLayout* LessonPage::makeButtons() {
    QPushButton* list = pageButton("allLessons", tr("Lessons"));
    back_ = pageButton("lessonBack", tr("Back"), tr("Page Up"));
    next_ = pageButton("lessonNext", tr("Next"), tr("Page Down"));
    next_->setFont(fontOf(TextStyle::Strong));
    connect(list, &QPushButton::clicked, this, &LessonPage::listWanted);
    connect(back_, &QPushButton::clicked, this, &LessonPage::backWanted);
    connect(next_, &QPushButton::clicked, this, &LessonPage::onwardWanted);
    auto* row = new QHBoxLayout;
    row->addWidget(list);
    row->addWidget(position_ = plainLabel("", TextStyle::Small, &Theme::muted), 1, Qt::AlignCenter);
    row->addWidget(back_);
    row->addWidget(next_);
    return row;
}

/// Wherever the focus is, it first scrolls what is left of the text, and then turns the page.
void LessonPage::addPageKey(Qt::Key key, int direction, QPushButton* button) {
    connect(new QShortcut(key, this), &QShortcut::activated, this, [=, this] {
        QScrollBar& bar = *text_->verticalScrollBar();
        const int before = bar.value();
        // So that a question shows which of its choices Enter would take.
        window()->setAttribute(Qt::WA_KeyboardFocusChange);
        bar.setValue(before + direction * bar.pageStep() * 4 / 5);
        if (bar.value() == before)
            button->click();
    });
}

/// Left to a button, an arrow would go on to the window's lists, and the next would change one.
void LessonPage::addArrowKey(Qt::Key key, int direction) {
    auto* arrow = new QShortcut(key, this);
    arrow->setContext(Qt::WidgetWithChildrenShortcut);
    connect(arrow, &QShortcut::activated, this, [=, this] {
        QList<QAbstractButton*> buttons = findChildren<QAbstractButton*>();
        buttons.removeIf(
            [](const QWidget* each) { return !each->isVisible() || !each->isEnabled(); });
        if (QWidget* onward = buttons.value(buttons.indexOf(focusWidget()) + direction)) {
            onward->setFocus(Qt::ShortcutFocusReason);
            if (text_->isAncestorOf(onward))
                text_->ensureWidgetVisible(onward);
        }
    });
}

void LessonPage::write(const Content& content) {
    const lessons::Page& page = content.page;
    const bool open = page.question && content.picks == nullptr;
    lessonTitle_->setText(content.lessonTitle);
    pageTitle_->setText(qs(page.title));
    position_->setText(tr("%1 of %2").arg(content.number).arg(content.count));
    progress_->setMaximum(static_cast<int>(content.count));
    progress_->setValue(static_cast<int>(content.number));
    // The focus must not be on a button when that goes away.
    next_->setFocus();
    next_->setText(open ? tr("Skip") : content.onward);
    back_->setEnabled(content.number > 1);
    question_->setVisible(page.question.has_value());
    question_->setProse(page.question ? qs(page.question->text) : "");
    choices_->setVisible(page.question.has_value());
    if (page.question)
        choices_->pose(*page.question, content.picks);
    prose_->setVisible(!open);
    prose_->setProse(open ? "" : qs(page.text));
    text_->verticalScrollBar()->setValue(0);
}

void LessonPage::setStrayed(Straying straying) {
    const bool strayed = straying != Straying::No;
    noticeText_->setText(straying == Straying::ByTheInvitedEdit
                             ? tr("This is your protocol now.")
                             : tr("The picture is no longer the one that this page describes."));
    if (!strayed && notice_->isAncestorOf(focusWidget()))
        next_->setFocus();
    notice_->setVisible(strayed);
}

} // namespace edhoc::ui
