#pragma once

// The search for the known mistakes under which a session reads further.

#include "engine/analysis/attempt.h"

namespace edhoc::analysis {

enum class Depth {
    /// Single mistakes, in their common forms.
    Quick,
    /// Every form, and pairs.
    Full,
};

/// A mistake that was seen to work, and the attempt that failed for want of it.
struct Cure {
    Blunder blunder;
    std::size_t message = 0;
    Attempt before;
};

struct Inquiry {
    /// Under all the cures.
    Attempt result;
    std::vector<Cure> cures;

    [[nodiscard]] std::vector<Blunder> assumed() const;
    [[nodiscard]] const Attempt& asSpecified() const {
        return cures.empty() ? result : cures.front().before;
    }
};

Inquiry inquire(Evidence evidence, Depth depth);

/// Every mistake that this party can make in the session, in at most so many forms each.
std::vector<Blunder> suspectsIn(const Evidence& evidence, Role role, std::size_t maxForms);

/// Longer sessions are not tried with pairs of mistakes, so that padding cannot make a diagnosis
/// slow.
inline constexpr std::size_t maxBytesForPairs = 4096;

} // namespace edhoc::analysis
