#pragma once

#include "ui/figure/legend.h"
#include "ui/figure/sequence_lanes.h"

namespace edhoc::ui {

/// A message sequence while it is drawn, row by row from the top.
struct SequenceSheet {
    static constexpr qreal rowGap = 7;

    const Lens& lens;
    const Trace& trace;
    Lanes lanes;
    /// The top of the next row.
    qreal y = Lanes::headerBottom + 7.5;
    Figure figure = {};
    /// They lie under the lifelines.
    std::vector<Shape> bands = {};
    Legend legend = {};

    /// Whether the step has a band behind it: the current one before the end, or a selected one.
    [[nodiscard]] bool isMarked(Step step) const;
    /// The step's number and band.
    void markStep(Step step, qreal top, qreal height, qreal middle);
    /// A line across the lifelines that says when the rows under it happen.
    void addInterval(const QString& text, bool shown);

    // sequence_arrows.cpp
    void addTransit(Step step);
    /// The OSCORE messages of a capture.
    void addTraffic();
};

} // namespace edhoc::ui
