#include "engine/capture/logs/literal.h"

#include "engine/base/base64.h"
#include "engine/capture/logs/log_labels.h"
#include "engine/capture/logs/log_numbers.h"
#include "engine/capture/logs/log_shapes.h"
#include "engine/cbor/diagnostic.h"

namespace edhoc::capture {
namespace {

constexpr std::size_t absent = std::string_view::npos;
/// The most that `<repeats N times>` may make of a literal.
constexpr std::size_t maxRepeated = 4096;

class Cursor {
public:
    explicit Cursor(std::string_view text) : text_(text) {}

    [[nodiscard]] std::size_t position() const { return at_; }
    [[nodiscard]] std::string_view rest() const { return text_.substr(at_); }
    [[nodiscard]] std::string_view passed() const { return text_.substr(0, at_); }
    [[nodiscard]] char peek() const { return at_ < text_.size() ? text_[at_] : '\0'; }
    void advance(std::size_t count) { at_ = std::min(at_ + count, text_.size()); }
    void skipAll(std::string_view characters) {
        at_ = std::min(text_.find_first_not_of(characters, at_), text_.size());
    }

    bool take(std::string_view token) {
        const bool found = rest().starts_with(token);
        at_ += found ? token.size() : 0;
        return found;
    }

    /// Passes over a short aside from `open` to `close`.
    bool skipBetween(std::string_view open, std::string_view close) {
        constexpr std::size_t maxAside = 200;
        const std::size_t end =
            rest().starts_with(open) ? rest().substr(0, maxAside).find(close, open.size()) : absent;
        at_ += end != absent ? end + close.size() : 0;
        return end != absent;
    }

    /// gdb's `<repeats 12 times>`; 1 without it.
    std::size_t takeRepeats() {
        if (!take(" <repeats "))
            return 1;
        const auto count = valueOf(wordAt(text_, at_), 10);
        skipBetween("", ">");
        return std::clamp<std::size_t>(count.value_or(1), 1, maxRepeated);
    }

private:
    std::string_view text_;
    std::size_t at_ = 0;
};

/// Casts, comments, and the index before an element.
bool skipDecoration(Cursor& cursor) {
    for (const std::string_view cast : {"(byte)", "(uint8_t)", "(char)", ".toByte()", " as u8"})
        if (cursor.take(cast))
            return true;
    const std::string_view rest = cursor.rest();
    const std::size_t close = wordAt(rest, 1).size() + 1;
    const std::string_view after = rest.substr(std::min(close, rest.size()));
    if (close > 1 && isDigit(rest[1]) &&
        ((rest[0] == '[' && after.starts_with("] =")) ||
         (rest[0] == '"' && after.starts_with("\":")))) {
        cursor.advance(close + (rest[0] == '[' ? 3 : 2));
        return true;
    }
    return cursor.skipBetween("/*", "*/") || cursor.skipBetween("//", "\n") ||
           cursor.skipBetween("# ", "\n");
}

/// What follows a backslash.
std::optional<std::uint8_t> takeEscape(Cursor& cursor) {
    constexpr std::string_view letters = "abtnvfre0";
    constexpr std::string_view codes{"\a\b\t\n\v\f\r\x1b\0", letters.size()};
    const std::string_view rest = cursor.rest();
    const bool hex = rest.starts_with('x');
    if (const auto value = rest.size() < 3
                               ? std::nullopt
                               : valueOf(rest.substr(hex ? 1 : 0, hex ? 2 : 3), hex ? 16 : 8)) {
        cursor.advance(3);
        return static_cast<std::uint8_t>(*value);
    }
    const char kind = cursor.peek();
    cursor.advance(1);
    if (const std::size_t index = letters.find(kind); index != absent)
        return static_cast<std::uint8_t>(codes[index]);
    return isWordCharacter(kind) ? std::nullopt : std::optional(static_cast<std::uint8_t>(kind));
}

bool startsNumericEscape(std::string_view text) {
    return text.size() > 2 &&
           (text[0] == 'x' ? valueOf(text.substr(1, 2), 16) : valueOf(text.substr(0, 3), 8));
}

struct Quoted {
    Bytes bytes;
    std::size_t escapes = 0;
};

/// One string or character, from its opening quote.
bool takeQuoted(Cursor& cursor, Quoted& quoted) {
    const char quote = cursor.peek();
    for (cursor.advance(1); !cursor.rest().empty() && cursor.peek() != '\n';) {
        const char next = cursor.peek();
        cursor.advance(1);
        if (next == quote)
            return true;
        // C goes on in the next line, but a terminal may break an escape there too.
        if (next == '\\' && cursor.take("\n") &&
            (quoted.escapes == 0 || !startsNumericEscape(cursor.rest())))
            continue;
        quoted.escapes +=
            next == '\\' && (cursor.peek() == 'x' || isDigit(cursor.peek())) ? 1U : 0U;
        const auto byte = next == '\\' ? takeEscape(cursor) : static_cast<std::uint8_t>(next);
        if (!byte)
            return false;
        quoted.bytes.push_back(*byte);
    }
    return false;
}

/// A number, which may be in quotes or be followed by its character, or a character alone.
std::optional<Number> takeElement(Cursor& cursor) {
    static const std::string allBytes = [] {
        std::string digits;
        for (unsigned byte = 0; byte <= UINT8_MAX; ++byte)
            digits += toHex(Bytes{static_cast<std::uint8_t>(byte)});
        return digits;
    }();
    Quoted character;
    if (Cursor trial = cursor;
        cursor.peek() == '\'' && takeQuoted(trial, character) && character.bytes.size() == 1) {
        cursor = trial;
        return Number{std::string_view{allBytes}.substr(std::size_t{2} * character.bytes[0], 2),
                      true};
    }
    const bool inQuotes = cursor.take("'") || cursor.take("\"");
    cursor.take("-");
    const std::string_view word = wordAt(cursor.rest(), 0);
    const std::optional<Number> number = numberOf(word, cursor.passed());
    cursor.advance(word.size() + (inQuotes ? 1 : 0));
    if (!inQuotes && cursor.rest().starts_with(" '")) {
        cursor.advance(1);
        takeQuoted(cursor, character);
    }
    return number && number->isByte() ? number : std::nullopt;
}

/// Where the braces that open at the start of the text are balanced again.
std::size_t endOfBraces(std::string_view text) {
    std::size_t depth = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        depth += text[at] == '{' ? 1U : 0U;
        depth -= text[at] == '}' ? 1U : 0U;
        // A line that starts with a word is no longer part of a map that was left open.
        if (depth == 0 || (text[at] == '\n' && at + 1 < text.size() && isLetter(text[at + 1])))
            return at + (depth == 0 ? 1 : 0);
    }
    return text.size();
}

bool hasByteString(std::string_view notation) {
    return notation.find("h'") != absent || notation.find("b64'") != absent;
}

/// JSON is notation too, but a record with named fields is no single value.
bool isValueWithBytes(const Bytes& sequence) {
    const std::function<bool(const cbor::Item&)> hasBytes = [&](const cbor::Item& item) {
        bool isRecord = item.type == cbor::Type::Map;
        for (std::size_t key = 0; key < item.children.size(); key += 2)
            isRecord = isRecord && item.children[key].type == cbor::Type::TextString;
        return item.type == cbor::Type::ByteString ||
               (!isRecord && std::ranges::any_of(item.children, hasBytes));
    };
    if (stateAsCbor(sequence) != CborState::Whole)
        return false;
    for (cbor::Reader reader(sequence); !reader.atEnd();)
        if (hasBytes(reader.next()))
            return true;
    return false;
}

} // namespace

