#pragma once

#include "engine/lab/play/settings.h"

namespace edhoc {

/// Each input whose length the suite does not fix, as long as a run under these settings has it.
/// The keys in them are no keys, so this needs none of the suite's algorithms.
std::map<Value, Bytes> sampleInputsOf(const Settings& settings);

/// The handshake that resumes, with an ID_CRED_PSK as long as the first one would export.
Settings resumedSample(const Settings& settings);

} // namespace edhoc
