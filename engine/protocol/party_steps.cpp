// The steps of processing and composing that Initiator and Responder share.

#include "engine/protocol/party.h"

#include "engine/cbor/diagnostic.h"
#include "engine/credentials/references.h"
#include "engine/protocol/conventions.h"
#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/proof.h"

namespace edhoc {

Section Party::processingSection() const {
    switch (current_) {
    case MessageKind::Message1:
        return {"5.2.3", "4.2.3"};
    case MessageKind::Message2:
        return {"5.3.3", "4.3.3"};
    case MessageKind::Message3:
        return {"5.4.3", "4.4.3"};
    default:
        return {"5.5.3", ""};
    }
}

void Party::requireWellFormed(const Decoded& decoded, Value source) {
    if (!decoded.faults.empty())
        throw Rejection{decoded.faults.front(), name(source) + " is malformed", ErrorMessage()};
    fields_.insert(fields_.end(), decoded.fields.begin(), decoded.fields.end());
    ead_ = decoded.ead;
}

void Party::learnFields(const Decoded& decoded, Value source) {
    known().learn(decoded.fields, source);
    const MessageValues& parts = valuesOf(current_);
    if (source == parts.plaintext.value_or(parts.message))
        known().learn(parts.ead, {{}, Origin::Read, source});
}

void Party::processEad() {
    const Value field = valuesOf(current_).ead;
    const bool mayBeCritical =
        definitionOf(config_->profile).conventions().ead != Convention::Draft12;
    for (std::size_t i = 0; mayBeCritical && i < ead_.size(); ++i) {
        const std::int64_t label = ead_[i].label;
        if (label >= 0 || contains(config_->knownEad, -static_cast<std::uint64_t>(label)))
            continue;
        throw Rejection{{FaultId::UnknownCriticalEad,
                         current_,
                         name(field),
                         findField(fields_, field)->children.at(i).span.offset,
                         cat("the item with label ", label, " is critical, and unknown here"),
                         {"3.8", ""}},
                        "unknown critical EAD",
                        ErrorMessage()};
    }
    if (!ead_.empty())
        pass(name(field) + " accepted", {"3.8", ""});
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

    const auto keepOrReject = [&](const auto& acceptable, FaultId id, std::string_view complaint,
                                  const std::string& reason, Section section) {
        const std::string first = candidates.front()->name;
        std::erase_if(candidates, [&](const Peer* peer) { return !acceptable(*peer); });
        if (candidates.empty())
            reject(id, field, cat(first, complaint), cat("it names ", first, reason), section);
    };
    const Curve curve = parameters.authenticationCurve(theirs);
    const bool needsY = signs(parameters.method, theirs) && traitsOf(curve).hasY;
    const auto fits = [&](const Peer& peer) {
        return peer.credential.key.curve == curve && !(needsY && peer.credential.key.y.empty());
    };
    keepOrReject(fits, FaultId::WrongCredentialType, "'s key does not fit",
                 cat(", whose key is not the ", traitsOf(curve).name, " key",
                     needsY ? " with both coordinates" : "", " that method and suite need"),
                 {"3.5.1", "4.1"});
    const Policy& policy = config_->policy;
    if (policy.refuseOwnIdentity)
        keepOrReject([&](const Peer& peer) { return peer.name != config_->name; },
                     FaultId::OwnIdentity, " is this device", ", which is this device itself",
                     {"9.2", "8.6"});
    if (policy.intendedPeer)
        keepOrReject([&](const Peer& peer) { return peer.name == policy.intendedPeer; },
                     FaultId::UnintendedPeer, " is not " + *policy.intendedPeer,
                     ", but the session was meant for " + *policy.intendedPeer,
                     {"Appendix D.2", "3.2"});
    return candidates;
}

void Party::adopt(const Peer& peer) {
    learnCredential(known(), opposite(role_), peer.credential);
}

void Party::takeIdentity() {
    endReading();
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

void Party::makeEphemeralKey() {
    const Curve curve = known().parameters().suite().dhCurve;
    const Bytes key = config_->ephemeralKey(curve);
    if (const auto reason = whyInvalidPrivateKey(curve, key))
        throw InputError(*reason);
    known().learn(valuesOf(role_).ephemeralKey, {key});
}

void Party::send(MessageKind kind) {
    endReading();
    const MessageValues& parts = valuesOf(kind);
    const auto ead = config_->ead.find(kind);
    const bool hasPlace = known().schedule()->planFor(kind).find(PlanStep::Kind::Ead) != nullptr;
    if (!hasPlace && ead != config_->ead.end() && !ead->second.empty())
        throw InputError(cat(nameOf(kind), " has no place for ", name(parts.ead)));
    known().learn(parts.ead, {ead != config_->ead.end() ? ead->second : Bytes()});
    if (!known().derive(parts.message, Direction::Composing) ||
        known().at(parts.message).size() > maxMessageSize)
        throw Rejection{{FaultId::TooLong, kind, name(parts.message), 0,
                         "too long to be protected and sent", infoOf(parts.message).section},
                        name(parts.message) + " is too long",
                        kind == MessageKind::Message1 ? std::nullopt
                                                      : std::optional(ErrorMessage())};
    reaction_.reply = {kind, known().at(parts.message)};
    if (kind == MessageKind::Message2)
        deriveEagerValues();
}

void Party::deriveEagerValues() {
    for (const Value value : known().schedule()->compiled().eager)
        known().derive(value, Direction::Composing);
}

void Party::deriveSessionKeys() {
    endReading();
    for (const Value key : {Value::OSCORE_Master_Secret, Value::OSCORE_Master_Salt,
                            known().schedule()->definition().sessionKey()})
        known().derive(key, Direction::Reading);
    deriveEagerValues();
}

} // namespace edhoc
