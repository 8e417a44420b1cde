#include "engine/analysis/attempt.h"

#include "engine/cbor/diagnostic.h"
#include "engine/cbor/writer.h"
#include "engine/crypto/der.h"
#include "engine/protocol/proof.h"

namespace edhoc::analysis {
namespace {

using enum MessageKind;

/// A CCS that was sent as a byte string, bare or under kccs.
std::optional<Credential> wrappedCredential(const cbor::Item& idCred) {
    for (const CredentialKind kind : {CredentialKind::Kid, CredentialKind::Kccs})
        if (const cbor::Item* item = idCred.find(static_cast<std::int64_t>(kind));
            item != nullptr && item->content.size() > 32)
            return credentialOrNone(item->content);
    return std::nullopt;
}

class Verifier {
public:
    Verifier(const Evidence& evidence, const std::vector<Blunder>& assumed)
        : evidence_(evidence), assumed_(assumed),
          known_(scheduleWith(assumed, evidence.parameters, evidence.offer.preferred),
                 evidence.keys) {}

    Attempt run(std::size_t count) && {
        for (const capture::Captured& message : evidence_.exchange.messages) {
            if (message.kind == Error || readings_.size() == count)
                break;
            known_.learn(valuesOf(message.kind).message, {message.bytes, Origin::Wire});
            reading_ = {};
            message.kind == Message1 ? readFirst() : readLater(message);
            reading_.knownAfter = known_.order().size();
            readings_.push_back(std::move(reading_));
        }
        return {std::move(known_), std::move(readings_)};
    }

private:
    [[nodiscard]] const Parameters& parameters() const { return known_.parameters(); }
    [[nodiscard]] std::string name(Value value) const {
        return nameOf(value, parameters().profile.revision);
    }

    [[nodiscard]] bool tolerates(Leniency leniency, Role role) const {
        return std::ranges::any_of(assumed_, [&](const Blunder& blunder) {
            return blunder.role == role && blunder.mistake->leniency == leniency;
        });
    }

    void end(Standing standing, std::string obstacle) {
        reading_.standing = standing;
        reading_.obstacle = std::move(obstacle);
    }

    void findPrivateKey(Value privateKey, Value publicKey) {
        if (const auto* key =
                evidence_.ring.privateKeyFor(parameters().suite().dhCurve, known_.at(publicKey)))
            known_.learn(privateKey, {key->bytes, Origin::Own});
    }

    bool checkEphemeralKey(Role role, const std::vector<Field>& fields) {
        const RoleValues& values = valuesOf(role);
        const Field* field = findField(fields, values.ephemeralPublicKey);
        const CipherSuite* suite = findSuite(evidence_.offer.selected.value_or(-1));
        if (field == nullptr || suite == nullptr)
            return true;
        if (const auto fault = faultOfEphemeralKey(role, *field, suite->dhCurve, *evidence_.keys)) {
            reading_.faults.push_back(*fault);
            return false;
        }
        reading_.checks.push_back({CheckResult::Passed, field->name + " is valid", {"9.2", "8.6"}});
        if (evidence_.computable)
            findPrivateKey(values.ephemeralKey, values.ephemeralPublicKey);
        return true;
    }

    void readFirst() {
        const DecodedMessage1& offer = evidence_.offer;
        reading_.faults = offer.faults;
        known_.learn(offer.fields, Value::message_1);
        if (offer.whole)
            known_.learn(Value::EAD_1, {{}, Origin::Read, Value::message_1});
        if (offer.selected && findSuite(*offer.selected) == nullptr)
            reading_.faults.push_back({FaultId::UnknownSuite,
                                       Message1,
                                       "SUITES_I",
                                       findField(offer.fields, Value::SUITES_I)->span.offset,
                                       cat("suite ", *offer.selected, " is not registered"),
                                       {"3.6", "3.4"}});
        checkEphemeralKey(Role::Initiator, offer.fields);
        reading_.standing = Standing::Passed;
    }

    /// draft-00 may repeat an identifier, which the transcript then has as it is repeated.
    void checkAddressee(MessageKind kind, const std::vector<Field>& fields) {
        const Value id = valuesOf(opposite(valuesOf(kind).sender)).connectionId;
        if (const Field* field = known_.contradiction(fields, id))
            reading_.faults.push_back({FaultId::WrongConnectionId, kind, field->name,
                                       field->span.offset,
                                       cat("the session has h'", toHex(known_.at(id)), "', not h'",
                                           toHex(field->content), "'"),
                                       infoOf(valuesOf(kind).message).section});
    }

