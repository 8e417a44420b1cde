#include "engine/protocol/schedule.h"

#include "engine/protocol/definition/compiled.h"

namespace edhoc {

Schedule::Schedule(const Parameters& parameters, std::vector<Rule> rules)
    : parameters_(parameters), definition_(&definitionOf(parameters)),
      compiled_(definition::nearestCompiled(parameters)), rules_(std::move(rules)),
      entries_(definition_->content().infos.size()) {
    std::ranges::stable_sort(rules_, {}, &Rule::output);
    const auto entryFor = [this](Value value) -> Entry& {
        entries_.resize(std::max(entries_.size(), static_cast<std::size_t>(value) + 1));
        Entry& entry = entries_[static_cast<std::size_t>(value)];
        entry.used = true;
        return entry;
    };
    for (std::size_t i = 0; i < rules_.size(); ++i) {
        if (Span& position = entryFor(rules_[i].output).rules; position.size++ == 0)
            position.offset = i;
        for (const Value input : rules_[i].inputs)
            entryFor(input);
    }
}

std::shared_ptr<const Schedule> Schedule::of(const Parameters& parameters) {
    const Definition& definition = definitionOf(parameters);
    const definition::Content& content = definition.content();
    Parameters key = parameters;
    key.profile.definition.reset();
    const std::scoped_lock lock(content.mutex);
    std::weak_ptr<const Schedule>& remembered = content.schedules[key];
    std::shared_ptr<const Schedule> schedule = remembered.lock();
    if (schedule)
        return schedule;
    const std::shared_ptr<const definition::Compiled> compiled =
        definition::compiledFor(parameters);
    if (compiled->error)
        throw DefinitionError(*compiled->error);
    remembered = schedule = std::make_shared<const Schedule>(parameters, compiled->rules);
    if (definition.isBundled())
        content.kept.push_back(schedule);
    return schedule;
}

std::span<const Rule> Schedule::rulesFor(Value output) const {
    const auto number = static_cast<std::size_t>(output);
    const Span position = number < entries_.size() ? entries_[number].rules : Span();
    return std::span(rules_).subspan(position.offset, position.size);
}

bool Schedule::has(Value value) const {
    const auto number = static_cast<std::size_t>(value);
    return number < entries_.size() && entries_[number].used;
}

const Plan& Schedule::planFor(MessageKind kind) const {
    static const Plan none;
    const auto found = compiled_->plans.find(kind);
    return found != compiled_->plans.end() ? found->second : none;
}

std::optional<MessageKind> Schedule::messageOf(Value value) const {
    const auto found = compiled_->firstUse.find(value);
    return found != compiled_->firstUse.end() ? std::optional(found->second) : std::nullopt;
}

bool Schedule::feeds(Value input, Value output) const {
    return definition::ancestryOf({output}, compiled_->formulas).contains(input);
}

} // namespace edhoc
