#include "ui/window/headline_slot.h"

#include "ui/controls/widgets.h"

#include <QEvent>

namespace edhoc::ui {

HeadlineSlot::HeadlineSlot(QWidget* headline) {
    setObjectName("headlineSlot");
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setWidgetResizable(true);
    // In a container of its own, the headline can hide itself.
    setWidget(stacked(QBoxLayout::TopToBottom, {headline}, headline));
    fitHeight();
}

void HeadlineSlot::setLimit(int height) {
    limit_ = height;
    fitHeight();
}

void HeadlineSlot::fitHeight() {
    const QLayout& content = *widget()->layout();
    const int wanted = content.hasHeightForWidth() ? content.totalHeightForWidth(width())
                                                   : content.totalSizeHint().height();
    setVerticalScrollBarPolicy(wanted > limit_ ? Qt::ScrollBarAsNeeded : Qt::ScrollBarAlwaysOff);
    setFixedHeight(std::clamp(wanted, 0, limit_));
}

bool HeadlineSlot::eventFilter(QObject* watched, QEvent* event) {
    if (watched == widget() && event->type() == QEvent::LayoutRequest)
        fitHeight();
    return QScrollArea::eventFilter(watched, event);
}

void HeadlineSlot::resizeEvent(QResizeEvent* event) {
    QScrollArea::resizeEvent(event);
    fitHeight();
}

void HeadlineSlot::showEvent(QShowEvent* /*event*/) {
    fitHeight();
}

} // namespace edhoc::ui
