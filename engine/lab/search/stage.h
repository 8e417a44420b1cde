#pragma once

#include "engine/lab/search/sheets.h"

namespace edhoc::search {

/// The state of each honest session, in the order of creation.
struct Lineup {
    std::array<NodeId, maxBound> nodes{};
    std::uint32_t count = 0;

    auto operator<=>(const Lineup&) const = default;
};

/// What the adversary has used up on its way to a lineup. Less is always better for it: what has
/// not leaked yet still can, and each leak only adds excuses.
struct Spent {
    Leaks leaks = 0;
    /// For each completed session, deviceCount bits: its own and its peer's device, if they had
    /// lost a key by then.
    std::uint16_t lostBefore = 0;
    /// The one edit of a trace.
    bool edit = false;

    [[nodiscard]] bool isWithin(const Spent& other) const {
        return (leaks & ~other.leaks) == 0 && (lostBefore & ~other.lostBefore) == 0 &&
               (!edit || other.edit);
    }
    /// The session has just got to this state.
    void note(std::size_t index, const Node& session);

    auto operator<=>(const Spent&) const = default;
};

/// Whether sessions are always looked at together, or only where that can change anything.
enum class Pooling { WhereItHelps, Always };

/// A lineup, with all that the adversary can have of it.
class Stage {
public:
    Stage(const Lineup& lineup, Catalogue& catalogue, Sheets& sheets,
          Pooling pooling = Pooling::WhereItHelps);
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;
    ~Stage() = default;

    [[nodiscard]] const Lineup& lineup() const { return lineup_; }
    [[nodiscard]] std::span<const Node* const> sessions() const {
        return std::span(nodes_).first(lineup_.count);
    }

    /// The ways to a session's key, for Pfs, or else to its party's identity.
    [[nodiscard]] const Ways& waysToSecret(std::size_t session, Property property) const;
    /// The ways to a forgery's message. The result lasts until the next call.
    const Ways& waysTo(const Sheet& forgery, MessageKind kind);

    /// The sessions as the properties see them.
    [[nodiscard]] std::array<Run, maxBound> runs(const Spent& spent) const;

private:
    Lineup lineup_;
    Sheets& sheets_;
    Value sessionKey_;
    std::array<const Node*, maxBound> nodes_{};
    std::array<const Sheet*, maxBound> own_{};
    std::array<const std::vector<Ways>*, maxBound> ways_{};
    bool isPooled_;
    std::vector<std::vector<Ways>> pooled_;
    Ways lent_;
};

} // namespace edhoc::search
