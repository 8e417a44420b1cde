#pragma once

// The run that a page shows: a scenario, an edit of its protocol, and an attack on that.

#include "engine/lessons/outline.h"

namespace edhoc::lessons {

/// A saved scenario, in which the format and the seed may be left out. Throws InputError.
Scenario scenarioFrom(std::string_view text);

/// The scenario with these lines on top of its protocol. Throws an InputError that names the line.
Scenario withEdit(Scenario scenario, const std::vector<Line>& lines);

/// For `PROPERTY [REVEALS]`: a shortest violation with two sessions, in the method of the
/// settings. Throws InputError.
std::optional<Scenario> attackFor(std::string_view query, const Settings& settings);

} // namespace edhoc::lessons
