#include "engine/capture/logs/log_rows.h"

#include "engine/base/base64.h"
#include "engine/capture/logs/log_labels.h"

namespace edhoc::capture {
namespace {

constexpr std::size_t maxDumpRow = 32;
constexpr std::size_t longDigits = 16;

bool hasOnly(std::string_view text, std::string_view characters) {
    return text.find_first_not_of(characters) == std::string_view::npos;
}

/// Whether two numbers with this text between them are of one row.
bool adjoin(const Number& left, std::string_view gap, const Number& right) {
    if (right.negative || (right.markedHex && gap.ends_with('\\')))
        gap.remove_suffix(1);
    if (gap == ":" || gap == "-")
        return left.digits.size() == right.digits.size() && left.digits.size() <= 2;
    // Pairs of digits may have any one sign or bracket between them.
    if (left.digits.size() == 2 && right.digits.size() == 2 && !gap.empty() && gap.size() <= 3 &&
        (hasOnly(gap, " ,;$%") || gap == "|" || gap == "." || gap == "][" || gap == "] ["))
        return true;
    // The columns of a table.
    const bool isLong = std::max(left.digits.size(), right.digits.size()) > longDigits + 2;
    if (hasOnly(gap, isLong ? " " : " \t,"))
        return true;
    // Strings that a program joins.
    return hasOnly(gap, " \"'+") &&
           std::ranges::count_if(gap, [](char c) { return c == '"' || c == '\''; }) == 2 &&
           left.digits.size() > 2;
}

/// Whether `text` is these numbers again, as characters.
bool showsAsAscii(std::span<const Number> numbers, std::string_view text) {
    const auto isFrame = [](char c) {
        return c == ' ' || c == '\t' || c == '|' || c == '<' || c == '>';
    };
    std::string shown;
    for (const Number& number : numbers)
        for (std::size_t at = 0; at < number.digits.size(); at += 2) {
            const std::uint64_t byte = valueOf(number.digits.substr(at, 2), 16).value_or(0);
            shown += byte >= ' ' && byte <= '~' ? static_cast<char>(byte) : '.';
        }
    std::string column(text.substr(0, 4 * maxDumpRow));
    std::erase_if(shown, isFrame);
    std::erase_if(column, isFrame);
    return shown == column && !trimmed(text).empty();
}

/// As opposed to a length, or the digit of a name.
bool isData(std::string_view line, std::size_t at, std::string_view word,
            std::string_view previous) {
    if (word.size() > 5 || !std::ranges::all_of(word, isDigit))
        return true;
    const std::size_t end = at + word.size();
    if (line.substr(end).starts_with(' ') && isUnitOfLength(wordAt(line, end + 1)))
        return false;
    if (previous.empty() || line.begin() + at - previous.end() > 3)
        return true;
    return !announcesLength(previous) && (word.size() > 1 || !spellOneName(previous, word));
}

/// The numbers from the one at `at` on.
Row rowFrom(std::string_view line, std::size_t at, const Number& first) {
    Row row{.begin = at - (first.negative ? 1 : 0),
            .end = at + wordAt(line, at).size(),
            .numbers = {first}};
    for (std::size_t digits = first.digits.size();;) {
        const std::string_view rest = line.substr(row.end);
        const bool columnMayStart =
            rest.starts_with("  ") || rest.starts_with(" |") || rest.starts_with('\t');
        if (columnMayStart && digits <= 2 * maxDumpRow + longDigits &&
            rest.size() <= 4 * maxDumpRow) {
            // The first number may be an offset.
            const std::span<const Number> all = row.numbers;
            row.hasAsciiColumn =
                showsAsAscii(all, rest) || (all.size() > 1 && showsAsAscii(all.subspan(1), rest)) ||
                (trimmed(rest).starts_with('|') && all.size() > 1 && all.back().isByte());
            if (row.hasAsciiColumn)
                return row;
        }
        const auto next = row.end + static_cast<std::size_t>(
                                        std::ranges::find_if(rest, isWordCharacter) - rest.begin());
        const std::string_view word = wordAt(line, next);
        const std::optional<Number> number = numberOf(word, line.substr(0, next));
        if (!number || !adjoin(row.numbers.back(), line.substr(row.end, next - row.end), *number) ||
            !isData(line, next, word, {}))
            return row;
        row.numbers.push_back(*number);
        row.end = next + word.size();
        digits += number->digits.size();
    }
}

/// An offset that a colon, a dash or gdb's name for the address parts from the row.
std::string_view offsetBefore(std::string_view before) {
    before = trimmed(before);
    if (!before.ends_with(':') && !before.ends_with(" -") && !before.ends_with('|'))
        return {};
    before = trimmed(before.substr(0, before.size() - 1));
    if (before.ends_with('>'))
        before = trimmed(before.substr(0, before.rfind('<')));
    const std::string_view word = before.substr(before.find_last_of(" \t") + 1);
    const std::optional<Number> number = numberOf(word, "");
    return number && word.size() > 1 && isDigit(word[0]) ? number->digits : std::string_view();
}

void takeOffset(Row& row, std::string_view line, std::size_t from, std::size_t offsetWidth) {
    row.offset = offsetBefore(line.substr(from, row.begin - from));
    const Number first = row.numbers.front();
    if (!row.offset.empty() || first.digits.size() < 4 || first.digits.size() > longDigits)
        return;
    const auto others = std::span<const Number>(row.numbers).subspan(1);
    const bool standsOut = !others.empty() && (others[0].digits.size() != first.digits.size() ||
                                               others[0].digits.begin() - first.digits.end() > 1);
    const bool beforeBytes = others.size() >= 4 && std::ranges::all_of(others, &Number::isByte) &&
                             (first.markedHex || first.digits.ends_with('0'));
    if (first.digits.size() == offsetWidth ||
        (standsOut && (hasOnly(first.digits, "0") || beforeBytes))) {
        row.offset = first.digits;
        row.numbers.erase(row.numbers.begin());
    }
}

} // namespace

std::size_t Row::size() const {
    std::size_t count = 0;
    for (const Number& number : numbers)
        count += number.isByte() ? 1 : number.digits.size() / 2;
    return count;
}

bool Row::isLong() const {
    return size() >= longDigits / 2 || hasAsciiColumn;
}

std::optional<Row> nextRow(std::string_view line, std::size_t from, std::size_t offsetWidth) {
    std::string_view previous;
    for (std::size_t at = from; at < line.size();) {
        const std::string_view word = wordAt(line, at);
        const std::optional<Number> number = numberOf(word, line.substr(0, at));
        // gdb's address is no row, however long.
        const std::string_view after = line.substr(at + word.size());
        const bool isAddress =
            number && number->markedHex && (after.starts_with(':') || after.starts_with(" <"));
        if (!number || isAddress || !isData(line, at, word, previous)) {
            previous = word.empty() ? previous : word;
            at += std::max<std::size_t>(word.size(), 1);
            continue;
        }
        Row row = rowFrom(line, at, *number);
        const bool endsLine = hasOnly(line.substr(row.end, 80), " \t\"'`,;.:+\\)]}/>");
        if (row.isLong() || endsLine) {
            takeOffset(row, line, from, offsetWidth);
            return row;
        }
        previous = {};
        at = row.end;
    }
    return std::nullopt;
}

bool offsetFollows(const Row& above, std::string_view offset) {
    return std::ranges::any_of(std::array{16, 8, 10}, [&](int base) {
        const auto before = valueOf(above.offset, base);
        const auto after = valueOf(offset, base);
        // od's words of two bytes have six digits.
        return before && after &&
               (*after - *before == above.size() || *after - *before == 2 * above.numbers.size());
    });
}

std::optional<OddWord> firstOddWord(std::string_view text) {
    constexpr std::size_t minLength = 11;
    const auto isBase64 = [](char c) {
        return isWordCharacter(c) || c == '+' || c == '/' || c == '-';
    };
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::string_view rest = text.substr(at);
        const std::string_view word(rest.begin(), std::ranges::find_if_not(rest, isBase64));
        OddWord odd{.begin = at, .end = at + word.size()};
        at += word.size();
        if (word.size() < minLength)
            continue;
        const std::string_view digits = word.substr(word.starts_with("0x") ? 2 : 0);
        const auto others = std::ranges::count_if(digits, std::not_fn(isHexDigit));
        const auto* stray = std::ranges::find_if_not(digits, isHexDigit);
        if (others * 8 <= std::ssize(word)) {
            if (others == 0 || word.size() < longDigits)
                continue;
            odd.problem = cat("'", std::string(1, *stray), "' at character ",
                              stray - digits.begin() + 1, " is no hex digit");
            return odd;
        }
        const bool isPadded = text.substr(at).starts_with('=') && wordAt(text, at + 1).empty();
        const bool mixesCases =
            std::ranges::any_of(word, [](char c) { return c >= 'a'; }) &&
            std::ranges::any_of(word, [](char c) { return c >= 'A' && c <= 'Z'; });
        if (mixesCases &&
            (isPadded || word.size() >= 22 || trimmed(text.substr(at, 80)).size() <= 2) &&
            (odd.bytes = fromBase64(word)))
            return odd;
    }
    return std::nullopt;
}

} // namespace edhoc::capture
