#include "engine/capture/logs/log_runs.h"

#include "engine/capture/logs/literal.h"
#include "engine/capture/logs/log_lines.h"
#include "engine/capture/logs/log_shapes.h"
#include "engine/capture/logs/row_joiner.h"

namespace edhoc::capture {
namespace {

/// The most text that one literal may take.
constexpr std::size_t maxLiteral = 1U << 19U;
/// The same once failed tries have read the text several times over, which keeps the time linear.
constexpr std::size_t maxLiteralWhenSpent = 64;
constexpr std::size_t maxWords = 400;
constexpr std::size_t maxLinesUnderHeading = 3;

std::string_view tailOf(std::string_view text) {
    return text.substr(text.size() - std::min(text.size(), maxWords));
}

/// After a value, it speaks of that value and not of the next.
bool isComment(std::string_view after) {
    after.remove_prefix(std::min(after.find_first_not_of(" \t\"',;)"), after.size()));
    return after.starts_with('#') || after.starts_with("//") || after.starts_with("/*") ||
           after.starts_with("<-");
}

class Scanner {
public:
    explicit Scanner(const std::vector<TextLine>& lines)
        : page_(pageOf(lines)), allowance_(8 * page_.body.size() + maxLiteral) {}

    Scan run() && {
        for (; index_ < page_.lines.size(); ++index_)
            while (readLine()) {
            }
        close();
        return std::move(scan_);
    }

private:
    [[nodiscard]] const Page::Line& line() const { return page_.lines[index_]; }
    [[nodiscard]] std::string_view body() const { return page_.body; }

    void add(Run run) {
        if (scan_.runs.size() == maxLogLines)
            throw InputError(cat("more than the limit of ", maxLogLines, " runs of bytes"));
        // What cannot be read is missed only where its label says what it is.
        if (!run.readings.empty() || run.label.plain || run.complete)
            scan_.runs.push_back(std::move(run));
    }

    void close() {
        if (open_)
            add(std::move(*open_).finish());
        open_.reset();
    }

    /// A value's own words may be no more than a time stamp or a type under its real label.
    Run start(std::string_view own) {
        close();
        const std::string_view lead = at_ <= line().begin ? line().lead : std::string_view();
        Run run{.line = line().number, .words = cat(lead, tailOf(own))};
        run.label = readLabel(run.words);
        const bool isBare = std::ranges::none_of(own, isLetter);
        const bool speaks = run.label.plain || (!isBare && (run.label.name || run.label.internal));
        if (!speaks && !heading_.empty() &&
            (isBare || saysNothing(own) || (statedLength(heading_) && !statedLength(own)))) {
            run.label = readLabel(heading_);
            run.words = isBare ? heading_ : cat(heading_, " ", tailOf(own));
        }
        heading_.clear();
        return run;
    }

    void noteHeading(std::string_view text) {
        const std::string words = cat(line().lead, tailOf(text));
        const bool isBlank =
            std::ranges::none_of(text, isWordCharacter) && !readLabel(line().lead).name;
        const bool speaks = !isBlank && (valueNamedBy(words) || statedLength(words));
        scan_.speaksOfBytes = scan_.speaksOfBytes || speaks;
        if (open_ && (speaks || !open_->passesOver()))
            close();
        // The fields of a structure stand between its name and its bytes.
        const bool opens = trimmed(heading_).ends_with('{') || trimmed(heading_).ends_with('(');
        if (isBlank ||
            (opens && !valueNamedBy(words) && ++linesUnderHeading_ <= maxLinesUnderHeading))
            return;
        heading_ = words;
        linesUnderHeading_ = 0;
    }

    [[nodiscard]] Literal literalAt(std::size_t at) const {
        const std::string_view text =
            body().substr(at, allowance_ > 0 ? maxLiteral : maxLiteralWhenSpent);
        const char first = text[0];
        const bool startsWord = at == at_ || !isWordCharacter(body()[at - 1]);
        if (text.starts_with("-----BEGIN "))
            return pemAt(text);
        if (startsWord &&
            (first == '"' || first == '\'' || text.starts_with("b'") || text.starts_with("b\"")))
            return stringAt(text);
        const bool isBracket = std::string_view("[{(<").find(first) != std::string_view::npos;
        Literal list = isBracket ? listAt(text) : Literal();
        const bool mayBeNotation =
            first == '{' ||
            (startsWord &&
             (isBracket || isDigit(first) || first == '-' || first == 'h' || first == 'b') &&
             text.substr(0, first == '(' ? 120 : std::min<std::size_t>(line().end - at, 40))
                     .find('\'') != std::string_view::npos);
        if (list.found() || !mayBeNotation)
            return list;
        Literal notation = notationAt(text);
        notation.length =
            notation.found() ? notation.length : std::max(notation.length, list.length);
        return notation;
    }

