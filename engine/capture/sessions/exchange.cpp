#include "engine/capture/sessions/exchange.h"

#include "engine/capture/sessions/shapes.h"
#include "engine/protocol/decoding.h"

namespace edhoc::capture {

const Captured* Exchange::find(MessageKind kind) const {
    const auto found = std::ranges::find(messages, kind, &Captured::kind);
    return found != messages.end() ? &*found : nullptr;
}

std::optional<MessageKind> Exchange::next() const {
    const MessageKind last =
        revision == Revision::Draft00 ? MessageKind::Message3 : MessageKind::Message4;
    if (!messages.empty() && messages.back().kind >= last)
        return std::nullopt;
    return static_cast<MessageKind>(messages.size());
}

Role Exchange::senderOf(std::size_t index) const {
    return messages.at(index).sender.value_or(index % 2 == 0 ? Role::Initiator : Role::Responder);
}

Revision Exchange::revisionWith(ByteView message) const {
    if (next() != MessageKind::Message2)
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

void Exchange::append(Bytes message, Place place) {
    MessageKind kind = next().value_or(MessageKind::Error);
    revision = revisionWith(message);
    if (kind != MessageKind::Message1 && isErrorMessage(message, revision))
        kind = MessageKind::Error;
    messages.push_back({kind, std::move(message), place});
}

} // namespace edhoc::capture
