#include "engine/trace/recorder.h"

#include "engine/protocol/observer.h"

namespace edhoc {
namespace {

std::string processCaption(const Party& party, const Reaction& reaction) {
    const std::string& name = party.config().name;
    if (!reaction.readAs)
        return cat(name, "'s session has ended, so the message is ignored.");
    if (reaction.fault)
        return cat(name, party.state() == State::Aborted ? " aborts at " : " discards ",
                   reaction.fault->describe(), ".");
    std::vector<std::string> checks;
    checks.reserve(reaction.checks.size());
    for (const Check& check : reaction.checks)
        checks.push_back(check.text);
    const Parameters& parameters = party.knowledge()->parameters();
    const bool isSecond = reaction.readAs == MessageKind::Message2;
    return cat(name, isSecond && parameters.suite().usesKem() ? " decapsulates G_XY and" : "",
               reaction.readAs == MessageKind::Message1 ? " reads " : " decrypts ",
               nameOf(*reaction.readAs), ": ", listOf(checks), ".",
               isSecond && parameters.method == Method::Psk &&
                       !party.knowledge()->schedule()->feeds(Value::PSK, Value::message_2)
                   ? " Anybody could have sent it."
                   : "");
}

std::string composeCaption(const Party& party, const Reaction& reaction) {
    const std::string& name = party.config().name;
    if (!reaction.reply)
        return name + " derives the session key, and from it the keys for OSCORE.";
    const Parameters& parameters = party.knowledge()->parameters();
    const bool isPsk = parameters.method == Method::Psk;
    const bool usesKem = parameters.suite().usesKem();
    const std::string_view proof = isPsk ? "a tag keyed by the PSK"
                                   : signs(parameters.method, party.role())
                                       ? "a signature"
                                       : "a MAC keyed by its static key";
    if (reaction.reply->kind == MessageKind::Message1)
        return cat(name, " makes a fresh key X and offers its ",
                   usesKem ? "encapsulation key" : "public half", ", G_X, in message_1.");
    if (reaction.reply->kind == MessageKind::Message2)
        return cat(name,
                   usesKem ? " encapsulates a fresh secret G_XY to G_X, in the ciphertext G_Y, "
                           : " makes a fresh key Y, derives the shared secret G_XY, ",
                   isPsk ? "and does not say who it is" : cat("and proves who it is with ", proof),
                   ".");
    if (reaction.reply->kind == MessageKind::Message3)
        return cat(name, isPsk ? " names its PSK," : "", " proves who it is with ", proof,
                   ", and derives the session key.");
    return cat(name, " derives the session key and confirms it in message_4",
               isPsk ? ", which shows that it has the PSK too." : ".");
}

} // namespace

ActorId Recorder::addActor(std::string name) {
    trace_.actors.push_back(std::move(name));
    return trace_.actors.size() - 1;
}

SessionId Recorder::addSession(const Party& party, ActorId actor,
                               std::optional<std::string> intended) {
    Session& session = trace_.sessions.emplace_back();
    session.role = party.role();
    session.actor = actor;
    session.intendedPeer = std::move(intended);
    return trace_.sessions.size() - 1;
}

MessageId Recorder::addMessage(MessageKind kind, Bytes bytes, ActorId from, Provenance provenance) {
    Message& message = trace_.messages.emplace_back();
    message.kind = kind;
    message.bytes = std::move(bytes);
    message.from = message.to = from;
    message.provenance = provenance;
    message.step = nextStep();
    return trace_.messages.size() - 1;
}

Step Recorder::addEvent(Event event) {
    event.moves = moves_;
    trace_.events.push_back(std::move(event));
    return trace_.events.size() - 1;
}

void Recorder::dissectWith(MessageId id, const Knowledge* knowledge) {
    Message& message = trace_.messages.at(id);
    if (message.plaintext || (knowledge == nullptr && !message.fields.empty()))
        return;
    message.fields = dissect(message.kind, message.bytes, trace_.parameters.profile, knowledge);
    if (message.kind == MessageKind::Error || knowledge == nullptr)
        return;
    const MessageValues& parts = valuesOf(message.kind);
    if (parts.plaintext && knowledge->has(*parts.plaintext) &&
        knowledge->at(parts.message) == message.bytes)
        message.plaintext = knowledge->at(*parts.plaintext);
}

void Recorder::link(MessageId message, SessionId session, const Knowledge* knowledge) {
    trace_.messages.at(message).sessions.push_back(session);
    dissectWith(message, knowledge);
}

void Recorder::addPartyEvent(Event event, const Party& party) {
    Session& session = trace_.sessions.at(event.session.value());
    for (const Value value : event.values)
        session.values[value] = {*party.knowledge()->find(value), nextStep()};
    addEvent(std::move(event));
}

std::optional<MessageId> Recorder::record(SessionId id, const Party& party,
                                          const Reaction& reaction,
                                          std::optional<MessageId> received) {
    Session& session = trace_.sessions.at(id);
    const bool composed =
        !reaction.made.empty() || (reaction.reply && reaction.reply->kind != MessageKind::Error);
    if (received) {
        Event event{EventKind::Process,
                    session.actor,
                    reaction.readAs ? "" : "ignores it",
                    processCaption(party, reaction),
                    id,
                    received,
                    reaction.checks,
                    reaction.read};
        event.fault = reaction.fault;
        if (reaction.fault)
            event.values.insert(event.values.end(), reaction.made.begin(), reaction.made.end());
        addPartyEvent(std::move(event), party);
    }
    std::optional<MessageId> reply;
    if (reaction.reply) {
        reply = addMessage(reaction.reply->kind, reaction.reply->bytes, session.actor,
                           Provenance::Honest);
        link(*reply, id, party.knowledge());
    }
    if (composed && !reaction.fault)
        addPartyEvent({EventKind::Compose,
                       session.actor,
                       "",
                       composeCaption(party, reaction),
                       id,
                       reply,
                       {},
                       reaction.made},
                      party);
    else if (reply)
        trace_.messages.back().step = nextStep() - 1;

    if (party.state() != session.state && party.state() != State::Waiting && !trace_.events.empty())
        trace_.events.back().outcome = party.state();
    session.state = party.state();
    session.peer = party.peer();
    session.fault = party.fault();
    if (party.knowledge() != nullptr)
        session.schedule = party.knowledge()->schedule();
    return reply;
}

void Recorder::pairSessions() {
    std::vector<Session>& sessions = trace_.sessions;
    const auto sharing = [&](SessionId a, SessionId b, Value value) {
        const auto left = sessions[a].values.find(value);
        const auto right = sessions[b].values.find(value);
        return left != sessions[a].values.end() && right != sessions[b].values.end() &&
               left->second.bytes == right->second.bytes;
    };
    // A shared G_XY is the closer tie, so it is looked at last.
    for (const Value tie : {Value::G_X, Value::G_XY})
        for (SessionId a = 0; a < sessions.size(); ++a)
            for (SessionId b = 0; b < sessions.size(); ++b)
                if (sessions[a].role != sessions[b].role && sharing(a, b, tie))
                    sessions[a].counterpart = b;
}

void Recorder::removeBystanders() {
    std::vector<bool> involved(trace_.actors.size());
    for (const Event& event : trace_.events) {
        involved[event.actor] = true;
        if (event.kind == EventKind::Transit)
            involved[event.to] = true;
    }
    for (const Session& session : trace_.sessions)
        for (ActorId actor = 0; actor < involved.size(); ++actor)
            if (actor == session.actor || trace_.actors[actor] == session.intendedPeer)
                involved[actor] = true;

    std::vector<ActorId> renumbered(involved.size());
    std::vector<std::string> kept;
    for (ActorId actor = 0; actor < involved.size(); ++actor) {
        if (!involved[actor])
            continue;
        renumbered[actor] = kept.size();
        kept.push_back(trace_.actors[actor]);
    }
    trace_.actors = std::move(kept);
    if (trace_.adversary)
        trace_.adversary = involved[*trace_.adversary]
                               ? std::optional(renumbered[*trace_.adversary])
                               : std::nullopt;
    for (Event& event : trace_.events) {
        event.actor = renumbered[event.actor];
        event.to = renumbered[event.to];
    }
    for (Session& session : trace_.sessions)
        session.actor = renumbered[session.actor];
    for (Message& message : trace_.messages) {
        message.from = renumbered[message.from];
        message.to = renumbered[message.to];
    }
}

Trace Recorder::finish() && {
    pairSessions();
    removeBystanders();
    for (const Role role : {Role::Responder, Role::Initiator})
        if (const Session* last = trace_.lastSession(role))
            trace_.focus = static_cast<SessionId>(last - trace_.sessions.data());
    if (trace_.focus)
        if (const auto& schedule = trace_.sessions[*trace_.focus].schedule)
            trace_.parameters = schedule->parameters();
    return std::move(trace_);
}

} // namespace edhoc
