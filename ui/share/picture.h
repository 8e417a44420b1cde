#pragma once

#include "ui/figure/figure.h"

namespace edhoc::ui {

/// Figures put together, each at its own place and scale.
struct Picture {
    struct Plate {
        Figure figure;
        QPointF at = {};
        qreal scale = 1;
    };

    Picture() = default;
    explicit Picture(QSizeF blank) : size(blank) {}
    explicit Picture(Figure figure);

    /// Grows to hold the part, and returns where that is.
    QRectF add(const Picture& part, QPointF at, qreal scale = 1);
    /// As large as fits the area, up to `largest` times its own size.
    QRectF fit(const Picture& part, const QRectF& area, qreal largest,
               Qt::Alignment alignment = Qt::AlignCenter);
    void paint(QPainter& painter) const;
    /// Every label, in painting order.
    [[nodiscard]] QStringList words() const;

    QSizeF size{0, 0};
    std::vector<Plate> plates;
};

/// The distance from one line of a paragraph to the next.
qreal leadingOf(TextStyle style);
/// Breaks at spaces and line ends, and inside a word that is too long for a line.
QStringList linesOf(const QString& text, TextStyle style, qreal width);
/// Returns the paragraph's lower edge. The figure grows to hold it.
qreal appendParagraph(Figure& figure, QPointF topLeft, qreal width, const QString& text,
                      TextStyle style, const QColor& colour);
Picture paragraph(const QString& text, qreal width, TextStyle style, const QColor& colour);

} // namespace edhoc::ui
