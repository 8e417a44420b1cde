#pragma once

#include "engine/lab/play/settings.h"

namespace edhoc::prover {

/// The part of a model that no definition changes: devices, keys and the cipher suite.
std::string primitivesFor(const Settings& settings);

/// What those and the processes idealise, as the lines of a list in a comment.
std::string idealisationsOf(const Settings& settings);

/// For a model in which a field under XOR is not checked.
std::string_view noiseUnderXor();

} // namespace edhoc::prover
