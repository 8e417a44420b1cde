#include "engine/capture/logs/log_respelling.h"

#include "engine/capture/logs/log_numbers.h"
#include "engine/capture/logs/log_shapes.h"

namespace edhoc::capture {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Empty if a backslash starts none of JSON's escapes.
std::optional<std::string> withoutJsonEscapes(std::string_view text) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] != '\\' || ++at == text.size()) {
            plain += at < text.size() ? text[at] : '\\';
        } else if (std::string_view("\\\"/").find(text[at]) != nowhere) {
            plain += text[at];
        } else if (std::string_view("nrt").find(text[at]) != nowhere) {
            plain += text[at] == 't' ? '\t' : ' ';
        } else if (const auto code = valueOf(text.substr(at + 1, 4), 16); code && text[at] == 'u') {
            plain += *code >= ' ' && *code <= '~' ? static_cast<char>(*code) : ' ';
            at += 4;
        } else {
            return std::nullopt;
        }
    }
    return plain;
}

/// Docker keeps each line of a log in a JSON object, and structured logs escape a string again.
void takeOutOfJson(std::string& line) {
    constexpr std::string_view opening = "{\"log\":";
    std::string_view content = line;
    if (const std::size_t end = content.starts_with(opening) ? content.rfind("\\n\",") : nowhere;
        end != nowhere)
        content =
            content.substr(0, end).substr(std::min(content.find('"', opening.size()) + 1, end));
    else if (content.find("\\\\x") == nowhere)
        return;
    if (std::optional<std::string> plain = withoutJsonEscapes(content))
        line = std::move(*plain);
}

/// `0x030x02`.
void partRunTogether(std::string& line) {
    constexpr std::size_t width = 4;
    if (line.find("0x") == nowhere)
        return;
    std::string parted;
    for (std::size_t at = 0; at < line.size(); ++at) {
        if (line[at] == '0' && at >= width && line[at + 1] == 'x' &&
            line.compare(at - width, 2, "0x") == 0 && isHexDigit(line[at - 2]) &&
            isHexDigit(line[at - 1]))
            parted += ' ';
        parted += line[at];
    }
    line = std::move(parted);
}

/// gdb's `x/c` has a character in quotes after each number, and a tab between them.
void removeCharacters(std::string& line) {
    if (!line.starts_with("0x") || !line.ends_with('\'') || line.find(":\t") == nowhere)
        return;
    std::string numbers;
    bool inQuotes = false;
    for (const char next : line) {
        inQuotes = next != '\t' && (inQuotes || next == '\'');
        if (!inQuotes)
            numbers += next;
    }
    line = std::move(numbers);
}

/// The first line gets the text, and the others stay as blanks.
void replace(std::span<TextLine> lines, const std::string& text) {
    for (TextLine& line : lines)
        line = {.number = line.number, .text = &line == lines.data() ? text : ""};
}

struct Element {
    std::string_view before, value;
};

/// `buffer[7] = 0x41` or `[7] 65 byte`.
std::optional<Element> elementIn(std::string_view line, std::size_t index) {
    const std::string subscript = cat("[", index, "]");
    const std::size_t at = line.find(subscript);
    const std::size_t start =
        at == nowhere ? nowhere : line.find_first_not_of(" \t=:", at + subscript.size());
    if (start == nowhere)
        return std::nullopt;
    const std::size_t sign = line[start] == '-' ? 1 : 0;
    const std::string_view word = wordAt(line, start + sign);
    const std::optional<Number> number = numberOf(word, "");
    const std::string_view rest = line.substr(start + sign + word.size());
    if (!number || !number->isByte() || numberOf(wordAt(trimmed(rest), 0), ""))
        return std::nullopt;
    return Element{line.substr(0, at), line.substr(start, sign + word.size())};
}

/// Lines whose subscripts count up from 0 become one list.
void gatherElements(std::vector<TextLine>& lines) {
    constexpr std::size_t minElements = 8;
    for (std::size_t first = 0; first < lines.size(); ++first) {
        if (lines[first].text.find("[0]") == nowhere)
            continue;
        std::string list;
        std::size_t count = 0;
        for (; first + count < lines.size(); ++count) {
            const std::optional<Element> element = elementIn(lines[first + count].text, count);
            if (!element)
                break;
            list +=
                count == 0 ? cat(element->before, " {", element->value) : cat(", ", element->value);
        }
        if (count >= minElements)
            replace(std::span(lines).subspan(first, count), list + "}");
    }
}

/// The hex of `58 20 # bytes(32)`.
std::optional<std::string_view> annotatedHexIn(std::string_view line) {
    const std::size_t mark = line.find(" # ");
    const std::string_view digits = trimmed(line.substr(0, mark));
    const auto isHexOrSpace = [](char c) { return c == ' ' || isHexDigit(c); };
    return mark != nowhere && digits.size() >= 2 && std::ranges::all_of(digits, isHexOrSpace)
               ? std::optional(digits)
               : std::nullopt;
}

/// CBOR tools print a line for each head and each string, with its meaning in a comment.
void gatherAnnotated(std::vector<TextLine>& lines) {
    constexpr std::size_t maxHead = 8;
    for (std::size_t first = 0; first < lines.size(); ++first) {
        const auto head = annotatedHexIn(lines[first].text);
        if (!head || head->size() > maxHead)
            continue;
        std::string digits(*head);
        std::size_t next = first + 1;
        for (; next < lines.size(); ++next) {
            const auto more = annotatedHexIn(lines[next].text);
            if (!more)
                break;
            digits += *more;
        }
        std::erase(digits, ' ');
        if (next > first + 1 && digits.size() % 2 == 0 && isSound({}, fromHex(digits)))
            replace(std::span(lines).subspan(first, next - first), digits);
        first = next - 1;
    }
}

} // namespace

void respell(std::vector<TextLine>& lines) {
    for (TextLine& line : lines) {
        takeOutOfJson(line.text);
        partRunTogether(line.text);
        removeCharacters(line.text);
    }
    gatherElements(lines);
    gatherAnnotated(lines);
}

} // namespace edhoc::capture
