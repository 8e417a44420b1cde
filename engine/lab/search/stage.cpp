#include "engine/lab/search/stage.h"

namespace edhoc::search {

void Spent::note(std::size_t index, const Node& session) {
    if (session.party->state() == State::Completed)
        lostBefore |= static_cast<std::uint16_t>(
            (devicesIn(leaks, session) & (keyOf(session.device) | keyOf(session.peer.value())))
            << (deviceCount * index));
}

// A key can matter to a session in which it has no part: an edited protocol may give two sessions
// the same secret, and the adversary may get it in either. So a sheet stands alone only if no other
// has one of its values by other leaks. Then pooling would change nothing in its first round, and
// so in none.
Stage::Stage(const Lineup& lineup, Catalogue& catalogue, Sheets& sheets, Pooling pooling)
    : lineup_(lineup), sheets_(sheets), sessionKey_(catalogue.settings().protocol().sessionKey()),
      isPooled_(pooling == Pooling::Always) {
    for (std::size_t i = 0; i < lineup.count; ++i) {
        nodes_.at(i) = &catalogue[lineup.nodes.at(i)];
        own_.at(i) = &sheets.ofSession(lineup.nodes.at(i));
        ways_.at(i) = &own_.at(i)->ways;
        for (std::size_t j = 0; j < i; ++j)
            isPooled_ = isPooled_ || sheets.helps(*own_.at(i), *own_.at(j)) ||
                        sheets.helps(*own_.at(j), *own_.at(i));
    }
    if (!isPooled_)
        return;
    pooled_ = Sheets::pooled(std::span(own_).first(lineup.count));
    for (std::size_t i = 0; i < lineup.count; ++i)
        ways_.at(i) = &pooled_[i];
}

const Ways& Stage::waysToSecret(std::size_t session, Property property) const {
    return ways_.at(session)->at(property == Property::Pfs ? Deduction::has(sessionKey_)
                                                           : Deduction::identifies);
}

const Ways& Stage::waysTo(const Sheet& forgery, MessageKind kind) {
    const Deduction::Fact message = Deduction::has(valuesOf(kind).message);
    const auto givers = std::span(own_).first(lineup_.count);
    if (forgery.ways[message].isFree() ||
        (!isPooled_ && std::ranges::none_of(givers, [&](const Sheet* giver) {
            return sheets_.helps(*giver, forgery);
        })))
        return forgery.ways[message];
    return lent_ = Sheets::lent(forgery, givers, std::span(ways_).first(lineup_.count))[message];
}

std::array<Run, maxBound> Stage::runs(const Spent& spent) const {
    std::array<Run, maxBound> all;
    for (std::size_t i = 0; i < lineup_.count; ++i) {
        const Node& session = *nodes_.at(i);
        const Sheet& sheet = *own_.at(i);
        const bool completed = session.party->state() == State::Completed;
        all.at(i) = {
            session.party.get(),
            session.device,
            session.intended,
            session.peer,
            DeviceSet(completed ? unsigned{spent.lostBefore} >> (deviceCount * i)
                                : devicesIn(spent.leaks, session)),
            {.sessionKey = waysToSecret(i, Property::Pfs).isMetBy(spent.leaks),
             .identity = waysToSecret(i, Property::IdentityProtectionI).isMetBy(spent.leaks),
             .identityInClear = sheet.identityInClear,
             .xRevealed = (spent.leaks & sheet.x) != 0,
             .yRevealed = (spent.leaks & sheet.y) != 0,
             .ownMessage1 = sheet.x == 0,
             .keyRevealed = (spent.leaks & sessionKeyBeside(session.ephemeral)) != 0}};
    }
    return all;
}

} // namespace edhoc::search
