#include "engine/lab/play/attacks.h"

#include "engine/protocol/conventions.h"
#include "engine/protocol/initiator.h"

namespace edhoc {
namespace {

using enum Device;

SessionId newest(const Network& network) {
    return network.sessionCount() - 1;
}

bool waits(const Network& network, SessionId session) {
    return network.party(session).state() == State::Waiting;
}

/// The message of this kind that is in flight.
std::optional<MessageId> flying(const Network& network, MessageKind kind) {
    for (const MessageId message : network.inFlight())
        if (network.trace().messages[message].kind == kind)
            return message;
    return std::nullopt;
}

/// Passes messages on until one of this kind is in flight, or none is.
std::optional<MessageId> passOnUntil(Network& network, std::optional<MessageKind> kind) {
    while (!network.inFlight().empty()) {
        if (const auto found = kind ? flying(network, *kind) : std::nullopt)
            return found;
        const MessageId next = network.inFlight().front();
        network.play(Deliver{next, network.addressee(next).value()});
    }
    return std::nullopt;
}

/// Has Phone call Lock, and returns the session that will count: the second, if the first selects
/// a suite that Lock refuses.
SessionId call(Network& network) {
    network.play(Start{});
    const SessionId first = newest(network);
    const Settings& settings = network.household().settings();
    if (contains(settings.suitesOf(Role::Responder),
                 network.party(first).knowledge()->parameters().suiteId))
        return first;
    passOn(network);
    if (!dynamic_cast<const Initiator&>(network.party(first)).suiteForRetry())
        return first;
    network.play(Start{Phone, Lock, first});
    return newest(network);
}

/// Forges each message that the session waits for, for as long as there is one to compute.
void converse(Network& network, SessionId session, Device as) {
    while (waits(network, session) && !network.whyImpossible(Forge{session, as}))
        network.play(Forge{session, as});
}

/// Makes the first identity that travels under XOR name Camera: Lock's, or in method 4 Phone's.
void swapIdentity(Network& network) {
    const Household& household = network.household();
    const bool isPsk = household.settings().method == Method::Psk;
    const Role named = isPsk ? Role::Initiator : Role::Responder;
    const SessionId phone = call(network);
    const std::optional<MessageId> id = passOnUntil(network, proofMessageOf(named));
    if (!id)
        return;
    // All of this is public: where the identifier lies, and those of both devices.
    const Message& message = network.trace().messages[*id];
    const Field* field = findField(message.fields, valuesOf(named).idCred);
    if (field == nullptr)
        return;
    const SuiteId suite = network.party(phone).knowledge()->parameters().suiteId;
    const auto identifier = [&](Device device) {
        const Bytes& idCred = isPsk ? household.psk(device, Lock)->idCred
                                    : household.identity(device, named, suite).idCred;
        return field->span.size == field->content.size()
                   ? idCred
                   : encodeCompactIdCred(idCred, network.trace().definition().conventions());
    };
    const Bytes real = identifier(deviceOf(named));
    const Bytes camera = identifier(Camera);
    Bytes edited = message.bytes;
    for (std::size_t i = 0; i < std::min({real.size(), camera.size(), field->span.size}); ++i)
        edited.at(field->span.offset + i) ^= static_cast<std::uint8_t>(real[i] ^ camera[i]);
    network.play(Deliver{*id, network.addressee(*id).value(), edited});
}

void replay(Network& network) {
    call(network);
    const std::optional<MessageId> earlier = passOnUntil(network, MessageKind::Message2);
    passOn(network);
    if (earlier)
        network.play(Deliver{*earlier, call(network)});
}

void downgrade(Network& network) {
    const SessionId first = call(network);
    network.play(
        ForgeError{first, network.household().settings().suitesOf(Role::Initiator).back()});
    network.play(Start{Phone, Lock, first});
}

void reflect(Network& network) {
    call(network);
    if (const auto offer = flying(network, MessageKind::Message1))
        network.play(Deliver{*offer, Phone});
}

} // namespace

void passOn(Network& network) {
    passOnUntil(network, std::nullopt);
}

void playAttack(Attack attack, Network& network) {
    switch (attack) {
    case Attack::Eavesdrop:
        // A listener has no use for a key while the last message is on its way.
        network.postponeLateReveals();
        call(network);
        break;
    case Attack::SubstitutePeer:
        network.play(Reveal{Camera});
        converse(network, call(network), Camera);
        break;
    case Attack::ImpersonateResponder:
        converse(network, call(network), Lock);
        break;
    case Attack::ImpersonateInitiator:
        network.play(Forge{Lock, Phone});
        converse(network, newest(network), Phone);
        break;
    case Attack::DropMessage3:
        call(network);
        if (const auto message = passOnUntil(network, MessageKind::Message3))
            network.play(Drop{*message});
        break;
    case Attack::SwapIdentity:
        swapIdentity(network);
        break;
    case Attack::Replay:
        replay(network);
        break;
    case Attack::Downgrade:
        downgrade(network);
        break;
    case Attack::Reflect:
        reflect(network);
        break;
    case Attack::AskIdentity:
        network.play(Forge{Lock, Phone});
        break;
    }
    passOn(network);
}

} // namespace edhoc
