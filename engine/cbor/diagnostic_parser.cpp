#include "engine/cbor/diagnostic.h"

#include "engine/base/base64.h"
#include "engine/cbor/writer.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <charconv>

namespace edhoc::cbor {
namespace {

class NotationParser {
public:
    NotationParser(std::string_view text, MapOrder order) : text_(text), order_(order) {}

    Notation sequence() {
        Parsed parsed;
        do {
            const std::optional<Bytes> next = item(0);
            if (!next)
                break;
            parsed.encoded.insert(parsed.encoded.end(), next->begin(), next->end());
            parsed.length = at_;
        } while (take(","));
        return {parsed.length > 0 ? std::optional(parsed) : std::nullopt, at_};
    }

private:
    void skipBlanks() {
        while (at_ < text_.size()) {
            const char next = text_[at_];
            const bool toLineEnd = next == '#' || text_.substr(at_).starts_with("// ");
            if (toLineEnd || next == '/')
                at_ = std::min(text_.find(toLineEnd ? '\n' : '/', at_ + 1), text_.size() - 1) + 1;
            else if (std::isspace(static_cast<unsigned char>(next)) != 0)
                ++at_;
            else
                return;
        }
    }

    bool take(std::string_view token) {
        skipBlanks();
        const bool found = text_.substr(at_).starts_with(token);
        at_ += found ? token.size() : 0;
        return found;
    }

    /// The digits of h'..', between which blanks and comments may stand.
    std::optional<Bytes> hexContent() {
        std::string digits;
        while (!take("'")) {
            if (take("0x") || take(":") || take(","))
                continue;
            if (at_ == text_.size() || std::isxdigit(static_cast<unsigned char>(text_[at_])) == 0)
                return std::nullopt;
            digits += text_[at_++];
        }
        return digits.size() % 2 == 0 ? std::optional(fromHex(digits)) : std::nullopt;
    }

    /// Up to the closing quote, with the escapes of JSON (RFC 8949, 8).
    std::optional<std::string> quoted(char quote) {
        const std::size_t start = at_;
        while (at_ < text_.size() && text_[at_] != quote && text_[at_] != '\n')
            at_ += text_[at_] == '\\' && at_ + 1 < text_.size() ? 2U : 1U;
        if (at_ == text_.size() || text_[at_] != quote)
            return std::nullopt;
        std::string content(text_.substr(start, at_++ - start));
        if (content.find('\\') == std::string::npos)
            return content;
        const auto json = nlohmann::json::parse('"' + content + '"', nullptr, false);
        return json.is_string() ? std::optional(json.get<std::string>()) : std::nullopt;
    }

    std::optional<std::vector<Bytes>> entries(std::string_view closing, bool pairs,
                                              std::size_t depth) {
        std::vector<Bytes> all;
        while (!take(closing)) {
            const std::optional<Bytes> first = item(depth + 1);
            const std::optional<Bytes> second = !pairs               ? Bytes()
                                                : first && take(":") ? item(depth + 1)
                                                                     : std::nullopt;
            if (!first || !second)
                return std::nullopt;
            all.push_back(concat({*first, *second}));
            take(",");
        }
        if (pairs && order_ == MapOrder::Deterministic)
            std::ranges::sort(all);
        return all;
    }

    std::optional<Bytes> container(Type type, std::string_view closing, std::size_t depth) {
        const auto all = entries(closing, type == Type::Map, depth);
        if (!all)
            return std::nullopt;
        Writer out;
        if (type != Type::ByteString)
            type == Type::Map ? out.map(all->size()) : out.array(all->size());
        for (const Bytes& entry : *all)
            out.encoded(entry);
        return type == Type::ByteString ? Writer().bytes(out.take()).take() : out.take();
    }

    /// An integer, or a tag with its item.
    std::optional<Bytes> numbered(std::size_t depth) {
        const int base = take("0x") ? 16 : 10;
        std::int64_t number = 0;
        const auto result = std::from_chars(text_.begin() + at_, text_.end(), number, base);
        if (result.ec != std::errc())
            return std::nullopt;
        at_ = static_cast<std::size_t>(result.ptr - text_.begin());
        if (number < 0 || !text_.substr(at_).starts_with('('))
            return Writer().integer(number).take();
        ++at_;
        const std::optional<Bytes> content = item(depth + 1);
        if (!content || !take(")"))
            return std::nullopt;
        return Writer().tag(static_cast<std::uint64_t>(number)).encoded(*content).take();
    }

    std::optional<Bytes> scalar(std::size_t depth) {
        const auto asByteString = [](const std::optional<Bytes>& content) {
            return content ? std::optional(Writer().bytes(*content).take()) : std::nullopt;
        };
        if (take("h'"))
            return asByteString(hexContent());
        if (take("b64'"))
            return asByteString(fromBase64(quoted('\'').value_or("?")));
        if (take("\"")) {
            const auto content = quoted('"');
            return content ? std::optional(Writer().text(*content).take()) : std::nullopt;
        }
        if (depth > 0 && take("'")) {
            const auto content = quoted('\'');
            return content ? asByteString(bytesOf(*content)) : std::nullopt;
        }
        for (const bool truth : {true, false})
            if (take(truth ? "true" : "false"))
                return Writer().boolean(truth).take();
        constexpr std::uint8_t null = 0xf6;
        return take("null") ? Bytes{null} : numbered(depth);
    }

    std::optional<Bytes> item(std::size_t depth) {
        if (depth > maxDepth)
            return std::nullopt;
        if (take("{"))
            return container(Type::Map, "}", depth);
        if (take("["))
            return container(Type::Array, "]", depth);
        return take("<<") ? container(Type::ByteString, ">>", depth) : scalar(depth);
    }

    std::string_view text_;
    MapOrder order_;
    std::size_t at_ = 0;
};

} // namespace

std::optional<Parsed> parseDiagnostic(std::string_view text, MapOrder order) {
    return readDiagnostic(text, order).parsed;
}

Notation readDiagnostic(std::string_view text, MapOrder order) {
    return NotationParser(text, order).sequence();
}

} // namespace edhoc::cbor
