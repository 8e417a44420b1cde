#include "engine/capture/logs/log_tokens.h"

#include "engine/capture/logs/log_literals.h"
#include "engine/capture/packets/frames.h"

#include <charconv>

namespace edhoc::capture {
namespace {

constexpr std::size_t npos = std::string_view::npos;
/// The most text that one literal may take, which keeps the time linear.
constexpr std::size_t maxLiteral = 1U << 19U;
constexpr std::size_t maxTriesPerLine = 24;
/// How far into a line a literal is looked for.
constexpr std::size_t maxLead = 1024;
constexpr std::size_t maxDumpRow = 160;
constexpr std::size_t maxLines = 500'000;
constexpr std::size_t maxLineLength = 1U << 20U;

void checkLimits(std::string_view text) {
    for (std::size_t line = 1; !text.empty(); ++line) {
        const std::size_t length = std::min(text.find('\n'), text.size());
        if (length > maxLineLength)
            throw InputError(cat("line ", line, " is longer than the limit of 1 MiB"));
        if (line > maxLines)
            throw InputError(cat("more than the limit of ", maxLines, " lines"));
        text.remove_prefix(std::min(length + 1, text.size()));
    }
}

/// Without the quoting of mail.
std::string unquoted(std::string_view text) {
    std::string result;
    bool lineStart = true;
    for (std::size_t at = 0; at < text.size(); ++at)
        if (!lineStart || text[at] != '>' || text.substr(at, 3) == ">>,") {
            result += text[at];
            lineStart = text[at] == '\n' || (lineStart && text[at] == ' ');
        }
    return result;
}

/// The N of `(N bytes)`, `N bytes:` or `(size N)`.
std::optional<std::size_t> statedLength(std::string_view text) {
    std::size_t start = text.rfind("(size ");
    if (start != npos)
        start += 6;
    else if (const std::size_t unit = text.rfind(" byte"); unit != npos && unit > 0)
        start = text.find_last_not_of("0123456789", unit - 1) + 1;
    std::size_t length = 0;
    if (start == npos ||
        std::from_chars(text.begin() + start, text.end(), length).ec != std::errc())
        return std::nullopt;
    return length;
}

struct Row {
    std::string_view label, rest;
    Bytes bytes;
    std::size_t words = 0;
    /// The first column of a dump.
    std::optional<std::size_t> offset;
    /// An offset or a bar shows that whatever follows the bytes is only their ASCII form.
    bool isDump = false;
};

/// The longest run of hex words in the line.
Row longestRun(std::string_view line) {
    constexpr std::string_view separators = " \t,;=\"'`()";
    Row best{line, {}, {}, 0, {}};
    Row run;
    for (std::size_t at = line.find_first_not_of(separators); at != npos;) {
        const std::size_t end = std::min(line.find_first_of(separators, at), line.size());
        std::string_view word = line.substr(at, end - at);
        if (word.size() > 8 && word.ends_with("..."))
            word.remove_suffix(3);
        std::optional<Bytes> bytes = readHexWord(word);
        if (const std::size_t colon = word.rfind(':');
            !bytes && colon != npos && word.size() - colon > 16) {
            bytes = readHexWord(word.substr(colon + 1));
            at += colon + 1;
            run = {};
        }
        // A date or a counter before single bytes is not one of them.
        if (!bytes || (run.words > 0 && (bytes->size() == 1) != (run.bytes.size() == run.words)))
            run = {};
        if (bytes) {
            run.label = run.words++ == 0 ? line.substr(0, at) : run.label;
            run.rest = line.substr(end);
            run.bytes.insert(run.bytes.end(), bytes->begin(), bytes->end());
        }
        at = line.find_first_not_of(separators, end);
        const auto following =
            at == npos ? std::nullopt
                       : readHexWord(line.substr(at, line.find_first_of(separators, at) - at));
        const bool ends = !following || !bytes || (following->size() == 1) != (bytes->size() == 1);
        if (bytes && ends && run.bytes.size() > best.bytes.size() &&
            (run.bytes.size() >= 4 || at == npos))
            best = run;
    }
    return best;
}

/// The hex words at the start, whatever their widths: xxd ends a row of pairs with a single byte.
Bytes leadingBytes(std::string_view text) {
    Bytes bytes;
    for (text = trimmed(text); !text.empty();) {
        const std::string_view word = text.substr(0, text.find_first_of(" \t,"));
        const std::optional<Bytes> next = readHexWord(word);
        if (!next)
            break;
        bytes.insert(bytes.end(), next->begin(), next->end());
        text = trimmed(text.substr(std::min(word.size() + 1, text.size())));
    }
    return bytes;
}

Row parseRow(std::string_view line) {
    line = trimmed(line);
    const std::size_t bar = line.find(" |");
    const std::string_view before = trimmed(line.substr(0, bar));
    const bool barred = bar != npos && readHexWord(before.substr(before.find_last_of(" \t") + 1));
    line = barred ? before : line;
    const std::size_t width = std::min(line.find_first_of(" :"), line.size());
    const std::string_view data = trimmed(line.substr(std::min(width + 1, line.size())));
    std::size_t offset = 0;
    const bool hasOffset = width >= 4 && width <= 8 &&
                           std::from_chars(line.begin(), line.begin() + width, offset, 16).ptr ==
                               line.begin() + width &&
                           offset % 8 == 0 && readHexWord(data.substr(0, data.find(' ')));
    if (!hasOffset) {
        Row row = longestRun(line);
        row.isDump = barred && trimmed(row.label).empty();
        return row;
    }
    // The ASCII column comes after a wide gap, or after 16 bytes.
    Bytes bytes = leadingBytes(data.substr(0, std::min(data.find("   "), data.find("  ", 38))));
    bytes.resize(std::min<std::size_t>(bytes.size(), 16));
    return {{}, {}, bytes, bytes.size(), offset, true};
}

class Tokeniser {
public:
    explicit Tokeniser(std::string_view text) : text_(text) {}

