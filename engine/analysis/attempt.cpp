#include "engine/analysis/attempt.h"

#include "engine/analysis/recollection.h"
#include "engine/analysis/verifier.h"

namespace edhoc::analysis {

namespace {

/// The post-quantum suites have numbers for private use, which mean them only with a key that fits.
const CipherSuite* suiteOf(const DecodedMessage1& offer) {
    const CipherSuite* suite = offer.selected ? findSuite(*offer.selected) : nullptr;
    if (suite == nullptr || !suite->usesKem())
        return suite;
    const Field* key = findField(offer.fields, Value::G_X);
    return key != nullptr && key->content.size() == traitsOf(suite->dhCurve).publicKeyLength
               ? suite
               : nullptr;
}

} // namespace

Evidence gather(const capture::Exchange& exchange, const capture::KeyRing& ring,
                std::shared_ptr<KeyOperations> keys) {
    const Profile profile = exchange.profile();
    Evidence evidence{.exchange = exchange,
                      .ring = ring,
                      .keys = std::move(keys),
                      .offer = decodeMessage1(exchange.messages.front().bytes, profile),
                      .parameters = {profile, definitionOf(profile).methods().back()},
                      .recollection = std::make_shared<Recollection>()};
    const DecodedMessage1& offer = evidence.offer;
    if (const CipherSuite* suite = suiteOf(offer)) {
        Parameters& parameters = evidence.parameters;
        parameters = offer.parameters.value_or(Parameters{profile, parameters.method, suite->id});
        evidence.computable = offer.parameters && !whyUnusable(parameters);
        if (whyNoStaticDh(*suite, parameters.method))
            parameters.method = Method::SigSig;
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
