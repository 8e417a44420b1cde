#include "engine/capture/exchange.h"

#include "engine/capture/shapes.h"
#include "engine/protocol/decoding.h"

namespace edhoc::capture {

std::string Finding::publicText() const {
    constexpr std::size_t shortestSecret = 8;
    std::string masked;
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t end =
            std::min(text.find_first_not_of("0123456789abcdef", at), text.size());
        masked += end - at >= shortestSecret ? "(hidden)" : text.substr(at, end - at);
        masked += text.substr(end, 1);
        at = end + 1;
    }
    return masked;
}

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
