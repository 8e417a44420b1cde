// A party's own credential or PSK, and the finding of its peer's.

#include "engine/protocol/party.h"

#include "engine/cbor/diagnostic.h"
#include "engine/credentials/references.h"
#include "engine/protocol/proof.h"

namespace edhoc {

template <typename Candidate, typename Test>
void Party::keepOrReject(std::vector<const Candidate*>& candidates, const Test& acceptable,
                         FaultId id, std::string_view complaint, const std::string& reason,
                         Section section) {
    const std::string first = holderOf(*candidates.front());
    std::erase_if(candidates, [&](const Candidate* one) { return !acceptable(*one); });
    if (candidates.empty())
        reject(id, valuesOf(opposite(role_)).idCred, cat(first, complaint),
               cat("it names ", first, reason), section);
}

template <typename Candidate>
void Party::applyPolicy(std::vector<const Candidate*>& candidates) {
    const Policy& policy = config_->policy;
    if (policy.refuseOwnIdentity)
        keepOrReject(candidates,
                     [&](const Candidate& one) { return holderOf(one) != config_->name; },
                     FaultId::OwnIdentity, " is this device", ", which is this device itself",
                     {"9.2", "8.6"});
    if (policy.intendedPeer)
        keepOrReject(
            candidates, [&](const Candidate& one) { return holderOf(one) == policy.intendedPeer; },
            FaultId::UnintendedPeer, " is not " + *policy.intendedPeer,
            ", but the session was meant for " + *policy.intendedPeer, {"Appendix D.2", "3.2"});
}

std::vector<const Peer*> Party::identifyPeer() {
    const Role theirs = opposite(role_);
    const Value field = valuesOf(theirs).idCred;
    const Bytes& idCred = known().at(field);
    const Parameters& parameters = known().parameters();
    std::vector<const Peer*> candidates = candidatesFor(idCred, config_->peers);
    if (candidates.empty()) {
        // Error 3 is only for a reference of a supported type (RFC 9528, 6.4).
        const bool encloses = !enclosedIn(idCred).empty();
        const bool isReference = !encloses && isSupportedReference(idCred);
        reject(FaultId::UnknownCredential, field, "unknown credential",
               isReference ? cbor::diagnostic(idCred) + " refers to no allowed credential"
               : encloses  ? "the enclosed credential is not an allowed one"
                           : "it has no kid, kccs, kcwt, x5chain, x5bag, or x5t with a known hash",
               {"6.4", "3.2"},
               {isReference ? ErrorCode::UnknownCredential : ErrorCode::Unspecified});
    }

    const Curve curve = parameters.authenticationCurve(theirs);
    const bool needsY = signs(parameters.method, theirs) && traitsOf(curve).hasY;
    const auto fits = [&](const Peer& peer) {
        return peer.credential.key.curve == curve && !(needsY && peer.credential.key.y.empty());
    };
    keepOrReject(candidates, fits, FaultId::WrongCredentialType, "'s key does not fit",
                 cat(", whose key is not the ", traitsOf(curve).name, " key",
                     needsY ? " with both coordinates" : "", " that method and suite need"),
                 {"3.5.1", "4.1"});
    applyPolicy(candidates);
    return candidates;
}

std::vector<const Psk*> Party::identifyPsk() {
    const Bytes& idCred = known().at(Value::ID_CRED_I);
    std::vector<const Psk*> candidates;
    for (const Psk& psk : config_->psks)
        if (psk.idCred == idCred)
            candidates.push_back(&psk);
    if (candidates.empty())
        reject(FaultId::UnknownCredential, Value::ID_CRED_I, "unknown PSK",
               cbor::diagnostic(idCred) + " refers to no PSK that it holds as Responder",
               processingSection(), {ErrorCode::UnknownCredential});
    const Hash hash = known().parameters().suite().hash;
    keepOrReject(
        candidates, [hash](const Psk& psk) { return psk.fits(hash); }, FaultId::WrongCredentialType,
        "'s PSK does not fit", cat(", whose PSK is not for use with ", traitsOf(hash).name),
        processingSection());
    applyPolicy(candidates);
    return candidates;
}

void Party::adopt(const Peer& peer) {
    learnCredential(known(), opposite(role_), peer.credential);
}

void Party::takePsk() {
    const Hash hash = known().parameters().suite().hash;
    const auto psk =
        std::ranges::find_if(config_->psks, [hash](const Psk& one) { return one.fits(hash); });
    if (psk == config_->psks.end())
        throw InputError(cat(config_->name, " has no PSK for use with ", traitsOf(hash).name));
    known().learn(Value::PSK, {psk->key});
    known().learn(Value::ID_CRED_I, {psk->idCred});
    known().learn(Value::CRED_I, {psk->credI});
    known().learn(Value::CRED_R, {psk->credR});
    believe(psk->peer);
}

void Party::takeIdentity() {
    endReading();
    // The Responder of method 4 learns from ID_CRED_PSK which of its credentials is meant.
    if (known().parameters().method == Method::Psk)
        return role_ == Role::Initiator ? takePsk() : void();
    const Curve curve = known().parameters().authenticationCurve(role_);
    const auto identity = std::ranges::find_if(config_->identities, [curve](const Identity& own) {
        return own.credential.key.curve == curve;
    });
    if (identity == config_->identities.end())
        throw InputError(cat(config_->name, " has no ", traitsOf(curve).name, " key"));
    if (const auto reason = whyInvalidPrivateKey(curve, identity->privateKey))
        throw InputError(*reason);
    const RoleValues& own = valuesOf(role_);
    known().learn(own.privateKey, {identity->privateKey});
    known().learn(own.cred, {identity->credential.encoded});
    known().learn(own.idCred, {identity->idCred});
    known().learn(own.publicKey, {identity->credential.key.x, Origin::Read, own.cred});
}

} // namespace edhoc
