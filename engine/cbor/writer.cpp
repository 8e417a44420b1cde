#include "engine/cbor/writer.h"

#include <cbor.h>

#include <array>

namespace edhoc::cbor {

template <typename Encode, typename Argument>
Writer& Writer::head(Encode encode, Argument argument) {
    std::array<std::uint8_t, 9> buffer{};
    return encoded(ByteView(buffer).first(encode(argument, buffer.data(), buffer.size())));
}

Writer& Writer::integer(std::int64_t value) {
    return value >= 0 ? unsignedInteger(static_cast<std::uint64_t>(value))
                      : head(cbor_encode_negint, static_cast<std::uint64_t>(-1 - value));
}

Writer& Writer::unsignedInteger(std::uint64_t value) {
    return head(cbor_encode_uint, value);
}

Writer& Writer::bytes(ByteView content) {
    return head(cbor_encode_bytestring_start, content.size()).encoded(content);
}

Writer& Writer::text(std::string_view content) {
    return head(cbor_encode_string_start, content.size()).encoded(bytesOf(content));
}

Writer& Writer::boolean(bool value) {
    return head(cbor_encode_bool, value);
}

Writer& Writer::array(std::size_t count) {
    return head(cbor_encode_array_start, count);
}

Writer& Writer::map(std::size_t pairs) {
    return head(cbor_encode_map_start, pairs);
}

Writer& Writer::tag(std::uint64_t number) {
    return head(cbor_encode_tag, number);
}

Writer& Writer::encoded(ByteView items) {
    // Most sequences fit in this, and growing byte by byte costs more than writing.
    constexpr std::size_t usualSize = 96;
    output_.reserve(std::max(usualSize, output_.capacity()));
    output_.insert(output_.end(), items.begin(), items.end());
    return *this;
}

} // namespace edhoc::cbor
