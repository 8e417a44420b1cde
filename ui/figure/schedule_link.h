#pragma once

#include "ui/figure/legend.h"
#include "ui/figure/schedule_layout.h"

namespace edhoc::ui {

/// In a resumed handshake's key schedule: the way from the first one's session key to the PSK.
void addEarlierHandshake(Figure& figure, Legend& legend, const ScheduleLayout& layout,
                         const Lens& lens);

} // namespace edhoc::ui
