// The reductions that keep the search small. None loses a violation, and none looks at what the
// protocol's formulas are; tst_reductions holds them against a search that has none.
//
// - A rejected message leaves the adversary no better off than one that it never sent: the session
//   ends, and the error names only the check that failed.
// - No honest party notices a leak, and a later one excuses no more than an earlier one. So a key
//   leaks either right before a message that needs it, or at the end, and only least sets do.
// - Of two ways to the same lineup, one that has spent no less than the other is dropped (Spent).
// - Responders that can be opened from the start are opened first, and in a fixed order (mayOpen).
// - Devices are alike, and Initiators start first (allStarts).
// - Sessions are looked at together only where that gives more (Stage).

#include "engine/lab/search/repertoire.h"

#include <bit>

namespace edhoc::search {
namespace {

struct Visit {
    Lineup lineup;
    Spent spent;
    std::uint32_t parent = 0;
    /// The last move, and who got it.
    Offer offer = {};
    std::uint8_t session = 0;
};

struct HashOfLineup {
    std::size_t operator()(const Lineup& lineup) const {
        const auto bytes = std::bit_cast<std::array<char, sizeof(Lineup)>>(lineup);
        return std::hash<std::string_view>()({bytes.data(), bytes.size()});
    }
};

/// The visits after as many moves, by lineup.
struct Layer {
    std::unordered_map<Lineup, std::size_t, HashOfLineup> index;
    std::vector<std::vector<std::uint32_t>> groups;
};

bool isAboutSecrets(Property property) {
    return property == Property::Pfs || property == Property::IdentityProtectionI ||
           property == Property::IdentityProtectionR;
}

class Explorer {
public:
    Explorer(Repertoire& repertoire, const std::vector<Start>& starts, std::size_t sessions)
        : repertoire_(repertoire), catalogue_(repertoire.catalogue()), bound_(sessions) {
        Lineup first;
        for (const Start& start : starts) {
            first.nodes.at(first.count) =
                catalogue_.initiator(start.device, start.intended, first.count);
            ++first.count;
        }
        enqueue({first, {}});
        Stage stage(first, catalogue_, repertoire_.sheets());
        if (first.count < bound_)
            repertoire_.offerTo(
                repertoire_.newResponder(stage, Device::Lock), stage,
                [this](const Offer& offer, const Ways& ways, const Ways& /*unless*/) {
                    if (ways.isFree())
                        openings_.push_back(offer.text);
                });
    }

    Exploration run(const std::stop_token& stop, std::atomic<std::size_t>& stateCounter) {
        while (!next_.groups.empty()) {
            for (const std::vector<std::uint32_t>& group : std::exchange(next_, {}).groups) {
                if (stop.stop_requested())
                    return std::move(result_);
                Stage stage(visits_[group.front()].lineup, catalogue_, repertoire_.sheets());
                for (const std::uint32_t visit : group)
                    judgeAt(visit, stage);
                expand(group, stage);
                result_.states += group.size();
                stateCounter.fetch_add(group.size(), std::memory_order_relaxed);
            }
            std::erase_if(
                open_, [this](Property property) { return result_.violations.contains(property); });
        }
        return std::move(result_);
    }

private:
    void enqueue(const Visit& visit) {
        const auto [entry, isNew] = next_.index.try_emplace(visit.lineup, next_.groups.size());
        std::vector<std::uint32_t>& group =
            isNew ? next_.groups.emplace_back() : next_.groups[entry->second];
        if (std::ranges::any_of(group, [&](std::uint32_t other) {
                return visits_[other].spent.isWithin(visit.spent);
            }))
            return;
        std::erase_if(
            group, [&](std::uint32_t other) { return visit.spent.isWithin(visits_[other].spent); });
        group.push_back(static_cast<std::uint32_t>(visits_.size()));
        visits_.push_back(visit);
    }

