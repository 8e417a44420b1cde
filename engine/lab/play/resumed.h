#pragma once

// A scenario that resumes is two runs, each with settings of its own.

#include "engine/lab/play/settings.h"
#include "engine/trace/trace.h"

namespace edhoc {

/// Of the undisturbed handshake that comes first.
Settings firstSettings(const Settings& settings);

/// Of the second, still with a PSK and credentials from the seed.
Settings resumingSettings(const Settings& settings);
/// The same with what Phone has exported from the first; empty unless both parties completed it and
/// export the same.
std::optional<Settings> resumingSettings(const Settings& settings, const Trace& first);

/// Whether the adversary can export rPSK from what it has of the handshake.
bool leaksResumptionPsk(const Trace& first);

} // namespace edhoc
