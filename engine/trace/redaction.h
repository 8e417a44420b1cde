#pragma once

#include "engine/trace/trace.h"

namespace edhoc {

/// The trace without its seed, secret values and plaintexts, so that nothing made from it can
/// show them.
Trace withoutSecrets(Trace trace);

} // namespace edhoc
