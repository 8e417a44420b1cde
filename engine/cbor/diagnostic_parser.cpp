#include "engine/cbor/diagnostic.h"

#include "engine/base/input_error.h"
#include "engine/cbor/writer.h"

#include <algorithm>
#include <charconv>

namespace edhoc::cbor {
namespace {

class NotationParser {
public:
    NotationParser(std::string_view text, MapOrder order) : text_(text), order_(order) {}

    std::optional<Parsed> sequence() {
        Parsed parsed;
        do {
            const std::optional<Bytes> next = item(0);
            if (!next)
                break;
            parsed.encoded.insert(parsed.encoded.end(), next->begin(), next->end());
            parsed.length = at_;
        } while (take(","));
        return parsed.length > 0 ? std::optional(parsed) : std::nullopt;
    }

private:
    void skipBlanks() {
        while (at_ < text_.size()) {
            const char next = text_[at_];
            if (next == '#' || next == '/')
                at_ = std::min(text_.find(next == '#' ? '\n' : '/', at_ + 1), text_.size() - 1) + 1;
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

    std::optional<std::string_view> until(char quote) {
        const std::size_t end = text_.find(quote, at_);
        if (end == std::string_view::npos)
            return std::nullopt;
        const std::string_view content = text_.substr(at_, end - at_);
        at_ = end + 1;
        return content;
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

    std::optional<Bytes> scalar() {
        if (take("h'")) {
            const auto digits = until('\'');
            try {
                return digits ? std::optional(Writer().bytes(fromHex(*digits)).take())
                              : std::nullopt;
            } catch (const InputError&) {
                return std::nullopt;
            }
        }
        if (take("\"")) {
            const auto content = until('"');
            return content ? std::optional(Writer().text(*content).take()) : std::nullopt;
        }
        for (const bool truth : {true, false})
            if (take(truth ? "true" : "false"))
                return Writer().boolean(truth).take();
        std::int64_t number = 0;
        const auto result = std::from_chars(text_.begin() + at_, text_.end(), number);
        if (result.ec != std::errc())
            return std::nullopt;
        at_ = static_cast<std::size_t>(result.ptr - text_.begin());
        return Writer().integer(number).take();
    }

    std::optional<Bytes> item(std::size_t depth) {
        if (depth > maxDepth)
            return std::nullopt;
        if (take("{"))
            return container(Type::Map, "}", depth);
        if (take("["))
            return container(Type::Array, "]", depth);
        return take("<<") ? container(Type::ByteString, ">>", depth) : scalar();
    }

    std::string_view text_;
    MapOrder order_;
    std::size_t at_ = 0;
};

} // namespace

std::optional<Parsed> parseDiagnostic(std::string_view text, MapOrder order) {
    return NotationParser(text, order).sequence();
}

} // namespace edhoc::cbor
