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

Revision Exchange::revisionWith(ByteView message) const {
    return next() == MessageKind::Message2 ? revisionOf(message) : revision;
}

void Exchange::append(Bytes message, Place place) {
    MessageKind kind = next().value_or(MessageKind::Error);
    revision = revisionWith(message);
    if (kind != MessageKind::Message1 && isErrorMessage(message, revision))
        kind = MessageKind::Error;
    messages.push_back({kind, std::move(message), place});
}

} // namespace edhoc::capture
