#include "engine/capture/sessions/shapes.h"

#include "engine/cbor/reader.h"
#include "engine/protocol/decoding.h"
#include "engine/protocol/definition/definition.h"

namespace edhoc::capture {
namespace {

using cbor::Type;

/// The first few items, and whether those are all.
std::pair<std::vector<cbor::Item>, bool> leadingItems(ByteView bytes, std::size_t limit) {
    std::vector<cbor::Item> items;
    cbor::Reader reader(bytes);
    try {
        while (!reader.atEnd() && items.size() < limit)
            items.push_back(reader.next());
    } catch (const cbor::Malformed&) {
        return {std::move(items), false};
    }
    return {std::move(items), reader.atEnd()};
}

bool isIdentifier(const cbor::Item& item) {
    return item.isInteger() || item.type == Type::ByteString;
}

} // namespace

bool isKemKeySized(std::size_t size) {
    // FIPS 203, table 3.
    return size == 800 || size == 1184 || size == 1568;
}

bool looksLikeMessage1(ByteView bytes) {
    // Cheap tests first: most datagrams of a large capture come through here.
    if (bytes.size() < 34 || (bytes[0] > 0x19 && bytes[0] != 0x84 && bytes[0] != 0x85))
        return false;
    const auto [items, whole] = leadingItems(bytes[0] > 0x19 ? bytes.subspan(1) : bytes, 4);
    return items.size() == 4 && items[0].isInteger() &&
           (items[1].isInteger() || items[1].type == Type::Array) &&
           ((items[2].content.size() >= 30 && items[2].content.size() <= 66) ||
            isKemKeySized(items[2].content.size())) &&
           isIdentifier(items[3]);
}

bool mayBeMessage1(ByteView bytes, const std::shared_ptr<const Definition>& protocol) {
    if (!protocol || protocol->isBundled())
        return looksLikeMessage1(bytes);
    const DecodedMessage1 offer =
        decodeMessage1(bytes, {protocol->revision(), false, {}, protocol});
    return offer.whole && offer.parameters;
}

bool looksLikeOpening(ByteView bytes) {
    return !bytes.empty() && looksLikeMessage1(bytes.subspan(bytes[0] == message1Prefix ? 1 : 0));
}

bool looksLikeLaterMessage(ByteView bytes) {
    // Each starts with an integer or a byte string. Most of a log's runs do not, and a parse that
    // fails is slow.
    constexpr std::uint8_t firstTextHead = 0x60;
    if (bytes.size() < 2 || bytes[0] >= firstTextHead)
        return false;
    const auto [items, whole] = leadingItems(bytes, 4);
    if (!whole || items.empty())
        return false;
    const bool ciphertext =
        std::ranges::all_of(items, isIdentifier) &&
        std::ranges::any_of(items, [](const cbor::Item& item) { return item.content.size() >= 8; });
    const auto isCode = [&all = items](std::size_t at) {
        return all.size() == at + 2 && all[at].integer() >= 1 && all[at].integer() <= 3;
    };
    return ciphertext || isCode(0) || (isIdentifier(items[0]) && isCode(1));
}

std::size_t firstItemSize(ByteView bytes) {
    const auto [items, whole] = leadingItems(bytes, 1);
    return items.empty() ? 0 : items.front().span.size;
}

Unprefixed removePrefix(ByteView payload) {
    const auto [items, whole] = leadingItems(payload, 3);
    // An error is an integer and one more item, which is never a byte string.
    const bool bareError =
        whole && items.size() == 2 && items[0].isInteger() && items[1].type != Type::ByteString;
    // A long byte string is the message itself, unless a ciphertext or an error follows it.
    const bool messageFollows =
        whole &&
        ((items.size() == 2 && items[1].type == Type::ByteString && items[1].content.size() >= 8) ||
         (items.size() == 3 && items[1].isInteger() && items[2].type != Type::ByteString));
    if (items.empty() || !isIdentifier(items[0]) || items[0].span.size == payload.size() ||
        bareError || (items[0].content.size() >= 8 && !messageFollows))
        return {std::nullopt, toBytes(payload)};
    return {items[0].isInteger() ? slice(payload, items[0].span) : items[0].content,
            toBytes(payload.subspan(items[0].span.size))};
}

Revision revisionOf(ByteView message2) {
    const auto [items, whole] = leadingItems(message2, 4);
    // Error 1 of the RFC is the only message with text that is not the draft's.
    const bool draftError = isErrorMessage(message2, Revision::Draft00) &&
                            !(items.size() == 2 && items[0].integer() == 1);
    const bool draftReply = items.size() >= 3 && items[items.size() - 3].content.size() == 32 &&
                            items.back().type == Type::ByteString;
    return whole && (draftError || draftReply) ? Revision::Draft00 : Revision::Rfc9528;
}

} // namespace edhoc::capture