    std::vector<LogEntry> run() && {
        for (std::size_t lineEnd = 0; at_ < text_.size();) {
            if (entries_.size() > maxLines)
                throw InputError(cat("more than the limit of ", maxLines, " runs of bytes"));
            // A line with many literals is searched for its end only once.
            const bool isNewLine = lineEnd <= at_;
            lineEnd = isNewLine ? std::min(text_.find('\n', at_), text_.size()) : lineEnd;
            const std::string_view line = text_.substr(at_, lineEnd - at_);
            // Only a short line is parsed ahead, to tell a dump's ASCII column from a literal.
            const bool isShort = isNewLine && line.size() <= maxDumpRow;
            Row row = isShort ? parseRow(line) : Row();
            const std::size_t length =
                row.isDump ? 0 : takeLiteral(line.substr(0, maxLead)).value_or(0);
            if (length == 0 && !trimmed(line).starts_with("# "))
                takeRow(isShort ? std::move(row) : parseRow(line), trimmed(line).empty());
            const std::string_view taken = text_.substr(at_, length > 0 ? length : line.size() + 1);
            line_ += static_cast<std::size_t>(std::ranges::count(taken, '\n'));
            at_ += taken.size();
        }
        close();
        return std::move(entries_);
    }

private:
    void close() {
        if (open_ && stated_ && entries_.back().bytes.size() < *stated_)
            entries_.back().cutFrom = stated_;
        open_ = false;
    }

    void start(std::string_view label, Bytes bytes) {
        close();
        const bool hasWords = std::ranges::any_of(
            label, [](unsigned char character) { return std::isalnum(character) != 0; });
        // A row's own words may be no more than a time stamp under the real label.
        const auto describes = [](std::string_view words) {
            return statedLength(words) || valueNamedBy(words);
        };
        const bool useOwn = hasWords && (!statedLength(heading_) || describes(label));
        entries_.push_back({line_, std::string(useOwn ? label : heading_), std::move(bytes)});
        stated_ = statedLength(entries_.back().label);
        heading_ = {};
    }

