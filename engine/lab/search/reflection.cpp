#include "engine/lab/search/reflection.h"

namespace edhoc {
namespace {

/// Wherever the first Initiator is its own peer, the other device takes that part.
Scenario withPeer(Scenario scenario, Device other) {
    std::vector<Move>& moves = scenario.moves.value();
    const Start* start = moves.empty() ? nullptr : std::get_if<Start>(&moves.front());
    if (start == nullptr)
        return scenario;
    for (Move& move : moves) {
        if (auto* deliver = std::get_if<Deliver>(&move);
            deliver != nullptr && deliver->to == Target(start->device))
            deliver->to = other;
        if (auto* forge = std::get_if<Forge>(&move);
            forge != nullptr && forge->to == Target(SessionId{0}) && forge->as == start->device)
            forge->as = other;
    }
    return scenario;
}

} // namespace

Scenario withoutNeedlessReflection(const Scenario& violation, Property property) {
    for (const Device other : {Device::Lock, Device::Camera}) {
        Scenario changed = withPeer(violation, other);
        if (changed == violation)
            break;
        try {
            const Trace trace = runScenario(changed);
            if (trace.verdict(property)->outcome == Outcome::Violated &&
                trace.verdict(Property::NoReflection)->outcome == Outcome::Holds)
                return changed;
        } catch (const InputError&) {
            // A later move rests on the reflection.
            continue;
        }
    }
    return violation;
}

} // namespace edhoc
