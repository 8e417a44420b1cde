#pragma once

#include "engine/base/bytes.h"

#include <optional>

namespace edhoc::report {

/// One place in two byte strings that stand one above the other.
struct AlignedByte {
    /// One of them is empty where a byte is missing or extra.
    std::optional<std::uint8_t> expected = {}, used = {};
    /// If set, this many places are left out here, and there is no byte.
    std::size_t skipped = 0;

    [[nodiscard]] bool differs() const { return expected != used; }
};

/// Puts like under like, so that a missing or extra byte does not shift all that follows.
std::vector<AlignedByte> align(ByteView expected, ByteView used);
/// At most about `room` places: each difference with a few equal bytes around it.
std::vector<AlignedByte> abridged(const std::vector<AlignedByte>& places, std::size_t room);
/// "1 byte is missing at offset 0." It quotes no byte.
std::string describe(const std::vector<AlignedByte>& places);

} // namespace edhoc::report
