#include "engine/lab/search/search.h"

#include "engine/base/parallel.h"
#include "engine/lab/play/lab.h"
#include "engine/lab/search/repertoire.h"

namespace edhoc {
namespace {

using search::Action;

/// One set of starts in one method: a part of the search that shares no state with another.
struct Part {
    std::shared_ptr<const Household> household;
    const search::Bounds* bounds;
    std::vector<Start> starts;
    search::Exploration found;
};

/// The plainest forgery that gives the bytes which the search has used.
Forge forgeFor(const Action& action, const Target& target, const Network& network) {
    Forge plain{.to = target, .as = static_cast<Device>(action.detail), .chosen = action.chosen};
    if (const SessionId source = action.source; source != Action::none)
        (network.isRevealed(source) ? plain.ephemeralOf : plain.publicKeyOf) = source;
    Forge reusing = plain;
    reusing.reuses = true;
    const auto gives = [&](const Forge& move) {
        return network.attempt(move).message == action.message;
    };
    return !gives(plain) && gives(reusing) ? reusing : plain;
}

Move moveFor(const Action& action, const Network& network) {
    const Target target = action.session < network.sessionCount()
                              ? Target(SessionId{action.session})
                              : Target(static_cast<Device>(action.host));
    switch (action.kind) {
    case Action::Kind::RevealDevice:
        return Reveal{static_cast<Device>(action.detail), action.what,
                      action.what == Secret::Psk ? static_cast<Device>(action.host)
                                                 : Reveal().called};
    case Action::Kind::RevealEphemeral:
        return Reveal{target};
    case Action::Kind::RevealSessionKey:
        return Reveal{target, Secret::SessionKey};
    case Action::Kind::Forge:
        return forgeFor(action, target, network);
    case Action::Kind::Deliver:
    case Action::Kind::Edit:
        break;
    }
    const std::vector<Message>& messages = network.trace().messages;
    const auto message = std::ranges::find_if(messages, [&](const Message& candidate) {
        return candidate.provenance == Provenance::Honest &&
               candidate.sessions.front() == action.source &&
               candidate.kind == static_cast<MessageKind>(action.detail);
    });
    return Deliver{static_cast<MessageId>(message - messages.begin()), target,
                   action.kind == Action::Kind::Edit ? std::optional(action.message)
                                                     : std::nullopt};
}

/// Plays the path on the ordinary network, which has to come to the same verdict.
Scenario replay(const Part& part, Property property) {
    const Settings& settings = part.household->settings();
    Network network(settings, part.household->keys());
    for (const Start& start : part.starts)
        network.play(start);
    for (const Action& action : part.found.violations.at(property))
        network.play(moveFor(action, network));
    for (const MessageId message : network.inFlight())
        network.play(Drop{message});
    Scenario scenario{settings, network.moves()};
    if (std::move(network).finish().verdict(property)->outcome != Outcome::Violated)
        throw std::logic_error("the search found a violation that does not replay");
    return scenario;
}

SearchResult summarise(std::span<const Part> parts, Property property) {
    SearchResult result{parts.front().household->settings().method, property, 0, std::nullopt};
    const auto length = [property](const Part& part) {
        return part.starts.size() + part.found.violations.at(property).size();
    };
    const Part* best = nullptr;
    for (const Part& part : parts) {
        result.states += part.found.states;
        if (part.found.violations.contains(property) &&
            (best == nullptr || length(part) < length(*best)))
            best = &part;
    }
    if (best != nullptr)
        result.violation = replay(*best, property);
    return result;
}

/// Where the basic moves have to do, all moves still get as many sessions as they can, so that a
/// higher bound never finds less.
std::vector<search::Bounds> passesFor(const search::Bounds& bounds) {
    std::vector passes{bounds};
    if (!bounds.moves && bounds.sessions > search::maxBoundForAllMoves)
        passes.emplace_back(bounds).sessions = search::maxBoundForAllMoves;
    return passes;
}

std::string describeReveals(const search::Bounds& bounds, bool isPsk) {
    if (bounds.mayReveal)
        return describeLeaks(*bounds.mayReveal);
    return cat(
        "Any ", isPsk ? "PSK" : "long-term key", " may leak at any time, and an ephemeral key ",
        bounds.earlyEphemerals ? "as soon as it exists." : "once its session has completed.");
}

} // namespace

std::vector<SearchResult> searchForAttacks(const SearchRequest& request, SearchProgress& progress,
                                           const std::stop_token& stop) {
    if (request.bounds.sessions < 1 || request.bounds.sessions > search::maxBound)
        throw InputError(cat("the search takes 1 to ", search::maxBound, " sessions, not ",
                             request.bounds.sessions));
    for (const auto& entry : request.bounds.mayReveal.value_or(Allowance()))
        if (!request.methods.empty() && !has(request.methods.front(), entry.first))
            throw InputError(cat("method ", static_cast<int>(request.methods.front()), " has no ",
                                 nameOf(entry.first), " to reveal"));
    const auto keys = std::make_shared<KeyMemo>();
    const std::vector<search::Bounds> passes = passesFor(request.bounds);
    std::vector<Part> parts;
    for (const Method method : request.methods) {
        const auto household =
            std::make_shared<const Household>(modelSettings(request.settings, method), keys);
        for (const search::Bounds& pass : passes)
            for (const std::vector<Start>& starts : search::allStarts(pass.sessions))
                parts.push_back({household, &pass, starts, {}});
    }
    progress.parts = parts.size();

    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        std::optional<search::Catalogue> catalogue;
        std::optional<search::Repertoire> repertoire;
        const Part* last = nullptr;
        for (std::size_t i = next++; i < parts.size() && !stop.stop_requested(); i = next++) {
            Part& part = parts[i];
            if (last == nullptr || last->household != part.household ||
                last->bounds != part.bounds) {
                repertoire.reset();
                repertoire.emplace(catalogue.emplace(part.household), *part.bounds);
            }
            last = &part;
            part.found =
                explore(*repertoire, part.starts, part.bounds->sessions, stop, progress.states);
            ++progress.partsDone;
        }
    };
    onAllCores(work);

    std::vector<SearchResult> results;
    const std::size_t perMethod = parts.size() / std::max<std::size_t>(request.methods.size(), 1);
    for (std::size_t first = 0; first < parts.size() && !stop.stop_requested(); first += perMethod)
        for (const Property property : search::searchedProperties())
            results.push_back(summarise(std::span(parts).subspan(first, perMethod), property));
    return stop.stop_requested() ? std::vector<SearchResult>() : results;
}

std::string describeScope(const SearchRequest& request) {
    const search::Bounds& bounds = request.bounds;
    const std::string further =
        bounds.moves == search::Moves::Basic
            ? ""
            : cat(passesFor(bounds).size() > 1
                      ? cat(" With up to ", search::maxBoundForAllMoves, " sessions it")
                      : " It",
                  " may also build a message from any keys, proofs and ciphertexts that it has, "
                  "and once "
                  "replace a field that travels in clear or under XOR.");
    return cat("Up to ", counted(bounds.sessions, "honest session"),
               " among three devices. The adversary may deliver, drop, redirect and replay any "
               "message, and forge one for each device and each ephemeral key.",
               further, " ", describeReveals(bounds, contains(request.methods, Method::Psk)),
               " Errors are left out. This finds attacks; it is no proof.");
}

} // namespace edhoc
