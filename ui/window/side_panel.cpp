#include "ui/window/side_panel.h"

#include "ui/controls/widgets.h"

#include <QButtonGroup>
#include <QStackedWidget>
#include <QToolButton>

namespace edhoc::ui {

SidePanel::SidePanel(QWidget* adversary, QWidget* sessions)
    : details_(new QStackedWidget), bar_(new QWidget), tabs_(new QButtonGroup(this)),
      stack_(new QStackedWidget) {
    auto* row = new QHBoxLayout(bar_);
    row->setContentsMargins(8, 6, 6, 6);
    row->setSpacing(2);
    const std::array<std::pair<const char*, QString>, 3> names{{{"lessonTab", tr("Lesson")},
                                                                {"liveTab", tr("Live peer")},
                                                                {"detailsTab", tr("Adversary")}}};
    for (const auto& [name, title] : names) {
        QToolButton* tab = tabButton(name, title);
        tab->setHidden(row->count() != static_cast<int>(Page::Details));
        tabs_->addButton(tab, row->count());
        row->addWidget(tab);
    }
    row->addStretch();
    QToolButton* close = closeButton("closeTab", tr("Close this tab"));
    row->addWidget(close_ = close);
    details_->addWidget(scrolling(adversary));
    details_->addWidget(scrolling(sessions));
    stack_->addWidget(pages_.back() = details_);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(bar_);
    layout->addWidget(stack_, 1);
    connect(tabs_, &QButtonGroup::idClicked, this,
            [this](int page) { turnTo(static_cast<Page>(page)); });
    connect(close, &QToolButton::clicked, this, &SidePanel::closeCurrent);
    turnTo(Page::Details);
}

void SidePanel::open(Page page, QWidget* content) {
    // A lesson scrolls its text itself, and keeps its buttons in sight.
    if (QWidget*& shown = pages_.at(static_cast<std::size_t>(page)); shown == nullptr)
        stack_->addWidget(shown = page == Page::Lesson ? content : scrolling(content));
    tabs_->button(static_cast<int>(page))->show();
    turnTo(page);
    content->setFocus();
}

void SidePanel::leaveLesson() {
    if (page_ == Page::Lesson)
        turnTo(Page::Details);
}

void SidePanel::showSessions(bool sessions) {
    if (details_->currentIndex() == static_cast<int>(sessions))
        return;
    details_->setCurrentIndex(static_cast<int>(sessions));
    tabs_->button(static_cast<int>(Page::Details))
        ->setText(sessions ? tr("Sessions") : tr("Adversary"));
    fitWidth();
}

bool SidePanel::isOpen(Page page) const {
    return !tabs_->button(static_cast<int>(page))->isHidden();
}

void SidePanel::turnTo(Page page) {
    tabs_->button(static_cast<int>(page))->setChecked(true);
    stack_->setCurrentWidget(pages_.at(static_cast<std::size_t>(page)));
    close_->setVisible(page != Page::Details);
    bar_->setVisible(isOpen(Page::Lesson) || isOpen(Page::Live));
    const bool changes = std::exchange(page_, page) != page;
    fitWidth();
    if (changes)
        emit turned();
}

void SidePanel::fitWidth() {
    // Prose needs more room than controls do, and a wide window has it to give.
    const int forLesson = window()->width() >= 1200 ? 350 : 300;
    const bool forSessions = isOpen(Page::Live) || details_->currentIndex() == 1;
    setFixedWidth(scaled(page_ == Page::Lesson ? forLesson : forSessions ? 300 : 234));
}

void SidePanel::closeCurrent() {
    const Page page = page_;
    tabs_->checkedButton()->hide();
    turnTo(Page::Details);
    emit closed(page);
}

} // namespace edhoc::ui