    /// The first one that starts before `end`.
    bool takeLiteral(std::size_t end) {
        // A line with many other values is searched for a literal only once.
        for (std::size_t at = at_; at < end; at = std::max(at + 1, searchedTo_)) {
            if (body()[at] == ' ' ||
                (isLetter(body()[at]) && body()[at] != 'b' && body()[at] != 'h'))
                continue;
            Literal literal = literalAt(at);
            if (!literal.found()) {
                allowance_ -= std::min(allowance_, literal.length);
                continue;
            }
            Run run = start(body().substr(at_, at - at_));
            run.readings = std::move(literal.readings);
            run.complete = !literal.elided;
            run.problem = std::move(literal.problem);
            if (literal.problemAt > 0)
                run.line = std::ranges::lower_bound(page_.lines, at + literal.problemAt, {},
                                                    &Page::Line::end)
                               ->number;
            at_ = at + literal.length;
            const auto field = lengthAfterList(body().substr(at_));
            // An array may be declared larger than what it is given, but no smaller.
            if (const auto declared = declaredLength(run.words);
                declared && !run.readings.empty() && run.readings.front().size() < *declared)
                run.complete = false;
            settle(run, field ? field : statedLength(run.words));
            if (literal.elided && !run.cutFrom &&
                !isSound(run.label.name, withoutPadding(run.readings.at(0)))) {
                run.readings.clear();
                run.problem = "its printer has left bytes out";
            }
            add(std::move(run));
            return true;
        }
        searchedTo_ = std::max(searchedTo_, end);
        return false;
    }

    /// Base64, or hex with a wrong character, that starts before `end`.
    bool takeOddWord(std::size_t end) {
        const std::string_view text = body().substr(at_, end - at_);
        for (std::size_t from = 0; const auto odd = firstOddWord(text.substr(from));) {
            const std::string_view own = text.substr(0, from + odd->begin);
            const std::string_view word = text.substr(own.size(), odd->end - odd->begin);
            from += odd->end;
            // Any long identifier is base64 too, so it has to make sense.
            const Label label = readLabel(
                std::ranges::any_of(own, isLetter) ? cat(line().lead, tailOf(own)) : heading_);
            const bool hasAnySize = label.name ? label.name == Value::OSCORE_Master_Salt ||
                                                     label.name == Value::OSCORE_Master_Secret ||
                                                     (label.name == Value::PSK && odd->bytes &&
                                                      isSound(label.name, *odd->bytes))
                                               : mentions(tailOf(own), "salt") ||
                                                     mentions(tailOf(own), "secret") ||
                                                     mentions(tailOf(own), "ms");
            if (odd->bytes ? valueNamedBy(word).has_value() && word.size() < 40 : !label.name)
                continue;
            if (odd->bytes && !isKeySized(odd->bytes->size()) && !isSound({}, *odd->bytes) &&
                !hasAnySize &&
                !(label.plain && (text.substr(from).starts_with('=') ||
                                  mayStartValue(*odd->bytes) || word.size() > 40)))
                continue;
            Run run = start(own);
            run.problem = odd->problem;
            run.guessed = true;
            if (odd->bytes)
                run.readings.push_back(*odd->bytes);
            settle(run, {});
            add(std::move(run));
            at_ += from;
            return true;
        }
        return false;
    }

    /// A few bytes are taken only where they can be nothing else.
    [[nodiscard]] bool standsForBytes(const PlacedRow& placed) const {
        const std::string_view own = trimmed(placed.before);
        if (placed.row.numbers.empty())
            return false;
        if (placed.row.isLong() || !placed.row.offset.empty() ||
            std::ranges::none_of(own, isWordCharacter))
            return true;
        const Label label = readLabel(own);
        if (messageNamed(label.name))
            return label.plain && (placed.row.numbers.size() > 1 ||
                                   !std::ranges::all_of(placed.row.numbers[0].digits, isDigit));
        return label.plain ||
               (placed.row.size() >= 4 && !placed.row.numbers[0].markedHex && !valueNamedBy(own) &&
                statedLength(own).value_or(placed.row.size()) == placed.row.size());
    }

    bool takeRow(const Row& row, std::string_view text) {
        const std::size_t from = at_ - line().begin;
        PlacedRow placed{.row = row,
                         .lead = line().lead,
                         .before = text.substr(from, row.begin - from),
                         .after = text.substr(row.end, maxWords),
                         .width = line().width};
        const std::string_view own = placed.before;
        if (!row.offset.empty() && own.find('<') == std::string_view::npos)
            placed.before = own.substr(
                0, std::min<std::size_t>(static_cast<std::size_t>(row.offset.begin() - own.begin()),
                                         own.size()));
        if (!open_ || from > 0 || !open_->take(placed)) {
            if (!standsForBytes(placed))
                return false;
            Run run = start(placed.before.ends_with("0x")
                                ? placed.before.substr(0, placed.before.size() - 2)
                                : placed.before);
            // gdb's `<msg1+24>` is the middle of a value.
            if (own.find('+') != std::string_view::npos && own.find(">:") != std::string_view::npos)
                run.label = {.internal = true};
            else if (!run.label.name && row.isLong() && isComment(placed.after))
                run.label = readLabel(placed.after);
            const std::optional<std::size_t> stated = statedLength(run.words);
            open_.emplace(std::move(run), stated, std::move(placed));
        }
        heading_.clear();
        at_ = row.hasAsciiColumn ? line().end : line().begin + row.end;
        return true;
    }

