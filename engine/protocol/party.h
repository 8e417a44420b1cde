#pragma once

#include "engine/protocol/decoding.h"
#include "engine/protocol/knowledge.h"
#include "engine/protocol/party_config.h"

namespace edhoc {

enum class State { Idle, Waiting, Completed, Aborted };

constexpr auto namesOf(State /*tag*/) {
    using enum State;
    return std::to_array<Named<State>>(
        {{Idle, "idle"}, {Waiting, "waiting"}, {Completed, "completed"}, {Aborted, "aborted"}});
}

enum class CheckResult { Passed, Failed, Skipped };

struct Check {
    CheckResult result = CheckResult::Passed;
    /// A few words, for a diagram.
    std::string text;
    Section section;
};

struct Outgoing {
    MessageKind kind;
    Bytes bytes;
};

/// What a party did in answer to one call.
struct Reaction {
    /// What it took the bytes for; empty when it was in no state to read them.
    std::optional<MessageKind> readAs;
    std::vector<Check> checks;
    std::optional<Fault> fault;
    /// The values that it learned from the message, then those that it made afterwards.
    std::vector<Value> read, made;
    std::optional<Outgoing> reply;
};

/// What Initiator and Responder have in common: one session's state, and the steps of processing
/// that both take. A party takes and returns bytes and does no I/O. Copying it forks the session.
class Party {
public:
    virtual ~Party() = default;

    /// Never throws on account of the bytes. A session that has ended ignores them.
    Reaction receive(ByteView message);
    [[nodiscard]] virtual std::unique_ptr<Party> clone() const = 0;

    [[nodiscard]] Role role() const { return role_; }
    [[nodiscard]] State state() const { return state_; }
    [[nodiscard]] const PartyConfig& config() const { return *config_; }
    /// The message that it waits for.
    [[nodiscard]] std::optional<MessageKind> expected() const { return expected_; }
    /// Whom it believes that it talks to.
    [[nodiscard]] const std::optional<std::string>& peer() const { return peer_; }
    [[nodiscard]] const std::optional<Fault>& fault() const { return fault_; }
    [[nodiscard]] const std::optional<ErrorMessage>& errorReceived() const { return error_; }
    /// Null until a method and suite are settled. Kept after an abort, to be looked at.
    [[nodiscard]] const Knowledge* knowledge() const { return known_ ? &*known_ : nullptr; }

protected:
    Party(Role role, std::shared_ptr<const PartyConfig> config);
    Party(const Party&) = default;
    Party& operator=(const Party&) = default;

    virtual void process(MessageKind kind, ByteView message) = 0;

    /// Runs `steps`, turning a rejection into an abort and an error message.
    Reaction react(const std::function<void()>& steps);

    // The steps. Each either passes or rejects the message, which ends the call.
    /// All the steps of the current message's plan. `decoded` spares decoding it again.
    void read(ByteView message, const Decoded* decoded = nullptr);
    void begin(const Parameters& parameters, const std::vector<SuiteId>& preferred);
    void requireWellFormed(const Decoded& decoded, Value source);
    void learnFields(const Decoded& decoded, Value source);
    void decode(ByteView message);
    void validateEphemeralKey();
    void decrypt();
    void processEad();
    std::vector<const Peer*> identifyPeer();
    void verifyPeer(const std::vector<const Peer*>& candidates);
    void takeIdentity();
    void makeEphemeralKey();
    void send(MessageKind kind);
    void deriveSessionKeys();

    void adopt(const Peer& peer);
    void believe(const std::string& peer) { peer_ = peer; }
    void await(MessageKind kind);
    void complete();
    void pass(std::string text, Section section);
    void skip(std::string text, Section section);
    /// `verdict` is the failed check in a few words.
    [[noreturn]] void reject(FaultId id, Value field, std::string verdict, std::string reason,
                             Section section, ErrorMessage error = {});
    /// Leaves the session as if the message had never come.
    void discard(Fault fault, std::string verdict);

    Knowledge& known() { return known_.value(); }
    [[nodiscard]] std::string name(Value value) const;
    [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }

private:
    class Reading;
    struct Rejection {
        Fault fault;
        std::string verdict;
        std::optional<ErrorMessage> reply;
    };

    void processError(ByteView message);
    void abort(Rejection rejection);
    void endReading();
    void deriveEagerValues();
    void takePsk();
    std::vector<const Psk*> identifyPsk();
    /// Keeps the candidates that pass, and rejects the message if none does.
    template <typename Candidate, typename Test>
    void keepOrReject(std::vector<const Candidate*>& candidates, const Test& acceptable, FaultId id,
                      std::string_view complaint, const std::string& reason, Section section);
    template <typename Candidate>
    void applyPolicy(std::vector<const Candidate*>& candidates);
    [[nodiscard]] Section processingSection() const;

    Role role_;
    std::shared_ptr<const PartyConfig> config_;
    State state_ = State::Idle;
    std::optional<MessageKind> expected_;
    std::optional<Knowledge> known_;
    std::optional<std::string> peer_;
    std::optional<Fault> fault_;
    std::optional<ErrorMessage> error_;

    // Valid during one call.
    Reaction reaction_;
    MessageKind current_ = MessageKind::Message1;
    std::vector<Field> fields_;
    std::vector<EadItem> ead_;
    std::size_t reported_ = 0;
    bool reading_ = false;
};

} // namespace edhoc
