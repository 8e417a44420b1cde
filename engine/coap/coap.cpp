#include "engine/coap/coap.h"

#include "engine/base/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace edhoc::coap {
namespace {

constexpr std::uint8_t payloadMarker = 0xff;

/// Calls `visit` for each option, and returns where they end; empty when they are malformed.
template <typename Visit>
std::optional<std::size_t> walkOptions(ByteView bytes, const Visit& visit) {
    std::size_t at = 0;
    const auto extended = [&](std::size_t nibble) -> std::optional<std::size_t> {
        const std::size_t extra = nibble < 13 ? 0 : nibble - 12;
        if (nibble == 15 || bytes.size() - at < extra)
            return std::nullopt;
        at += extra;
        return extra == 0   ? nibble
               : extra == 1 ? 13U + bytes[at - 1]
                            : 269U + 256U * bytes[at - 2] + bytes[at - 1];
    };
    for (std::size_t number = 0; at < bytes.size() && bytes[at] != payloadMarker;) {
        const std::uint8_t head = bytes[at++];
        const auto delta = extended(head / 16U);
        const auto length = extended(head % 16U);
        if (!delta || !length || *length > bytes.size() - at || (number += *delta) > UINT16_MAX)
            return std::nullopt;
        visit(static_cast<Option>(number), bytes.subspan(at, *length));
        at += *length;
    }
    return at;
}

std::uint32_t numberOf(ByteView value) {
    std::uint32_t number = 0;
    for (const std::uint8_t byte : value)
        number = number << 8U | byte;
    return number;
}

Block blockOf(ByteView value) {
    const std::size_t number = numberOf(value);
    return {number >> 4U << (4 + number % 8), (number & 8U) != 0,
            std::size_t{16} << std::min<std::size_t>(number % 8, 6)};
}

bool isUnderstood(Option option, ByteView value, bool repeated) {
    using enum Option;
    const bool elective = static_cast<int>(option) % 2 == 0;
    if (elective || option == UriPath || option == UriQuery)
        return true;
    if (option == Block1 || option == Block2)
        return !repeated && value.size() <= 3;
    return !repeated && (option == UriHost || option == UriPort || option == Oscore ||
                         option == Accept || option == Edhoc);
}

} // namespace

std::string Body::path() const {
    std::string text;
    walkOptions(options, [&](Option option, ByteView value) {
        if (option == Option::UriPath)
            text += "/" + printable(std::string(value.begin(), value.end()));
    });
    return text;
}

Options optionsOf(const Body& body) {
    Options options;
    walkOptions(body.options, [&](Option option, ByteView value) {
        options.emplace_back(option, toBytes(value));
    });
    return options;
}

std::optional<Body> parseBody(ByteView bytes) {
    Body body;
    Option previous{};
    const auto end = walkOptions(bytes, [&](Option option, ByteView value) {
        if (!isUnderstood(option, value, std::exchange(previous, option) == option))
            body.unknownCritical = true;
        if (option == Option::Oscore)
            body.oscore = value;
        else if (option == Option::UriPath)
            body.edhocPath = std::ranges::equal(value, std::string_view("edhoc"));
        else if (option == Option::ContentFormat)
            body.contentFormat = numberOf(value);
        else if (option == Option::Echo)
            body.echo = value;
        else if (option == Option::Observe)
            body.observe = numberOf(value);
        else if (option == Option::RequestTag)
            body.requestTag = value;
        else if (option == Option::Edhoc)
            body.combined = true;
        else if (option == Option::Block1 || option == Option::Block2)
            (option == Option::Block1 ? body.block1 : body.block2) = blockOf(value);
    });
    if (!end || *end + 1 == bytes.size())
        return std::nullopt;
    body.options = bytes.first(*end);
    body.payload = bytes.subspan(std::min(*end + 1, bytes.size()));
    return body;
}

std::optional<Message> parse(ByteView datagram) {
    if (datagram.size() < 4 || datagram[0] >> 6U != 1)
        return std::nullopt;
    const std::size_t tokenLength = datagram[0] % 16U;
    if (tokenLength > 8 || datagram.size() < 4 + tokenLength)
        return std::nullopt;
    const std::optional<Body> body = parseBody(datagram.subspan(4 + tokenLength));
    if (!body)
        return std::nullopt;
    return Message{static_cast<Type>(datagram[0] / 16U % 4U), datagram[1],
                   static_cast<std::uint16_t>(numberOf(datagram.subspan(2, 2))),
                   datagram.subspan(4, tokenLength), *body};
}

Bytes encodeNumber(std::size_t number) {
    Bytes bytes;
    for (; number > 0; number >>= 8U)
        bytes.insert(bytes.begin(), static_cast<std::uint8_t>(number));
    return bytes;
}

Bytes encodeBlock(const Block& block) {
    return encodeNumber(block.offset / block.size * 16 + (block.more ? 8 : 0) +
                        static_cast<std::size_t>(std::countr_zero(block.size / 16)));
}

Bytes encodeBody(const Options& options, ByteView payload) {
    Options sorted = options;
    std::ranges::stable_sort(sorted, {}, &Options::value_type::first);
    const auto nibble = [](std::size_t number) {
        return number < 13 ? number : number < 269 ? 13 : 14;
    };
    Bytes bytes;
    std::size_t previous = 0;
    for (const auto& [option, value] : sorted) {
        const std::size_t delta = static_cast<std::size_t>(option) - previous;
        previous += delta;
        bytes.push_back(static_cast<std::uint8_t>(16 * nibble(delta) + nibble(value.size())));
        for (const std::size_t number : {delta, value.size()}) {
            if (number >= 269)
                bytes.push_back(static_cast<std::uint8_t>((number - 269) >> 8U));
            if (number >= 13)
                bytes.push_back(static_cast<std::uint8_t>(number - 13));
        }
        bytes.insert(bytes.end(), value.begin(), value.end());
    }
    return payload.empty() ? bytes : concat({bytes, Bytes{payloadMarker}, payload});
}

Bytes encode(Type type, Code code, std::uint16_t id, ByteView token, const Options& options,
             ByteView payload) {
    const Bytes header{
        static_cast<std::uint8_t>(0x40 + 16 * static_cast<std::size_t>(type) + token.size()), code,
        static_cast<std::uint8_t>(id >> 8U), static_cast<std::uint8_t>(id)};
    return concat({header, token, encodeBody(options, payload)});
}

std::string describe(Code code) {
    constexpr std::array methods{"GET", "POST", "PUT", "DELETE", "FETCH", "PATCH", "iPATCH"};
    if (code >= 1 && code <= methods.size())
        return methods.at(code - 1U);
    return cat(code / 32, code % 32 < 10 ? ".0" : ".", code % 32);
}

} // namespace edhoc::coap
