#include "ui/share/picture.h"

#include <QPainter>

namespace edhoc::ui {

Picture::Picture(Figure figure) : size(figure.size) {
    plates.push_back({std::move(figure)});
}

QRectF Picture::add(const Picture& part, QPointF at, qreal scale) {
    for (const Plate& plate : part.plates)
        plates.push_back({plate.figure, at + plate.at * scale, plate.scale * scale});
    const QRectF place(at, part.size * scale);
    size = size.expandedTo({place.right(), place.bottom()});
    return place;
}

QRectF Picture::fit(const Picture& part, const QRectF& area, qreal largest,
                    Qt::Alignment alignment) {
    const QSizeF own = part.size.expandedTo({1, 1});
    const qreal scale =
        std::min({largest, area.width() / own.width(), area.height() / own.height()});
    const QSizeF spare = area.size() - own * scale;
    return add(part,
               area.topLeft() +
                   QPointF(alignment.testFlag(Qt::AlignHCenter) ? spare.width() / 2 : 0,
                           alignment.testFlag(Qt::AlignVCenter) ? spare.height() / 2 : 0),
               scale);
}

void Picture::paint(QPainter& painter) const {
    for (const Plate& plate : plates) {
        painter.save();
        painter.translate(plate.at);
        painter.scale(plate.scale, plate.scale);
        paintFigure(painter, plate.figure, {{}, plate.figure.size});
        painter.restore();
    }
}

QStringList Picture::words() const {
    QStringList all;
    for (const Plate& plate : plates)
        for (const Shape& shape : plate.figure.shapes)
            if (const auto* label = std::get_if<Label>(&shape))
                all << label->text;
    return all;
}

qreal leadingOf(TextStyle style) {
    return std::round(1.35 * figureFont(style).pixelSize());
}

QStringList linesOf(const QString& text, TextStyle style, qreal width) {
    QStringList lines;
    for (const QString& part : text.split('\n')) {
        QString line;
        for (QString word : part.split(' ', Qt::SkipEmptyParts)) {
            if (!line.isEmpty() && widthOf(line + ' ' + word, style) <= width) {
                line += ' ' + word;
                continue;
            }
            if (!line.isEmpty())
                lines << line;
            while (word.size() > 2 && widthOf(word, style) > width) {
                const qreal share = width / widthOf(word, style);
                // An even number, so that a byte in hex stays whole.
                const qsizetype fitting =
                    std::max(2, 2 * qFloor(share * static_cast<qreal>(word.size()) / 2));
                lines << word.left(fitting);
                word.remove(0, fitting);
            }
            line = word;
        }
        if (!line.isEmpty())
            lines << line;
    }
    return lines;
}

qreal appendParagraph(Figure& figure, QPointF topLeft, qreal width, const QString& text,
                      TextStyle style, const QColor& colour) {
    qreal y = topLeft.y();
    for (const QString& line : linesOf(text, style, width)) {
        const QRectF rect = figure.addLabel({topLeft.x(), y + leadingOf(style) / 2}, Qt::AlignLeft,
                                            line, style, colour);
        y += leadingOf(style);
        figure.size = figure.size.expandedTo({rect.right(), y});
    }
    return y;
}

Picture paragraph(const QString& text, qreal width, TextStyle style, const QColor& colour) {
    Figure figure;
    figure.size = {0, 0};
    appendParagraph(figure, {}, width, text, style, colour);
    return Picture(std::move(figure));
}

} // namespace edhoc::ui
