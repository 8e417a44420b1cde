#pragma once

#include "engine/protocol/schedule.h"

namespace edhoc::ui {

/// A node's cell in the grid of the key schedule.
struct Place {
    Value value;
    int column, row;
    /// Of the handshake that this one resumes. There, Value::PSK stands for rPSK.
    bool earlier = false;
};

enum class Lineage { Alone, Resumed };

bool isDrawn(Value value, const Schedule& schedule);

/// The specification's values have fixed cells. What a user adds takes the free cell nearest to
/// its neighbours, the same in every method.
std::vector<Place> placesOf(const Schedule& schedule, Lineage lineage);

} // namespace edhoc::ui
