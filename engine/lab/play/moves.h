#pragma once

#include "engine/lab/play/settings.h"
#include "engine/trace/trace.h"

#include <variant>

namespace edhoc {

/// Where a message goes: to a running session, or to a device, which opens one as Responder.
using Target = std::variant<SessionId, Device>;

/// A device opens a session as Initiator.
struct Start {
    Device device = Device::Phone;
    Device intended = Device::Lock;
    /// The session that ended with a wrong-suite error, from which this one takes its suite.
    std::optional<SessionId> retry = {};

    bool operator==(const Start&) const = default;
};

/// Also redirects, replays and edits: any message that was ever sent can go to any target.
struct Deliver {
    MessageId message = 0;
    Target to;
    std::optional<Bytes> edited = {};

    bool operator==(const Deliver&) const = default;
};

struct Drop {
    MessageId message = 0;

    bool operator==(const Drop&) const = default;
};

/// The adversary makes the message that the target waits for, and delivers it.
struct Forge {
    Target to;
    Device as = Device::Camera;
    /// For message_1 and message_2: use this session's revealed ephemeral key, not a fresh one.
    std::optional<SessionId> ephemeralOf = {};
    /// Or send this session's ephemeral public key, without having its private key.
    std::optional<SessionId> publicKeyOf = {};
    /// C_I, C_R or SUITES_I, in place of the usual one.
    std::map<Value, Bytes> chosen = {};
    /// It also uses the keys, proofs and ciphertexts that it has from any session.
    bool reuses = false;

    bool operator==(const Forge&) const = default;
};

/// The adversary sends an error, which nothing protects.
struct ForgeError {
    SessionId to = 0;
    /// SUITES_R of a wrong-suite error; without it, the error is unspecified.
    std::optional<SuiteId> offering = {};

    bool operator==(const ForgeError&) const = default;
};

enum class Secret {
    /// A session's ephemeral key, or all the long-term keys or PSKs of a device.
    PrivateKeys,
    /// The one with which a device takes that role.
    InitiatorKey,
    ResponderKey,
    SessionKey,
    /// The one with which a device calls another.
    Psk,
};

constexpr auto namesOf(Secret /*tag*/) {
    using enum Secret;
    return std::to_array<Named<Secret>>({{PrivateKeys, "private-keys"},
                                         {InitiatorKey, "SK_I"},
                                         {ResponderKey, "SK_R"},
                                         {SessionKey, "session-key"},
                                         {Secret::Psk, "PSK"}});
}

struct Reveal {
    Target whose;
    Secret what = Secret::PrivateKeys;
    /// Of a PSK: the device that `whose` calls with it.
    Device called = Device::Lock;

    bool operator==(const Reveal&) const = default;
};

using Move = std::variant<Start, Deliver, Drop, Forge, ForgeError, Reveal>;

inline constexpr std::size_t maxMoves = 200;
inline constexpr std::size_t maxSessions = 16;

struct Scenario {
    Settings settings;
    /// Played by hand or found by a search. Without them, the attack's strategy makes the moves.
    std::optional<std::vector<Move>> moves = {};
    /// The messages of a case file, against which the run is compared.
    std::vector<Bytes> recorded = {};
    std::vector<std::string> notes = {};

    bool operator==(const Scenario&) const = default;
};

} // namespace edhoc