    void judgeAt(std::uint32_t visit, const Stage& stage) {
        const Spent& spent = visits_[visit].spent;
        const std::array<Run, maxBound> all = stage.runs(spent);
        const std::span<const Run> runs = std::span(all).first(stage.lineup().count);
        for (const Property property : open_) {
            if (!isAboutSecrets(property)) {
                if (judge(property, runs, catalogue_.settings()).outcome == Outcome::Violated)
                    record(property, visit, 0, stage);
                continue;
            }
            for (std::size_t session = 0; session < runs.size(); ++session)
                if (speaksOf(property, runs[session]) &&
                    excusesFor(property, runs[session], runs) == Excuses())
                    seekSecret(property, session, visit, stage);
        }
    }

    void seekSecret(Property property, std::size_t session, std::uint32_t visit,
                    const Stage& stage) {
        const Leaks possible = repertoire_.permissions().atEnd(stage.sessions());
        for (const Leaks needed : stage.waysToSecret(session, property).sets()) {
            if ((needed & ~possible) != 0)
                continue;
            Spent spent = visits_[visit].spent;
            spent.leaks |= needed;
            const std::array<Run, maxBound> runs = stage.runs(spent);
            if (excusesFor(property, runs.at(session),
                           std::span(runs).first(stage.lineup().count)) == Excuses())
                record(property, visit, needed & ~visits_[visit].spent.leaks, stage);
        }
    }

    /// Of the ways with as many messages, it keeps the plainest: with few leaks and edits, and with
    /// no device as its own peer.
    void record(Property property, std::uint32_t visit, Leaks last, const Stage& stage) {
        const Spent& spent = visits_[visit].spent;
        const bool reflects = std::ranges::any_of(
            stage.sessions(), [](const Node* session) { return session->peer == session->device; });
        const int price =
            std::popcount(spent.leaks | last) + (spent.edit ? 1 : 0) + (reflects ? 2 : 0);
        if (const auto [entry, isNew] = prices_.try_emplace(property, price);
            !isNew && entry->second <= price)
            return;
        prices_[property] = price;
        const Permissions& permissions = repertoire_.permissions();
        std::vector<Action> path = permissions.revealsOf(last, stage.sessions());
        for (std::uint32_t at = visit; at != 0; at = visits_[at].parent) {
            const Visit& step = visits_[at];
            std::vector<Action> actions = permissions.revealsOf(
                step.spent.leaks & ~visits_[step.parent].spent.leaks, stage.sessions());
            actions.push_back(repertoire_.actionOf(step.offer, step.session,
                                                   stage.sessions()[step.session]->device));
            path.insert(path.begin(), actions.begin(), actions.end());
        }
        result_.violations[property] = std::move(path);
    }

    /// Opening a Responder sooner takes nothing from the adversary, and Responders differ only in
    /// their fresh keys. So those whose message_1 it has from the start come before all others, by
    /// host and message; and without an Initiator, the first host may as well be Lock.
    bool mayOpen(const Stage& stage, Device host, TextId text) {
        const auto rankOf = [this](Device device, TextId message) {
            const auto place =
                static_cast<std::size_t>(std::ranges::find(openings_, message) - openings_.begin());
            return std::tuple(place == openings_.size(), device != Device::Lock, device, place);
        };
        if (stage.sessions().empty())
            return host == Device::Lock;
        const Node& last = *stage.sessions().back();
        if (last.party->role() == Role::Initiator || !contains(openings_, text))
            return true;
        return rankOf(last.device, openingOf(stage.lineup().nodes.at(stage.lineup().count - 1))) <=
               rankOf(host, text);
    }

    TextId openingOf(NodeId responder) {
        const auto [entry, isNew] = openedBy_.try_emplace(responder);
        if (isNew)
            entry->second =
                catalogue_.intern(catalogue_[responder].party->knowledge()->at(Value::message_1));
        return entry->second;
    }

