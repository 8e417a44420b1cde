#include "ui/window/side_panel.h"

#include "ui/controls/widgets.h"

#include <QButtonGroup>
#include <QStackedWidget>
#include <QToolButton>

namespace edhoc::ui {

SidePanel::SidePanel(QWidget* details)
    : bar_(new QWidget), tabs_(new QButtonGroup(this)), stack_(new QStackedWidget) {
    auto* row = new QHBoxLayout(bar_);
    row->setContentsMargins(8, 6, 6, 6);
    row->setSpacing(2);
    const std::array<std::pair<const char*, QString>, 3> names{
        {{"lessonTab", tr("Lesson")}, {"liveTab", tr("Live peer")}, {"detailsTab", ""}}};
    for (const auto& [name, title] : names) {
        QToolButton* tab = tabButton(name, title);
        tab->setFixedHeight(24);
        tabs_->addButton(tab, row->count());
        row->addWidget(tab);
        tab->setHidden(!title.isEmpty());
    }
    row->addStretch();
    QToolButton* close = closeButton("closeTab", tr("Close this tab"));
    row->addWidget(close_ = close);
    stack_->addWidget(pages_.back() = details);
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
    if (stack_->indexOf(content) < 0)
        stack_->addWidget(pages_.at(static_cast<std::size_t>(page)) = content);
    tabs_->button(static_cast<int>(page))->show();
    turnTo(page);
    content->setFocus();
}

void SidePanel::setDetailsTitle(const QString& title) {
    tabs_->button(static_cast<int>(Page::Details))->setText(title);
}

void SidePanel::turnTo(Page page) {
    tabs_->button(static_cast<int>(page))->setChecked(true);
    stack_->setCurrentWidget(pages_.at(static_cast<std::size_t>(page)));
    close_->setVisible(page != Page::Details);
    const bool tabbed = !tabs_->button(static_cast<int>(Page::Lesson))->isHidden() ||
                        !tabs_->button(static_cast<int>(Page::Live))->isHidden();
    bar_->setVisible(tabbed);
    fitWidth();
}

void SidePanel::resizeEvent(QResizeEvent* /*event*/) {
    fitWidth();
}

void SidePanel::fitWidth() {
    // Prose needs more room than controls do, and a wide window has it to give.
    setFixedWidth(bar_->isHidden() ? 228 : window()->width() >= 1600 ? 420 : 300);
}

void SidePanel::closeCurrent() {
    const auto page = static_cast<Page>(tabs_->checkedId());
    tabs_->checkedButton()->hide();
    turnTo(Page::Details);
    emit closed(page);
}

} // namespace edhoc::ui
