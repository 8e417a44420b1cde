#include "ui/theme/glyph.h"

#include "ui/strings.h"

#include <QIconEngine>
#include <QPainter>
#include <QPainterPath>
#include <QSvgRenderer>

namespace edhoc::ui {
namespace {

void line(QPainter& painter, const QPolygonF& points) {
    painter.drawPolyline(points);
}

void solid(QPainter& painter, const QPolygonF& points) {
    painter.setBrush(painter.pen().color());
    painter.drawPolygon(points);
}

void dot(QPainter& painter, QPointF centre, qreal radius) {
    QPainterPath path;
    path.addEllipse(centre, radius, radius);
    painter.fillPath(path, painter.pen().color());
}

void padlock(QPainter& painter, qreal shackleX, qreal rightEnd) {
    QPainterPath shackle({shackleX, 8});
    shackle.arcTo(shackleX, 2, 6, 6, 180, -180);
    shackle.lineTo(shackleX + 6, rightEnd);
    painter.drawPath(shackle);
    solid(painter, {{3.5, 8.5}, {12.5, 8.5}, {12.5, 13.5}, {3.5, 13.5}});
}

/// The glyphs that stand on buttons.
void drawCommand(QPainter& painter, Glyph glyph) {
    switch (glyph) {
    case Glyph::Dice:
        painter.drawRoundedRect(QRectF(2, 2, 12, 12), 2.5, 2.5);
        for (const qreal at : {5.4, 8.0, 10.6})
            dot(painter, {at, at}, 1.1);
        return;
    case Glyph::First:
        line(painter, {{4, 4}, {4, 12}});
        return line(painter, {{12, 4}, {8, 8}, {12, 12}});
    case Glyph::Previous:
        return line(painter, {{10, 4}, {6, 8}, {10, 12}});
    case Glyph::Play:
        return solid(painter, {{5, 3.5}, {12.5, 8}, {5, 12.5}});
    case Glyph::Pause:
        solid(painter, {{4.5, 4}, {6, 4}, {6, 12}, {4.5, 12}});
        return solid(painter, {{10, 4}, {11.5, 4}, {11.5, 12}, {10, 12}});
    case Glyph::Next:
        return line(painter, {{6, 4}, {10, 8}, {6, 12}});
    case Glyph::Last:
        line(painter, {{12, 4}, {12, 12}});
        return line(painter, {{4, 4}, {8, 8}, {4, 12}});
    case Glyph::Plus:
        line(painter, {{3.5, 8}, {12.5, 8}});
        return line(painter, {{8, 3.5}, {8, 12.5}});
    case Glyph::Fit:
        for (const QPointF corner : {QPointF(1, 1), {1, -1}, {-1, 1}, {-1, -1}})
            line(painter, {{8 + 5.5 * corner.x(), 8 + 2.5 * corner.y()},
                           QPointF(8, 8) + 5.5 * corner,
                           {8 + 2.5 * corner.x(), 8 + 5.5 * corner.y()}});
        return;
    case Glyph::List:
        for (const qreal y : {3.5, 8.0, 12.5}) {
            dot(painter, {2.5, y}, 1.2);
            line(painter, {{6, y}, {14, y}});
        }
        return;
    case Glyph::Screen:
        painter.drawRoundedRect(QRectF(1.5, 2.5, 13, 8.5), 1.5, 1.5);
        return line(painter, {{5.5, 14}, {10.5, 14}});
    case Glyph::Magnifier:
        painter.drawEllipse(QPointF(7, 7), 4.3, 4.3);
        return line(painter, {{10.5, 10.5}, {14, 14}});
    default:
        painter.drawRoundedRect(QRectF(1.5, 3, 13, 10), 1.5, 1.5);
        return line(painter, {{8, 3}, {8, 13}});
    }
}

/// In a square of 16 units.
void draw(QPainter& painter, Glyph glyph) {
    switch (glyph) {
    case Glyph::Check:
        return line(painter, {{3, 8.5}, {6.5, 12}, {13, 4.5}});
    case Glyph::Cross:
        line(painter, {{4, 4}, {12, 12}});
        return line(painter, {{12, 4}, {4, 12}});
    case Glyph::Dash:
        return line(painter, {{4, 8}, {12, 8}});
    case Glyph::Warning:
        line(painter, {{8, 3}, {8, 9}});
        return dot(painter, {8, 12.8}, 1.3);
    case Glyph::Eye: {
        QPainterPath lids({1, 8});
        lids.quadTo(8, -0.5, 15, 8);
        lids.quadTo(8, 16.5, 1, 8);
        painter.drawPath(lids);
        return dot(painter, {8, 8}, 2.2);
    }
    case Glyph::Locked:
        return padlock(painter, 5, 8);
    case Glyph::Unlocked:
        return padlock(painter, 9.5, 6);
    case Glyph::Pencil:
        return line(painter, {{3, 13}, {3.7, 9.8}, {10.8, 2.7}, {13.3, 5.2}, {6.2, 12.3}, {3, 13}});
    case Glyph::ChevronDown:
        return line(painter, {{4, 6}, {8, 10}, {12, 6}});
    case Glyph::Differs:
        line(painter, {{3, 6}, {13, 6}});
        line(painter, {{3, 10}, {13, 10}});
        return line(painter, {{10.5, 2}, {5.5, 14}});
    default:
        return drawCommand(painter, glyph);
    }
}

/// Paints anew each time, at the size that is asked for.
class VectorIcon : public QIconEngine {
public:
    using Paint = std::function<void(QPainter&, const QRect&, QIcon::Mode)>;

    explicit VectorIcon(Paint paint) : paint_(std::move(paint)) {}

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode,
               QIcon::State /*state*/) override {
        paint_(*painter, rect, mode);
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        QPixmap result(size);
        result.fill(Qt::transparent);
        if (QPainter painter; !result.isNull() && painter.begin(&result))
            paint_(painter, result.rect(), mode);
        return result;
    }

    [[nodiscard]] QIconEngine* clone() const override { return new VectorIcon(paint_); }

private:
    Paint paint_;
};

} // namespace

void paintGlyph(QPainter& painter, Glyph glyph, const QRectF& rect, const QColor& colour) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(rect.topLeft());
    painter.scale(rect.width() / 16, rect.height() / 16);
    painter.setPen(QPen(colour, 1.8, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.setBrush(Qt::NoBrush);
    draw(painter, glyph);
    painter.restore();
}

QIcon iconOf(Glyph glyph, Ink ink) {
    return QIcon(new VectorIcon([=](QPainter& painter, const QRect& rect, QIcon::Mode mode) {
        paintGlyph(painter, glyph, rect, mode == QIcon::Disabled ? theme().faint : theme().*ink);
    }));
}

QIcon programIcon() {
    return QIcon(new VectorIcon([](QPainter& painter, const QRect& rect, QIcon::Mode) {
        QSvgRenderer(resource("icons/edhoc-explorer.svg")).render(&painter, rect);
    }));
}

Glyph glyphOf(Outcome outcome) {
    return outcome == Outcome::Holds     ? Glyph::Check
           : outcome == Outcome::Excused ? Glyph::Warning
                                         : Glyph::Cross;
}

} // namespace edhoc::ui
