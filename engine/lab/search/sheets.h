#pragma once

// What the adversary has, for all sets of leaks at once. Values count as the same where their bytes
// are, so nothing here knows which protocol it is about.

#include "engine/lab/judge/deduction.h"
#include "engine/lab/search/leaks.h"

namespace edhoc::search {

/// One session's values, or those behind a message that the adversary would like to send.
struct Sheet {
    /// Bytes, by a number that is the same wherever they turn up.
    struct Term {
        std::uint32_t bytes = 0;
        Deduction::Fact fact = 0;

        auto operator<=>(const Term&) const = default;
    };

    std::uint32_t id = 0;
    const Deduction* deduction = nullptr;
    /// Its opaque values, in order.
    std::vector<Term> terms;
    /// For each fact, from this sheet alone.
    std::vector<Ways> ways;
    /// The honest sessions' keys that are X and Y here; 0 for the adversary's own.
    KeyMask x = 0, y = 0;
    bool identityInClear = false;
};

class Sheets {
public:
    Sheets(Catalogue& catalogue, const Permissions& permissions);

    const Sheet& ofSession(NodeId node);
    /// `known` has the message. Its receiver has sent or received all the earlier ones.
    /// `seenKey` is an ephemeral public key in it that was on the wire.
    const Sheet& ofForgery(const Knowledge& known, MessageKind kind, std::optional<Value> seenKey);

    /// Whether `giver` has a value of `taker` by leaks that would not give it there.
    bool helps(const Sheet& giver, const Sheet& taker);

    /// The ways of each sheet, once every value that two share has passed between them.
    [[nodiscard]] static std::vector<std::vector<Ways>>
    pooled(std::span<const Sheet* const> sheets);
    /// The ways of `taker`, given those of the others, which it does not change.
    [[nodiscard]] static std::vector<Ways>
    lent(const Sheet& taker, std::span<const Sheet* const> givers,
         std::span<const std::vector<Ways>* const> theirWays);

private:
    Sheet& begin(const Knowledge& known, const Deduction& deduction,
                 std::optional<MessageKind> unsent);
    void addPrivateKeys(Sheet& sheet, const Knowledge& known, Role role) const;

    Catalogue& catalogue_;
    const Permissions& permissions_;
    std::shared_ptr<const Schedule> schedule_;
    Deduction ofInitiator_, ofResponder_, ofNobody_;
    /// The adversary's X and Y.
    std::map<Role, HeldKey> ownKeys_;
    std::map<Bytes, std::uint32_t> terms_;
    std::deque<Sheet> sheets_;
    std::vector<const Sheet*> byNode_;
    std::unordered_map<std::uint64_t, bool> help_;
};

} // namespace edhoc::search
