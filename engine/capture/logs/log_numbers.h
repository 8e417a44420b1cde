#pragma once

// Numbers as a text has them, before it is known in which base they are and how they make bytes.

#include "engine/base/bytes.h"

#include <optional>

namespace edhoc::capture {

constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

constexpr bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

constexpr bool isHexDigit(char c) {
    return isDigit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}

constexpr bool isWordCharacter(char c) {
    return isDigit(c) || isLetter(c) || c == '_';
}

/// The letters, digits and underscores from `at` on.
std::string_view wordAt(std::string_view text, std::size_t at);

std::optional<std::uint64_t> valueOf(std::string_view digits, int base);

struct Number {
    std::string_view digits;
    /// It has `0x` or `\x` before it.
    bool markedHex = false;
    bool negative = false;

    /// A single byte in some base, rather than a group of them.
    [[nodiscard]] bool isByte() const { return digits.size() <= 3 || isWidened(); }
    /// printf makes a negative char as wide as an int.
    [[nodiscard]] bool isWidened() const {
        return digits.size() == 8 && (digits.starts_with("ffffff") || digits.starts_with("FFFFFF"));
    }
};

/// The word, if it is a number in C, Rust or plain hex. `before` is the text up to it.
std::optional<Number> numberOf(std::string_view word, std::string_view before);

enum class WordOrder { AsPrinted, MayBeLittleEndian };

/// Every string of bytes that the numbers may stand for, the likeliest first.
std::vector<Bytes> readingsOf(std::span<const Number> numbers,
                              WordOrder order = WordOrder::AsPrinted);

} // namespace edhoc::capture