    [[nodiscard]] std::optional<cbor::Parsed> literalAt(std::string_view line,
                                                        std::size_t column) const {
        const std::string_view rest = text_.substr(at_ + column, maxLiteral);
        if (rest.starts_with("b'") || rest.starts_with("b\""))
            return readPythonBytes(rest);
        if (auto list = rest[0] == '[' || rest[0] == '{' ? readList(rest) : std::nullopt)
            return list;
        // Notation counts only with a byte string in it.
        if (rest[0] != '{' && line.find("h'", column) == npos)
            return std::nullopt;
        auto notation = cbor::parseDiagnostic(rest);
        return notation && rest.substr(0, notation->length).find("h'") != npos ? notation
                                                                               : std::nullopt;
    }

    std::optional<std::size_t> takeLiteral(std::string_view line) {
        if (line.find_first_of("[{'\"") == npos)
            return std::nullopt;
        std::size_t tries = 0;
        for (std::size_t column = 0; column < line.size() && tries < maxTriesPerLine; ++column) {
            const bool wordStart =
                column == 0 || std::string_view(" \t=(:").find(line[column - 1]) != npos;
            if (!wordStart || std::string_view("[{bh-0123456789").find(line[column]) == npos)
                continue;
            ++tries;
            if (std::optional<cbor::Parsed> literal = literalAt(line, column)) {
                start(line.substr(0, column), std::move(literal->encoded));
                return column + literal->length;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] bool continues(const Row& row) const {
        if (!open_)
            return false;
        const LogEntry& entry = entries_.back();
        if (row.offset || offsets_)
            return row.offset == entry.bytes.size();
        // With a length to reach, rows may each have their own time stamp.
        if (stated_)
            return entry.bytes.size() < *stated_ && !statedLength(row.label) &&
                   !valueNamedBy(row.label);
        if (!row.label.empty() || row.bytes.size() > width_ || entry.bytes.size() % width_ != 0)
            return false;
        // Lines of unbroken hex are values of their own, unless one stops inside a byte string.
        const bool isKeySized = entry.bytes.size() == 32 || entry.bytes.size() == 48;
        return spaced_ || (cbor::diagnostic(entry.bytes).find("is cut off") != npos &&
                           !(isKeySized && row.bytes.size() == width_));
    }

    void takeRow(Row row, bool blank) {
        if (row.bytes.empty()) {
            if (!blank || !stated_)
                close();
            heading_ = blank || row.label.size() < 2 ? heading_ : row.label;
        } else if (continues(row)) {
            Bytes& bytes = entries_.back().bytes;
            bytes.insert(bytes.end(), row.bytes.begin(), row.bytes.end());
            open_ = bytes.size() < maxLiteral / 8;
        } else if (open_ && offsets_ && !row.offset && row.bytes.size() == 4 &&
                   numberAt(row.bytes, 0, 4) == entries_.back().bytes.size()) {
            // hexdump ends with the offset that would come next.
            close();
        } else {
            width_ = row.bytes.size();
            spaced_ = row.words > 1;
            offsets_ = row.offset.has_value();
            start(row.label, std::move(row.bytes));
            stated_ = stated_ ? stated_ : statedLength(row.rest);
            open_ = true;
        }
    }

    std::string_view text_;
    std::size_t at_ = 0, line_ = 1;
    std::vector<LogEntry> entries_;
    /// The last line without bytes, which labels the bytes under it.
    std::string_view heading_;
    // Of the last entry.
    bool open_ = false, spaced_ = false, offsets_ = false;
    std::size_t width_ = 1;
    std::optional<std::size_t> stated_;
};

} // namespace

std::vector<LogEntry> tokenise(std::string_view text) {
    const std::string plain = plainText(text);
    checkLimits(plain);
    const std::string clean = unquoted(plain);
    return Tokeniser(clean).run();
}

} // namespace edhoc::capture
