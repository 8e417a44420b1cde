#pragma once

// The credentials that an ID_CRED_x may mean. A kid need not be unique (RFC 9528, 3.5.3), so a
// proof that fails is somebody's fault only with one that is surely meant.

#include "engine/analysis/attempt.h"

namespace edhoc::analysis {

/// In order of weight.
enum class Claim {
    /// It has no reference, or seems to be another party's or session's. Only its success counts.
    Guess,
    /// The reference fits it.
    Referred,
    /// That, and it was given with this session's keys.
    Own,
    /// It came in the message.
    Enclosed,
};

struct Claimant {
    /// Lives as long as the ring and the Claimants.
    const Credential* credential = nullptr;
    Claim claim = Claim::Guess;
    std::optional<std::size_t> listed = {};
};

struct Claimants {
    /// Weightiest first.
    std::vector<Claimant> all;
    std::vector<std::unique_ptr<Credential>> enclosed;
    /// Why what came in the message cannot be read.
    std::string unreadable;
    /// A CCS was sent as a byte string, bare or under kccs.
    bool areWrapped = false;
    /// None has the reference, and those tried have no kid.
    bool areNameless = false;
    /// More share the reference than are tried.
    bool cut = false;

    /// The few of the greatest weight.
    [[nodiscard]] std::span<const Claimant> likeliest() const;
    /// Goes on from "it takes CRED_R", where none has verified.
    [[nodiscard]] std::string whyNone(const std::string& idCredName) const;
};

inline constexpr std::size_t maxClaimants = 256;

/// `known` has the role's ID_CRED_x.
Claimants claimantsOf(const Evidence& evidence, const Knowledge& known, Role role);

} // namespace edhoc::analysis
