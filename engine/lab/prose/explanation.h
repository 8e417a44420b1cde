#pragma once

#include "engine/lab/judge/properties.h"
#include "engine/trace/trace.h"

namespace edhoc {

/// The step at which each device's long-term keys were revealed.
using RevealSteps = std::map<Device, Step>;

/// Judges a property and puts the reason into words. `runs` are the trace's sessions, in order.
Verdict explain(Property property, std::span<const Run> runs, const Settings& settings,
                const Trace& trace, const RevealSteps& reveals);

} // namespace edhoc
