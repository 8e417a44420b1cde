#include "engine/capture/sessions/exchange.h"

#include "engine/capture/sessions/shapes.h"
#include "engine/protocol/definition/definition.h"
#include "engine/protocol/layout_reader.h"

namespace edhoc::capture {
namespace {

/// Set where shapes do not tell what a message is, because a user has laid it out.
std::optional<Parameters> editedParametersOf(const Exchange& exchange) {
    if (!exchange.definition || exchange.definition->isBundled() || exchange.messages.empty() ||
        !exchange.next())
        return std::nullopt;
    return decodeMessage1(exchange.messages.front().bytes, exchange.profile()).parameters;
}

/// The number 4 is not assigned, and an earlier design with a PSK has it too. That sends its
/// identifier at the end of message_1, and only a tag in message_3.
bool fitsPsk(const Exchange& exchange, const Profile& profile) {
    const DecodedMessage1 offer = decodeMessage1(exchange.messages.front().bytes, profile);
    if (!offer.whole || !offer.parameters ||
        std::ranges::count(offer.faults, FaultId::EadWithoutLabel, &Fault::id) > 0)
        return false;
    const CipherSuite* suite = findSuite(offer.parameters->suiteId);
    const Captured* third = exchange.find(MessageKind::Message3);
    return suite == nullptr || third == nullptr || !third->doubt.empty() ||
           firstItemSize(third->bytes) != 1 + traitsOf(suite->aead).tagLength;
}

} // namespace

Exchange Exchange::in(std::shared_ptr<const Definition> definition) {
    return {.messages = {},
            .revision = definition ? definition->revision() : Revision::Rfc9528,
            .definition = std::move(definition)};
}

Profile Exchange::profile() const {
    Profile named{revision, find(MessageKind::Message4) != nullptr, {}, unlessRevision(definition)};
    if (messages.empty() || messages.front().bytes.empty())
        return named;
    // METHOD is the first byte, and may call for the protocol that stands in for the named one.
    const std::uint8_t method = messages.front().bytes.front();
    if (method > static_cast<std::uint8_t>(Method::Psk))
        return named;
    Profile other = profileFor(named, static_cast<Method>(method));
    other.message4 = named.message4;
    return other.definition == named.definition || !definitionOf(other).hasPsk() ||
                   fitsPsk(*this, other)
               ? other
               : named;
}

const Captured* Exchange::find(MessageKind kind) const {
    const auto found = std::ranges::find(messages, kind, &Captured::kind);
    return found != messages.end() ? &*found : nullptr;
}

std::optional<MessageKind> Exchange::next() const {
    if (messages.empty())
        return MessageKind::Message1;
    switch (messages.back().kind) {
    case MessageKind::Message1:
        return MessageKind::Message2;
    case MessageKind::Message2:
        return MessageKind::Message3;
    case MessageKind::Message3:
        if ((definition ? *definition : Definition::of(revision)).hasMessage4())
            return MessageKind::Message4;
        return std::nullopt;
    default:
        return std::nullopt;
    }
}

Role Exchange::senderOf(std::size_t index) const {
    return messages.at(index).sender.value_or(index % 2 == 0 ? Role::Initiator : Role::Responder);
}

Revision Exchange::revisionWith(ByteView message) const {
    if (definition || next() != MessageKind::Message2)
        return revision;
    const Revision shape = revisionOf(message);
    const Bytes& first = messages.front().bytes;
    if (shape == Revision::Rfc9528 || !isErrorMessage(message, Revision::Rfc9528) ||
        !isErrorMessage(message, shape) || first.empty() || first.front() > 3)
        return shape;
    // An integer and a text are an error in both. The draft's integer is C_I, sent with an even
    // corr.
    const DecodedMessage1 offer = decodeMessage1(first, {shape, false, {}});
    const Field* id = findField(offer.fields, Value::C_I);
    const bool addressed = id != nullptr && first.front() % 2 == 0 &&
                           slice(first, id->span) == slice(message, {0, firstItemSize(message)});
    return addressed ? shape : Revision::Rfc9528;
}

bool Exchange::isError(ByteView message) const {
    if (const std::optional<Parameters> parameters = editedParametersOf(*this))
        return isErrorInPlaceOf(*next(), message, *parameters);
    return !messages.empty() && isErrorMessage(message, revisionWith(message));
}

Bytes Exchange::withoutPrefix(ByteView payload) const {
    if (revisionWith(payload) == Revision::Draft00)
        return toBytes(payload);
    if (const std::optional<Parameters> parameters = editedParametersOf(*this)) {
        const ByteView rest = payload.subspan(firstItemSize(payload));
        const bool withAll = decodeMessage(*next(), payload, *parameters).whole;
        if (withAll != decodeMessage(*next(), rest, *parameters).whole)
            return toBytes(withAll ? payload : rest);
    }
    return removePrefix(payload).message;
}

void Exchange::append(Bytes message, Place place) {
    const MessageKind kind =
        isError(message) ? MessageKind::Error : next().value_or(MessageKind::Error);
    revision = revisionWith(message);
    messages.push_back({kind, std::move(message), place});
}

} // namespace edhoc::capture
