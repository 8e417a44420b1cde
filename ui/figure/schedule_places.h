#pragma once

#include "engine/protocol/schedule.h"

namespace edhoc::ui {

/// A node's cell in the grid of the key schedule.
struct Place {
    Value value;
    int column, row;
};

bool isDrawn(Value value, const Schedule& schedule);

/// The specification's values have fixed cells. What a user adds takes the free cell nearest to
/// its neighbours, the same in every method.
std::vector<Place> placesOf(const Schedule& schedule);

} // namespace edhoc::ui
