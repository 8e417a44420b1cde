#include "ui/figure/flow.h"

namespace edhoc::ui {
namespace {

constexpr qreal chipHeight = 16;
constexpr qreal glyphSize = 11;
constexpr qreal gap = 3;

bool isChip(const Token& token) {
    return token.fill.alpha() != 0;
}

QSizeF sizeOf(const Token& token) {
    qreal width = widthOf(token.text, token.style) + (token.glyph ? glyphSize + gap : 0);
    for (const Token& part : token.inside)
        width += sizeOf(part).width() + gap;
    if (!token.inside.empty())
        return {width + 3, chipHeight + 4};
    return {width + (isChip(token) ? 8 : 4), isChip(token) ? chipHeight : chipHeight - 2};
}

void addToken(Figure& figure, const Token& token, const QRectF& rect,
              std::optional<SessionId> session) {
    if (isChip(token))
        figure.shapes.emplace_back(
            Box{rect, token.fill, token.stroke, token.inside.empty() ? 3.5 : 5});
    if (token.selection)
        figure.hotspots.push_back({rect, *token.selection, session, token.hint, token.place});
    QPointF at(rect.left() + (isChip(token) ? 4 : 0), rect.center().y());
    if (token.glyph) {
        figure.shapes.emplace_back(Mark{{at.x(), at.y() - glyphSize / 2, glyphSize, glyphSize},
                                        *token.glyph,
                                        token.glyphColour});
        at.rx() += glyphSize + gap;
    }
    if (!token.text.isEmpty())
        figure.addLabel(at, Qt::AlignLeft, token.text, token.style, token.colour);
    for (const Token& part : token.inside) {
        const QSizeF size = sizeOf(part);
        addToken(figure, part, {at - QPointF(0, size.height() / 2), size}, session);
        at.rx() += size.width() + gap;
    }
    if (token.lit)
        figure.addRing(rect.adjusted(isChip(token) ? 1 : -1, 1, -1, -1), 3);
}

} // namespace

Flow::Flow(std::vector<Token> tokens, qreal width, Qt::Alignment alignment)
    : tokens_(std::move(tokens)) {
    std::vector<std::pair<std::size_t, QSizeF>> lines;
    for (const Token& token : tokens_) {
        const QSizeF size = sizeOf(token);
        if (lines.empty() || token.startsLine ||
            lines.back().second.width() + gap + size.width() > width)
            lines.emplace_back(0, QSizeF(-gap, 0));
        auto& [count, line] = lines.back();
        rects_.emplace_back(QPointF(line.width() + gap, 0), size);
        line = {rects_.back().right(), std::max(line.height(), size.height())};
        size_.setWidth(std::max(size_.width(), line.width()));
        ++count;
    }
    auto rect = rects_.begin();
    for (const auto& [count, line] : lines) {
        const qreal top = size_.height() > 0 ? size_.height() + 2 : 0;
        const qreal indent =
            alignment.testFlag(Qt::AlignHCenter) ? (size_.width() - line.width()) / 2 : 0;
        for (std::size_t i = 0; i < count; ++i, ++rect)
            rect->translate(indent, top + (line.height() - rect->height()) / 2);
        size_.setHeight(top + line.height());
    }
}

void Flow::addTo(Figure& figure, QPointF topLeft, std::optional<SessionId> session) const {
    for (std::size_t i = 0; i < tokens_.size(); ++i)
        addToken(figure, tokens_[i], rects_[i].translated(topLeft), session);
}

} // namespace edhoc::ui