    void readLater(const capture::Captured& message) {
        const MessageValues& parts = valuesOf(message.kind);
        const Decoded outer = decodeMessage(message.kind, message.bytes, parameters());
        reading_.faults = outer.faults;
        if (!outer.whole)
            return end(Standing::Failed, "");
        checkAddressee(message.kind, outer.fields);
        if (findSuite(evidence_.offer.selected.value_or(-1)) != nullptr)
            known_.learn(outer.fields, parts.message);
        if (message.kind == Message2 && !checkEphemeralKey(Role::Responder, outer.fields))
            return end(Standing::Locked, "");
        if (!evidence_.computable)
            return end(Standing::Locked,
                       "its method or suite is not one that this program computes");
        for (const auto& [value, bytes] : evidence_.given)
            if ((value < Value::EAD_3) == (message.kind == Message2))
                known_.learn(value, {bytes, Origin::Own});
        if (readings_.back().standing == Standing::Failed)
            return end(Standing::Locked, "");
        const Field& ciphertext = *findField(outer.fields, *parts.ciphertext);
        const std::size_t start = ciphertext.span.end() - ciphertext.content.size();
        reading_.offset = start;
        if (const auto inner = decrypt(message.kind, start))
            message.kind == Message4 ? end(Standing::Passed, "")
                                     : verifyProof(parts.sender, *inner);
        if (reading_.standing == Standing::Locked)
            checkLength(message.kind, ciphertext);
        known_.deriveAll();
    }

    /// Without keys, the size still shows whether a MAC or signature can be inside.
    void checkLength(MessageKind kind, const Field& ciphertext) {
        const bool second = kind == Message2;
        const std::size_t proof = parameters().proofLength(valuesOf(kind).sender);
        const std::size_t identifiers = second && !parameters().isDraft() ? 2 : 1;
        const std::size_t least =
            (second ? 0 : traitsOf(parameters().suite().aead).tagLength) +
            (kind == Message4 ? 0 : identifiers + cbor::Writer().bytes(Bytes(proof)).take().size());
        if (ciphertext.content.size() < least)
            reading_.faults.push_back({FaultId::TooShort, kind, ciphertext.name,
                                       ciphertext.span.offset,
                                       cat("with this method and suite it takes at least ", least,
                                           " bytes, not ", ciphertext.content.size()),
                                       infoOf(valuesOf(kind).message).section});
    }

    [[nodiscard]] std::string missingFor(Value value) const {
        std::vector<std::string> keys;
        std::vector<std::string> credentials;
        for (const Value missing : known_.missingFor(
                 known_.has(Value::PRK_2e) ? value : Value::G_XY, Direction::Reading)) {
            if (infoOf(missing).category == Category::PrivateKey)
                keys.push_back(name(missing));
            if (missing == Value::CRED_I || missing == Value::CRED_R)
                credentials.push_back(name(missing));
        }
        return cat("it takes ", !credentials.empty() ? listOf(credentials)
                                : !keys.empty()      ? listOf(keys, "or")
                                                     : "a valid earlier message");
    }

    std::optional<Decoded> decrypt(MessageKind kind, std::size_t start) {
        const Value plaintext = valuesOf(kind).plaintext.value();
        const Value key = kind == Message2   ? Value::KEYSTREAM_2
                          : kind == Message3 ? Value::K_3
                                             : Value::K_4;
        if (!known_.derive(key, Direction::Reading)) {
            end(Standing::Locked, missingFor(key));
            return std::nullopt;
        }
        if (!known_.derive(plaintext, Direction::Reading)) {
            end(Standing::Failed, "the tag of the ciphertext is wrong");
            return std::nullopt;
        }
        if (kind != Message2)
            reading_.checks.push_back(
                {CheckResult::Passed, "tag verifies", infoOf(plaintext).section});
        Decoded inner = decodePlaintext(kind, known_.at(plaintext), start, parameters());
        // Only a tag, or a proof that verifies, shows that a plaintext is not noise.
        reading_.faultsAreCertain = kind != Message2 || inner.faults.empty();
        reading_.faults.insert(reading_.faults.end(), inner.faults.begin(), inner.faults.end());
        if (!inner.whole) {
            end(Standing::Failed, kind == Message2 ? "it does not decrypt to a PLAINTEXT_2" : "");
            return std::nullopt;
        }
        known_.learn(inner.fields, plaintext);
        known_.learn(valuesOf(kind).ead, {{}, Origin::Read, plaintext});
        return inner;
    }

