#pragma once

#include "engine/base/bytes.h"

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace edhoc {

/// Joins strings and integers.
template <typename... Parts>
std::string cat(const Parts&... parts) {
    std::string text;
    const auto append = [&text]<typename Part>(const Part& part) {
        if constexpr (std::is_integral_v<Part>)
            text += std::to_string(part);
        else
            text += part;
    };
    (append(parts), ...);
    return text;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// "a", "a and b", "a, b and c".
std::string listOf(const std::vector<std::string>& parts, std::string_view conjunction = "and");

/// "1 byte", "2 bytes".
std::string counted(std::size_t count, std::string_view noun);

std::string_view trimmed(std::string_view text);
bool equalIgnoringCase(std::string_view left, std::string_view right);

/// Makes foreign text safe for a terminal, a label or XML: control characters, direction
/// overrides and invalid UTF-8 become `\xNN`.
std::string printable(std::string_view text);

/// A longer text is cut to `limit` bytes, of which the last three are dots.
std::string shortened(const std::string& text, std::size_t limit);

/// Without colour codes, and with ordinary spaces and line ends in place of any others.
std::string plainText(std::string_view text);

/// UTF-8 without a byte-order mark, from a file in UTF-8, UTF-16 or UTF-32. Throws InputError.
std::string decodeText(ByteView file);

} // namespace edhoc
