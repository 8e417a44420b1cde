#include "ui/figure/figure_view.h"

#include "ui/figure/diagrams.h"
#include "ui/strings.h"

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
    setObjectName(diagram == Diagram::Sequence ? "sequence" : "keySchedule");
    setAccessibleName(diagram == Diagram::Sequence ? tr("Message sequence") : tr("Key schedule"));
    setFrameShape(QFrame::NoFrame);
    viewport()->setMouseTracking(true);
    viewport()->setAttribute(Qt::WA_OpaquePaintEvent);
    verticalScrollBar()->setSingleStep(24);
    horizontalScrollBar()->setSingleStep(24);
    connect(&document, &Document::lensChanged, this, &FigureView::rebuild);
    rebuild();
}

void FigureView::rebuild() {
    // The room without scroll bars, so that their coming and going cannot start a loop.
    const QSizeF room = contentsRect().size();
    const qreal bar = verticalScrollBar()->sizeHint().width();
    const auto fitted = [](qreal scale) { return std::clamp(scale, minScale, maxScale); };
    if (diagram_ == Diagram::KeySchedule) {
        figure_ = scheduleFigure(document_.lens());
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
    const QSizeF content = figure_.size * scale_;
    const bool tooTall = content.height() > room.height() + 0.5;
    const bool tooWide = content.width() > room.width() - (tooTall ? bar : 0) + 0.5;
    const QSizeF page = room - QSizeF(tooTall ? bar : 0, tooWide ? bar : 0);
    horizontalScrollBar()->setPageStep(qRound(page.width()));
    verticalScrollBar()->setPageStep(qRound(page.height()));
    horizontalScrollBar()->setRange(0, tooWide ? qCeil(content.width() - page.width()) : 0);
    verticalScrollBar()->setRange(0, tooTall ? qCeil(content.height() - page.height()) : 0);
    if (!figure_.attention.isNull())
        scrollTo(figure_.attention);
    viewport()->update();
}

void FigureView::scrollTo(const QRectF& area) {
    const QRect shown = transform().mapRect(area).toRect().adjusted(0, -24, 0, 12);
    QScrollBar& bar = *verticalScrollBar();
    bar.setValue(bar.value() +
                 std::min(shown.top(), std::max(0, shown.bottom() - viewport()->height())));
}

QTransform FigureView::transform() const {
    const QSizeF spare = QSizeF(viewport()->size()) - figure_.size * scale_;
    const qreal top = diagram_ == Diagram::KeySchedule ? std::max(0.0, spare.height() / 2) : 0;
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
    choose(hotspotAt(event->position()));
}

void FigureView::mouseMoveEvent(QMouseEvent* event) {
    viewport()->setCursor(hotspotAt(event->position()) != nullptr ? Qt::PointingHandCursor
                                                                  : Qt::ArrowCursor);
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