    void expand(const std::vector<std::uint32_t>& group, Stage& stage) {
        const Lineup& lineup = stage.lineup();
        for (std::size_t session = 0; session < lineup.count; ++session)
            if (stage.sessions()[session]->party->state() == State::Waiting)
                address(lineup.nodes.at(session), session, group, stage);
        if (lineup.count < bound_)
            for (const Device host : {Device::Lock, Device::Phone, Device::Camera})
                address(repertoire_.newResponder(stage, host), lineup.count, group, stage);
    }

    void address(NodeId receiver, std::size_t session, const std::vector<std::uint32_t>& group,
                 Stage& stage) {
        const Leaks possible = repertoire_.permissions().now(stage.sessions());
        const bool opens = session == stage.lineup().count;
        repertoire_.offerTo(
            receiver, stage, [&](const Offer& offer, const Ways& ways, const Ways& unless) {
                if (!ways.isMetBy(possible) ||
                    (opens && !mayOpen(stage, catalogue_[receiver].device, offer.text)))
                    return;
                const std::optional<NodeId> after = catalogue_.deliver(receiver, offer.text);
                if (!after)
                    return;
                Visit next{stage.lineup(), {}, 0, offer, static_cast<std::uint8_t>(session)};
                next.lineup.nodes.at(session) = *after;
                next.lineup.count += opens ? 1 : 0;
                for (const std::uint32_t parent : group)
                    for (const Leaks needed : ways.sets()) {
                        next.parent = parent;
                        next.spent = visits_[parent].spent;
                        next.spent.leaks |= needed;
                        if ((needed & ~possible) != 0 || unless.isMetBy(next.spent.leaks) ||
                            (offer.usesTheEdit() && std::exchange(next.spent.edit, true)))
                            continue;
                        next.spent.note(session, catalogue_[*after]);
                        enqueue(next);
                    }
            });
    }

    Repertoire& repertoire_;
    Catalogue& catalogue_;
    std::size_t bound_;
    /// Each message_1 that the adversary has before any move.
    std::vector<TextId> openings_;
    std::unordered_map<NodeId, TextId> openedBy_;
    std::vector<Property> open_ = searchedProperties();
    std::map<Property, int> prices_;
    std::deque<Visit> visits_;
    Layer next_;
    Exploration result_;
};

} // namespace

Allowance Bounds::allowanceIn(Method method) const {
    return fittedTo(method, mayReveal.value_or(usualAllowance(earlyEphemerals, method)));
}

Exploration explore(Repertoire& repertoire, const std::vector<Start>& starts, std::size_t sessions,
                    const std::stop_token& stop, std::atomic<std::size_t>& stateCounter) {
    return Explorer(repertoire, starts, sessions).run(stop, stateCounter);
}

Exploration explore(Catalogue& catalogue, const std::vector<Start>& starts, const Bounds& bounds,
                    const std::stop_token& stop, std::atomic<std::size_t>& stateCounter) {
    Repertoire repertoire(catalogue, bounds);
    return explore(repertoire, starts, bounds.sessions, stop, stateCounter);
}

std::vector<std::vector<Start>> allStarts(std::size_t sessions) {
    std::vector<Start> calls;
    for (const Device device : allOf<Device>())
        for (const Device intended : allOf<Device>())
            if (device != intended)
                calls.push_back({device, intended});
    // Later calls come in a fixed order, since their order among themselves makes no difference.
    std::vector<std::vector<Start>> all{{calls.front()}};
    for (std::size_t i = 0; i < all.size(); ++i) {
        const std::vector<Start> shorter = all[i];
        for (auto call = std::ranges::find(calls, shorter.back());
             shorter.size() < sessions && call != calls.end(); ++call) {
            all.push_back(shorter);
            all.back().push_back(*call);
        }
    }
    all.insert(all.begin() + 1, std::vector<Start>());
    return all;
}

std::vector<Property> searchedProperties() {
    std::vector<Property> properties = allOf<Property>();
    std::erase(properties, Property::NoDowngrade);
    return properties;
}

} // namespace edhoc::search
