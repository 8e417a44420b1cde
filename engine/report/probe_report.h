#pragma once

#include "engine/live/probe.h"

namespace edhoc::report {

std::string probeText(const live::ProbeRow& row);
/// "Methods 3; suites 2. 20 pass, 1 fail, ...".
std::string probeSummary(const live::ProbeReport& report);
std::string probeJson(const live::ProbeReport& report);

} // namespace edhoc::report
