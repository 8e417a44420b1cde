#include "engine/lab/search/sheets.h"

#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/ephemeral.h"

namespace edhoc::search {
namespace {

/// Calls `meet` with the two facts of each value that both have.
template <typename Meet>
void forShared(const Sheet& one, const Sheet& other, const Meet& meet) {
    auto first = other.terms.begin();
    for (const Sheet::Term& term : one.terms) {
        while (first != other.terms.end() && first->bytes < term.bytes)
            ++first;
        for (auto same = first; same != other.terms.end() && same->bytes == term.bytes; ++same)
            meet(term.fact, same->fact);
    }
}

bool apply(const Deduction::Clause& clause, std::vector<Ways>& ways) {
    Ways& conclusion = ways[clause.conclusion];
    if (conclusion.isFree() ||
        std::ranges::any_of(clause.premises, [&](auto fact) { return ways[fact].sets().empty(); }))
        return false;
    Ways all(0);
    for (const Deduction::Fact fact : clause.premises)
        if (!ways[fact].isFree())
            all = all.with(ways[fact]);
    return conclusion.add(all);
}

void saturate(const Sheet& sheet, std::vector<Ways>& ways) {
    for (bool progress = true; std::exchange(progress, false);) {
        for (const Deduction::Clause& clause : sheet.deduction->clauses())
            progress = apply(clause, ways) || progress;
        forShared(sheet, sheet, [&](auto from, auto to) {
            progress = (from != to && ways[to].add(ways[from])) || progress;
        });
    }
}

bool hand(const Sheet& giver, const std::vector<Ways>& given, const Sheet& taker,
          std::vector<Ways>& taken) {
    bool changed = false;
    forShared(giver, taker,
              [&](auto from, auto to) { changed = taken[to].add(given[from]) || changed; });
    return changed;
}

} // namespace

Sheets::Sheets(Catalogue& catalogue, const Permissions& permissions)
    : catalogue_(catalogue), permissions_(permissions),
      schedule_(Schedule::of(catalogue.settings().parameters())),
      ofInitiator_(*schedule_, Role::Initiator), ofResponder_(*schedule_, Role::Responder),
      ofNobody_(*schedule_, std::nullopt) {
    for (const Role role : allOf<Role>())
        ownKeys_[role] =
            catalogue.adversaryWith(0).ownEphemeralKey(role, schedule_->parameters().suite());
}

void Sheets::addPrivateKeys(Sheet& sheet, const Knowledge& known, Role role) const {
    const RoleValues& own = valuesOf(role);
    const auto give = [&](Value key, std::optional<Leaks> leak) {
        if (leak != Leaks{0})
            sheet.ways[Deduction::has(key)].add(leak.value_or(0));
    };
    if (known.has(own.ephemeralPublicKey)) {
        KeyMask& whose = role == Role::Initiator ? sheet.x : sheet.y;
        for (const auto& [mask, key] : catalogue_.ephemeralKeys())
            if (isEphemeralKeyOf(known, role, key))
                whose = mask;
        // A ciphertext that was made for another G_X is nobody's.
        if (whose != 0)
            give(own.ephemeralKey, permissions_.ephemeralKey(whose));
        else if (isEphemeralKeyOf(known, role, ownKeys_.at(role)))
            give(own.ephemeralKey, std::nullopt);
    }
    if (role == Role::Initiator && known.has(Value::PSK)) {
        const Leaks leak = leakOfPsk(known.at(Value::PSK), *catalogue_.household());
        give(Value::PSK, leak != 0 ? std::optional(permissions_.psk(leak)) : std::nullopt);
    }
    for (const Device device : known.has(own.publicKey) ? allOf<Device>() : std::vector<Device>()) {
        const Identity& identity =
            catalogue_.household()->identity(device, role, known.parameters().suiteId);
        const bool isStandIn =
            known.has(own.privateKey) && known.at(own.privateKey) != identity.privateKey;
        if (identity.credential.key.x == known.at(own.publicKey))
            give(own.privateKey,
                 isStandIn ? std::nullopt : std::optional(permissions_.longTermKey(device, role)));
    }
}

Sheet& Sheets::begin(const Knowledge& known, const Deduction& deduction,
                     std::optional<MessageKind> unsent) {
    Sheet& sheet = sheets_.emplace_back();
    sheet.id = static_cast<std::uint32_t>(sheets_.size());
    sheet.deduction = &deduction;
    sheet.ways.resize(deduction.factCount());
    for (const Value value : known.order()) {
        if (isGuessable(value))
            sheet.ways[Deduction::has(value)].add(0);
        if (schedule_->compiled().opaque.contains(value))
            sheet.terms.push_back({terms_.try_emplace(known.at(value), terms_.size()).first->second,
                                   Deduction::has(value)});
    }
    std::ranges::sort(sheet.terms);
    for (const MessageKind kind : definition::handshakeMessages)
        if (kind != unsent && known.has(valuesOf(kind).message))
            sheet.ways[deduction.reads(valuesOf(kind).message)].add(0);
    for (const Role role : allOf<Role>())
        addPrivateKeys(sheet, known, role);
    return sheet;
}

const Sheet& Sheets::ofSession(NodeId node) {
    if (node < byNode_.size() && byNode_[node] != nullptr)
        return *byNode_[node];
    const Party& party = *catalogue_[node].party;
    const Knowledge& known = *party.knowledge();
    Sheet& sheet =
        begin(known, party.role() == Role::Initiator ? ofInitiator_ : ofResponder_, std::nullopt);
    if (const Leaks key = permissions_.sessionKey(catalogue_[node]); key != 0)
        sheet.ways[Deduction::has(schedule_->definition().sessionKey())].add(key);
    for (const auto& [kind, plan] : schedule_->compiled().plans)
        sheet.identityInClear =
            sheet.identityInClear ||
            (known.has(valuesOf(kind).message) && plan.showsInClear(valuesOf(party.role()).idCred));
    saturate(sheet, sheet.ways);
    byNode_.resize(std::max<std::size_t>(byNode_.size(), node + 1));
    return *(byNode_[node] = &sheet);
}

const Sheet& Sheets::ofForgery(const Knowledge& known, MessageKind kind,
                               std::optional<Value> seenKey) {
    Sheet& sheet = begin(known, ofNobody_, kind);
    if (seenKey)
        sheet.ways[Deduction::has(*seenKey)].add(0);
    saturate(sheet, sheet.ways);
    return sheet;
}

bool Sheets::helps(const Sheet& giver, const Sheet& taker) {
    const auto [entry, isNew] = help_.try_emplace(std::uint64_t{giver.id} << 32U | taker.id, false);
    if (isNew)
        forShared(giver, taker, [&, &helps = entry->second](auto from, auto to) {
            helps = helps || !taker.ways[to].covers(giver.ways[from]);
        });
    return entry->second;
}

std::vector<std::vector<Ways>> Sheets::pooled(std::span<const Sheet* const> sheets) {
    std::vector<std::vector<Ways>> all;
    all.reserve(sheets.size());
    for (const Sheet* sheet : sheets)
        all.push_back(sheet->ways);
    for (bool progress = true; std::exchange(progress, false);)
        for (std::size_t taker = 0; taker < sheets.size(); ++taker) {
            bool gained = false;
            for (std::size_t giver = 0; giver < sheets.size(); ++giver)
                gained = (giver != taker &&
                          hand(*sheets[giver], all[giver], *sheets[taker], all[taker])) ||
                         gained;
            if (gained)
                saturate(*sheets[taker], all[taker]);
            progress = progress || gained;
        }
    return all;
}

std::vector<Ways> Sheets::lent(const Sheet& taker, std::span<const Sheet* const> givers,
                               std::span<const std::vector<Ways>* const> theirWays) {
    std::vector<Ways> ways = taker.ways;
    bool gained = false;
    for (std::size_t i = 0; i < givers.size(); ++i)
        gained = hand(*givers[i], *theirWays[i], taker, ways) || gained;
    if (gained)
        saturate(taker, ways);
    return ways;
}

} // namespace edhoc::search
