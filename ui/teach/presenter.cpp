#include "ui/teach/presenter.h"

#include "ui/strings.h"

#include <QKeyEvent>
#include <QPainter>
#include <QScreen>

namespace edhoc::ui {
namespace {

/// The lifelines' heads, which stay in sight.
constexpr qreal pinnedHeight = 44;

/// As large as fits, up to `size`.
void drawFitted(QPainter& painter, const QRectF& area, int flags, const QString& text,
                TextStyle style, qreal size, const QColor& colour) {
    QFont font = figureFont(style);
    // A projector thins the letters.
    font.setWeight(std::max(font.weight(), QFont::Medium));
    for (int pixels = std::max(qRound(size), 8); pixels >= 8; --pixels) {
        font.setPixelSize(pixels);
        if (QFontMetricsF(font).boundingRect(area, flags | Qt::TextWordWrap, text).height() <=
            area.height())
            break;
    }
    painter.setFont(font);
    painter.setPen(colour);
    painter.drawText(area, flags | Qt::TextWordWrap, text);
}

} // namespace

void present(Talk talk, QWidget* parent) {
    auto* presenter = new Presenter(std::move(talk), parent);
    presenter->setGeometry(parent->screen()->geometry());
    presenter->showFullScreen();
    presenter->activateWindow();
}

Presenter::Presenter(Talk talk, QWidget* parent)
    : QWidget(parent, Qt::Window), talk_(std::move(talk)) {
    setObjectName("presenter");
    setWindowTitle(tr("Presentation"));
    setAttribute(Qt::WA_DeleteOnClose);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::BlankCursor);
    motion_.setStartValue(0.0);
    motion_.setEndValue(1.0);
    motion_.setDuration(1100);
    connect(&motion_, &QVariantAnimation::valueChanged, this, [this] { update(); });
    turnTo(0);
}

qreal Presenter::unit() const {
    return std::min(width() / 1280.0, height() / 720.0);
}

QRectF Presenter::stage() const {
    return QRectF(rect()).adjusted(24 * unit(), 52 * unit(), -24 * unit(), -124 * unit());
}

void Presenter::turnTo(std::size_t index) {
    index_ = std::min(index, talk_.slides.size() - 1);
    swapped_ = blank_ = false;
    talk_.lens.step = slide().step;
    setAccessibleName(slide().caption);
    const qreal before = scrolledTo_;
    build();
    scrolledFrom_ = before;
    motion_.stop();
    if (!slide().page)
        motion_.start();
}

void Presenter::build() {
    update();
    if (slide().page) {
        page_ = slide().page();
        figure_ = {};
        scrolledTo_ = 0;
        return;
    }
    const Diagram own = slide().diagram;
    const Diagram diagram = !swapped_                  ? own
                            : own == Diagram::Sequence ? Diagram::KeySchedule
                                                       : Diagram::Sequence;
    const QSizeF room = stage().size();
    figure_ = figureOf(diagram, talk_.lens, room.width() / (2 * unit()));
    scale_ = room.width() / figure_.size.width();
    if (diagram == Diagram::Sequence) {
        const qreal bottom =
            figure_.latest.isNull() ? figure_.size.height() : figure_.latest.bottom() + 10;
        scrolledTo_ = std::max(0.0, bottom - room.height() / scale_);
    } else {
        scale_ = std::min(scale_, room.height() / figure_.size.height());
    }
    scrolledFrom_ = scrolledTo_;
}

void Presenter::resizeEvent(QResizeEvent* /*event*/) {
    build();
}

void Presenter::paintMotion(QPainter& painter) const {
    const qreal progress = motion_.currentValue().toReal();
    if (progress >= 1)
        return;
    if (!figure_.travel.isNull()) {
        const QPointF at = figure_.travel.pointAt(
            QEasingCurve(QEasingCurve::InOutCubic).valueForProgress(progress));
        const QRectF envelope(at - QPointF(11, 7), QSizeF(22, 14));
        painter.setPen(QPen(theme().onAccent, 1.2));
        painter.setBrush(theme().accent);
        painter.drawRoundedRect(envelope, 2.5, 2.5);
        painter.drawPolyline(QPolygonF{envelope.topLeft() + QPointF(2, 2), at + QPointF(0, 1.5),
                                       envelope.topRight() + QPointF(-2, 2)});
    }
    QColor glow = theme().accent;
    glow.setAlphaF(static_cast<float>(std::sin(M_PI * progress)));
    painter.setPen(QPen(glow, 3));
    painter.setBrush(Qt::NoBrush);
    const qreal grown = 2 + 2 * progress;
    for (const QRectF& node : figure_.fresh)
        painter.drawRoundedRect(node.adjusted(-grown, -grown, grown, grown), 5 + grown, 5 + grown);
}

