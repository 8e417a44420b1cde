#pragma once

#include <algorithm>
#include <vector>

namespace edhoc::capture {

/// At most `limit`, nearest to `target` first. `sorted` is in the order of `place`.
template <typename Thing>
std::vector<const Thing*> nearestOf(const std::vector<Thing>& sorted, std::size_t Thing::*place,
                                    std::size_t target, std::size_t limit) {
    auto after = std::ranges::lower_bound(sorted, target, {}, place);
    auto before = after;
    std::vector<const Thing*> found;
    while (found.size() < limit && (before != sorted.begin() || after != sorted.end())) {
        const bool forwards =
            before == sorted.begin() ||
            (after != sorted.end() && (*after).*place - target <= target - before[-1].*place);
        found.push_back(forwards ? &*after++ : &*--before);
    }
    return found;
}

} // namespace edhoc::capture