    [[nodiscard]] std::vector<Credential> referredTo(Role role) const {
        const Bytes& idCred = known_.at(valuesOf(role).idCred);
        const cbor::Item map = cbor::parse(idCred);
        std::optional<Credential> enclosed = wrappedCredential(map);
        if (enclosed)
            return {*enclosed};
        if (const cbor::Item* ccs = map.find(static_cast<std::int64_t>(CredentialKind::Kccs)))
            enclosed = credentialOrNone(slice(idCred, ccs->span));
        if (const cbor::Item* chain = map.find(static_cast<std::int64_t>(CredentialKind::X5chain)))
            enclosed = credentialOrNone(
                slice(idCred, (chain->children.empty() ? *chain : chain->children.front()).span));
        return enclosed ? std::vector{*enclosed}
                        : evidence_.ring.credentialsFor(idCred, evidence_.position);
    }

    /// Empty when a key is missing for the answer.
    std::optional<bool> authenticates(Role role, const Credential& credential) {
        const RoleValues& values = valuesOf(role);
        learnCredential(known_, role, credential);
        findPrivateKey(values.privateKey, values.publicKey);
        const Bytes& sent = known_.at(values.proof);
        const bool inDer =
            signs(parameters().method, role) && tolerates(Leniency::DerSignature, role);
        return proofHolds(known_, role, credential.key,
                          inDer ? signatureFromDer(sent, credential.key.curve).value_or(Bytes())
                                : sent);
    }

    void verifyProof(Role role, const Decoded& inner) {
        const RoleValues& values = valuesOf(role);
        const std::string proof = signs(parameters().method, role) ? "signature" : name(values.mac);
        reading_.offset = findField(inner.fields, values.proof)->span.offset;
        if (wrappedCredential(cbor::parse(known_.at(values.idCred))).has_value() !=
            tolerates(Leniency::WrappedCredential, role))
            return end(Standing::Failed, name(values.idCred) + " is a credential in a byte string");
        std::vector<Credential> candidates = referredTo(role);
        const std::size_t referred = candidates.size();
        // One that has no kid may still be the one meant, but only its success says anything.
        if (candidates.empty())
            candidates = evidence_.ring.namelessCredentials(evidence_.position);
        const bool wrongLength = known_.at(values.proof).size() != parameters().proofLength(role);
        end(wrongLength ? Standing::Failed : Standing::Readable,
            wrongLength ? ""
                        : cat("it takes ", name(values.cred), ", the credential with ",
                              cbor::diagnostic(known_.at(values.idCred)).substr(0, 60),
                              candidates.empty() ? ""
                                                 : cat(". Those without a kid do not verify; if "
                                                       "one is meant, put a line with ",
                                                       name(values.idCred), " beside it")));

        const Knowledge before = known_;
        std::optional<Knowledge> nearest;
        for (const Credential& credential : candidates) {
            known_ = before;
            const std::optional<bool> holds = authenticates(role, credential);
            if (holds == true) {
                reading_.credential = credential;
                reading_.faultsAreCertain = true;
                reading_.checks.push_back(
                    {CheckResult::Passed, proof + " verifies", infoOf(values.proof).section});
                return end(Standing::Passed, "");
            }
            if (referred == 0 || nearest)
                continue;
            nearest = known_;
            reading_.credential = credential;
            if (credential.key.curve != parameters().authenticationCurve(role))
                end(Standing::Failed,
                    cat("the credential's key is on ", traitsOf(credential.key.curve).name,
                        ", which method and suite do not use"));
            else if (holds.has_value() || wrongLength)
                end(Standing::Failed, cat("the ", proof, " does not verify"));
            else
                end(Standing::Readable, known_.has(values.mac)
                                            ? "it takes a credential with a y-coordinate"
                                            : missingFor(values.mac));
        }
        known_ = nearest.value_or(before);
    }

    const Evidence& evidence_;
    const std::vector<Blunder>& assumed_;
    Knowledge known_;
    std::vector<Reading> readings_;
    Reading reading_;
};

} // namespace

Evidence gather(const capture::Exchange& exchange, const capture::KeyRing& ring,
                std::shared_ptr<KeyOperations> keys) {
    const Profile profile{exchange.revision, exchange.find(Message4) != nullptr, {}};
    Evidence evidence{exchange,        ring,
                      std::move(keys), decodeMessage1(exchange.messages.front().bytes, profile),
                      false,           {profile}};
    const DecodedMessage1& offer = evidence.offer;
    if (offer.selected && findSuite(*offer.selected) != nullptr) {
        evidence.parameters =
            offer.parameters.value_or(Parameters{profile, Method::StatStat, *offer.selected});
        evidence.computable = offer.parameters && !whyUnusable(*offer.selected, exchange.revision);
    }
    return evidence;
}

Attempt attempt(const Evidence& evidence, const std::vector<Blunder>& assumed, std::size_t count) {
    return Verifier(evidence, assumed).run(count);
}

} // namespace edhoc::analysis
