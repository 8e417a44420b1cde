// The step at which the verifier tries what a message may refer to.

#include "engine/analysis/recollection.h"
#include "engine/analysis/verifier.h"
#include "engine/cbor/diagnostic.h"
#include "engine/credentials/objections.h"
#include "engine/protocol/proof.h"

namespace edhoc::analysis {

bool Verifier::lookUp(const PlanStep& step) {
    if (!known_.has(step.value))
        return end(Standing::Readable, missingFor({step.value}));
    return known_.parameters().method == Method::Psk ? lookUpPsk() : lookUpCredential();
}

bool Verifier::tryWith(const Claimant& claimant) {
    const RoleValues& values = valuesOf(sender());
    learnCredential(known_, sender(), *claimant.credential);
    findPrivateKey(values.privateKey, values.publicKey);
    reading_.credential = *claimant.credential;
    reading_.listed = claimant.listed;
    checkFailed_ = false;
    return goOnWith(*claimant.credential);
}

bool Verifier::lookUpCredential() {
    const RoleValues& values = valuesOf(sender());
    const PlanStep* proof = plan().proof();
    if (proof != nullptr)
        mark(*proof);
    const Claimants& claimants = recollection_->claimants(evidence_, known_, sender());
    if (claimants.areWrapped != tolerates(Leniency::WrappedCredential))
        return end(Standing::Failed, name(values.idCred) + " is a credential in a byte string");

    const auto before = std::pair(known_, reading_);
    const auto settled = evidence_.settled.find(sender());
    const bool isSettled = settled != evidence_.settled.end();
    bool guessFailed = false;
    for (const Claimant& claimant :
         evidence_.narrow && !isSettled ? claimants.likeliest() : std::span(claimants.all)) {
        // Where no proof follows, nothing could show a guess to be wrong.
        if ((isSettled && *claimant.credential != settled->second) ||
            (proof == nullptr && claimant.claim == Claim::Guess))
            continue;
        if (tryWith(claimant))
            return true;
        guessFailed = guessFailed || checkFailed_;
        std::tie(known_, reading_) = before;
    }
    if (!claimants.all.empty() && claimants.all.front().claim != Claim::Guess && !claimants.cut) {
        judgeFailure(claimants.all.front());
        return false;
    }
    reading_.guessFailed = guessFailed;
    reading_.wanted = {values.cred};
    if (proof != nullptr && !hasRightLength(*proof))
        return end(Standing::Failed, "");
    return end(Standing::Readable, cat("it takes ", name(values.cred), ", the credential with ",
                                       cbor::diagnostic(known_.at(values.idCred)).substr(0, 60),
                                       claimants.whyNone(name(values.idCred))));
}

/// With the credential that the reference surely means.
void Verifier::judgeFailure(const Claimant& claimant) {
    if (tryWith(claimant))
        end(Standing::Passed, "");
    // The objection is a finding of its own.
    if (objectionToKey(*claimant.credential, known_.parameters().authenticationCurve(sender())))
        end(Standing::Failed, "");
}

bool Verifier::lookUpPsk() {
    const PskClaimants& claimants = recollection_->pskClaimants(evidence_, known_);
    const auto before = std::pair(known_, reading_);
    for (const PskClaimant& claimant :
         evidence_.narrow ? claimants.likeliest() : std::span(claimants.all)) {
        checkFailed_ = false;
        if (goOnWith(claimant.psk))
            return true;
        // Once the tag holds, what is wrong behind it is wrong with these keys.
        if (!checkFailed_)
            return false;
        std::tie(known_, reading_) = before;
    }
    if (!claimants.all.empty() && claimants.all.front().claim != Claim::Guess)
        return goOnWith(claimants.all.front().psk);
    reading_.guessFailed = !claimants.all.empty();
    reading_.wanted = claimants.wanted;
    return end(Standing::Readable, claimants.obstacle);
}

} // namespace edhoc::analysis
