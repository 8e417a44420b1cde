#include "engine/report/alignment.h"

#include "engine/base/text.h"

#include <algorithm>

namespace edhoc::report {
namespace {

/// Shorter runs of equal bytes come about by chance.
constexpr std::size_t shortestAnchor = 4;
/// Bounds the search for such a run, which takes the product of the lengths.
constexpr std::size_t maxComparisons = std::size_t{1} << 22U;

struct CommonRun {
    std::size_t expected = 0, used = 0, length = 0;
};

CommonRun longestCommonRun(ByteView expected, ByteView used) {
    CommonRun best;
    std::vector<std::size_t> lengths(used.size() + 1);
    for (std::size_t i = 1; i <= expected.size(); ++i)
        for (std::size_t j = used.size(); j > 0; --j) {
            lengths[j] = expected[i - 1] == used[j - 1] ? lengths[j - 1] + 1 : 0;
            if (lengths[j] > best.length)
                best = {i - lengths[j], j - lengths[j], lengths[j]};
        }
    return best;
}

void addInPlace(std::vector<AlignedByte>& places, ByteView expected, ByteView used) {
    const auto at = [](ByteView bytes, std::size_t i) {
        return i < bytes.size() ? std::optional(bytes[i]) : std::nullopt;
    };
    for (std::size_t i = 0; i < std::max(expected.size(), used.size()); ++i)
        places.push_back({at(expected, i), at(used, i)});
}

void addAligned(std::vector<AlignedByte>& places, ByteView expected, ByteView used,
                std::size_t& budget) {
    const auto head =
        static_cast<std::size_t>(std::ranges::mismatch(expected, used).in1 - expected.begin());
    addInPlace(places, expected.first(head), used.first(head));
    expected = expected.subspan(head);
    used = used.subspan(head);
    const auto tail = static_cast<std::size_t>(
        std::mismatch(expected.rbegin(), expected.rend(), used.rbegin(), used.rend()).first -
        expected.rbegin());
    const ByteView end = expected.last(tail);
    expected = expected.first(expected.size() - tail);
    used = used.first(used.size() - tail);

    CommonRun run;
    if (const std::size_t cost = expected.size() * used.size(); cost <= budget) {
        budget -= cost;
        run = longestCommonRun(expected, used);
    }
    if (run.length < shortestAnchor) {
        addInPlace(places, expected, used);
    } else {
        addAligned(places, expected.first(run.expected), used.first(run.used), budget);
        addAligned(places, expected.subspan(run.expected), used.subspan(run.used), budget);
    }
    addInPlace(places, end, end);
}

/// Keeps what lies within `context` places of a difference.
std::vector<AlignedByte> withContext(const std::vector<AlignedByte>& places, std::size_t context) {
    std::vector<AlignedByte> kept;
    for (auto start = places.begin(); start != places.end();) {
        const auto end = std::find_if(start, places.end(), [&](const AlignedByte& place) {
            return place.differs() != start->differs();
        });
        const auto length = static_cast<std::size_t>(end - start);
        const std::size_t before = start == places.begin() ? 0 : context;
        const std::size_t after = end == places.end() ? 0 : context;
        if (start->differs() || length <= before + after + 3) {
            kept.insert(kept.end(), start, end);
        } else {
            kept.insert(kept.end(), start, start + static_cast<std::ptrdiff_t>(before));
            kept.push_back({.skipped = length - before - after});
            kept.insert(kept.end(), end - static_cast<std::ptrdiff_t>(after), end);
        }
        start = end;
    }
    return kept;
}

} // namespace

std::vector<AlignedByte> align(ByteView expected, ByteView used) {
    std::vector<AlignedByte> places;
    std::size_t budget = maxComparisons;
    addAligned(places, expected, used, budget);
    return places;
}

std::vector<AlignedByte> abridged(const std::vector<AlignedByte>& places, std::size_t room) {
    // The note on what is left out takes the room of this many bytes.
    constexpr std::size_t noteWidth = 3;
    const auto widthOf = [](const AlignedByte& place) { return place.skipped > 0 ? noteWidth : 1; };
    std::vector<AlignedByte> kept = places;
    for (std::size_t context = room;; --context) {
        std::size_t width = 0;
        for (const AlignedByte& place : kept)
            width += widthOf(place);
        if (width <= room)
            return kept;
        if (context < 2)
            break;
        kept = withContext(places, context);
    }
    std::vector<AlignedByte> start;
    std::size_t width = noteWidth;
    std::size_t shown = 0;
    for (const AlignedByte& place : kept) {
        if ((width += widthOf(place)) > room)
            break;
        start.push_back(place);
        shown += std::max<std::size_t>(place.skipped, 1);
    }
    start.push_back({.skipped = places.size() - shown});
    return start;
}

std::string describe(const std::vector<AlignedByte>& places) {
    std::size_t missing = 0;
    std::size_t extra = 0;
    std::size_t changed = 0;
    for (const AlignedByte& place : places)
        if (place.differs())
            ++(!place.used ? missing : !place.expected ? extra : changed);
    std::vector<std::string> parts;
    const auto add = [&](std::size_t count, std::string_view one, std::string_view many) {
        if (count > 0)
            parts.push_back(cat(counted(count, "byte"), count == 1 ? one : many));
    };
    add(changed, " differs", " differ");
    add(missing, " is missing", " are missing");
    add(extra, " is extra", " are extra");
    if (parts.empty())
        return "The bytes are the same.";
    return cat(listOf(parts), missing + extra + changed == 1 ? " at offset " : ", from offset ",
               std::ranges::find_if(places, &AlignedByte::differs) - places.begin(), ".");
}

} // namespace edhoc::report
