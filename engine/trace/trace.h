#pragma once

#include "engine/crypto/random.h"
#include "engine/protocol/party.h"
#include "engine/trace/verdict.h"

namespace edhoc {

using ActorId = std::size_t;
using MessageId = std::size_t;

/// Whose knowledge of a session is meant.
enum class Holder { Initiator, Responder, Adversary };

constexpr auto namesOf(Holder /*tag*/) {
    using enum Holder;
    return std::to_array<Named<Holder>>(
        {{Initiator, "initiator"}, {Responder, "responder"}, {Adversary, "adversary"}});
}

struct TracedValue : Known {
    /// The event with which its holder came to know it.
    Step step = 0;
};
using ValueTable = std::map<Value, TracedValue>;

/// One party in one role.
struct Session {
    Role role = Role::Initiator;
    ActorId actor = 0;
    State state = State::Idle;
    std::optional<std::string> intendedPeer, peer;
    std::optional<Fault> fault;
    /// Null when it never got past message_1.
    std::shared_ptr<const Schedule> schedule;
    ValueTable values;
    /// What the adversary has of this session's values.
    ValueTable adversary;
    /// The session in the other role with the same message_1.
    std::optional<SessionId> counterpart;
};

enum class Provenance { Honest, Edited, Forged };

struct Message {
    MessageKind kind = MessageKind::Message1;
    Bytes bytes;
    std::vector<Field> fields;
    /// What the ciphertext decrypts to, if anybody could tell.
    std::optional<Bytes> plaintext;
    Provenance provenance = Provenance::Honest;
    ActorId from = 0;
    /// Where it first arrived, or was heading.
    ActorId to = 0;
    /// The device that a forgery claims to come from.
    std::optional<std::string> claimedSender;
    /// The honest sessions that made or received it.
    std::vector<SessionId> sessions;
    /// The event that made it.
    Step step = 0;
};

enum class EventKind {
    /// A party reads a message and checks it.
    Process,
    /// A party makes a message, or its session keys.
    Compose,
    Transit,
    /// The adversary gains a private key.
    Reveal,
    /// The adversary derives secrets.
    Learn,
    /// The adversary forges or edits a message.
    Tamper,
};

enum class Passage { Delivered, Intercepted, Dropped, InFlight };

struct Event {
    EventKind kind = EventKind::Compose;
    /// For a transit, the sender.
    ActorId actor = 0;
    /// A few words for a diagram, and a sentence for a reader.
    std::string title, caption;
    std::optional<SessionId> session = {};
    std::optional<MessageId> message = {};
    std::vector<Check> checks = {};
    /// What the actor comes to know.
    std::vector<Value> values = {};
    /// Set when the session ends here.
    std::optional<State> outcome = {};
    std::optional<Fault> fault = {};

    ActorId to = 0;
    Passage passage = Passage::Delivered;
    /// How many of the scenario's moves have been made.
    std::size_t moves = 0;
    /// How many bytes from the fault's offset are wrong; 0 when only their start is known.
    std::size_t faultLength = 0;
};

/// A message of the OSCORE traffic that follows a captured handshake.
struct ProtectedRecord {
    enum class Fate { Locked, Decrypted, Faulty };

    ActorId from = 0;
    /// "GET /temperature", and a sentence. Both may quote the plaintext.
    std::string title, caption;
    /// "frame 5 at 0.020 s".
    std::string place;
    Fate fate = Fate::Locked;
    /// The CoAP payload as it travelled.
    Bytes bytes;
};

/// All that happened in a run, as a value that views and reports only read.
struct Trace {
    Parameters parameters;
    std::optional<Seed> seed;
    /// Those with a lifeline, left to right.
    std::vector<std::string> actors;
    std::optional<ActorId> adversary;
    std::vector<Session> sessions;
    std::vector<Message> messages;
    std::vector<Event> events;
    std::vector<Verdict> verdicts;
    /// The session of the party under attack: the one shown first.
    std::optional<SessionId> focus;
    /// Each way in which the parties depart from the specification.
    std::vector<std::string> departures;
    /// Of a capture: both sessions hold what the analysis found out, not what a party knew.
    bool observed = false;
    std::string title;
    std::vector<std::string> notes;
    /// Of a capture: the first value that the two sides compute differently, where that is known.
    std::optional<Value> parting = {};
    /// Of a capture: what comes after the last event.
    std::vector<ProtectedRecord> traffic = {};
    /// The handshake that exported this one's PSK and ID_CRED_PSK; null unless this one resumes.
    std::shared_ptr<const Trace> resumes = {};

    [[nodiscard]] Revision revision() const { return parameters.profile.revision; }
    [[nodiscard]] const Definition& definition() const { return definitionOf(parameters); }
    /// All that the protocol can have, in the order in which they arise.
    [[nodiscard]] const std::vector<Value>& values() const { return definition().values(); }
    [[nodiscard]] const ValueInfo& info(Value value) const { return infoOf(value, parameters); }
    [[nodiscard]] std::string name(Value value) const { return definition().nameOf(value); }
    [[nodiscard]] std::string cite(Section section) const { return definition().cite(section); }
    /// Whether Hide secrets masks it: as the definition says, or as a credential with the PSK in
    /// it.
    [[nodiscard]] bool isSecret(Value value) const;
    /// Null when there is none.
    [[nodiscard]] const Session* lastSession(Role role) const;
    [[nodiscard]] const Verdict* verdict(Property property) const;
    /// The device, with the session's number where the device has several: "Phone #3".
    [[nodiscard]] std::string label(SessionId session) const;
};

/// Whether a value deserves a row: an EAD field that was not sent does not.
bool isListed(Value value, const Known& known);

/// The few of an event's values that tell the story: keys made, secrets and PRKs derived.
std::vector<Value> highlightsOf(const Event& event, const Definition& definition);
std::vector<Value> highlightsOf(const Event& event);

} // namespace edhoc
