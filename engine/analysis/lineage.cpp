#include "engine/analysis/lineage.h"

#include "engine/analysis/inquiry.h"
#include "engine/base/parallel.h"
#include "engine/protocol/resumption.h"

namespace edhoc::analysis {
namespace {

using capture::Exchange;

/// rKID has two bytes, so among thousands of sessions it matches by chance. Only among so few that
/// came just before does it show which one is meant.
constexpr std::size_t maxRecent = 8;

struct Kin {
    /// ID_CRED_PSK.
    std::optional<Bytes> wants;
    /// Set once message_3 verifies.
    std::optional<Psk> exports;
};

Kin kinOf(const Evidence& evidence) {
    const Attempt result = inquire(evidence, Depth::Quick).result;
    Kin kin;
    if (result.known.parameters().method == Method::Psk && result.known.has(Value::ID_CRED_I))
        kin.wants = result.known.at(Value::ID_CRED_I);
    if (result.readings.size() > 2 && result.readings[2].standing == Standing::Passed)
        kin.exports = resumptionPskOf(result.known);
    return kin;
}

bool haveChangedRoles(const Exchange& first, const Exchange& second) {
    return first.initiator && second.initiator &&
           (first.initiator->address != first.responder->address
                ? second.initiator->address == first.responder->address
                : second.responder == first.initiator);
}

} // namespace

bool traceLineage(const std::vector<Exchange>& exchanges, Examiner& examiner) {
    examiner.disinherit();
    if (examiner.ring().empty() || std::ranges::none_of(exchanges, [](const Exchange& exchange) {
            return definitionOf(exchange.profile()).hasPsk();
        }))
        return false;
    std::vector<Kin> kin(exchanges.size());
    const auto read = [&](std::size_t i) {
        kin[i] = kinOf(examiner.evidenceOf(exchanges[i], i, exchanges.size() == 1));
    };
    forEachInParallel(exchanges.size(), read);
    std::map<Bytes, std::vector<std::size_t>> heirs;
    std::vector<std::size_t> verified;
    for (std::size_t i = 0; i < kin.size(); ++i) {
        if (kin[i].wants)
            heirs[*kin[i].wants].push_back(i);
        if (kin[i].exports)
            verified.push_back(i);
    }
    // Each session comes up once, and is read again only when its own identifier is exported.
    std::set<Bytes> met;
    bool found = false;
    for (std::size_t next = 0; next < verified.size(); ++next) {
        const std::size_t first = verified[next];
        const Psk psk = kin[first].exports.value();
        if (!met.insert(psk.key).second)
            continue;
        for (const std::size_t heir : heirs[psk.idCred]) {
            if (heir == first)
                continue;
            found = true;
            Inheritance inherited{psk, first, first < heir && heir - first <= maxRecent};
            examiner.bequeath(exchanges[heir], inherited);
            // The draft does not say whether a credential then goes with its holder or its role.
            if (haveChangedRoles(exchanges[first], exchanges[heir])) {
                std::swap(inherited.psk.credI, inherited.psk.credR);
                examiner.bequeath(exchanges[heir], inherited);
            }
            if (kin[heir].exports)
                continue;
            read(heir);
            if (kin[heir].exports)
                verified.push_back(heir);
        }
    }
    return found;
}

} // namespace edhoc::analysis