Literal listAt(std::string_view text) {
    Cursor cursor(text);
    const std::string_view closing = cursor.take("<<")  ? ">>"
                                     : cursor.take("<") ? ">"
                                     : cursor.take("[") ? "]"
                                     : cursor.take("{") ? "}"
                                     : cursor.take("(") ? ")"
                                                        : "";
    cursor.take("Buffer ");
    std::vector<Number> numbers;
    bool elided = false;
    while (cursor.skipAll(" \t\r\n,;\\"), !cursor.take(closing)) {
        if (skipDecoration(cursor))
            continue;
        if (cursor.rest().starts_with("...") && cursor.skipBetween("...", closing)) {
            elided = true;
            break;
        }
        const std::optional<Number> number = takeElement(cursor);
        if (!number)
            return {.length = cursor.position()};
        const std::size_t count = cursor.takeRepeats();
        numbers.insert(numbers.end(), numbers.size() < maxRepeated ? count : 1, *number);
    }
    // `[9]` is an array's size, and `[6, 2]` a list of suites.
    if (numbers.size() < 3 && (numbers.empty() || !numbers[0].markedHex || closing == ")"))
        return {.length = cursor.position()};
    return {.readings = readingsOf(numbers), .length = cursor.position(), .elided = elided};
}

Literal stringAt(std::string_view text) {
    Cursor cursor(text);
    const bool marked = cursor.take("b");
    Quoted quoted;
    if (!takeQuoted(cursor, quoted))
        return {.length = cursor.position(),
                .problem = marked && quoted.escapes > 0 ? "its string of bytes is broken off" : ""};
    for (;;) {
        if (const std::size_t count = cursor.takeRepeats();
            !quoted.bytes.empty() && quoted.bytes.size() < maxRepeated)
            quoted.bytes.resize(quoted.bytes.size() + count - 1,
                                Bytes::value_type{quoted.bytes.back()});
        // Only gdb goes on after a comma, around a character that repeats.
        Cursor next = cursor;
        const bool comma = next.take(", ");
        next.skipAll(" \t\n+\\");
        const std::string_view gap = next.passed().substr(cursor.position());
        // Without a sign between them, two strings may as well be two values.
        const bool adjoins =
            comma ? !marked && (next.peek() == '\'' || cursor.passed().ends_with('>'))
                  : gap.find_first_of("+\\") != absent ||
                        (!gap.empty() && (!gap.ends_with('\n') || !marked) &&
                         (quoted.bytes.size() > maxRepeated || !isSound({}, quoted.bytes)));
        Quoted piece;
        if (!adjoins || (marked && !next.take("b")) ||
            (next.peek() != '"' && next.peek() != '\'') || !takeQuoted(next, piece))
            break;
        quoted.bytes.insert(quoted.bytes.end(), piece.bytes.begin(), piece.bytes.end());
        quoted.escapes += piece.escapes;
        cursor = next;
    }
    if (!marked && quoted.escapes < 2)
        return {.length = cursor.position()};
    const bool elided = cursor.take("...");
    Literal literal{.length = cursor.position(), .elided = elided};
    // Python prints hex and base64 as strings of bytes too.
    const std::string spelt(quoted.bytes.begin(), quoted.bytes.end());
    if (const auto number = spelt.size() >= 16 ? numberOf(spelt, "") : std::nullopt)
        literal.readings = readingsOf({&*number, 1});
    else if (auto decoded = spelt.size() >= 12 ? fromBase64(spelt) : std::nullopt)
        literal.readings.push_back(std::move(*decoded));
    literal.readings.push_back(std::move(quoted.bytes));
    return literal;
}

