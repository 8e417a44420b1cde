#pragma once

#include "engine/base/bytes.h"

#include <optional>

namespace edhoc::coap {

inline constexpr std::uint16_t defaultPort = 5683;

enum class Type { Confirmable, NonConfirmable, Acknowledgement, Reset };

/// Class in the top three bits, detail in the rest.
using Code = std::uint8_t;
inline constexpr Code get = 0x01;
inline constexpr Code post = 0x02;
inline constexpr Code changed = 0x44;
inline constexpr Code content = 0x45;
inline constexpr Code proceed = 0x5f;
inline constexpr Code badRequest = 0x80;
inline constexpr Code unauthorized = 0x81;
inline constexpr Code badOption = 0x82;
inline constexpr Code notFound = 0x84;
inline constexpr Code methodNotAllowed = 0x85;
inline constexpr Code incomplete = 0x88;
inline constexpr Code tooLarge = 0x8d;
inline constexpr Code unavailable = 0xa3;

/// RFC 9528, 10.9.
inline constexpr std::uint32_t edhocFormat = 64;
inline constexpr std::uint32_t prefixedEdhocFormat = 65;

enum class Option : std::uint16_t {
    UriHost = 3,
    Observe = 6,
    UriPort = 7,
    Oscore = 9,
    UriPath = 11,
    ContentFormat = 12,
    UriQuery = 15,
    Accept = 17,
    Edhoc = 21,
    Block2 = 23,
    Block1 = 27,
    Size1 = 60,
    Echo = 252,
    RequestTag = 292
};

/// RFC 7959, 2.2.
struct Block {
    std::size_t offset = 0;
    bool more = false;
    /// A power of two from 16 to 1,024.
    std::size_t size = 1024;
};

/// An unsigned integer as the value of an option.
Bytes encodeNumber(std::size_t number);
Bytes encodeBlock(const Block& block);

/// Options and payload, as views into the bytes that were parsed (RFC 7252, 3).
struct Body {
    ByteView options, payload;
    std::optional<ByteView> oscore, echo;
    std::optional<std::uint32_t> contentFormat;
    std::optional<Block> block1, block2;
    bool combined = false;
    bool edhocPath = false;
    /// It has an option that a receiver must understand, and that this program does not:
    /// an unknown one, or one that is repeated or too long (RFC 7252, 5.4.3 and 5.4.5).
    bool unknownCritical = false;
    /// RFC 7641, 2.
    std::optional<std::uint32_t> observe = {};
    /// Tells one client's block-wise requests apart (RFC 9175, 3). Of several, the last.
    std::optional<ByteView> requestTag = {};

    /// "/a/b", safe to print.
    [[nodiscard]] std::string path() const;
};

struct Message {
    Type type = Type::Confirmable;
    Code code = 0;
    std::uint16_t id = 0;
    ByteView token;
    Body body;

    [[nodiscard]] bool isRequest() const { return code > 0 && code < 0x20; }
};

std::optional<Body> parseBody(ByteView bytes);
std::optional<Message> parse(ByteView datagram);

/// Those of one number in their order.
using Options = std::vector<std::pair<Option, Bytes>>;
Options optionsOf(const Body& body);
Bytes encodeBody(const Options& options, ByteView payload);
Bytes encode(Type type, Code code, std::uint16_t id, ByteView token, const Options& options,
             ByteView payload);

/// "GET", "2.05".
std::string describe(Code code);

} // namespace edhoc::coap
