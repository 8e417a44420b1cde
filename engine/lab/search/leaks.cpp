#include "engine/lab/search/leaks.h"

namespace edhoc::search {
namespace {

Leaks bitOf(Device device, Role role, bool apart) {
    return Leaks{keyOf(device)} << (apart && role == Role::Responder ? keyMaskBits : 0);
}

constexpr Leaks everyDevice = (1U << deviceCount) - 1;
constexpr Leaks everyPsk = ((1U << deviceCount * deviceCount) - 1) << 2 * keyMaskBits;

} // namespace

Leaks leakOfPsk(const Bytes& key, const Household& household) {
    for (const Device initiator : allOf<Device>())
        for (const Device responder : allOf<Device>())
            if (const Psk* psk = household.psk(initiator, responder);
                psk != nullptr && psk->key == key)
                return leakOfPsk(initiator, responder);
    return 0;
}

unsigned devicesIn(Leaks leaks, const Node& session) {
    if ((leaks & session.psk) != 0)
        return keyOf(session.device) | keyOf(session.peer.value_or(session.device));
    return (leaks | leaks >> keyMaskBits) & everyDevice;
}

bool Ways::add(Leaks set) {
    if (isMetBy(set))
        return false;
    std::erase_if(sets_, [set](Leaks other) { return (set & ~other) == 0; });
    sets_.push_back(set);
    return true;
}

bool Ways::add(const Ways& other) {
    bool changed = false;
    for (const Leaks set : other.sets_)
        changed = add(set) || changed;
    return changed;
}

Ways Ways::with(const Ways& other) const {
    Ways both;
    for (const Leaks own : sets_)
        for (const Leaks theirs : other.sets_)
            both.add(own | theirs);
    return both;
}

Permissions::Permissions(const Allowance& allowance, Method method)
    : apart_(signs(method, Role::Initiator) != signs(method, Role::Responder) &&
             timingOf(allowance, RevealedKey::SK_I) != timingOf(allowance, RevealedKey::SK_R)),
      sessionKeys_(allowance.contains(RevealedKey::SessionKey)) {
    const auto permit = [this](Leaks keys, std::optional<Timing> timing) {
        ever_ |= timing ? keys : 0;
        early_ |= timing == Timing::Early ? keys : 0;
    };
    permit(everyPsk, timingOf(allowance, RevealedKey::Psk));
    for (const Role role : allOf<Role>()) {
        const bool isInitiator = role == Role::Initiator;
        const auto longTerm =
            timingOf(allowance, isInitiator ? RevealedKey::SK_I : RevealedKey::SK_R);
        for (const Device device : allOf<Device>())
            permit(bitOf(device, role, apart_), longTerm);
        if (longTerm == Timing::Late)
            lateRoles_.push_back(role);
        for (std::size_t ordinal = 0; ordinal < maxBound; ++ordinal)
            permit(keyOf(role, ordinal),
                   timingOf(allowance, isInitiator ? RevealedKey::X : RevealedKey::Y));
    }
}

Leaks Permissions::longTermKey(Device device, Role role) const {
    return bitOf(device, role, apart_) & ever_;
}

Leaks Permissions::sessionKey(const Node& session) const {
    return sessionKeys_ && session.party->state() == State::Completed
               ? sessionKeyBeside(session.ephemeral)
               : 0;
}

Leaks Permissions::now(std::span<const Node* const> sessions) const {
    constexpr Leaks ofDevices = everyDevice | everyDevice << keyMaskBits | everyPsk;
    Leaks leaks = early_ & ofDevices;
    for (const Node* session : sessions) {
        leaks |= (early_ & session->ephemeral) | sessionKey(*session);
        if (session->party->state() != State::Completed)
            continue;
        leaks |= ephemeralKey(session->ephemeral) | psk(session->psk);
        for (const Role role : lateRoles_)
            leaks |= longTermKey(
                role == session->party->role() ? session->device : session->peer.value(), role);
    }
    return leaks;
}

Leaks Permissions::atEnd(std::span<const Node* const> sessions) const {
    Leaks leaks = now(sessions) | psk(everyPsk);
    for (const Role role : lateRoles_)
        for (const Device device : {Device::Phone, Device::Lock, Device::Camera})
            leaks |= longTermKey(device, role);
    return leaks;
}

std::vector<Action> Permissions::revealsOf(Leaks leaks,
                                           std::span<const Node* const> sessions) const {
    using enum Action::Kind;
    std::vector<Action> actions;
    for (const Device device : allOf<Device>())
        for (const Role role : apart_ ? allOf<Role>() : std::vector{Role::Initiator})
            if ((leaks & bitOf(device, role, apart_)) != 0)
                actions.push_back({.kind = RevealDevice,
                                   .detail = static_cast<std::uint8_t>(device),
                                   .what = !apart_                   ? Secret::PrivateKeys
                                           : role == Role::Initiator ? Secret::InitiatorKey
                                                                     : Secret::ResponderKey});
    for (const Device initiator : allOf<Device>())
        for (const Device responder : allOf<Device>())
            if ((leaks & leakOfPsk(initiator, responder)) != 0)
                actions.push_back({.kind = RevealDevice,
                                   .host = static_cast<std::uint8_t>(responder),
                                   .detail = static_cast<std::uint8_t>(initiator),
                                   .what = Secret::Psk});
    for (std::size_t i = 0; i < sessions.size(); ++i) {
        if ((leaks & sessions[i]->ephemeral) != 0)
            actions.push_back({.kind = RevealEphemeral, .session = static_cast<std::uint8_t>(i)});
        if ((leaks & sessionKeyBeside(sessions[i]->ephemeral)) != 0)
            actions.push_back({.kind = RevealSessionKey, .session = static_cast<std::uint8_t>(i)});
    }
    return actions;
}

} // namespace edhoc::search
