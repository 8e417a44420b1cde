#include "engine/protocol/schedule.h"

#include "engine/protocol/rules.h"

#include <map>
#include <mutex>

namespace edhoc {

Schedule::Schedule(const Parameters& parameters, std::vector<Rule> rules)
    : parameters_(parameters), rules_(std::move(rules)) {
    std::ranges::stable_sort(rules_, {}, &Rule::output);
    for (std::size_t i = 0; i < rules_.size(); ++i) {
        const auto output = static_cast<std::size_t>(rules_[i].output);
        if (positions_.at(output).size++ == 0)
            positions_.at(output).offset = i;
        used_.at(output) = true;
        for (const Value input : rules_[i].inputs)
            used_.at(static_cast<std::size_t>(input)) = true;
    }
}

std::shared_ptr<const Schedule> Schedule::of(const Parameters& parameters) {
    static std::mutex mutex;
    static std::map<Parameters, std::shared_ptr<const Schedule>> built;
    const std::scoped_lock lock(mutex);
    std::shared_ptr<const Schedule>& schedule = built[parameters];
    if (!schedule)
        schedule = std::make_shared<const Schedule>(
            parameters, parameters.isDraft() ? draft00Rules(parameters) : rfc9528Rules(parameters));
    return schedule;
}

std::span<const Rule> Schedule::rulesFor(Value output) const {
    const Span position = positions_.at(static_cast<std::size_t>(output));
    return std::span(rules_).subspan(position.offset, position.size);
}

bool Schedule::has(Value value) const {
    return used_.at(static_cast<std::size_t>(value));
}

} // namespace edhoc
