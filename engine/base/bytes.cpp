#include "engine/base/bytes.h"

#include "engine/base/input_error.h"
#include "engine/base/text.h"

#include <algorithm>
#include <charconv>
#include <functional>

namespace edhoc {

Bytes toBytes(ByteView view) {
    return {view.begin(), view.end()};
}

Bytes bytesOf(std::string_view text) {
    return {text.begin(), text.end()};
}

Bytes slice(ByteView view, Span span) {
    if (span.offset > view.size() || span.size > view.size() - span.offset)
        throw std::out_of_range("slice beyond the end");
    return toBytes(view.subspan(span.offset, span.size));
}

Bytes concat(std::initializer_list<ByteView> parts) {
    std::size_t size = 0;
    for (const ByteView part : parts)
        size += part.size();
    Bytes result;
    result.reserve(size);
    for (const ByteView part : parts)
        result.insert(result.end(), part.begin(), part.end());
    return result;
}

Bytes exclusiveOr(ByteView left, ByteView right) {
    if (left.size() != right.size())
        throw std::invalid_argument("XOR of unequal lengths");
    Bytes result(left.size());
    std::transform(left.begin(), left.end(), right.begin(), result.begin(), std::bit_xor<>());
    return result;
}

std::string toHex(ByteView view) {
    constexpr std::string_view digits = "0123456789abcdef";
    std::string text(2 * view.size(), 0);
    auto next = text.begin();
    for (const std::uint8_t byte : view) {
        *next++ = digits[byte / 16U];
        *next++ = digits[byte % 16U];
    }
    return text;
}

Bytes fromHex(std::string_view text) {
    constexpr std::string_view separators = " \t\r\n:,";
    Bytes result;
    for (std::size_t at = 0; at < text.size();) {
        if (separators.find(text[at]) != std::string_view::npos) {
            ++at;
            continue;
        }
        const std::string_view pair = text.substr(at, 2);
        if (pair != "0x" && pair != "0X") {
            std::uint8_t byte = 0;
            const char* stop = std::from_chars(pair.begin(), pair.end(), byte, 16).ptr;
            if (stop != pair.end() && separators.find(*stop) == std::string_view::npos)
                throw InputError(cat("'", printable({stop, 1}), "' at character ",
                                     stop - text.data() + 1, " is not a hex digit"));
            if (stop != pair.begin() + 2)
                throw InputError(
                    cat("the hex digit at character ", at + 1, " stands alone; a byte has two"));
            result.push_back(byte);
        }
        at += 2;
    }
    return result;
}

} // namespace edhoc
