#include "engine/capture/logs/log_lines.h"

#include "engine/base/typography.h"
#include "engine/capture/logs/log_labels.h"
#include "engine/capture/logs/log_numbers.h"
#include "engine/capture/logs/log_respelling.h"

#include <charconv>
#include <map>

namespace edhoc::capture {
namespace {

constexpr std::size_t maxLineLength = 1U << 20U;
constexpr std::size_t maxLeadWords = 10;

void removeQuoting(std::string& line) {
    std::size_t end = 0;
    // `>>,` closes an embedded item of diagnostic notation.
    for (std::size_t at = 0; at < line.size() && (line[at] == '>' || line[at] == ' '); ++at)
        if (line.compare(at, 3, ">>,") == 0)
            break;
        else if (line[at] == '>')
            end = at + (line[at + 1] == ' ' ? 2 : 1);
    if (trimmed(line) != ">>")
        line.erase(0, end);
}

/// A whole text that is commented out, or added by a patch.
void removeMargin(std::vector<TextLine>& lines) {
    for (const std::string_view margin : {"#", "//", "*", "+", "|", ";", "%"}) {
        std::size_t marked = 0;
        std::size_t others = 0;
        for (const TextLine& line : lines)
            if (const std::string_view text = trimmed(line.text); !text.empty())
                ++(text.starts_with(margin) ? marked : others);
        // A title may stand above it, but comments around a key are no margin.
        const bool isMargin = others == 0 || (margin != "#" && marked > 2 * others);
        for (TextLine& line : lines)
            if (isMargin && trimmed(line.text).starts_with(margin))
                line.text.erase(0, line.text.find(margin) + margin.size());
    }
}

struct Numbered {
    std::size_t value = 0;
    /// With the separator; 0 for a line without a number.
    std::size_t length = 0;
    bool tabbed = false;
};

Numbered numberBefore(std::string_view line) {
    const std::size_t start = std::min(line.find_first_not_of(' '), line.size());
    Numbered number;
    const auto [end, error] = std::from_chars(line.begin() + start, line.end(), number.value);
    const auto at = static_cast<std::size_t>(end - line.begin());
    if (error != std::errc() || line[start] == '0')
        return {};
    const char next = at < line.size() ? line[at] : '\t';
    if (std::string_view(start == 0 ? "\t |:-." : "\t |").find(next) == std::string_view::npos)
        return {};
    number.length = at + (line.substr(at).starts_with(" |") ? 2 : 1);
    number.tabbed = next == '\t';
    return number;
}

/// Numbers that count up line by line are those of `cat -n`, `grep -n` or an editor.
void removeLineNumbers(std::vector<TextLine>& lines) {
    for (std::size_t first = 0; first < lines.size();) {
        const Numbered start = numberBefore(lines[first].text);
        std::size_t count = 1;
        while (start.length > 0 && first + count < lines.size() &&
               numberBefore(lines[first + count].text).value == start.value + count)
            ++count;
        const std::size_t enough =
            start.tabbed ? 2 : std::clamp<std::size_t>(lines.size(), 3, 6) - 1;
        // A column of numbers with nothing beside them is data.
        const bool numbersText =
            std::ranges::any_of(std::span(lines).subspan(first, count), [](const TextLine& line) {
                return numberBefore(line.text).length < line.text.size();
            });
        for (std::size_t i = first; count >= enough && numbersText && i < first + count; ++i)
            lines[i].text.erase(0, numberBefore(lines[i].text).length);
        first += count;
    }
}

std::vector<std::string_view> firstWordsOf(std::string_view line) {
    std::vector<std::string_view> words;
    for (std::size_t at = line.find_first_not_of(" \t");
         at != std::string_view::npos && words.size() < maxLeadWords;) {
        const std::size_t end = std::min(line.find_first_of(" \t", at), line.size());
        words.push_back(line.substr(at, end - at));
        at = line.find_first_not_of(" \t", end);
    }
    return words;
}

/// `12:00:01`, `[00:00:02.417,000]`, `2024-05-01T12:00:01Z`, `0.104211` or `(950)`.
bool isStamp(std::string_view word, bool endsLine) {
    constexpr std::size_t maxStamp = 40;
    if (word.size() > maxStamp ||
        word.find_first_not_of("0123456789:.,-/+TZ[]()<>") != std::string_view::npos ||
        std::ranges::none_of(word, isDigit))
        return false;
    const std::size_t point = word.find('.');
    if (point != std::string_view::npos && point + 3 < word.size() && isDigit(word[point + 3]))
        return std::ranges::count(word, '.') == 1;
    if (word.size() > 2 && (word.front() == '(' || word.front() == '['))
        if (word.find_first_not_of("0123456789", 1) == word.size() - 1 && word.back() != ',')
            return !endsLine && (word.front() == '(' || word.size() > 5);
    // Alone in its line, it may be the end of a value in OpenSSL's layout.
    const auto colons = std::ranges::count(word.substr(0, word.size() - 1), ':');
    return (colons == 2 && (!endsLine || word.size() > 9)) ||
           (colons == 3 && word.find('T') != std::string_view::npos);
}

/// How many words are a time stamp, or tags that the other line has too.
std::size_t leadWords(const std::vector<std::string_view>& words,
                      const std::vector<std::string_view>& other) {
    constexpr std::size_t maxBeforeStamp = 4;
    std::size_t lead = 0;
    for (std::size_t i = 0; i < std::min(words.size(), maxBeforeStamp); ++i) {
        if (words[i].find_first_of("'\"{=") != std::string_view::npos || words[i].size() > 40)
            break;
        lead = isStamp(words[i], i + 1 == words.size()) ? i + 1 : lead;
    }
    for (std::size_t i = lead; i < std::min(words.size(), other.size()); ++i) {
        const std::string_view word = words[i];
        const bool isMark = word == "|" || word == "->" || word == ":" || word == "]" ||
                            (lead > 0 && (word == "#" || word == "-"));
        const bool isTag =
            std::ranges::any_of(word, isLetter) &&
            word.find_first_of("'\"{,") == std::string_view::npos &&
            word.find_first_not_of("0123456789abcdefABCDEFx:-[]") != std::string_view::npos;
        if (word != other[i] || !(isMark || isTag))
            break;
        const bool closes = word.back() == ':' || word.back() == ']' || word.back() == '>';
        lead = isMark || closes || (lead > 0 && !valueNamedBy(word)) ? i + 1 : lead;
    }
    return lead;
}

bool startsItsOwn(std::string_view line) {
    const std::vector<std::string_view> words = firstWordsOf(line);
    if (words.empty() || words[0].starts_with("-----") || leadWords(words, {}) > 0)
        return true;
    // Only an identifier at the very start: the middle of a string of bytes may spell anything.
    const auto end = std::ranges::find_if_not(line, isWordCharacter);
    const std::string_view name(line.begin(), end);
    return (end == line.end() || *end == ' ' || *end == ':' || *end == '=') && valueNamedBy(name) &&
           (name.size() > 1 || line.find('\\') == std::string_view::npos);
}

} // namespace

std::vector<TextLine> linesOf(std::string_view text) {
    const std::string plain = plainText(text);
    std::vector<TextLine> lines;
    for (std::string_view rest = plain; !rest.empty();) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        if (line.size() > maxLineLength)
            throw InputError(cat("line ", lines.size() + 1, " is longer than the limit of 1 MiB"));
        if (lines.size() == maxLogLines)
            throw InputError(cat("more than the limit of ", maxLogLines, " lines"));
        std::string typed = asTyped(line);
        // A terminal counts characters, not the bytes of UTF-8.
        const auto width = static_cast<std::size_t>(std::ranges::count_if(
            typed, [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) != 0x80; }));
        removeQuoting(typed);
        lines.push_back({.number = lines.size() + 1, .text = std::move(typed), .width = width});
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    }
    removeLineNumbers(lines);
    removeMargin(lines);
    for (TextLine& line : lines)
        removeQuoting(line.text);
    respell(lines);
    return lines;
}

