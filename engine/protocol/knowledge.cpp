#include "engine/protocol/knowledge.h"

namespace edhoc {
namespace {

bool serves(const Rule& rule, Direction direction) {
    return rule.direction == Direction::Both || rule.direction == direction;
}

} // namespace

Knowledge::Knowledge(std::shared_ptr<const Schedule> schedule, std::shared_ptr<KeyOperations> keys)
    : schedule_(std::move(schedule)), keys_(std::move(keys)),
      values_(schedule_ ? schedule_->valueLimit() : valueCount) {}

const Known* Knowledge::find(Value value) const {
    const auto number = static_cast<std::size_t>(value);
    return number < values_.size() ? values_[number].get() : nullptr;
}

const Bytes& Knowledge::at(Value value) const {
    if (const Known* known = find(value))
        return known->bytes;
    throw std::logic_error(cat(infoOf(value).name, " is not known"));
}

const Field* Knowledge::contradiction(const std::vector<Field>& fields, Value value) const {
    const Field* field = findField(fields, value);
    return field != nullptr && has(value) && at(value) != field->content ? field : nullptr;
}

void Knowledge::learn(Value value, Known known) {
    if (has(value))
        return;
    values_.at(static_cast<std::size_t>(value)) = std::make_shared<const Known>(std::move(known));
    order_.reserve(valueCount);
    order_.push_back(value);
}

void Knowledge::learn(const std::vector<Field>& fields, Value source) {
    for (const Field& field : fields) {
        if (field.value)
            learn(*field.value, {field.content, Origin::Read, source});
        learn(field.children, source);
    }
}

std::optional<Bytes> Knowledge::compute(const Rule& rule) const {
    std::vector<const Bytes*> inputs;
    inputs.reserve(rule.inputs.size());
    for (const Value input : rule.inputs)
        inputs.push_back(&at(input));
    return rule.compute({inputs, *keys_});
}

bool Knowledge::deriveInputs(const Rule& rule) {
    return std::ranges::all_of(rule.inputs,
                               [this](Value input) { return derive(input, Direction::Reading); });
}

bool Knowledge::apply(const Rule& rule) {
    std::optional<Bytes> result = compute(rule);
    if (result)
        learn(rule.output, {std::move(*result), Origin::Derived, std::nullopt, &rule});
    return result.has_value();
}

bool Knowledge::derive(Value value, Direction direction) {
    const auto available = [&](Value input) { return derive(input, direction); };
    const auto yields = [&](const Rule& rule) {
        return serves(rule, direction) && std::ranges::all_of(rule.inputs, available) &&
               apply(rule);
    };
    const auto number = static_cast<std::size_t>(value);
    if (has(value) || wanted_[number])
        return has(value);
    wanted_[number] = true;
    const bool found = std::ranges::any_of(schedule_->rulesFor(value), yields);
    wanted_[number] = false;
    return found;
}

void Knowledge::deriveAll() {
    const auto isKnown = [this](Value input) { return has(input); };
    for (bool progress = true; progress;) {
        progress = false;
        for (const Rule& rule : schedule_->rules())
            if (!has(rule.output) && serves(rule, Direction::Reading) &&
                std::ranges::all_of(rule.inputs, isKnown) && apply(rule))
                progress = true;
    }
}

bool Knowledge::isReachable(Value value, Direction direction, Reachability& seen) const {
    std::optional<bool>& result = seen.at(static_cast<std::size_t>(value));
    const auto reachable = [&](Value input) { return isReachable(input, direction, seen); };
    const auto yields = [&](const Rule& rule) {
        return serves(rule, direction) && std::ranges::all_of(rule.inputs, reachable);
    };
    if (!result) {
        result = false;
        result = has(value) || std::ranges::any_of(schedule_->rulesFor(value), yields);
    }
    return *result;
}

std::vector<Value> Knowledge::missingFor(Value value, Direction direction) const {
    Reachability seen;
    std::vector<Value> visited{value};
    std::vector<Value> missing;
    for (std::size_t i = 0; i < visited.size(); ++i) {
        const Value wanted = visited[i];
        if (isReachable(wanted, direction, seen))
            continue;
        bool hasRule = false;
        for (const Rule& rule : schedule_->rulesFor(wanted)) {
            if (!serves(rule, direction))
                continue;
            hasRule = true;
            for (const Value input : rule.inputs)
                if (!contains(visited, input))
                    visited.push_back(input);
        }
        if (!hasRule)
            missing.push_back(wanted);
    }
    std::ranges::sort(missing);
    return missing;
}

} // namespace edhoc
