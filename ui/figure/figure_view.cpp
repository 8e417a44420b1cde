#include "ui/figure/figure_view.h"

#include "ui/strings.h"

#include <QApplication>
#include <QHelpEvent>
#include <QPainter>
#include <QScrollBar>
#include <QToolTip>

namespace edhoc::ui {
namespace {

/// Below this, text gets hard to read, and scrolling is the lesser evil. A dense screen can show
/// smaller text.
qreal smallest(qreal scale) {
    return qApp->devicePixelRatio() >= 1.5 ? 0.75 * scale : scale;
}

constexpr qreal maxScale = 1.8;

/// It scrolls only when it is too long to be read whole.
FigureView::Fitted fitSequence(const Lens& lens, QSizeF room, qreal bar) {
    const qreal width = room.width() - bar;
    const qreal least = smallest(0.85);
    const bool arrows = lens.scope.arrowsOnly;
    const qreal most = arrows ? 2 * textScale() : maxScale;
    // With the window to itself it grows; beside others it keeps its size while the run changes.
    const bool alone = arrows || width > 1.3 * room.height();
    const qreal tall = alone ? most : std::max(textScale(), room.height() / 560);
    const qreal nominal = std::clamp(std::min(width / (arrows ? 315 : 375), tall), least, most);
    // Lifelines that stand far apart are hard to follow.
    Figure figure = sequenceFigure(lens, std::min(width / nominal, arrows ? 440.0 : 720.0));
    qreal scale = std::clamp(width / figure.size.width(), least, nominal);
    if (const qreal whole = room.height() / figure.size.height(); whole >= least)
        scale = std::min(scale, whole);
    else if (alone)
        scale = std::min(scale, textScale());
    return {std::move(figure), scale};
}

FigureView::Fitted fitWhole(Figure figure, QSizeF room, qreal most) {
    const qreal whole =
        std::min(room.width() / figure.size.width(), room.height() / figure.size.height());
    return {std::move(figure), std::clamp(whole, smallest(0.68), most), true};
}

FigureView::Fit fitFor(const Document& document, Diagram diagram, const Document* beside) {
    return [&document, diagram, beside](QSizeF room, qreal bar) {
        const auto fit = [&](const Document& run) {
            return diagram == Diagram::Sequence
                       ? fitSequence(run.lens(), room, bar)
                       : fitWhole(figureOf(diagram, run.lens()), room, maxScale * textScale());
        };
        FigureView::Fitted fitted = fit(document);
        if (beside != nullptr)
            fitted.scale = std::min(fitted.scale, fit(*beside).scale);
        return fitted;
    };
}

} // namespace

FigureView::FigureView(Document& document, Diagram diagram, const Document* beside)
    : FigureView(document, fitFor(document, diagram, beside), Drawn::Always) {
    setObjectName(
        QStringList{"sequence", "keySchedule", "properties"}.value(static_cast<int>(diagram)));
    setAccessibleName(titleOf(diagram));
    if (beside != nullptr)
        connect(beside, &Document::lensChanged, this, &FigureView::rebuild);
}

FigureView::FigureView(Document& document, Fit fit, Drawn drawn)
    : document_(document), fit_(std::move(fit)), drawn_(drawn) {
    setAccessibleDescription(
        tr("A diagram. Up and Down move the selection; the View menu has it as a list."));
    setFrameShape(QFrame::NoFrame);
    viewport()->setMouseTracking(true);
    viewport()->setAttribute(Qt::WA_OpaquePaintEvent);
    verticalScrollBar()->setSingleStep(24);
    horizontalScrollBar()->setSingleStep(24);
    connect(&document, &Document::lensChanged, this, &FigureView::rebuild);
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget* before, QWidget* now) {
        if (before == this || now == this)
            viewport()->update();
    });
    rebuild();
}

void FigureView::rebuild() {
    if (drawn_ == Drawn::WhileVisible && !isVisible())
        return;
    // The room without scroll bars, so that their coming and going cannot start a loop.
    Fitted fitted = fit_(contentsRect().size(), verticalScrollBar()->sizeHint().width());
    figure_ = std::move(fitted.figure);
    scale_ = fitted.scale * zoom_;
    centred_ = fitted.centred;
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
    const QRect shown = transform().mapRect(area).toRect().adjusted(-12, -24, 12, 12);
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
    const qreal top = centred_ ? std::max(0.0, spare.height() / 2) : 0;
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
    if (!hasFocus() || !window()->testAttribute(Qt::WA_KeyboardFocusChange))
        return;
    // A link selects what the row around it does, so only this shows where the keyboard is.
    painter.setPen(QPen(theme().accent, 1, Qt::DotLine));
    painter.setBrush(Qt::NoBrush);
    if (cursor_ && *cursor_ < figure_.hotspots.size() && figure_.hotspots[*cursor_].place)
        painter.drawRect(figure_.hotspots[*cursor_].rect);
    painter.resetTransform();
    painter.drawRect(QRectF(viewport()->rect()).adjusted(1.5, 0.5, -1.5, -1.5));
}

void FigureView::resizeEvent(QResizeEvent* /*event*/) {
    // Scroll bars that come or go resize only the viewport.
    if (std::exchange(fittedTo_, size()) != size())
        rebuild();
    else if (zoom_ == 1 && !figure_.attention.isNull())
        scrollTo(figure_.attention);
}

void FigureView::showEvent(QShowEvent* /*event*/) {
    if (drawn_ == Drawn::WhileVisible)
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
    if (std::exchange(grabbed_, std::nullopt) && !dragged_ && event->button() == Qt::LeftButton) {
        choose(hotspotAt(event->position()));
        followLink();
    }
    viewport()->unsetCursor();
}

void FigureView::wheelEvent(QWheelEvent* event) {
    if (event->modifiers().testFlag(Qt::ControlModifier))
        zoomBy(std::pow(1.0015, event->angleDelta().y()), event->position());
    else
        QAbstractScrollArea::wheelEvent(event);
}

void FigureView::moveCursor(bool forward) {
    const std::vector<Hotspot>& all = figure_.hotspots;
    if (all.empty())
        return;
    const Selection& selection = document_.lens().selection;
    // It goes on from what has been selected in another view.
    if (!cursor_ || *cursor_ >= all.size() || all[*cursor_].selection != selection) {
        const auto selected = std::ranges::find(all, selection, &Hotspot::selection);
        cursor_ = selected != all.end() ? static_cast<std::size_t>(selected - all.begin())
                  : forward             ? all.size() - 1
                                        : 0;
    }
    choose(&all[(*cursor_ + (forward ? 1 : all.size() - 1)) % all.size()]);
}

void FigureView::followLink() {
    if (cursor_ && *cursor_ < figure_.hotspots.size())
        if (const std::optional<Step> place = figure_.hotspots[*cursor_].place)
            emit document_.placeChosen(*place);
}

void FigureView::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Down || event->key() == Qt::Key_Up)
        moveCursor(event->key() == Qt::Key_Down);
    else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)
        followLink();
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
