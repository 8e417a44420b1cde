#pragma once

#include "engine/lab/play/adversary.h"
#include "engine/lab/play/moves.h"
#include "engine/lab/prose/explanation.h"
#include "engine/trace/recorder.h"

namespace edhoc {

/// Honest sessions, the messages between them, and the adversary through whose hands each goes.
/// Attacks, play by hand and saved scenarios all come down to its moves.
class Network {
public:
    /// Throws InputError when the settings cannot be run.
    Network(const Settings& settings, std::shared_ptr<KeyOperations> keys);

    /// Throws InputError for a move that cannot be made, and then changes nothing.
    void play(const Move& move);
    [[nodiscard]] std::optional<std::string> whyImpossible(const Move& move) const;

    /// Before any move: Phone's PSK with Lock was exported from that run.
    void resume(std::shared_ptr<const Trace> first);

    /// From now on, no late key leaks before finish().
    void postponeLateReveals() { postponesReveals_ = true; }
    /// Reveals the late keys that are still due, and judges the properties.
    Trace finish() &&;

    [[nodiscard]] const Household& household() const { return *household_; }
    [[nodiscard]] const std::vector<Move>& moves() const { return moves_; }
    /// The trace so far.
    [[nodiscard]] const Trace& trace() const { return recorder_.trace(); }
    [[nodiscard]] const Party& party(SessionId session) const {
        return *sessions_.at(session).party;
    }
    [[nodiscard]] std::size_t sessionCount() const { return sessions_.size(); }

    /// The honest messages that are neither delivered nor dropped, oldest first.
    [[nodiscard]] std::vector<MessageId> inFlight() const;
    /// Where an honest network would take the message; empty for an answer to the adversary.
    [[nodiscard]] std::optional<Target> addressee(MessageId message) const;
    /// Whether a device has lost a long-term key, or a session its ephemeral key.
    [[nodiscard]] bool isRevealed(const Target& whose) const;
    [[nodiscard]] bool isPskRevealed(Device initiator, Device responder) const {
        const Psk* psk = household_->psk(initiator, responder);
        return psk != nullptr && adversary_.holds(psk->key);
    }
    [[nodiscard]] bool isKeyRevealed(SessionId session) const {
        return sessions_.at(session).keyRevealed;
    }
    /// The move must be possible but for a lacking key.
    [[nodiscard]] Forgery attempt(const Forge& move) const;

private:
    struct Seat {
        std::unique_ptr<Party> party;
        Device device = Device::Phone;
        std::optional<Device> intended;
        /// The session that made the last message that this one received.
        std::optional<SessionId> correspondent;
        std::optional<Observer> view;
        std::optional<DeviceSet> revealedAtCompletion;
        bool keyRevealed = false;
    };

    struct Parcel {
        std::optional<SessionId> author;
        std::optional<Target> addressee;
        bool inFlight = false;
        bool delivered = false;
    };

    struct Objections;

    void make(const Start& move);
    void make(const Deliver& move);
    void make(const Drop& move);
    void make(const Forge& move);
    void make(const ForgeError& move);
    void make(const Reveal& move);

    [[nodiscard]] std::unique_ptr<Party> newResponder(Device device) const;
    [[nodiscard]] std::size_t countOf(Role role) const;
    SessionId seat(std::unique_ptr<Party> party, Device device, std::optional<Device> intended);
    void react(SessionId session, const Reaction& reaction, std::optional<MessageId> received);
    MessageId tamper(MessageKind kind, Bytes bytes, Provenance provenance, std::string title,
                     std::string caption);
    void intercept(MessageId message, Passage passage);
    void interceptFrom(const Target& target);
    void arrive(MessageId message, ActorId from, const Target& target);
    void transit(MessageId message, ActorId from, ActorId to, Passage passage);

    // What the adversary comes to know: network_knowledge.cpp.
    void overhear(SessionId session, MessageKind kind, MessageId message);
    void updateViews();
    void followSessions();
    void revealPrivateKeys(const Reveal& move);
    void revealPsk(Device initiator, Device responder, const std::string& how);
    void disclose(Event event, const std::vector<HeldKey>& keys);
    void revealSessionKey(SessionId session);
    void revealDue(Timing timing, std::optional<SessionId> session);

    /// In method 4 only the session's own PSK counts, and for both its holders.
    [[nodiscard]] DeviceSet revealedDevices(const Seat& session) const;

    // Its own messages: network_forgery.cpp.
    [[nodiscard]] Forgery attemptWithLoot(const Forge& move, const Party& target,
                                          const Intent& intent, Loot& loot) const;
    [[nodiscard]] Forgery attempt(const Forge& move, Loot& loot) const;
    [[nodiscard]] std::string describeMeans(const Forge& move, const Knowledge& used,
                                            const Loot& loot) const;

    [[nodiscard]] ActorId actorOf(const Target& target) const;
    [[nodiscard]] ActorId adversaryActor() const { return trace().adversary.value(); }

    std::shared_ptr<const Household> household_;
    Adversary adversary_;
    Recorder recorder_;
    std::map<Device, ActorId> actors_;
    std::vector<Seat> sessions_;
    std::vector<Parcel> parcels_;
    std::vector<Move> moves_;
    RevealSteps deviceReveals_;
    /// The step since which the adversary has each secret, so that it is announced once.
    std::map<std::pair<std::optional<Value>, Bytes>, Step> secretsSince_;
    bool postponesReveals_ = false;
};

} // namespace edhoc
