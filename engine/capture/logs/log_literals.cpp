#include "engine/capture/logs/log_literals.h"

#include "engine/base/text.h"

#include <algorithm>
#include <charconv>

namespace edhoc::capture {
namespace {

constexpr std::string_view hexDigits = "0123456789abcdefABCDEF";

std::optional<std::uint8_t> byteOf(std::string_view digits, int base) {
    std::uint8_t byte = 0;
    const auto result = std::from_chars(digits.begin(), digits.end(), byte, base);
    return result.ec == std::errc() && result.ptr == digits.end() ? std::optional(byte)
                                                                  : std::nullopt;
}

bool hasHexPrefix(std::string_view word) {
    return word.starts_with("0x") || word.starts_with("0X");
}

/// Without a letter, hex shows by its zero padding; a decimal list has items of other widths.
int baseOf(const std::vector<std::string_view>& items) {
    const bool letters = std::ranges::any_of(items, [](std::string_view item) {
        return item.find_first_not_of("0123456789") != std::string_view::npos;
    });
    return letters || std::ranges::all_of(items,
                                          [](std::string_view item) { return item.size() == 2; })
               ? 16
               : 10;
}

} // namespace

std::optional<cbor::Parsed> readList(std::string_view text) {
    const std::size_t end = text.find_first_not_of("0123456789abcdefABCDEFxX, \t\r\n", 1);
    if (end == std::string_view::npos || text[end] != (text[0] == '[' ? ']' : '}'))
        return std::nullopt;
    std::vector<std::string_view> items;
    for (std::size_t at = 1; at < end;) {
        const std::size_t comma = at + std::min(text.substr(at, end - at).find(','), end - at);
        if (const std::string_view item = trimmed(text.substr(at, comma - at)); !item.empty())
            items.push_back(item);
        at = comma + 1;
    }
    // `[9]` is an array's size, and `[6, 2]` a list of suites.
    if (items.size() < 3 && !(items.size() == 2 && hasHexPrefix(items[0])))
        return std::nullopt;
    cbor::Parsed list{{}, end + 1};
    const int base = baseOf(items);
    for (const std::string_view item : items) {
        const auto byte = byteOf(item.substr(hasHexPrefix(item) ? 2 : 0), base);
        if (!byte)
            return std::nullopt;
        list.encoded.push_back(*byte);
    }
    constexpr std::string_view lengthField = ", len: ";
    std::size_t length = list.encoded.size();
    if (text.substr(end + 1).starts_with(lengthField))
        std::from_chars(text.begin() + end + 1 + lengthField.size(), text.end(), length);
    list.encoded.resize(std::min(length, list.encoded.size()));
    return list;
}

std::optional<cbor::Parsed> readPythonBytes(std::string_view text) {
    Bytes bytes;
    for (std::size_t at = 2; at < text.size() && text[at] != '\n'; ++at) {
        if (text[at] == text[1])
            return cbor::Parsed{bytes, at + 1};
        if (text[at] != '\\' || at + 1 == text.size()) {
            bytes.push_back(static_cast<std::uint8_t>(text[at]));
            continue;
        }
        const char kind = text[++at];
        const auto byte = kind == 'x' ? byteOf(text.substr(at + 1, 2), 16)
                                      : static_cast<std::uint8_t>(kind == 't'   ? '\t'
                                                                  : kind == 'n' ? '\n'
                                                                  : kind == 'r' ? '\r'
                                                                                : kind);
        if (!byte)
            return std::nullopt;
        bytes.push_back(*byte);
        at += kind == 'x' ? 2 : 0;
    }
    return std::nullopt;
}

std::optional<Bytes> readHexWord(std::string_view word) {
    std::string digits(word.substr(hasHexPrefix(word) ? 2 : 0));
    // Three groups would be a time of day.
    const auto colons = static_cast<std::size_t>(std::ranges::count(digits, ':'));
    if (colons >= 3 && digits.size() == 3 * colons + 2)
        std::erase(digits, ':');
    if (hasHexPrefix(word) && digits.size() == 1)
        digits = {'0', digits.front()};
    if (digits.empty() || digits.size() % 2 != 0 ||
        digits.find_first_not_of(hexDigits) != std::string::npos)
        return std::nullopt;
    return fromHex(digits);
}

} // namespace edhoc::capture