void Presenter::paintDiagram(QPainter& painter, const QRectF& stage) const {
    const bool scrolls = (slide().diagram == Diagram::Sequence) != swapped_;
    const qreal eased = QEasingCurve(QEasingCurve::OutCubic)
                            .valueForProgress(std::min(1.0, 3 * motion_.currentValue().toReal()));
    const qreal scrolled = scrolls ? scrolledFrom_ + (scrolledTo_ - scrolledFrom_) * eased : 0;
    const QSizeF spare = stage.size() - figure_.size * scale_;
    painter.save();
    painter.setClipRect(stage);
    painter.translate(stage.topLeft() +
                      QPointF(spare.width() / 2, scrolls ? 0 : spare.height() / 2));
    painter.scale(scale_, scale_);
    painter.translate(0, -scrolled);
    paintFigure(painter, figure_, {{}, figure_.size});
    paintMotion(painter);
    if (scrolled > 0) {
        const QRectF heads(0, 0, figure_.size.width(), pinnedHeight);
        painter.translate(0, scrolled);
        QColor clear = theme().canvas;
        clear.setAlpha(0);
        QLinearGradient fade(heads.bottomLeft(), heads.bottomLeft() + QPointF(0, 24));
        fade.setStops({{0, theme().canvas}, {1, clear}});
        painter.fillRect(heads.translated(0, pinnedHeight), fade);
        painter.setClipRect(heads, Qt::IntersectClip);
        painter.fillRect(heads, theme().canvas);
        paintFigure(painter, figure_, heads);
    }
    painter.restore();
}

void Presenter::paintStep(QPainter& painter) const {
    const qreal u = unit();
    paintDiagram(painter, stage());
    const QStringList warnings = warningsOf(*talk_.lens.trace);
    drawFitted(painter, {36 * u, 12 * u, width() - 172 * u, 32 * u}, Qt::AlignVCenter,
               (QStringList(talk_.title) + warnings).join(". "), TextStyle::Strong, 18 * u,
               warnings.isEmpty() ? theme().muted : theme().danger);
    const QRectF foot(0, height() - 116 * u, width(), 116 * u);
    painter.fillRect(foot, slide().alarming ? theme().dangerSoft : theme().panel);
    drawFitted(painter, foot.adjusted(48 * u, 8 * u, -48 * u, -12 * u), Qt::AlignCenter,
               slide().caption, TextStyle::Body, 29 * u,
               slide().alarming ? theme().danger : theme().text);
}

void Presenter::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), blank_ ? QColor(Qt::black) : theme().canvas);
    if (blank_)
        return;
    const qreal u = unit();
    if (slide().page) {
        Picture screen;
        screen.fit(page_, rect(), u);
        screen.paint(painter);
    } else {
        paintStep(painter);
    }
    if (talk_.slides.size() == 1)
        return;
    drawFitted(painter, {0, 12 * u, width() - 36 * u, 32 * u}, Qt::AlignVCenter | Qt::AlignRight,
               QString("%1 / %2").arg(index_ + 1).arg(talk_.slides.size()), TextStyle::Body, 18 * u,
               theme().muted);
    const qreal done = static_cast<qreal>(index_ + 1) / static_cast<qreal>(talk_.slides.size());
    painter.fillRect(QRectF(0, height() - 4 * u, width() * done, 4 * u), theme().accent);
    if (index_ == 0 && talk_.lens.trace)
        drawFitted(painter, QRectF(0, height() - 40 * u, width(), 26 * u), Qt::AlignCenter,
                   tr("→ or Page Down: next  ·  ←: back  ·  V: the other diagram  ·  B: blank  ·  "
                      "Esc: leave"),
                   TextStyle::Body, 15 * u, theme().muted);
}

bool Presenter::event(QEvent* event) {
    // The main window has shortcuts on the same keys.
    if (event->type() != QEvent::ShortcutOverride)
        return QWidget::event(event);
    event->accept();
    return true;
}

void Presenter::keyPressEvent(QKeyEvent* event) {
    switch (event->key()) {
    case Qt::Key_Right:
    case Qt::Key_Down:
    case Qt::Key_PageDown:
    case Qt::Key_Space:
    case Qt::Key_Return:
        return turnTo(blank_ ? index_ : index_ + 1);
    case Qt::Key_Left:
    case Qt::Key_Up:
    case Qt::Key_PageUp:
    case Qt::Key_Backspace:
        return turnTo(blank_ || index_ == 0 ? index_ : index_ - 1);
    case Qt::Key_Home:
        return turnTo(0);
    case Qt::Key_End:
        return turnTo(talk_.slides.size() - 1);
    case Qt::Key_V:
        swapped_ = !swapped_;
        return build();
    case Qt::Key_B:
    case Qt::Key_Period:
        blank_ = !blank_;
        return update();
    case Qt::Key_Escape:
    case Qt::Key_F11:
        close();
        return;
    default:
        QWidget::keyPressEvent(event);
    }
}

void Presenter::mousePressEvent(QMouseEvent* event) {
    turnTo(event->button() == Qt::LeftButton ? index_ + 1
                                             : index_ - std::min<std::size_t>(index_, 1));
}

} // namespace edhoc::ui
