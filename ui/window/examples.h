#pragma once

#include "engine/capture/source.h"
#include "engine/lab/play/moves.h"

#include <QString>

namespace edhoc::ui {

/// Something to look at that needs no file of the user's.
struct Example {
    enum class Kind { Handshake, Attack, Capture };

    Kind kind = Kind::Handshake;
    QString title;
    /// For a capture, the run that it is made from.
    Scenario scenario;
    std::optional<Property> point = {};
};

std::vector<Example> allExamples();
/// The example's run on the wire, with the Initiator's keys.
capture::Source captureOf(const Example& example);

} // namespace edhoc::ui
