#include "engine/cbor/diagnostic.h"

#include "engine/base/text.h"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace edhoc::cbor {
namespace {

std::string inQuotes(std::string_view text) {
    std::string escaped;
    for (const char character : text) {
        if (character == '"' || character == '\\')
            escaped += '\\';
        escaped += character;
    }
    return cat("\"", printable(escaped), "\"");
}

std::string realNumber(double value) {
    if (std::isnan(value))
        return "NaN";
    if (std::isinf(value))
        return value > 0 ? "Infinity" : "-Infinity";
    std::array<char, 32> digits{};
    const std::string text(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
    return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string simpleValue(std::uint64_t value) {
    constexpr std::array<const char*, 4> names{"false", "true", "null", "undefined"};
    return value >= 20 && value <= 23 ? names.at(value - 20) : cat("simple(", value, ")");
}

std::string childrenOf(const Item& item) {
    std::string text = item.indefinite ? "_ " : "";
    for (std::size_t i = 0; i < item.children.size(); ++i) {
        if (i > 0)
            text += item.type == Type::Map && i % 2 == 1 ? ": " : ", ";
        text += diagnostic(item.children[i]);
    }
    return text;
}

} // namespace

std::string diagnostic(const Item& item) {
    switch (item.type) {
    case Type::Unsigned:
        return cat(item.argument);
    case Type::Negative:
        return item.argument == std::numeric_limits<std::uint64_t>::max()
                   ? "-18446744073709551616"
                   : cat("-", item.argument + 1);
    case Type::ByteString:
        return cat("h'", toHex(item.content), "'");
    case Type::TextString:
        return inQuotes(item.text());
    case Type::Array:
        return cat("[", childrenOf(item), "]");
    case Type::Map:
        return cat("{", childrenOf(item), "}");
    case Type::Tag:
        return cat(item.argument, "(", childrenOf(item), ")");
    case Type::Simple:
        return simpleValue(item.argument);
    case Type::Float:
        break;
    }
    return realNumber(item.real);
}

std::string diagnostic(ByteView sequence) {
    std::vector<std::string> items;
    try {
        for (Reader reader(sequence); !reader.atEnd();)
            items.push_back(diagnostic(reader.next()));
    } catch (const Malformed& error) {
        items.push_back(cat("/ byte ", error.offset(), ": ", error.what(), " /"));
    }
    return join(items, ", ");
}

} // namespace edhoc::cbor
