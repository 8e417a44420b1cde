#pragma once

#include "engine/lab/judge/frames.h"

namespace edhoc::ui {

/// What the size chart compares.
struct SizeChoice {
    /// An empty one stands for the window's run, whatever that becomes.
    using Row = std::optional<Settings>;

    /// Without any, the chart has the run beside the usual configurations.
    std::vector<Row> rows = {};
    std::array<RadioLink, 2> links{RadioLink::usual(Radio::Ieee802154),
                                   RadioLink::usual(Radio::LoRaWan)};

    [[nodiscard]] std::vector<Row> rowsBeside(const Settings& run) const;

    bool operator==(const SizeChoice&) const = default;
};

} // namespace edhoc::ui
