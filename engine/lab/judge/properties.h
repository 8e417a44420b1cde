#pragma once

#include "engine/lab/play/settings.h"
#include "engine/protocol/party.h"
#include "engine/trace/verdict.h"

#include <bitset>

namespace edhoc {

using DeviceSet = std::bitset<deviceCount>;

/// What the adversary has of one session.
struct Exposure {
    bool sessionKey = false;
    /// It has read the party's own ID_CRED_x, and perhaps without having to decrypt.
    bool identity = false;
    bool identityInClear = false;
    bool xRevealed = false;
    bool yRevealed = false;
    /// X is the adversary's own key.
    bool ownMessage1 = false;
    /// What shows who the party is, where that is not ID_CRED_x itself.
    std::optional<Value> betrayer = {};
    /// This very session's key has leaked.
    bool keyRevealed = false;
};

Exposure exposureOf(const Knowledge& adversary, Role role);

/// What the properties look at in one session.
struct Run {
    const Party* party = nullptr;
    Device device = Device::Phone;
    std::optional<Device> intended, peer;
    /// The long-term keys revealed before it completed, or at all if it has not. Its own PSK
    /// counts as that of both holders.
    DeviceSet revealedBefore;
    Exposure exposure;

    [[nodiscard]] Role role() const { return party->role(); }
    [[nodiscard]] bool completed() const { return party->state() == State::Completed; }
    /// Null when the party does not have it.
    [[nodiscard]] const Bytes* find(Value value) const;
    /// The device that it takes to be in the role.
    [[nodiscard]] std::optional<Device> identityOf(Role role) const;
};

std::optional<Device> peerOf(const Party& party);

/// The reveals that took place and that the property allows for.
struct Excuses {
    bool ownLongTermKey = false;
    bool peerLongTermKey = false;
    bool ephemeralKey = false;
    bool ownMessage1 = false;
    /// The run whose session key leaked: this one, or its partner.
    std::optional<std::size_t> sessionKeyOf = {};

    bool operator==(const Excuses&) const = default;
};

struct Judgement {
    Outcome outcome = Outcome::Holds;
    /// The run that fares worst; empty when the property speaks of none.
    std::optional<std::size_t> run;
    /// The run that it was compared with.
    std::optional<std::size_t> other;
    Excuses excuses;
};

/// Whether the property makes a claim about the run.
bool speaksOf(Property property, const Run& run);

/// For one of the runs, should its claim be false.
Excuses excusesFor(Property property, const Run& run, std::span<const Run> runs);

Judgement judge(Property property, std::span<const Run> runs, const Settings& settings);

/// The values that a parameter set has beside the roles and identities: the identifiers, the
/// suites, G_XY, and each secret that feeds the session key. S_P lacks those of the Initiator's
/// long-term key.
std::vector<Value> valuesIn(ParameterSet set, const Parameters& parameters);

/// On which the Initiator gets injective agreement. In method 4 it completes on message_4.
constexpr ParameterSet initiatorsSet(Method method) {
    return method == Method::Psk ? ParameterSet::SF : ParameterSet::SP;
}

/// The suite that a completed Initiator ought to have: its favourite among the Responder's.
SuiteId bestCommonSuite(const Settings& settings);

} // namespace edhoc
