#pragma once

// Which session resumes which (draft-ietf-lake-edhoc-psk-10, 6).

#include "engine/analysis/examiner.h"

namespace edhoc::analysis {

/// Tells the examiner, for each session of method 4, the PSKs that other sessions export under its
/// ID_CRED_PSK. Returns whether there were any. The exchanges must be prepared.
bool traceLineage(const std::vector<capture::Exchange>& exchanges, Examiner& examiner);

} // namespace edhoc::analysis
