#include "engine/base/typography.h"

#include <algorithm>
#include <array>
#include <cctype>

namespace edhoc {
namespace {

/// UTF-8 sorts as its code points do, so a range of characters is a range of strings.
struct Substitute {
    std::string_view first, last, typed;
};

constexpr auto substitutes = std::to_array<Substitute>({
    {"\u00a0", "\u00a0", " "},   {"\u00ab", "\u00ab", "\""}, {"\u00ad", "\u00ad", ""},
    {"\u00b4", "\u00b4", "'"},   {"\u00bb", "\u00bb", "\""}, {"\u00d7", "\u00d7", "x"},
    {"\u2000", "\u200a", " "},   {"\u200b", "\u200f", ""},   {"\u2010", "\u2013", "-"},
    {"\u2014", "\u2015", "--"},  {"\u2018", "\u201b", "'"},  {"\u201c", "\u201f", "\""},
    {"\u2026", "\u2026", "..."}, {"\u202f", "\u202f", " "},  {"\u2032", "\u2032", "'"},
    {"\u2033", "\u2033", "\""},  {"\u205f", "\u205f", " "},  {"\u2060", "\u2060", ""},
    {"\u2212", "\u2212", "-"},   {"\u2502", "\u2503", "|"},  {"\u3000", "\u3000", " "},
    {"\ufb00", "\ufb00", "ff"},  {"\ufb01", "\ufb01", "fi"}, {"\ufb02", "\ufb02", "fl"},
    {"\ufeff", "\ufeff", ""},    {"\uff0c", "\uff0c", ","},  {"\uff1a", "\uff1a", ":"},
});

bool isAscii(char character) {
    return static_cast<unsigned char>(character) < 0x80;
}

const Substitute* substituteAt(std::string_view text) {
    if (isAscii(text.front()))
        return nullptr;
    const auto* found = std::ranges::find_if(substitutes, [text](const Substitute& entry) {
        const std::string_view character = text.substr(0, entry.first.size());
        return character.size() == entry.first.size() && character >= entry.first &&
               character <= entry.last;
    });
    return found != substitutes.end() ? found : nullptr;
}

/// As opposed to digits or base64, which are longer than a name and have no word in them.
bool isProse(std::string_view text) {
    constexpr std::ptrdiff_t minDigits = 16;
    const auto digits =
        std::ranges::count_if(text, [](unsigned char c) { return std::isxdigit(c) != 0; });
    const auto letters =
        std::ranges::count_if(text, [](unsigned char c) { return std::isalnum(c) != 0; });
    return digits < letters ||
           (digits < minDigits && text.find_first_of("0123456789") == std::string_view::npos);
}

} // namespace

std::string asTyped(std::string_view text) {
    if (std::ranges::all_of(text, isAscii))
        return std::string(text);
    std::string result;
    // Of the quotation that is open: where its content starts in the text and in the result.
    std::size_t from = 0;
    std::size_t to = 0;
    bool straight = false;
    for (std::size_t at = 0; at < text.size();) {
        const Substitute* substitute = substituteAt(text.substr(at));
        const std::string_view typed =
            substitute != nullptr ? substitute->typed : text.substr(at, 1);
        const std::size_t next = at + (substitute != nullptr ? substitute->first.size() : 1);
        const bool isQuote = typed == "\"" && (at == 0 || text[at - 1] != '\\');
        if (isQuote && from == 0) {
            from = next;
            to = result.size() + 1;
            straight = substitute == nullptr;
        } else if (isQuote && (substitute == nullptr || !straight)) {
            if (const std::string_view content = text.substr(from, at - from); isProse(content))
                result.replace(to, std::string::npos, content);
            from = 0;
        } else if (typed == "\n") {
            from = 0;
        }
        result += typed;
        at = next;
    }
    return result;
}

} // namespace edhoc
