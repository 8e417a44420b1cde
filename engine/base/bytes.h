#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace edhoc {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

/// A range of positions in some byte string.
struct Span {
    std::size_t offset = 0;
    std::size_t size = 0;

    [[nodiscard]] std::size_t end() const { return offset + size; }
    [[nodiscard]] bool contains(std::size_t at) const { return at >= offset && at < end(); }
    bool operator==(const Span&) const = default;
};

Bytes toBytes(ByteView view);
Bytes bytesOf(std::string_view text);
Bytes slice(ByteView view, Span span);
Bytes concat(std::initializer_list<ByteView> parts);

/// The operands must have the same length.
Bytes exclusiveOr(ByteView left, ByteView right);

std::string toHex(ByteView view);

/// Takes either letter case, `0x` prefixes, and spaces, colons or commas between bytes.
/// Throws InputError.
Bytes fromHex(std::string_view text);

} // namespace edhoc
