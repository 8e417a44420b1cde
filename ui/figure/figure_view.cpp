#include "ui/figure/figure_view.h"

#include "ui/strings.h"

#include <QApplication>
#include <QHelpEvent>
#include <QPainter>
#include <QScrollBar>
#include <QToolTip>

namespace edhoc::ui {
namespace {

/// Below this, text gets hard to read, and scrolling is the lesser evil.
constexpr qreal minScale = 0.85;
constexpr qreal maxScale = 1.8;

} // namespace

FigureView::FigureView(Document& document, Diagram diagram)
    : document_(document), diagram_(diagram) {
    setObjectName(std::array{"sequence", "keySchedule", "properties", "sizeChart"}.at(
        static_cast<std::size_t>(diagram)));
    setAccessibleName(titleOf(diagram));
    setAccessibleDescription(
        tr("A diagram. Up and Down move the selection; the View menu has it as a list."));
    setFrameShape(QFrame::NoFrame);
    viewport()->setMouseTracking(true);
    viewport()->setAttribute(Qt::WA_OpaquePaintEvent);
    verticalScrollBar()->setSingleStep(24);
    horizontalScrollBar()->setSingleStep(24);
    connect(&document, &Document::lensChanged, this, &FigureView::rebuild);
    rebuild();
}

void FigureView::rebuild() {
    // The chart takes sixteen handshakes, which no toggle should wait for.
    if (diagram_ == Diagram::Sizes && !isVisible())
        return;
    // The room without scroll bars, so that their coming and going cannot start a loop.
    const QSizeF room = contentsRect().size();
    const qreal bar = verticalScrollBar()->sizeHint().width();
    const auto fitted = [](qreal scale) { return std::clamp(scale, minScale, maxScale); };
    if (diagram_ != Diagram::Sequence) {
        figure_ = figureOf(diagram_, document_.lens(), document_.settings());
        scale_ = fitted(
            std::min(room.width() / figure_.size.width(), room.height() / figure_.size.height()));
    } else {
        const qreal nominal =
            fitted(std::min((room.width() - bar) / 375, std::max(1.0, room.height() / 560)));
        figure_ = sequenceFigure(document_.lens(), (room.width() - bar) / nominal);
        scale_ = fitted(std::min(nominal, (room.width() - bar) / figure_.size.width()));
        if (const qreal whole = room.height() / figure_.size.height(); whole >= minScale)
            scale_ = std::min(scale_, whole);
    }
    scale_ *= zoom_;
    setRanges();
    if (!figure_.attention.isNull())
        scrollTo(figure_.attention);
}

void FigureView::zoomBy(qreal factor, std::optional<QPointF> around) {
    const QPointF pivot = around.value_or(QRectF(viewport()->rect()).center());
    const QPointF spot = transform().inverted().map(pivot);
    const qreal zoom = std::clamp(zoom_ * factor, 0.3, 5.0);
    scale_ *= zoom / std::exchange(zoom_, zoom);
    setRanges();
    scrollBy(transform().map(spot) - pivot);
}

void FigureView::fit() {
    zoom_ = 1;
    rebuild();
}

void FigureView::scrollBy(QPointF distance) {
    horizontalScrollBar()->setValue(horizontalScrollBar()->value() + qRound(distance.x()));
    verticalScrollBar()->setValue(verticalScrollBar()->value() + qRound(distance.y()));
}

void FigureView::setRanges() {
    const QSizeF room = contentsRect().size();
    const qreal bar = verticalScrollBar()->sizeHint().width();
    const QSizeF content = figure_.size * scale_;
    const bool tooTall = content.height() > room.height() + 0.5;
    const bool tooWide = content.width() > room.width() - (tooTall ? bar : 0) + 0.5;
    const QSizeF page = room - QSizeF(tooTall ? bar : 0, tooWide ? bar : 0);
    horizontalScrollBar()->setPageStep(qRound(page.width()));
    verticalScrollBar()->setPageStep(qRound(page.height()));
    horizontalScrollBar()->setRange(0, tooWide ? qCeil(content.width() - page.width()) : 0);
    verticalScrollBar()->setRange(0, tooTall ? qCeil(content.height() - page.height()) : 0);
    viewport()->update();
}

void FigureView::scrollTo(const QRectF& area) {
    const QRect shown = transform().mapRect(area).toRect().adjusted(0, -24, 0, 12);
    QScrollBar& bar = *verticalScrollBar();
    bar.setValue(bar.value() +
                 std::min(shown.top(), std::max(0, shown.bottom() - viewport()->height())));
    if (shown.width() < viewport()->width())
        scrollBy({static_cast<qreal>(
                      std::min(shown.left(), std::max(0, shown.right() - viewport()->width()))),
                  0});
}

QTransform FigureView::transform() const {
    const QSizeF spare = QSizeF(viewport()->size()) - figure_.size * scale_;
    const qreal top = diagram_ != Diagram::Sequence ? std::max(0.0, spare.height() / 2) : 0;
    return QTransform::fromTranslate(std::round(std::max(0.0, spare.width() / 2)) -
                                         horizontalScrollBar()->value(),
                                     std::round(top) - verticalScrollBar()->value())
        .scale(scale_, scale_);
}

void FigureView::paintEvent(QPaintEvent* event) {
    QPainter painter(viewport());
    painter.fillRect(event->rect(), theme().canvas);
    painter.setTransform(transform(), true);
    paintFigure(painter, figure_, transform().inverted().mapRect(QRectF(event->rect())));
}

void FigureView::resizeEvent(QResizeEvent* /*event*/) {
    // Scroll bars that come or go resize only the viewport.
    if (std::exchange(fittedTo_, size()) != size())
        rebuild();
}

void FigureView::showEvent(QShowEvent* /*event*/) {
    if (diagram_ == Diagram::Sizes)
        rebuild();
}

const Hotspot* FigureView::hotspotAt(QPointF position) const {
    return figure_.hotspotAt(transform().inverted().map(position));
}

void FigureView::choose(const Hotspot* hotspot) {
    cursor_.reset();
    if (hotspot == nullptr) {
        document_.select({});
        return;
    }
    cursor_ = static_cast<std::size_t>(hotspot - figure_.hotspots.data());
    // Selecting rebuilds the figure.
    const Hotspot chosen = *hotspot;
    document_.select(chosen.selection, chosen.session);
    scrollTo(chosen.rect);
}

void FigureView::mousePressEvent(QMouseEvent* event) {
    grabbed_ = event->position();
    dragged_ = false;
    if (event->button() == Qt::RightButton && hotspotAt(event->position()) != nullptr)
        choose(hotspotAt(event->position()));
}

void FigureView::mouseMoveEvent(QMouseEvent* event) {
    const bool held = grabbed_ && event->buttons().testAnyFlags(Qt::LeftButton | Qt::MiddleButton);
    dragged_ = held && (dragged_ || (*grabbed_ - event->position()).manhattanLength() >
                                        QApplication::startDragDistance());
    if (dragged_)
        scrollBy(std::exchange(*grabbed_, event->position()) - event->position());
    viewport()->setCursor(dragged_                                  ? Qt::ClosedHandCursor
                          : hotspotAt(event->position()) != nullptr ? Qt::PointingHandCursor
                                                                    : Qt::ArrowCursor);
}

void FigureView::mouseReleaseEvent(QMouseEvent* event) {
    if (std::exchange(grabbed_, std::nullopt) && !dragged_ && event->button() == Qt::LeftButton)
        choose(hotspotAt(event->position()));
    viewport()->unsetCursor();
}

void FigureView::wheelEvent(QWheelEvent* event) {
    if (event->modifiers().testFlag(Qt::ControlModifier))
        zoomBy(std::pow(1.0015, event->angleDelta().y()), event->position());
    else
        QAbstractScrollArea::wheelEvent(event);
}

void FigureView::keyPressEvent(QKeyEvent* event) {
    const std::size_t count = figure_.hotspots.size();
    if (count > 0 && event->key() == Qt::Key_Down)
        choose(&figure_.hotspots[cursor_ ? (*cursor_ + 1) % count : 0]);
    else if (count > 0 && event->key() == Qt::Key_Up)
        choose(&figure_.hotspots[(cursor_.value_or(0) + count - 1) % count]);
    else
        QAbstractScrollArea::keyPressEvent(event);
}

bool FigureView::viewportEvent(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return QAbstractScrollArea::viewportEvent(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    const Hotspot* hotspot = hotspotAt(help->pos());
    QToolTip::showText(help->globalPos(), hotspot != nullptr ? tooltip(hotspot->hint) : QString(),
                       viewport());
    return true;
}

} // namespace edhoc::ui
