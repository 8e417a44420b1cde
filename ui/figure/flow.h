#pragma once

#include "ui/figure/figure.h"

namespace edhoc::ui {

/// A small piece of a diagram: a word with a glyph, a chip, or a framed group of chips.
struct Token {
    QString text;
    TextStyle style = TextStyle::Small;
    QColor colour = theme().text;
    std::optional<Glyph> glyph = {};
    QColor glyphColour = {};
    /// A chip has a fill and a stroke.
    QColor fill = Qt::transparent;
    QColor stroke = Qt::transparent;
    std::vector<Token> inside = {};
    std::optional<Selection> selection = {};
    QString hint = {};
    bool lit = false;
    bool startsLine = false;
    /// Makes it a link; see Hotspot.
    std::optional<Step> place = {};
};

/// Tokens set in lines, like words.
class Flow {
public:
    /// A token that is wider than `width` widens the flow.
    Flow(std::vector<Token> tokens, qreal width, Qt::Alignment alignment);

    [[nodiscard]] QSizeF size() const { return size_; }
    void addTo(Figure& figure, QPointF topLeft, std::optional<SessionId> session) const;

private:
    std::vector<Token> tokens_;
    std::vector<QRectF> rects_;
    QSizeF size_{0, 0};
};

} // namespace edhoc::ui
