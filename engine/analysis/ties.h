#pragma once

// Whether a thing in the ring is meant for a session. A key log has one block for each session, so
// a credential or value goes with the ephemeral key that it is written beside.

#include "engine/analysis/attempt.h"

namespace edhoc::analysis {

enum class Tie {
    /// It stands with another session's keys.
    Apart,
    /// Nothing tells.
    Open,
    /// It stands with this session's.
    Together,
};

Tie tieOf(const capture::KeyRing& ring, std::size_t entry, const Knowledge& known);

/// Whether the logged bytes are the value, with or without a CBOR head or a prefix.
bool isLogOf(const Bytes& logged, const Bytes& value);

} // namespace edhoc::analysis