    /// Reads the next value in the line. False when there is none.
    bool readLine() {
        if (at_ > line().end)
            return false;
        const bool isNew = at_ <= line().begin;
        at_ = std::max(at_, line().begin);
        const std::string_view text = body().substr(line().begin, line().end - line().begin);
        if (isNew && trimmed(text).starts_with("# ")) {
            noteHeading(text.size() < 80 ? text : "");
            return false;
        }
        // A line with many literals is searched for a row only once.
        if (rowLine_ != index_ || (row_ && line().begin + row_->begin < at_))
            row_ = nextRow(text, at_ - line().begin, open_ ? open_->offsetWidth() : 0);
        rowLine_ = index_;
        const std::size_t rowStart = row_ ? line().begin + row_->begin : line().end;
        const bool isDump = row_ && row_->hasAsciiColumn;
        if ((!isDump && takeLiteral(std::min(rowStart + 1, line().end))) ||
            (!isDump && takeOddWord(row_ && row_->isLong() ? rowStart : line().end)) ||
            (row_ && takeRow(*row_, text)))
            return at_ < line().end;
        // What follows a value in its line may introduce the next, as `}, "x": [` does.
        if (const std::string_view rest = body().substr(at_, line().end - at_);
            isNew || (valueNamedBy(rest) && !isComment(rest)))
            noteHeading(rest);
        return false;
    }

    const Page page_;
    /// What failed tries at a literal may still read.
    std::size_t allowance_;
    std::size_t index_ = 0, at_ = 0, searchedTo_ = 0;
    std::optional<Row> row_;
    std::optional<std::size_t> rowLine_;
    std::optional<RowJoiner> open_;
    /// The last line without bytes, which labels the bytes under it.
    std::string heading_;
    std::size_t linesUnderHeading_ = 0;
    Scan scan_;
};

/// A number that a line end has split in two makes a message a byte longer, and still CBOR.
std::size_t strayBytesOf(ByteView bytes) {
    constexpr std::size_t maxStray = 3;
    const auto looksAlike = looksLikeOpening(bytes) ? looksLikeOpening : looksLikeEdhoc;
    std::size_t count = 0;
    while (count < maxStray && count + 1 < bytes.size() &&
           looksAlike(bytes.first(bytes.size() - count - 1)))
        ++count;
    return count < maxStray ? count : 0;
}

/// What makes sense in a scan.
struct Merit {
    std::size_t score = 0;
    Bytes content;
};

Merit meritOf(const Scan& scan) {
    Merit merit;
    for (const Run& run : scan.runs)
        if (!run.readings.empty() && !run.cutFrom) {
            const Bytes& bytes = run.readings.front();
            const bool isTelling = !run.label.name || !isSound(run.label.name, Bytes(1));
            if (!isTelling || !isSound(run.label.name, bytes)) {
                merit.score += !run.label.name && isKeySized(bytes.size()) ? bytes.size() / 2 : 0;
                continue;
            }
            // A name and a message_1 count, since a break may hide them.
            merit.score +=
                bytes.size() + (run.label.plain ? 1 : 0) + (looksLikeOpening(bytes) ? 1 : 0);
            merit.score -= std::min(merit.score, 2 * strayBytesOf(bytes) + (run.guessed ? 1 : 0));
            merit.content.insert(merit.content.end(), bytes.begin(), bytes.end());
        }
    return merit;
}

} // namespace

Scan scanText(std::string_view text) {
    const std::vector<TextLine> lines = linesOf(text);
    Scan best = Scanner(lines).run();
    std::optional<Merit> merit;
    for (const std::size_t width : wrapWidthsOf(lines)) {
        if (!merit)
            merit = meritOf(best);
        Scan other = Scanner(unwrapped(lines, width)).run();
        // Where a join changes bytes and spoils nothing, the line end was inside a number.
        if (Merit rival = meritOf(other);
            rival.score > merit->score ||
            (rival.score == merit->score && rival.content != merit->content)) {
            best = std::move(other);
            merit = std::move(rival);
        }
    }
    return best;
}

std::vector<Run> runsOf(const std::vector<LogEntry>& entries) {
    std::vector<Run> runs;
    runs.reserve(entries.size());
    for (const LogEntry& entry : entries)
        runs.push_back({.line = entry.line,
                        .words = entry.label,
                        .label = readLabel(entry.label),
                        .readings = {entry.bytes},
                        .complete = true,
                        .cutFrom = entry.cutFrom});
    return runs;
}

std::vector<LogEntry> tokenise(std::string_view text) {
    std::vector<LogEntry> entries;
    for (Run& run : scanText(text).runs)
        if (!run.readings.empty())
            entries.push_back(
                {run.line, std::move(run.words), std::move(run.readings.front()), run.cutFrom});
    return entries;
}

} // namespace edhoc::capture
