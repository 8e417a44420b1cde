#pragma once

#include "ui/document/lens.h"
#include "ui/theme/glyph.h"
#include "ui/theme/theme.h"

#include <QPolygonF>

#include <variant>

namespace edhoc::ui {

struct Box {
    QRectF rect;
    QColor fill = Qt::transparent;
    QColor stroke = Qt::transparent;
    qreal radius = 5;
    qreal strokeWidth = 1;
    bool dashed = false;
};

struct Label {
    /// Just large enough for the text.
    QRectF rect;
    QString text;
    TextStyle style = TextStyle::Body;
    QColor colour;
};

struct Line {
    QPolygonF points;
    QColor colour;
    qreal width = 1;
    bool arrow = false;
    bool dashed = false;
};

struct Mark {
    QRectF rect;
    Glyph glyph = Glyph::Check;
    QColor colour;
};

using Shape = std::variant<Box, Label, Line, Mark>;

/// A region that can be selected. Later ones lie on top.
struct Hotspot {
    QRectF rect;
    Selection selection;
    std::optional<SessionId> session;
    /// Plain text.
    QString hint;
    /// Set on a link to the frame or line of this step.
    std::optional<Step> place = {};
};

/// A diagram as shapes in painting order: the same on screen, in PNG, in SVG and in PDF.
struct Figure {
    QSizeF size;
    std::vector<Shape> shapes;
    std::vector<Hotspot> hotspots;
    /// What a view should keep in sight.
    QRectF attention;
    /// The current step: its row, the way that its message takes, and the keys that it derives.
    QRectF latest = {};
    QLineF travel = {};
    std::vector<QRectF> fresh = {};

    /// `anchor` is the middle of the text's left edge, centre or right edge.
    QRectF addLabel(QPointF anchor, Qt::Alignment alignment, const QString& text, TextStyle style,
                    const QColor& colour);
    /// Breaks the text into lines, and cuts a word that is too long for one. Returns the height.
    qreal addParagraph(QPointF topLeft, qreal width, const QString& text, TextStyle style,
                       const QColor& colour);
    /// A glyph on a small disc, as at the corner of a node.
    void addBadge(QPointF centre, Glyph glyph, const QColor& colour);
    /// Marks a selected thing by a ring, which needs no colour to be seen.
    void addRing(const QRectF& around, qreal radius);
    /// Marks what differs from the other run of a comparison.
    void addDifference(QPointF centre);
    [[nodiscard]] const Hotspot* hotspotAt(QPointF point) const;
};

/// Paints the shapes that touch `area`.
void paintFigure(QPainter& painter, const Figure& figure, const QRectF& area);

} // namespace edhoc::ui