std::vector<std::size_t> wrapWidthsOf(const std::vector<TextLine>& lines) {
    constexpr std::size_t minWidth = 20;
    std::map<std::size_t, std::size_t> counts;
    for (std::size_t i = 0; i + 1 < lines.size(); ++i)
        if (lines[i].width >= minWidth && !startsItsOwn(lines[i + 1].text))
            ++counts[lines[i].width];
    if (counts.empty())
        return {};
    const std::size_t widest = counts.rbegin()->first;
    const auto commonest =
        std::ranges::max_element(counts, {}, [](auto entry) { return entry.second; });
    if (commonest->first == widest || commonest->second == 1)
        return {widest};
    return {widest, commonest->first};
}

std::vector<TextLine> unwrapped(const std::vector<TextLine>& lines, std::size_t width) {
    // A line that was broken after a space may have lost it since.
    const bool keepsSpaces =
        std::ranges::any_of(lines, [](const TextLine& line) { return line.text.ends_with(' '); });
    std::vector<TextLine> joined;
    std::size_t before = 0;
    bool isWord = false;
    for (const TextLine& line : lines) {
        const bool lostSpace = !keepsSpaces && before + 1 == width;
        if ((before == width || lostSpace) && !startsItsOwn(line.text) &&
            joined.back().text.size() < maxLineLength) {
            // A block of base64 or hex is indented as a whole.
            const std::string_view word = trimmed(line.text);
            const bool isBlock =
                line.text.starts_with("  ") && word.find(' ') == std::string_view::npos && isWord;
            joined.back().text += cat(lostSpace ? " " : "", isBlock ? word : line.text);
            joined.back().width += line.width;
        } else {
            joined.push_back(line);
        }
        before = line.width;
        isWord = line.text.starts_with("  ") &&
                 trimmed(line.text).find_first_of(" ,") == std::string_view::npos;
    }
    respell(joined);
    return joined;
}

Page pageOf(const std::vector<TextLine>& lines) {
    Page page;
    page.lines.reserve(lines.size());
    std::vector<std::string_view> before;
    std::vector<std::string_view> words;
    std::vector<std::string_view> after = lines.empty() ? words : firstWordsOf(lines[0].text);
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const std::string_view text = lines[i].text;
        before = std::exchange(words, after);
        after = firstWordsOf(i + 1 < lines.size() ? lines[i + 1].text : std::string_view());
        const std::size_t count = std::max(leadWords(words, before), leadWords(words, after));
        const auto cut =
            count == 0 ? 0 : static_cast<std::size_t>(words[count - 1].end() - text.begin());
        const std::size_t begin = page.body.size();
        page.body += text.substr(cut);
        page.lines.push_back({.number = lines[i].number,
                              .lead = std::string(text.substr(0, cut)),
                              .begin = begin,
                              .end = page.body.size(),
                              .width = lines[i].width});
        page.body += '\n';
    }
    return page;
}

} // namespace edhoc::capture