std::optional<std::size_t> lengthAfterList(std::string_view text) {
    Cursor cursor(text.substr(0, 80));
    const bool isField = cursor.take(",");
    cursor.skipAll(" \t\n\"");
    const std::string_view field = wordAt(cursor.rest(), 0);
    cursor.advance(field.size());
    cursor.skipAll(" \":=");
    const std::string_view word = wordAt(cursor.rest(), 0);
    const std::optional<Number> number = numberOf(word, "");
    if (!isField || !announcesLength(field) || !number)
        return std::nullopt;
    return valueOf(number->digits, number->markedHex ? 16 : 10);
}

Literal notationAt(std::string_view text) {
    // The RFCs put round brackets around a sequence.
    const std::size_t start = text.starts_with('(') ? 1 : 0;
    // In a record, the name of the next field is no part of this one's value.
    if (const std::size_t close = text.starts_with("h'") ? text.find('\'', 2) : absent;
        close != absent && text.substr(close).starts_with("',") &&
        trimmed(text.substr(close + 2, 80)).starts_with('"'))
        text = text.substr(0, close + 1);
    const cbor::Notation notation = cbor::readDiagnostic(text.substr(start));
    if (notation.parsed && hasByteString(text.substr(start, notation.parsed->length)) &&
        isValueWithBytes(notation.parsed->encoded)) {
        const Bytes& encoded = notation.parsed->encoded;
        Literal literal{.readings = {encoded}, .length = start + notation.parsed->length};
        // h'..' alone may be meant as no more than a way to write hex.
        if (const std::string_view first = trimmed(text.substr(start));
            first.starts_with("h'") || first.starts_with("b64'"))
            if (const cbor::Item item = cbor::Reader(encoded).next();
                item.span.size == encoded.size())
                literal.readings.insert(literal.readings.begin(), item.content);
        return literal;
    }
    // A map with a number as its first key is a credential or a key, and no part of it may pass
    // for the whole.
    const std::string_view inside = text.substr(1, 200);
    const bool isCoseMap = text.starts_with('{') &&
                           inside.find(':') < inside.find_first_of("\"'{") &&
                           cbor::parseDiagnostic(inside).has_value();
    if (notation.parsed || !isCoseMap)
        return {.length = notation.reach};
    const std::size_t end = endOfBraces(text);
    if (!hasByteString(text.substr(0, end)))
        return {.length = std::max(end, notation.reach)};
    return {.length = end,
            .problem = "its diagnostic notation is broken there",
            .problemAt = std::min(notation.reach, end - 1)};
}

Literal pemAt(std::string_view text) {
    constexpr std::string_view dashes = "-----";
    const std::size_t title = text.find(dashes, dashes.size());
    const std::size_t end = title == absent ? absent : text.find(dashes, title + dashes.size());
    if (end == absent || !text.substr(end).starts_with("-----END"))
        return {.length = std::min(end, text.size()), .problem = "its PEM block has no END line"};
    Literal literal{.length = end + dashes.size()};
    if (text.substr(0, end).find("ENCRYPTED") != absent) {
        literal.problem =
            "the key in it is encrypted; openssl pkey writes it without its passphrase";
        return literal;
    }
    std::string digits;
    for (Cursor body(text.substr(title + dashes.size(), end - title - dashes.size()));
         !body.rest().empty();) {
        // Outside base64, the signs that join strings stand next to a space or a quote.
        if (body.take("\\n") || body.take("\\r") || body.take("// ") || body.take("+ \"") ||
            body.take("+\n\"") || body.take("\" +") || body.take("\"+\n") || body.take(" b\""))
            continue;
        if (isWordCharacter(body.peek()) || std::string_view("+/=").find(body.peek()) != absent)
            digits += body.peek();
        body.advance(1);
    }
    if (std::optional<Bytes> der = fromBase64(digits))
        literal.readings.push_back(std::move(*der));
    else
        literal.problem = "its PEM block is not base64";
    return literal;
}

} // namespace edhoc::capture
