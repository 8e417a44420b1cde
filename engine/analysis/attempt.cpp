#include "engine/analysis/attempt.h"

#include "engine/analysis/recollection.h"
#include "engine/analysis/verifier.h"

namespace edhoc::analysis {

Evidence gather(const capture::Exchange& exchange, const capture::KeyRing& ring,
                std::shared_ptr<KeyOperations> keys) {
    const Profile profile = exchange.profile();
    Evidence evidence{exchange,        ring,
                      std::move(keys), decodeMessage1(exchange.messages.front().bytes, profile),
                      false,           {profile}};
    evidence.recollection = std::make_shared<Recollection>();
    const DecodedMessage1& offer = evidence.offer;
    if (offer.selected && findSuite(*offer.selected) != nullptr) {
        evidence.parameters =
            offer.parameters.value_or(Parameters{profile, Method::StatStat, *offer.selected});
        evidence.computable = offer.parameters && !whyUnusable(evidence.parameters);
    }
    return evidence;
}

Attempt attempt(const Evidence& evidence, const std::vector<Blunder>& assumed, std::size_t count) {
    Attempt result{
        {scheduleWith(assumed, evidence.parameters, evidence.offer.preferred), evidence.keys}, {}};
    Verifier verifier(evidence, assumed, result.known);
    for (const capture::Captured& message : evidence.exchange.messages) {
        if (message.kind == MessageKind::Error || result.readings.size() == count)
            break;
        const bool follows =
            result.readings.empty() || result.readings.back().standing != Standing::Failed;
        result.readings.push_back(verifier.verify(message, follows));
    }
    return result;
}

} // namespace edhoc::analysis
