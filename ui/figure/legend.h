#pragma once

#include "ui/figure/figure.h"

#include <functional>

namespace edhoc::ui {

/// The marks that a figure has used, each with its meaning, in the order of their first use.
class Legend {
public:
    /// Draws a mark of at most 16 by 15 around the point.
    using Sample = std::function<void(Figure&, QPointF)>;

    static constexpr qreal lineHeight = 17;

    /// A meaning that is there already is left out.
    void add(const QString& meaning, Sample sample);
    void add(const QString& meaning, Box box);
    void add(const QString& meaning, Line line);
    void add(const QString& meaning, Glyph glyph, const QColor& colour);
    void addBadge(const QString& meaning, Glyph glyph, const QColor& colour);
    /// Sets it in centred lines across the figure, and returns their height.
    qreal addTo(Figure& figure, qreal top) const;

private:
    std::vector<std::pair<QString, Sample>> entries_;
};

} // namespace edhoc::ui
