#include "ui/figure/figure.h"

#include <QFontMetricsF>
#include <QPainter>
#include <QPainterPath>

namespace edhoc::ui {
namespace {

QPen penOf(const QColor& colour, qreal width, bool dashed) {
    if (colour.alpha() == 0)
        return Qt::NoPen;
    QPen pen(colour, width, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
    if (dashed)
        pen.setDashPattern({3, 2.5});
    return pen;
}

/// The point at most `distance` from `from` on the way to `to`.
QPointF towards(QPointF from, QPointF to, qreal distance) {
    const qreal length = QLineF(from, to).length();
    return length > 0 ? from + (to - from) * std::min(1.0, distance / length) : from;
}

struct ShapePainter {
    QPainter& painter;
    QRectF area;

    void operator()(const Box& box) const {
        if (!area.intersects(box.rect))
            return;
        painter.setPen(penOf(box.stroke, box.strokeWidth, box.dashed));
        painter.setBrush(box.fill.alpha() == 0 ? QBrush() : QBrush(box.fill));
        painter.drawRoundedRect(box.rect, box.radius, box.radius);
    }

    void operator()(const Label& label) const {
        if (!area.intersects(label.rect))
            return;
        const QFont& font = figureFont(label.style);
        painter.setFont(font);
        painter.setPen(label.colour);
        // Capitals are about 0.72 of the size high; this centres them.
        painter.drawText(
            QPointF(label.rect.left(), label.rect.center().y() + 0.36 * font.pixelSize()),
            label.text);
    }

    void operator()(const Line& line) const {
        if (!area.intersects(line.points.boundingRect().adjusted(-4, -4, 4, 4)))
            return;
        const QPolygonF& points = line.points;
        const QPointF tip = points.back();
        const qreal head = 4.5 + line.width;
        const QPointF end = line.arrow ? towards(tip, points[points.size() - 2], head) : tip;
        QPainterPath path(points.front());
        for (qsizetype i = 1; i + 1 < points.size(); ++i) {
            path.lineTo(towards(points[i], points[i - 1], 3));
            path.quadTo(points[i], towards(points[i], points[i + 1], 3));
        }
        path.lineTo(end);
        painter.strokePath(path, penOf(line.colour, line.width, line.dashed));
        if (!line.arrow)
            return;
        const QPointF side((tip - end).y() * 0.5, -(tip - end).x() * 0.5);
        painter.setPen(Qt::NoPen);
        painter.setBrush(line.colour);
        painter.drawPolygon(QPolygonF{tip, end + side, end - side});
    }

    void operator()(const Mark& mark) const {
        if (area.intersects(mark.rect))
            paintGlyph(painter, mark.glyph, mark.rect, mark.colour);
    }
};

} // namespace

QRectF Figure::addLabel(QPointF anchor, Qt::Alignment alignment, const QString& text,
                        TextStyle style, const QColor& colour) {
    const qreal width = widthOf(text, style);
    const qreal height = figureFont(style).pixelSize() + 2;
    const qreal shift = alignment.testFlag(Qt::AlignHCenter) ? width / 2
                        : alignment.testFlag(Qt::AlignRight) ? width
                                                             : 0;
    const QRectF rect(anchor.x() - shift, anchor.y() - height / 2, width, height);
    shapes.emplace_back(Label{rect, text, style, colour});
    return rect;
}

qreal Figure::addParagraph(QPointF topLeft, qreal width, const QString& text, TextStyle style,
                           const QColor& colour) {
    const QFontMetricsF metrics(figureFont(style));
    QStringList lines;
    for (const QString& word : text.split(' ', Qt::SkipEmptyParts)) {
        if (!lines.isEmpty() && widthOf(lines.back() + ' ' + word, style) <= width)
            lines.back() += ' ' + word;
        else
            lines << (widthOf(word, style) <= width
                          ? word
                          : metrics.elidedText(word, Qt::ElideRight, width));
    }
    const qreal leading = figureFont(style).pixelSize() + 3;
    qreal height = 0;
    for (const QString& line : lines) {
        addLabel(topLeft + QPointF(0, height + leading / 2), Qt::AlignLeft, line, style, colour);
        height += leading;
    }
    return height;
}

void Figure::addRing(const QRectF& around, qreal radius) {
    shapes.emplace_back(
        Box{around.adjusted(-2, -2, 2, 2), Qt::transparent, theme().accent, radius + 2, 2});
}

void Figure::addBadge(QPointF centre, Glyph glyph, const QColor& colour) {
    const QRectF disc(centre.x() - 7.5, centre.y() - 7.5, 15, 15);
    shapes.emplace_back(Box{disc, colour, theme().canvas, 7.5, 1.2});
    shapes.emplace_back(Mark{disc.adjusted(2.5, 2.5, -2.5, -2.5), glyph, theme().onAccent});
}

void Figure::addDifference(QPointF centre) {
    addBadge(centre, Glyph::Differs, theme().accent);
}

const Hotspot* Figure::hotspotAt(QPointF point) const {
    const auto found =
        std::find_if(hotspots.rbegin(), hotspots.rend(),
                     [point](const Hotspot& hotspot) { return hotspot.rect.contains(point); });
    return found != hotspots.rend() ? &*found : nullptr;
}

void paintFigure(QPainter& painter, const Figure& figure, const QRectF& area) {
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Shape& shape : figure.shapes)
        std::visit(ShapePainter{painter, area}, shape);
}

} // namespace edhoc::ui
