// Which moves are possible, and why the others are not.

#include "engine/lab/play/network.h"

#include "engine/protocol/initiator.h"

namespace edhoc {

struct Network::Objections {
    using Reason = std::optional<std::string>;

    [[nodiscard]] Reason noRoom() const {
        if (network.sessionCount() >= maxSessions)
            return cat("a scenario is limited to ", maxSessions, " sessions");
        return std::nullopt;
    }

    [[nodiscard]] Reason noSession(SessionId session) const {
        if (session >= network.sessionCount())
            return cat("there is no session ", session + 1, " yet");
        return std::nullopt;
    }

    [[nodiscard]] Reason noMessage(MessageId message) const {
        if (message >= network.parcels_.size())
            return cat("there is no message ", message + 1, " yet");
        return std::nullopt;
    }

    [[nodiscard]] Reason unreachable(const Target& target) const {
        const auto* session = std::get_if<SessionId>(&target);
        return session != nullptr ? noSession(*session) : noRoom();
    }

    [[nodiscard]] Reason notWaiting(SessionId session) const {
        if (Reason reason = noSession(session))
            return reason;
        if (network.party(session).state() != State::Waiting)
            return cat(network.trace().label(session), " waits for no message");
        return std::nullopt;
    }

    Reason operator()(const Start& move) const {
        if (network.trace().parameters.method == Method::Psk && move.device == move.intended)
            return cat(nameOf(move.device), " has no PSK with itself");
        if (!move.retry)
            return noRoom();
        if (Reason reason = noSession(*move.retry))
            return reason;
        const auto* earlier = dynamic_cast<const Initiator*>(&network.party(*move.retry));
        if (earlier == nullptr || !earlier->suiteForRetry() ||
            network.sessions_[*move.retry].device != move.device)
            return cat("session ", *move.retry + 1, " gave ", nameOf(move.device),
                       " no other suite to try");
        return noRoom();
    }

    Reason operator()(const Deliver& move) const {
        if (Reason reason = noMessage(move.message))
            return reason;
        if (move.edited && move.edited->size() > maxMessageSize)
            return cat("a message is limited to ", maxMessageSize, " bytes");
        return unreachable(move.to);
    }

    Reason operator()(const Drop& move) const {
        if (Reason reason = noMessage(move.message))
            return reason;
        if (!network.parcels_[move.message].inFlight)
            return cat("message ", move.message + 1, " is not in flight");
        return std::nullopt;
    }

    [[nodiscard]] Reason unusableEphemeral(const Forge& move) const {
        const SessionId source = move.ephemeralOf ? *move.ephemeralOf : move.publicKeyOf.value();
        if (Reason reason = noSession(source))
            return reason;
        const auto* session = std::get_if<SessionId>(&move.to);
        const CipherSuite& suite = session != nullptr
                                       ? network.party(*session).knowledge()->parameters().suite()
                                       : network.trace().parameters.suite();
        const std::optional<HeldKey> key = ephemeralKeyOf(network.party(source));
        if (!key || (move.ephemeralOf && !network.isRevealed(source)) ||
            key->publicKey.curve != suite.dhCurve)
            return cat("the adversary has no ephemeral key of session ", source + 1, " on ",
                       traitsOf(suite.dhCurve).name);
        if (move.ephemeralOf && move.publicKeyOf)
            return "a message has only one ephemeral key";
        return std::nullopt;
    }

    Reason operator()(const Forge& move) const {
        const auto* session = std::get_if<SessionId>(&move.to);
        if (Reason reason = session != nullptr ? notWaiting(*session) : noRoom())
            return reason;
        if (Reason reason =
                move.ephemeralOf || move.publicKeyOf ? unusableEphemeral(move) : std::nullopt)
            return reason;
        for (const auto& [value, bytes] : move.chosen)
            if (!contains(std::array{Value::C_I, Value::C_R, Value::SUITES_I}, value) ||
                bytes.size() > maxIdentifierSize)
                return cat("the adversary chooses only C_I, C_R and SUITES_I, of up to ",
                           maxIdentifierSize, " bytes");
        const Forgery forgery = network.attempt(move);
        if (forgery.message)
            return std::nullopt;
        const std::string keys = forgery.describeLacking(move.as);
        return cat("the adversary cannot compute ", nameOf(forgery.kind),
                   keys.empty() ? "" : " without " + keys);
    }

    Reason operator()(const ForgeError& move) const { return notWaiting(move.to); }

    Reason operator()(const Reveal& move) const {
        const auto* session = std::get_if<SessionId>(&move.whose);
        if (move.what != Secret::PrivateKeys &&
            (session != nullptr) != (move.what == Secret::SessionKey))
            return cat(nameOf(move.what), " belongs to a ",
                       session != nullptr ? "device" : "session");
        const Method method = network.trace().parameters.method;
        if (session == nullptr && move.what != Secret::PrivateKeys &&
            (method == Method::Psk) != (move.what == Secret::Psk))
            return cat("method ", static_cast<int>(method), " has no ", nameOf(move.what));
        if (move.what == Secret::Psk && move.whose == Target(move.called))
            return cat(nameOf(move.called), " has no PSK with itself");
        if (session == nullptr)
            return std::nullopt;
        if (Reason reason = noSession(*session))
            return reason;
        const Party& party = network.party(*session);
        if (move.what == Secret::PrivateKeys && !ephemeralKeyOf(party))
            return cat(network.trace().label(*session), " has made no ephemeral key");
        // An Initiator has it from message_3 on, also while it waits for message_4.
        if (move.what == Secret::SessionKey && party.state() != State::Completed &&
            party.expected() != MessageKind::Message4)
            return cat(network.trace().label(*session), " has no session key");
        return std::nullopt;
    }

    const Network& network;
};

std::optional<std::string> Network::whyImpossible(const Move& move) const {
    if (moves_.size() >= maxMoves)
        return cat("a scenario is limited to ", maxMoves, " moves");
    return std::visit(Objections{*this}, move);
}

} // namespace edhoc
