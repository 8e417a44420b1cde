#pragma once

// The PSKs that an ID_CRED_PSK may mean, each with its two credentials. One tag covers all three,
// so its failure is somebody's fault only if all three are surely meant.

#include "engine/analysis/claimants.h"

namespace edhoc::analysis {

struct PskClaimant {
    /// Without a key where PRK_4e3m stands in for it.
    Psk psk;
    Claim claim = Claim::Guess;
};

struct PskClaimants {
    /// Weightiest first.
    std::vector<PskClaimant> all;
    /// Where none verifies and none is surely meant: what to give, as values and in words.
    std::vector<Value> wanted;
    std::string obstacle;

    /// The few of the greatest weight.
    [[nodiscard]] std::span<const PskClaimant> likeliest() const;
};

/// `known` has ID_CRED_PSK.
PskClaimants pskClaimantsOf(const Evidence& evidence, const Knowledge& known);

/// The ring's entry of a PSK on a line of its own that is given for the session, but is not the one
/// with which message_3 has verified.
std::optional<std::size_t> rivalOfPsk(const Evidence& evidence, const Knowledge& known);

} // namespace edhoc::analysis
