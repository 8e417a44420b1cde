#include "engine/capture/logs/log_numbers.h"

#include "engine/base/names.h"

#include <charconv>

namespace edhoc::capture {
namespace {

using Numbers = std::span<const Number>;

bool allAsWideAs(Numbers numbers, std::size_t width) {
    return std::ranges::all_of(
        numbers, [width](const Number& number) { return number.digits.size() == width; });
}

/// Each number is one byte. Only what is marked as hex is not in `base`.
std::optional<Bytes> asSingleBytes(Numbers numbers, int base) {
    Bytes bytes;
    bytes.reserve(numbers.size());
    for (const Number& number : numbers) {
        const std::string_view digits = number.digits.substr(number.isWidened() ? 6 : 0);
        const bool hex = number.markedHex || base == 16;
        const auto value = valueOf(digits, hex ? 16 : base);
        if (!value || *value > (number.negative ? 128U : 255U) || digits.size() > (hex ? 2U : 3U) ||
            (!hex && digits.size() == 2 && digits[0] == '0'))
            return std::nullopt;
        bytes.push_back(static_cast<std::uint8_t>(number.negative ? 256 - *value : *value));
    }
    return bytes;
}

/// The digits in a row, wherever spaces and line ends fall.
std::optional<Bytes> asHexDigits(Numbers numbers) {
    std::string digits;
    for (const Number& number : numbers) {
        if (number.negative)
            return std::nullopt;
        digits += number.digits;
    }
    return digits.size() % 2 == 0 ? std::optional(fromHex(digits)) : std::nullopt;
}

/// As od, hexdump and gdb print memory unless told otherwise.
std::optional<Bytes> asLittleEndian(Numbers numbers) {
    const std::size_t width = numbers.front().digits.size();
    const bool octal = width == 6;
    if (!allAsWideAs(numbers, width) || !contains(std::array{4U, 6U, 8U, 16U}, width))
        return std::nullopt;
    Bytes bytes;
    for (const Number& number : numbers) {
        const auto value = valueOf(number.digits, octal ? 8 : 16);
        if (!value)
            return std::nullopt;
        for (std::size_t i = 0; i < (octal ? 2 : width / 2); ++i)
            bytes.push_back(static_cast<std::uint8_t>(*value >> (8 * i)));
    }
    return bytes;
}

/// A private key as the one large number that Python and Java print.
std::optional<Bytes> asDecimalKey(std::string_view digits) {
    constexpr std::size_t minDigits = 70;
    constexpr std::size_t maxDigitsOfP256 = 78;
    constexpr std::size_t maxDigitsOfP384 = 116;
    if (digits.size() < minDigits || digits.size() > maxDigitsOfP384 ||
        !std::ranges::all_of(digits, isDigit))
        return std::nullopt;
    Bytes key(digits.size() <= maxDigitsOfP256 ? 32 : 48);
    for (const char digit : digits) {
        auto carry = static_cast<unsigned>(digit - '0');
        for (std::size_t i = key.size(); i-- > 0; carry >>= 8U) {
            carry += key[i] * 10U;
            key[i] = static_cast<std::uint8_t>(carry);
        }
    }
    return key;
}

} // namespace

std::string_view wordAt(std::string_view text, std::size_t at) {
    text.remove_prefix(std::min(at, text.size()));
    return {text.begin(), std::ranges::find_if_not(text, isWordCharacter)};
}

std::optional<std::uint64_t> valueOf(std::string_view digits, int base) {
    std::uint64_t value = 0;
    const auto result = std::from_chars(digits.begin(), digits.end(), value, base);
    return result.ec == std::errc() && result.ptr == digits.end() ? std::optional(value)
                                                                  : std::nullopt;
}

std::optional<Number> numberOf(std::string_view word, std::string_view before) {
    Number number{word};
    const bool escaped = before.ends_with('\\') && word.starts_with('x');
    if (escaped || word.starts_with("0x") || word.starts_with("0X")) {
        number.markedHex = true;
        number.digits.remove_prefix(escaped ? 1 : 2);
    }
    // As data sheets write hex.
    if (word.size() == 3 && word.back() == 'h' &&
        std::ranges::none_of(word.substr(0, 2), [](char c) { return c >= 'a'; }))
        number = {.digits = word.substr(0, 2), .markedHex = true};
    for (const std::string_view suffix : {"_u8", "u8", "i8", "uy", "u", "U"})
        if (number.digits.ends_with(suffix) && isDigit(word.front()) && word.size() <= 7) {
            number.digits.remove_suffix(suffix.size());
            break;
        }
    if (number.digits.empty() || !std::ranges::all_of(number.digits, isHexDigit))
        return std::nullopt;
    // A dash after a digit only parts two bytes.
    number.negative =
        number.isByte() && before.ends_with('-') &&
        (before.size() == 1 ||
         std::string_view(" \t\n,[{(").find(before[before.size() - 2]) != std::string_view::npos);
    return number;
}

std::vector<Bytes> readingsOf(Numbers numbers, WordOrder order) {
    std::vector<Bytes> readings;
    const auto offer = [&](std::optional<Bytes> bytes) {
        if (bytes && !contains(readings, *bytes))
            readings.push_back(std::move(*bytes));
    };
    if (numbers.empty())
        return readings;
    // Without a letter, hex shows by its zero padding; a decimal list has items of other widths.
    const bool padded = allAsWideAs(numbers, 2);
    if (!padded && numbers.size() > 1)
        offer(asSingleBytes(numbers, 10));
    if (numbers.size() > 1 || numbers.front().markedHex)
        offer(asSingleBytes(numbers, 16));
    if (padded && numbers.size() > 2)
        offer(asSingleBytes(numbers, 10));
    if (allAsWideAs(numbers, 3))
        offer(asSingleBytes(numbers, 8));
    // Of single bytes, only those that a line end has split lack a digit, and then in pairs.
    const auto halves = std::ranges::count_if(
        numbers, [](const Number& number) { return number.digits.size() == 1; });
    if (readings.empty() || (halves % 2 == 0 && !numbers.front().markedHex &&
                             std::ranges::any_of(numbers, [](const Number& number) {
                                 return number.digits.size() == 2 && number.digits[0] == '0';
                             })))
        offer(asHexDigits(numbers));
    if (numbers.size() == 1 && !numbers.front().markedHex)
        offer(asDecimalKey(numbers.front().digits));
    if (const auto words =
            order == WordOrder::MayBeLittleEndian ? asLittleEndian(numbers) : std::nullopt) {
        // Zeros fill the last word.
        std::size_t size = words->size();
        while (words->size() - size + 1 < words->size() / numbers.size() && (*words)[size - 1] == 0)
            --size;
        for (; size <= words->size(); ++size)
            offer(slice(*words, {0, size}));
    }
    return readings;
}

} // namespace edhoc::capture
