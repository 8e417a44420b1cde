#include "engine/report/key_account.h"

#include <numeric>

namespace edhoc::report {

KeyAccount accountOfKeys(const analysis::Analysis& analysis,
                         const analysis::SessionReport* session) {
    constexpr std::size_t maxRows = 200;
    constexpr std::size_t maxNames = 12;
    using capture::Item;
    const std::vector<Item>& items = analysis.keys;
    const auto rank = [&](std::size_t index) {
        return std::tuple(session == nullptr || !contains(session->keysUsed, index),
                          items[index].kind == capture::ItemKind::Value, items[index].used);
    };
    std::vector<std::size_t> order(items.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, rank);

    KeyAccount account;
    std::vector<std::vector<const Item*>> groups;
    std::map<std::tuple<std::string, std::string, bool>, std::size_t> groupsOfValues;
    for (const std::size_t index : order) {
        const Item& item = items[index];
        const std::size_t group =
            item.kind != capture::ItemKind::Value
                ? groups.size()
                : groupsOfValues
                      .try_emplace({item.file, item.used ? "" : item.reason, item.used},
                                   groups.size())
                      .first->second;
        if (group >= maxRows) {
            ++account.leftOut;
            continue;
        }
        groups.resize(std::max(groups.size(), group + 1));
        groups[group].push_back(&item);
    }
    account.rows.reserve(groups.size());
    for (const std::vector<const Item*>& group : groups) {
        const Item& first = *group.front();
        std::vector<std::string> names;
        for (const Item* item : group)
            if (!contains(names, item->name))
                names.push_back(item->name);
        const bool mixed = first.used && names.size() > 1;
        if (const std::size_t count = names.size(); count > maxNames) {
            names.resize(maxNames - 1);
            names.push_back(cat(count - names.size(), " more"));
        }
        account.rows.push_back(
            {.names = listOf(names),
             .file = first.file,
             .reason = mixed ? "each is a value of a session" : first.reason,
             .line = group.size() == 1 && !first.numbers.empty() ? first.numbers.front() : 0,
             .used = first.used});
    }
    return account;
}

} // namespace edhoc::report
