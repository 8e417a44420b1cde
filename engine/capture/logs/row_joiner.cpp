#include "engine/capture/logs/row_joiner.h"

#include "engine/capture/logs/log_shapes.h"
#include "engine/cbor/writer.h"

namespace edhoc::capture {
namespace {

constexpr std::size_t maxRunSize = 1U << 17U;
/// How often a value is read to see whether it is whole, which keeps the time linear.
constexpr std::size_t maxTrials = 32;
constexpr std::size_t maxLinesPassed = 3;
/// Longer rows are printed a value to a line.
constexpr std::size_t maxRowOfDump = 32;

constexpr std::size_t minKeyDigits = 31;

/// One small number after a name is an integer or a single byte, or else a length or an index.
void readAsNumber(Run& run, const Number& number) {
    using enum Value;
    // The texts of EDHOC-PSK may have a single byte.
    if (run.label.ofPsk && run.label.name != ID_CRED_I && number.digits.size() == 2)
        return;
    if (!contains(std::array{METHOD, SUITES_I, C_I, C_R, ID_CRED_I, ID_CRED_R, EAD_1, EAD_2, EAD_3,
                             EAD_4},
                  run.label.name)) {
        run = {};
        return;
    }
    if (const auto digits = valueOf(number.digits, number.markedHex ? 16 : 10)) {
        const auto value = static_cast<std::int64_t>(*digits);
        // An identifier past 23 is the byte itself (RFC 9528, 3.3.2).
        const Bytes encoded = cbor::Writer().integer(number.negative ? -value : value).take();
        const Bytes bytes = infoOf(*run.label.name).notation == Notation::Raw && !number.negative
                                ? Bytes{encoded.back()}
                                : encoded;
        if (!contains(run.readings, bytes))
            run.readings.push_back(bytes);
        run.problem.clear();
    }
}

bool hasWords(std::string_view text) {
    return std::ranges::any_of(text, isWordCharacter);
}

bool endsWithQuote(std::string_view text) {
    text = trimmed(text);
    return text.ends_with('"') || text.ends_with('\'');
}

/// By a bracket, or by the comma after a string.
bool isClosed(const PlacedRow& placed) {
    return !placed.row.hasAsciiColumn &&
           (placed.after.find_first_of(";)]}") != std::string_view::npos ||
            placed.after.starts_with("\","));
}

/// `"ab" +` before `"cd"`.
bool areJoinedStrings(const PlacedRow& above, const PlacedRow& next) {
    return endsWithQuote(next.before) && !hasWords(next.before) && !hasWords(above.after) &&
           above.after.find_first_of("\"'") != std::string_view::npos &&
           above.after.find_first_of(",;)]") == std::string_view::npos &&
           (above.after.find_first_of("+\\") != std::string_view::npos ||
            next.before.find('+') != std::string_view::npos);
}

} // namespace

void settle(Run& run, std::optional<std::size_t> stated) {
    std::vector<Bytes> readings;
    for (const Bytes& bytes : run.readings)
        if (stated && *stated > 0 && bytes.size() > *stated)
            readings.push_back(slice(bytes, {0, *stated}));
    // The length may be that of something else, so what is printed whole remains a reading.
    std::ranges::move(run.readings, std::back_inserter(readings));
    const auto isOfStatedSize = [&](const Bytes& bytes) { return bytes.size() == stated; };
    const auto makesSense = [&](const Bytes& bytes) { return isSound(run.label.name, bytes); };
    const bool hasChoice = readings.size() > 1;
    const bool sound =
        (hasChoice || stated || run.guessed) && std::ranges::any_of(readings, makesSense);
    if (sound && hasChoice)
        std::erase_if(readings, [&](const Bytes& bytes) {
            return !makesSense(bytes) && (run.label.name || !isKeySized(bytes.size()));
        });
    const bool confirmed = std::ranges::any_of(readings, isOfStatedSize);
    std::stable_partition(readings.begin(), readings.end(), isOfStatedSize);
    if (stated && !readings.empty() && readings.front().size() < *stated) {
        // A count of hex digits, or of a whole datagram, does not take from a whole message.
        if (!sound || !isSound({}, readings.front()))
            run.cutFrom = stated;
        run.complete = false;
    }
    run.complete = run.complete || confirmed;
    run.guessed = (run.guessed || hasChoice) && !sound && !(confirmed && !hasChoice);
    run.readings = std::move(readings);
}

RowJoiner::RowJoiner(Run run, std::optional<std::size_t> stated, PlacedRow first)
    : run_(std::move(run)), stated_(stated), numbers_(first.row.numbers), last_(std::move(first)),
      fullSize_(last_.row.size()), fullWidth_(last_.width), size_(fullSize_) {}

std::vector<Bytes> RowJoiner::readings() const {
    const std::span<const Number> all = numbers_;
    const bool isDump = !last_.row.offset.empty();
    std::vector<Bytes> found =
        readingsOf(all, isDump ? WordOrder::MayBeLittleEndian : WordOrder::AsPrinted);
    // A date, a counter or a length before the bytes shows by its width or its value.
    const auto width = [](const Number& number) { return number.digits.size(); };
    const auto widest = std::ranges::max_element(all, {}, width);
    const bool isCount = valueOf(all[0].digits, 10) == all.size() - 1;
    const auto start =
        width(*widest) > 16 ? widest
        : all.size() > 2 && (isCount || (!all[0].markedHex && width(all[0]) != width(all[1]) &&
                                         width(all[1]) == width(all[2])))
            ? all.begin() + 1
            : all.begin();
    if (start != all.begin() && !isDump)
        for (Bytes& bytes : readingsOf({start, all.end()}))
            if (found.empty() || isSound(run_.label.name, bytes) || isKeySized(bytes.size()))
                found.push_back(std::move(bytes));
    return found;
}

bool RowJoiner::isBare(const PlacedRow& next) const {
    const Label tag = next.lead.empty() ? Label() : readLabel(next.lead);
    if (tag.plain && tag.name != run_.label.name)
        return false;
    return !hasWords(next.before) || (next.before == last_.before && !statedLength(next.before));
}

bool RowJoiner::hasRoomFor(const PlacedRow& next) const {
    // Words are wrapped whole, so a full line may fall short by one of them.
    const std::size_t slack = std::min<std::size_t>(next.row.numbers[0].digits.size(), 8) + 4;
    const bool lastIsFull = last_.row.size() >= fullSize_ || last_.width + slack > fullWidth_;
    return lastIsFull && (next.row.size() <= fullSize_ || next.width < fullWidth_ + slack);
}

bool RowJoiner::needs(const PlacedRow& next) {
    const bool isSpaced = last_.row.numbers.size() > 1 && fullSize_ <= maxRowOfDump;
    const bool repeatsName =
        hasWords(next.before) || (!next.lead.empty() && readLabel(next.lead).plain);
    const bool isNamed = run_.label.name && !repeatsName;
    const bool fits = hasRoomFor(next);
    const std::vector<Bytes> coming = readingsOf(next.row.numbers);
    // A column of single bytes says nothing by its widths.
    if (fullSize_ == 1 && next.row.size() == 1 && linesPassed_ == 0 && !repeatsName)
        return true;
    if (fits && isSpaced && linesPassed_ == 0 &&
        (isNamed || std::ranges::none_of(coming, mayStartValue)))
        return true;
    if (++trials_ > maxTrials)
        return fits;
    const auto isWhole = [&](const Bytes& bytes) { return isSound({}, bytes); };
    const std::vector<Bytes> soFar = readings();
    if (std::ranges::any_of(soFar, isWhole))
        return false;
    const bool isShort = soFar.empty() || std::ranges::any_of(soFar, stopsShort);
    // A value starts after a key.
    if (fits && isSpaced && linesPassed_ == 0)
        return isShort || !isKeySized(size_);
    // A line that was cut is not mended with the message under it.
    if (std::ranges::any_of(coming, isWhole))
        return false;
    // Nor is a list of keys one value, although a key may look like the start of one.
    if (!isNamed)
        return isShort && (fits || isSpaced) && !(isKeySized(size_) && next.row.size() == size_);
    const bool isEnough = std::ranges::any_of(
        soFar, [&](const Bytes& bytes) { return isSound(run_.label.name, bytes); });
    return isShort ? !isEnough || fits
                   : fits && linesPassed_ == 0 && !(isEnough && isKeySized(size_));
}

bool RowJoiner::take(const PlacedRow& next) {
    if (ended_ || size_ > maxRunSize)
        return false;
    if (!last_.row.offset.empty() && next.row.numbers.empty()) {
        // od and hexdump end with the length; od's offsets are octal unless told otherwise.
        for (const int base : {8, 16, 10})
            if (const auto length = valueOf(next.row.offset, base);
                length && !stated_ &&
                (*length == size_ || *length + 1 == size_ || (*length + 1) / 2 == numbers_.size()))
                stated_ = length;
        return ended_ = true;
    }
    // What a terminal has broken off the column of characters is no row.
    if (last_.row.hasAsciiColumn && !next.row.hasAsciiColumn && next.row.begin < last_.row.begin &&
        next.row.size() == 1 && next.row.offset.empty())
        return false;
    bool continues = false;
    if (!last_.row.offset.empty() && last_.row.offset != next.row.offset)
        continues = offsetFollows(last_.row, next.row.offset);
    else if (stated_ && size_ < *stated_)
        // With a length to reach, rows may each have words of their own.
        continues = isBare(next)
                        ? size_ + next.row.size() <= *stated_ + 1 ||
                              (hasRoomFor(next) && next.row.numbers.size() > 1)
                        : !statedLength(next.before) &&
                              !readLabel(cat(next.lead, next.before)).name &&
                              next.row.numbers[0].digits.size() == numbers_.back().digits.size() &&
                              hasRoomFor(next);
    else if (areJoinedStrings(last_, next))
        continues = true;
    else if (!stated_ && isBare(next) && !isClosed(last_)) {
        continues = needs(next);
        run_.guessed =
            run_.guessed || (continues && (linesPassed_ > 0 || next.row.size() > fullSize_ ||
                                           (numbers_.size() == 1 && fullSize_ > 1)));
    }
    if (!continues)
        return false;
    numbers_.insert(numbers_.end(), next.row.numbers.begin(), next.row.numbers.end());
    size_ += next.row.size();
    fullSize_ = std::max(fullSize_, next.row.size());
    fullWidth_ = std::max(fullWidth_, next.width);
    last_ = next;
    linesPassed_ = 0;
    return true;
}

bool RowJoiner::passesOver() {
    return ++linesPassed_ <= maxLinesPassed;
}

Run RowJoiner::finish() && {
    run_.readings = readings();
    const std::string_view after =
        last_.row.hasAsciiColumn ? "" : trimmed(last_.after.substr(0, 80));
    if (run_.readings.empty())
        run_.problem = numbers_.size() == 1 || !numbers_[0].isByte()
                           ? "it has an odd number of hex digits"
                           : "its numbers are not all bytes";
    run_.complete = after.starts_with('"') || after.starts_with('\'') || after.starts_with('>');
    run_.complete = run_.complete && after.find('+') == std::string_view::npos;
    // Without a name, nobody misses a quoted number that is too short for a key.
    if (run_.readings.empty() && (numbers_.size() > 1 || numbers_[0].digits.size() < minKeyDigits))
        run_.complete = false;
    if (numbers_.size() == 1 && numbers_[0].isByte() && run_.label.name &&
        !messageNamed(run_.label.name) && !stated_) {
        readAsNumber(run_, numbers_[0]);
        return std::move(run_);
    }
    // A length after the bytes counts unless it introduces others.
    settle(run_,
           stated_ || after.find(':') != std::string_view::npos ? stated_ : statedLength(after));
    if (after.starts_with("..") && !run_.cutFrom && !run_.readings.empty() &&
        !isSound(run_.label.name, run_.readings.front())) {
        run_.readings.clear();
        run_.problem = "its printer has left bytes out";
    }
    return std::move(run_);
}

} // namespace edhoc::capture
