#include "engine/findings/account.h"

namespace edhoc::capture {

std::string Item::where() const {
    std::vector<std::string> parts;
    parts.reserve(numbers.size() + 1);
    for (const std::uint64_t number : numbers)
        parts.push_back(std::to_string(number));
    if (parts.empty())
        return file;
    if (count > numbers.size())
        parts.push_back(cat(count - numbers.size(), " more"));
    return cat(file, file.empty() ? "" : ", ", kind == ItemKind::Frame ? "frame" : "line",
               parts.size() > 1 ? "s " : " ", listOf(parts));
}

void Discards::add(std::uint64_t number, std::string_view reason) {
    constexpr std::size_t maxListed = 8;
    const auto item = std::ranges::find(items_, reason, &Item::reason);
    if (item == items_.end()) {
        items_.push_back({.kind = kind_, .numbers = {number}, .reason = std::string(reason)});
        return;
    }
    ++item->count;
    if (item->numbers.size() < maxListed)
        item->numbers.push_back(number);
}

} // namespace edhoc::capture
