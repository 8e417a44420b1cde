#pragma once

#include "engine/trace/trace.h"

namespace edhoc {

/// Writes a Trace as things happen: it turns what parties do into events, and stamps each value
/// with the step at which it became known.
class Recorder {
public:
    explicit Recorder(const Parameters& parameters) {
        trace_.parameters = parameters;
        // Enough for a plain handshake.
        trace_.events.reserve(16);
        trace_.messages.reserve(4);
    }

    ActorId addActor(std::string name);
    SessionId addSession(const Party& party, ActorId actor, std::optional<std::string> intended);
    MessageId addMessage(MessageKind kind, Bytes bytes, ActorId from, Provenance provenance);
    Step addEvent(Event event);

    /// Records the checks and computations. Returns the reply, if there is one.
    std::optional<MessageId> record(SessionId session, const Party& party, const Reaction& reaction,
                                    std::optional<MessageId> received);

    /// Ties a message to a session, and reads its fields with what `knowledge` has.
    void link(MessageId message, SessionId session, const Knowledge* knowledge);
    void dissectWith(MessageId message, const Knowledge* knowledge);

    /// Stamps the events from here on.
    void setMoves(std::size_t count) { moves_ = count; }

    [[nodiscard]] Step nextStep() const { return trace_.events.size(); }
    [[nodiscard]] const Trace& trace() const { return trace_; }
    Trace& trace() { return trace_; }

    /// Pairs the sessions, picks the focus, and removes the actors that no event involves.
    Trace finish() &&;

private:
    void addPartyEvent(Event event, const Party& party);
    void pairSessions();
    void removeBystanders();

    Trace trace_;
    std::size_t moves_ = 0;
};

} // namespace edhoc
