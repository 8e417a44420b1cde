#pragma once

#include "engine/base/bytes.h"

#include <bitset>

namespace edhoc::oscore {

/// The last 64 sequence numbers (RFC 8613, 7.4).
class ReplayWindow {
public:
    /// False for one that was seen before, or is too old to tell.
    bool admit(ByteView partialIv) {
        std::uint64_t number = 0;
        for (const std::uint8_t byte : partialIv)
            number = number << 8U | byte;
        if (number > highest_) {
            seen_ <<= number - highest_;
            highest_ = number;
        }
        const std::uint64_t age = highest_ - number;
        if (age >= seen_.size() || seen_[age])
            return false;
        seen_[age] = true;
        return true;
    }

private:
    std::uint64_t highest_ = 0;
    std::bitset<64> seen_;
};

} // namespace edhoc::oscore
