// The moves. Which are possible is in network_rules.cpp, what they disclose in
// network_knowledge.cpp, and the adversary's own messages are in network_forgery.cpp.

#include "engine/lab/play/network.h"

#include "engine/protocol/initiator.h"
#include "engine/protocol/responder.h"

namespace edhoc {
namespace {

/// The innermost field in which all the changed bytes lie; null when there is none.
const Field* fieldWith(const std::vector<Field>& fields, Span changed) {
    for (const Field& field : fields)
        if (field.span.contains(changed.offset) && changed.end() <= field.span.end()) {
            const Field* inner = fieldWith(field.children, changed);
            return inner != nullptr ? inner : &field;
        }
    return nullptr;
}

std::string describeEdit(const Message& original, const Bytes& edited) {
    const Bytes& bytes = original.bytes;
    const auto first =
        static_cast<std::size_t>(std::ranges::mismatch(bytes, edited).in1 - bytes.begin());
    const auto end = static_cast<std::size_t>(
        bytes.rend() -
        std::mismatch(bytes.rbegin(), bytes.rend(), edited.rbegin(), edited.rend()).first);
    const Field* field = fieldWith(original.fields, {first, std::max(end, first + 1) - first});
    return cat("The adversary changes ", field != nullptr ? field->name + " in " : "",
               nameOf(original.kind), ", first at byte ", first, ".");
}

} // namespace

Network::Network(const Settings& settings, std::shared_ptr<KeyOperations> keys)
    : household_(std::make_shared<const Household>(settings, std::move(keys))),
      adversary_(household_), recorder_(settings.parameters()) {
    for (const Device device : allOf<Device>()) {
        actors_[device] = recorder_.addActor(nameOf(device));
        if (device == Device::Phone)
            recorder_.trace().adversary = recorder_.addActor("Adversary");
    }
    recorder_.trace().seed = settings.seed;
    recorder_.trace().departures = departuresOf(settings);
    revealDue(Timing::Early, std::nullopt);
}

void Network::play(const Move& move) {
    if (const auto reason = whyImpossible(move))
        throw InputError(*reason);
    moves_.push_back(move);
    recorder_.setMoves(moves_.size());
    std::visit([this](const auto& which) { make(which); }, move);
}

std::vector<MessageId> Network::inFlight() const {
    std::vector<MessageId> waiting;
    for (MessageId message = 0; message < parcels_.size(); ++message)
        if (parcels_[message].inFlight)
            waiting.push_back(message);
    return waiting;
}

std::optional<Target> Network::addressee(MessageId message) const {
    return parcels_.at(message).addressee;
}

ActorId Network::actorOf(const Target& target) const {
    const auto* session = std::get_if<SessionId>(&target);
    return actors_.at(session != nullptr ? sessions_.at(*session).device
                                         : std::get<Device>(target));
}

std::size_t Network::countOf(Role role) const {
    return static_cast<std::size_t>(std::ranges::count(trace().sessions, role, &Session::role));
}

std::unique_ptr<Party> Network::newResponder(Device device) const {
    PartyConfig config = household_->configure(Role::Responder, device, countOf(Role::Responder));
    for (const Seat& other : sessions_)
        if (other.device == device && other.party->role() == Role::Initiator)
            config.ownEphemeralKeys.push_back(other.party->knowledge()->at(Value::G_X));
    return std::make_unique<Responder>(std::make_shared<const PartyConfig>(std::move(config)));
}

SessionId Network::seat(std::unique_ptr<Party> party, Device device,
                        std::optional<Device> intended) {
    const SessionId id = recorder_.addSession(
        *party, actors_.at(device), intended ? std::optional(nameOf(*intended)) : std::nullopt);
    sessions_.push_back({std::move(party), device, intended, {}, {}, {}});
    return id;
}

void Network::react(SessionId id, const Reaction& reaction, std::optional<MessageId> received) {
    Seat& session = sessions_.at(id);
    if (recorder_.record(id, *session.party, reaction, received)) {
        std::optional<Target> to = session.correspondent;
        if (!received)
            to = session.intended.value();
        parcels_.push_back({id, to, true, false});
    }
    const bool completes =
        session.party->state() == State::Completed && !session.revealedAtCompletion;
    if (completes)
        session.revealedAtCompletion = revealedDevices(session);
    revealDue(Timing::Early, id);
    if (completes && !postponesReveals_)
        revealDue(Timing::Late, id);
    // An answer to a forgery has nowhere else to go.
    if (reaction.reply && !parcels_.back().addressee)
        intercept(parcels_.size() - 1, Passage::Intercepted);
}

void Network::transit(MessageId id, ActorId from, ActorId to, Passage passage) {
    Message& message = recorder_.trace().messages.at(id);
    Parcel& parcel = parcels_.at(id);
    const std::string name =
        cat(nameOf(message.kind), " (", counted(message.bytes.size(), "byte"), ")");
    const std::string& sender = trace().actors[from];
    const std::string& receiver = trace().actors[to];
    Event event{EventKind::Transit, from, "",
                cat(name, " goes from ", sender, " to ", receiver, ".")};
    if (passage == Passage::InFlight) {
        event.title = "in flight";
        event.caption = cat(name, " is on its way from ", sender, " to ", receiver, ".");
    } else if (passage != Passage::Delivered) {
        event.title = passage == Passage::Dropped ? "dropped" : "";
        event.caption = cat("The adversary ", passage == Passage::Dropped ? "drops " : "takes ",
                            sender, "'s ", name, ".");
    } else if (from == adversaryActor()) {
        event.title = message.provenance == Provenance::Forged   ? "forged"
                      : message.provenance == Provenance::Edited ? "edited"
                      : parcel.delivered                         ? "replayed"
                                                                 : "diverted";
        event.caption =
            cat("The adversary hands the ", event.title, " ", name, " to ", receiver, ".");
    }
    event.message = id;
    event.session = parcel.author;
    event.to = to;
    event.passage = passage;
    if (!parcel.delivered)
        message.to = to;
    parcel.delivered = parcel.delivered || passage == Passage::Delivered;
    parcel.inFlight = false;
    recorder_.addEvent(std::move(event));
    if (message.provenance == Provenance::Honest)
        overhear(parcel.author.value(), message.kind, id);
}

void Network::intercept(MessageId message, Passage passage) {
    if (!parcels_.at(message).inFlight)
        return;
    transit(message, trace().messages[message].from, adversaryActor(), passage);
    updateViews();
}

void Network::interceptFrom(const Target& target) {
    if (const auto* session = std::get_if<SessionId>(&target))
        for (const MessageId message : inFlight())
            if (parcels_[message].author == *session)
                intercept(message, Passage::Intercepted);
}

void Network::arrive(MessageId message, ActorId from, const Target& target) {
    const auto* device = std::get_if<Device>(&target);
    const SessionId id = device != nullptr ? seat(newResponder(*device), *device, std::nullopt)
                                           : std::get<SessionId>(target);
    Party& receiver = *sessions_[id].party;
    const Reaction reaction = receiver.receive(trace().messages.at(message).bytes);
    transit(message, from, actorOf(target), Passage::Delivered);
    if (reaction.readAs) {
        sessions_[id].correspondent = parcels_[message].author;
        const bool asMeant = reaction.readAs == trace().messages[message].kind;
        recorder_.link(message, id, asMeant ? receiver.knowledge() : nullptr);
        overhear(id, *reaction.readAs, message);
    }
    updateViews();
    react(id, reaction, message);
}

MessageId Network::tamper(MessageKind kind, Bytes bytes, Provenance provenance, std::string title,
                          std::string caption) {
    const MessageId id = recorder_.addMessage(kind, std::move(bytes), adversaryActor(), provenance);
    parcels_.emplace_back();
    recorder_.addEvent({EventKind::Tamper, adversaryActor(), std::move(title), std::move(caption),
                        std::nullopt, id});
    recorder_.dissectWith(id, nullptr);
    return id;
}

void Network::make(const Start& move) {
    const Settings& settings = household_->settings();
    auto initiator =
        std::make_unique<Initiator>(std::make_shared<const PartyConfig>(household_->configure(
            Role::Initiator, move.device, countOf(Role::Initiator), move.intended)));
    std::optional<SuiteId> suite;
    if (move.retry)
        suite = dynamic_cast<const Initiator&>(party(*move.retry)).suiteForRetry();
    else if (settings.remembersSuite && !settings.preferredSuites.empty())
        suite = settings.suite;
    const Reaction reaction = initiator->start(suite);
    react(seat(std::move(initiator), move.device, move.intended), reaction, std::nullopt);
}

void Network::make(const Deliver& move) {
    const Message original = trace().messages.at(move.message);
    const bool isEdited = move.edited && *move.edited != original.bytes;
    const Parcel parcel = parcels_.at(move.message);
    if (!isEdited && parcel.inFlight && parcel.addressee == move.to &&
        original.from != actorOf(move.to)) {
        arrive(move.message, original.from, move.to);
        return;
    }
    intercept(move.message, Passage::Intercepted);
    interceptFrom(move.to);
    MessageId message = move.message;
    if (isEdited) {
        message = tamper(original.kind, *move.edited, Provenance::Edited,
                         "edits " + nameOf(original.kind), describeEdit(original, *move.edited));
        parcels_[message].author = parcel.author;
    }
    arrive(message, adversaryActor(), move.to);
}

void Network::make(const Drop& move) {
    intercept(move.message, Passage::Dropped);
}

Trace Network::finish() && {
    for (const MessageId message : inFlight()) {
        transit(message, trace().messages[message].from, actorOf(addressee(message).value()),
                Passage::InFlight);
        updateViews();
    }
    for (SessionId session = 0; session < sessions_.size(); ++session)
        revealDue(Timing::Late, session);
    revealDue(Timing::Late, std::nullopt);

    std::vector<Run> runs;
    runs.reserve(sessions_.size());
    for (const Seat& session : sessions_) {
        const Party& party = *session.party;
        runs.push_back(
            {&party, session.device, session.intended, peerOf(party),
             session.revealedAtCompletion.value_or(revealedDevices(session)),
             session.view ? exposureOf(session.view->knowledge(), party.role()) : Exposure()});
        runs.back().exposure.keyRevealed = session.keyRevealed;
    }
    Trace result = std::move(recorder_).finish();
    for (const Property property : allOf<Property>())
        result.verdicts.push_back(
            explain(property, runs, household_->settings(), result, deviceReveals_));
    return result;
}

} // namespace edhoc
