#include "engine/protocol/plan.h"

#include "engine/cbor/writer.h"

namespace edhoc {

std::size_t Slot::leastSize() const {
    std::size_t inside = 0;
    for (const Slot& child : children)
        inside += child.leastSize();
    switch (kind) {
    case Kind::Raw:
        return length.value_or(0);
    case Kind::ConstantBytes:
    case Kind::ConstantItem:
        return constant.size();
    case Kind::String:
        return cbor::Writer().unsignedInteger(inside).take().size() + inside;
    case Kind::Array:
    case Kind::Identifier:
    case Kind::CompactIdCred:
    case Kind::Item:
        return 1 + inside;
    default:
        return inside;
    }
}

void Slot::collect(std::vector<Value>& values) const {
    if (value)
        values.push_back(*value);
    for (const Slot& child : children)
        child.collect(values);
}

const PlanStep* Plan::find(PlanStep::Kind kind, std::optional<Value> value) const {
    const auto found = std::ranges::find_if(steps, [&](const PlanStep& step) {
        return step.kind == kind && step.value == value.value_or(step.value);
    });
    return found != steps.end() ? &*found : nullptr;
}

const PlanStep* Plan::proof() const {
    const auto found = std::ranges::find_if(steps, [](const PlanStep& step) {
        return step.proves && step.kind != PlanStep::Kind::Decrypt;
    });
    return found != steps.end() ? &*found : nullptr;
}

bool Plan::showsInClear(Value value) const {
    std::vector<Value> values;
    if (!steps.empty())
        steps.front().layout.collect(values);
    return contains(values, value);
}

} // namespace edhoc
