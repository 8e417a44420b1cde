#pragma once

#include "engine/lab/search/exploration.h"

namespace edhoc::search {

/// A set of keys that have leaked. Its low bits are a KeyMask. Above them, in the same order, stand
/// each device's key as Responder where that leaks apart, and each session's key. Then come the
/// PSKs.
using Leaks = std::uint32_t;

inline constexpr unsigned keyMaskBits = deviceCount + 2 * maxBound;

constexpr Leaks sessionKeyBeside(KeyMask ephemeral) {
    return Leaks{ephemeral} << keyMaskBits;
}

constexpr Leaks leakOfPsk(Device initiator, Device responder) {
    const std::size_t pair =
        deviceCount * static_cast<std::size_t>(initiator) + static_cast<std::size_t>(responder);
    return Leaks{1} << 2 * keyMaskBits << pair;
}
/// 0 for a key that no device has.
Leaks leakOfPsk(const Bytes& key, const Household& household);

/// The devices that have lost a long-term key. In method 4 only the session's own PSK counts.
unsigned devicesIn(Leaks leaks, const Node& session);

/// The least sets of leaks, any one of which gives the adversary something. Empty for never.
class Ways {
public:
    Ways() = default;
    explicit Ways(Leaks only) : sets_{only} {}

    [[nodiscard]] const std::vector<Leaks>& sets() const { return sets_; }
    [[nodiscard]] bool isFree() const { return sets_.size() == 1 && sets_.front() == 0; }
    [[nodiscard]] bool isMetBy(Leaks leaks) const {
        return std::ranges::any_of(sets_, [leaks](Leaks set) { return (set & ~leaks) == 0; });
    }
    /// Whether adding the other would change nothing.
    [[nodiscard]] bool covers(const Ways& other) const {
        return std::ranges::all_of(other.sets_, [this](Leaks set) { return isMetBy(set); });
    }

    // These return whether anything changed.
    bool add(Leaks set);
    bool add(const Ways& other);

    /// The ways to have both.
    [[nodiscard]] Ways with(const Ways& other) const;

private:
    std::vector<Leaks> sets_;
};

/// Which keys may leak, and when.
class Permissions {
public:
    Permissions(const Allowance& allowance, Method method);

    // Each is 0 for a key that never leaks.
    [[nodiscard]] Leaks longTermKey(Device device, Role role) const;
    [[nodiscard]] Leaks ephemeralKey(KeyMask key) const { return key & ever_; }
    [[nodiscard]] Leaks psk(Leaks leak) const { return leak & ever_; }
    [[nodiscard]] Leaks sessionKey(const Node& session) const;

    /// What can leak with these sessions as they are.
    [[nodiscard]] Leaks now(std::span<const Node* const> sessions) const;
    /// The same after the last move.
    [[nodiscard]] Leaks atEnd(std::span<const Node* const> sessions) const;

    /// One action for each key.
    [[nodiscard]] std::vector<Action> revealsOf(Leaks leaks,
                                                std::span<const Node* const> sessions) const;

private:
    /// Whether a device has two keys, and they may not leak alike.
    bool apart_;
    Leaks ever_ = 0, early_ = 0;
    /// The roles in which a completed session lets a long-term key leak.
    std::vector<Role> lateRoles_;
    bool sessionKeys_;
};

} // namespace edhoc::search
