#include "engine/capture/source.h"

#include "engine/capture/sessions/shapes.h"
#include "engine/protocol/decoding.h"

namespace edhoc::capture {
namespace {

using enum MessageKind;

bool looksLikeEdhoc(ByteView bytes) {
    return !bytes.empty() &&
           (looksLikeMessage1(bytes.subspan(bytes[0] == message1Prefix ? 1 : 0)) ||
            looksLikeLaterMessage(bytes));
}

/// A fixed buffer is printed with the zeros after the message.
Bytes withoutPadding(Bytes bytes) {
    constexpr std::size_t minPadding = 8;
    std::size_t size = bytes.size();
    while (size > 0 && bytes[size - 1] == 0)
        --size;
    if (bytes.size() - size < minPadding)
        return bytes;
    // Zeros inside the last item, such as the value of EAD padding, are the message's own.
    std::size_t whole = 0;
    while (const std::size_t item =
               whole < size ? firstItemSize(ByteView(bytes).subspan(whole)) : 0)
        whole += item;
    size = std::max(size, whole);
    for (std::size_t end = size; bytes.size() - size >= minPadding && end < size + 4; ++end)
        if (looksLikeEdhoc(ByteView(bytes).first(end)) &&
            (end == size || !looksLikeEdhoc(ByteView(bytes).first(size))))
            return slice(bytes, {0, end});
    return bytes;
}

/// The CoAP payload, if the bytes are a whole frame or a CoAP message with EDHOC in it.
Bytes unwrapped(Bytes bytes) {
    if (looksLikeEdhoc(bytes))
        return bytes;
    std::optional<Bytes> payload;
    const auto take = [&](ByteView datagram) {
        if (const auto message = coap::parse(datagram);
            message && looksLikeEdhoc(message->body.payload))
            payload = toBytes(message->body.payload);
    };
    take(bytes);
    Dissector dissector([&](const Datagram& datagram) { take(datagram.payload); });
    for (const std::uint32_t linkType : {1U, 0U, 101U, 113U, 276U})
        dissector.add({{}, linkType, bytes});
    return payload.value_or(std::move(bytes));
}

std::optional<MessageKind> kindNamed(std::optional<Value> name) {
    for (const MessageKind kind : {Message1, Message2, Message3, Message4})
        if (name == valuesOf(kind).message)
            return kind;
    return std::nullopt;
}

/// As opposed to the level of a log line.
bool namesKdfInfo(const std::string& label) {
    return mentions(label, "info") &&
           std::ranges::none_of(
               std::array{"INFO", "[info", "[Info", "=info", "<info"},
               [&](const char* level) { return label.find(level) != std::string::npos; });
}

/// Whether bytes that no label vouches for can be what the session expects.
bool mayFollow(const Exchange& exchange, Revision revision, const Bytes& message,
               const LogEntry& entry) {
    if (!looksLikeLaterMessage(message) && !isErrorMessage(message, Revision::Draft00))
        return false;
    if (isErrorMessage(message, revision))
        return entry.label.empty() || mentions(entry.label, "error") ||
               mentions(entry.label, "payload") || mentions(entry.label, "response");
    // A key with its CBOR head has the same shape as a message.
    const bool namesSomethingElse = mentions(entry.label, "key") || mentions(entry.label, "item") ||
                                    mentions(entry.label, "raw") || namesKdfInfo(entry.label) ||
                                    mentions(entry.label, "input") ||
                                    mentions(entry.label, "context");
    return !namesSomethingElse && (exchange.next() != Message2 || message.size() > 34);
}

} // namespace

std::vector<Exchange> exchangesInLog(const std::vector<LogEntry>& entries,
                                     std::vector<std::string>& warnings) {
    constexpr std::size_t maxWarnings = 20;
    const bool labelsMessages = std::ranges::any_of(entries, [](const LogEntry& entry) {
        return kindNamed(valueNamedBy(entry.label)) == Message2;
    });
    std::vector<Exchange> exchanges;
    std::set<Bytes> seen;
    for (const LogEntry& entry : entries) {
        const std::optional<Value> name = valueNamedBy(entry.label);
        const std::optional<MessageKind> kind = kindNamed(name);
        if (entry.cutFrom && (kind || !name) && warnings.size() < maxWarnings)
            warnings.push_back(cat("Line ", entry.line, " has only ", entry.bytes.size(), " of ",
                                   counted(*entry.cutFrom, "byte"), "."));
        if (entry.cutFrom || (name && !kind) || entry.bytes.empty())
            continue;
        Bytes bytes = unwrapped(withoutPadding(entry.bytes));
        const Bytes first(bytes.begin() + (bytes[0] == message1Prefix ? 1 : 0), bytes.end());
        if (kind == Message1 ? first.size() > 8 : !kind && looksLikeMessage1(first)) {
            // Both ends may log the same message.
            if (seen.insert(first).second)
                exchanges.emplace_back().append(first, {entry.line});
            continue;
        }
        if (exchanges.empty() || !exchanges.back().next())
            continue;
        Exchange& exchange = exchanges.back();
        const Revision revision = exchange.revisionWith(bytes);
        const Bytes message = revision == Revision::Draft00 ? bytes : removePrefix(bytes).message;
        const bool unlabelledCounts = !labelsMessages || isErrorMessage(message, revision);
        const bool fits = kind ? kind == exchange.next()
                               : unlabelledCounts && mayFollow(exchange, revision, message, entry);
        if (fits && std::ranges::find(exchange.messages, message, &Captured::bytes) ==
                        exchange.messages.end())
            exchange.append(message, {entry.line});
    }
    return exchanges;
}

} // namespace edhoc::capture
