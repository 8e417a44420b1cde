#pragma once

// Each frame, labelled line and key of the input ends as used, or as unused with a reason.

#include "engine/findings/finding.h"

namespace edhoc::capture {

enum class ItemKind { Frame, Line, PrivateKey, Credential, Value };

constexpr auto namesOf(ItemKind /*tag*/) {
    using enum ItemKind;
    return std::to_array<Named<ItemKind>>({{Frame, "frame"},
                                           {Line, "line"},
                                           {PrivateKey, "private-key"},
                                           {Credential, "credential"},
                                           {Value, "value"}});
}

/// One thing in the input, or several that share their fate. It quotes no secret.
struct Item {
    ItemKind kind = ItemKind::Frame;
    /// Empty for the capture or log itself, and for a pasted text.
    std::string file = {};
    /// The numbers of the frames or lines; of many, only the first few.
    std::vector<std::uint64_t> numbers = {};
    /// How many there are.
    std::uint64_t count = 1;
    /// "X", "the credential of Lock", "message_3"; may be empty for frames.
    std::string name = {};
    bool used = false;
    /// Why it was not used, or what it served as: "its public key is in no session".
    std::string reason = {};

    /// "lock.keys, line 3" or "frames 4, 9 and 12 more"; empty when nothing says where it is.
    [[nodiscard]] std::string where() const;
};

/// Gathers what is set aside by reason, so that it does not grow with the input.
class Discards {
public:
    explicit Discards(ItemKind kind) : kind_(kind) {}

    /// `reason` must come from a small set.
    void add(std::uint64_t number, std::string_view reason);
    [[nodiscard]] const std::vector<Item>& items() const { return items_; }

private:
    ItemKind kind_;
    std::vector<Item> items_;
};

} // namespace edhoc::capture
