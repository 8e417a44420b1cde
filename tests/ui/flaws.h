#pragma once

#include "ui/figure/figure.h"

#include <QAbstractButton>
#include <QLabel>

namespace edhoc::test {

/// What is wrong with a figure; empty if nothing.
inline QString flawsOf(const ui::Figure& figure) {
    std::vector<std::pair<QRectF, QString>> ink;
    std::vector<QRectF> frames;
    for (const ui::Shape& shape : figure.shapes) {
        if (const auto* label = std::get_if<ui::Label>(&shape))
            ink.emplace_back(label->rect, label->text);
        if (const auto* mark = std::get_if<ui::Mark>(&shape))
            ink.emplace_back(mark->rect, "a glyph");
        if (const auto* box = std::get_if<ui::Box>(&shape);
            box != nullptr && box->stroke.alpha() != 0)
            frames.push_back(box->rect);
    }
    const QRectF page({}, figure.size);
    if (!std::ranges::all_of(frames, [&](const QRectF& frame) { return page.contains(frame); }))
        return "a box is clipped";
    for (auto one = ink.begin(); one != ink.end(); ++one) {
        if (!page.contains(one->first))
            return one->second + " is clipped";
        for (auto other = one + 1; other != ink.end(); ++other)
            if (one->first.adjusted(0.1, 0.1, -0.1, -0.1).intersects(other->first))
                return one->second + " overlaps " + other->second;
        for (const QRectF& frame : frames)
            if (one->second != "a glyph" && frame.contains(one->first.center()) &&
                !frame.contains(one->first))
                return one->second + " sticks out of its box";
    }
    return {};
}

inline QString clippedWidgets(QWidget& window) {
    QStringList names;
    for (const QLabel* label : window.findChildren<QLabel*>()) {
        const bool fits = label->wordWrap()
                              ? label->heightForWidth(label->width()) <= label->height()
                              : label->sizeHint().width() <= label->width();
        if (label->isVisible() && !fits)
            names << label->text();
    }
    for (const QAbstractButton* button : window.findChildren<QAbstractButton*>())
        if (button->isVisible() && button->sizeHint().width() > button->width())
            names << button->text();
    return names.join(", ");
}

} // namespace edhoc::test
