#include "ui/figure/legend.h"

namespace edhoc::ui {

void Legend::add(const QString& meaning, Sample sample) {
    if (std::ranges::none_of(entries_, [&](const auto& entry) { return entry.first == meaning; }))
        entries_.emplace_back(meaning, std::move(sample));
}

void Legend::add(const QString& meaning, Box box) {
    add(meaning, [box](Figure& figure, QPointF at) mutable {
        const QSizeF size = box.rect.isNull() ? QSizeF(13, 10) : box.rect.size();
        box.rect = {at - QPointF(size.width(), size.height()) / 2, size};
        box.radius = 3;
        figure.shapes.emplace_back(box);
    });
}

void Legend::add(const QString& meaning, Line line) {
    add(meaning, [line = std::move(line)](Figure& figure, QPointF at) mutable {
        line.points = {at - QPointF(8, 0), at + QPointF(8, 0)};
        figure.shapes.emplace_back(line);
    });
}

void Legend::add(const QString& meaning, Glyph glyph, const QColor& colour) {
    add(meaning, [=](Figure& figure, QPointF at) {
        figure.shapes.emplace_back(Mark{{at.x() - 5.5, at.y() - 5.5, 11, 11}, glyph, colour});
    });
}

void Legend::addBadge(const QString& meaning, Glyph glyph, const QColor& colour) {
    add(meaning, [=](Figure& figure, QPointF at) { figure.addBadge(at, glyph, colour); });
}

qreal Legend::addTo(Figure& figure, qreal top) const {
    constexpr qreal sampleWidth = 19;
    constexpr qreal spacing = 11;
    const auto widthOfEntry = [](const auto& entry) {
        return sampleWidth + widthOf(entry.first, TextStyle::Small);
    };
    qreal height = 0;
    for (auto entry = entries_.begin(); entry != entries_.end(); height += lineHeight) {
        qreal width = widthOfEntry(*entry);
        auto end = entry + 1;
        for (; end != entries_.end() &&
               width + spacing + widthOfEntry(*end) <= figure.size.width() - 12;
             ++end)
            width += spacing + widthOfEntry(*end);
        QPointF at((figure.size.width() - width) / 2, top + height + lineHeight / 2);
        for (; entry != end; ++entry) {
            entry->second(figure, at + QPointF(8, 0));
            figure.addLabel(at + QPointF(sampleWidth, 0), Qt::AlignLeft, entry->first,
                            TextStyle::Small, theme().muted);
            at.rx() += widthOfEntry(*entry) + spacing;
        }
    }
    return height;
}

} // namespace edhoc::ui
