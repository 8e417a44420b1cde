#include "engine/lab/search/search.h"

#include "engine/base/parallel.h"
#include "engine/lab/play/lab.h"

namespace edhoc {
namespace {

using search::Action;

/// One set of starts in one method: a part of the search that shares no state with another.
struct Part {
    std::shared_ptr<const Household> household;
    std::vector<Start> starts;
    search::Exploration found;
};

Settings settingsFor(const Settings& given, Method method) {
    Settings settings = given;
    settings.method = method;
    settings.attack = Attack::Eavesdrop;
    settings.reveals.clear();
    settings.preferredSuites.clear();
    settings.remembersSuite = false;
    // The reduction by symmetry needs three devices that are alike.
    settings.stranger.reset();
    settings.blunder.reset();
    settings.initiator = settings.responder = {};
    return settings;
}

Move moveFor(const Action& action, const Network& network) {
    const Target target = action.session < network.sessionCount()
                              ? Target(SessionId{action.session})
                              : Target(static_cast<Device>(action.host));
    switch (action.kind) {
    case Action::Kind::RevealDevice:
        return Reveal{static_cast<Device>(action.detail)};
    case Action::Kind::RevealEphemeral:
        return Reveal{target};
    case Action::Kind::Forge:
        return Forge{target, static_cast<Device>(action.detail),
                     action.source == Action::none ? std::nullopt
                                                   : std::optional<SessionId>(action.source)};
    case Action::Kind::Deliver:
        break;
    }
    const std::vector<Message>& messages = network.trace().messages;
    const auto message = std::ranges::find_if(messages, [&](const Message& candidate) {
        return candidate.provenance == Provenance::Honest &&
               candidate.sessions.front() == action.source &&
               candidate.kind == static_cast<MessageKind>(action.detail);
    });
    return Deliver{static_cast<MessageId>(message - messages.begin()), target};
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

} // namespace

std::vector<SearchResult> searchForAttacks(const SearchRequest& request, SearchProgress& progress,
                                           const std::stop_token& stop) {
    if (request.bounds.sessions < 1 || request.bounds.sessions > search::maxBound)
        throw InputError(cat("the search takes 1 to ", search::maxBound, " sessions, not ",
                             request.bounds.sessions));
    const auto keys = std::make_shared<KeyMemo>();
    const std::vector<std::vector<Start>> starts = search::allStarts(request.bounds.sessions);
    std::vector<Part> parts;
    for (const Method method : request.methods) {
        const auto household =
            std::make_shared<const Household>(settingsFor(request.settings, method), keys);
        for (const std::vector<Start>& some : starts)
            parts.push_back({household, some, {}});
    }
    progress.parts = parts.size();

    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        std::optional<search::Catalogue> catalogue;
        for (std::size_t i = next++; i < parts.size() && !stop.stop_requested(); i = next++) {
            Part& part = parts[i];
            if (!catalogue || &catalogue->settings() != &part.household->settings())
                catalogue.emplace(part.household);
            part.found = explore(*catalogue, part.starts, request.bounds, stop, progress.states);
            ++progress.partsDone;
        }
    };
    onAllCores(work);

    std::vector<SearchResult> results;
    for (std::size_t first = 0; first < parts.size() && !stop.stop_requested();
         first += starts.size())
        for (const Property property : search::searchedProperties())
            results.push_back(summarise(std::span(parts).subspan(first, starts.size()), property));
    return stop.stop_requested() ? std::vector<SearchResult>() : results;
}

std::string describeScope(const SearchRequest& request) {
    return cat("Up to ", counted(request.bounds.sessions, "honest session"),
               " among three devices. The adversary may deliver, drop, redirect and replay any "
               "message, reveal any long-term key at any time, reveal an ephemeral key ",
               request.bounds.earlyEphemerals ? "as soon as it exists"
                                              : "once its session has completed",
               ", and forge one well-formed message for each device and each ephemeral key that it "
               "has. Errors and edited bytes are left out. This finds attacks; it is no proof.");
}

} // namespace edhoc
