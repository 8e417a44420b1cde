#pragma once

#include "engine/base/input_error.h"
#include "engine/base/text.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace edhoc {

template <typename Enum>
struct Named {
    Enum value;
    std::string_view name;
};

/// An enum gets its public names by a `namesOf(Enum)` beside it that returns an array of Named.
/// Where a value has several, the first is the one written.
template <typename Enum>
concept HasNames = requires(Enum value) {
    namesOf(value);
};

/// An enumerator that is added to a published enum gets its name by a `laterNamesOf(Enum)`. It is
/// read and written as the others are, but allOf() leaves it out, so that a loop stays as it was.
template <HasNames Enum>
constexpr std::array<Named<Enum>, 0> laterNamesOf(Enum /*tag*/) {
    return {};
}

template <HasNames Enum>
std::vector<Named<Enum>> everyNameOf() {
    const auto first = namesOf(Enum{});
    std::vector<Named<Enum>> all(first.begin(), first.end());
    for (const Named<Enum>& entry : laterNamesOf(Enum{}))
        all.push_back(entry);
    return all;
}

template <HasNames Enum>
std::string nameOf(Enum value) {
    for (const auto& entry : namesOf(value))
        if (entry.value == value)
            return std::string(entry.name);
    for (const auto& entry : laterNamesOf(value))
        if (entry.value == value)
            return std::string(entry.name);
    throw std::logic_error("an enumerator has no name");
}

template <HasNames Enum>
std::vector<Enum> allOf() {
    std::vector<Enum> values;
    for (const auto& entry : namesOf(Enum{}))
        if (std::ranges::find(values, entry.value) == values.end())
            values.push_back(entry.value);
    return values;
}

template <HasNames Enum>
std::vector<std::string> allNames() {
    std::vector<std::string> names;
    for (const auto& entry : everyNameOf<Enum>())
        names.emplace_back(entry.name);
    return names;
}

/// Ignores letter case. Throws an InputError that lists the choices.
template <HasNames Enum>
Enum parseName(std::string_view text) {
    for (const auto& entry : everyNameOf<Enum>())
        if (equalIgnoringCase(entry.name, trimmed(text)))
            return entry.value;
    throw InputError(cat("'", printable(text.substr(0, 60)), "' is not one of ",
                         listOf(allNames<Enum>(), "or")));
}

template <typename Range, typename Item>
bool contains(const Range& range, const Item& item) {
    return std::find(std::begin(range), std::end(range), item) != std::end(range);
}

} // namespace edhoc
