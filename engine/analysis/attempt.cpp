#include "engine/analysis/attempt.h"

#include "engine/analysis/recollection.h"
#include "engine/analysis/ties.h"
#include "engine/cbor/diagnostic.h"
#include "engine/cbor/writer.h"
#include "engine/credentials/objections.h"
#include "engine/crypto/der.h"
#include "engine/protocol/proof.h"

namespace edhoc::analysis {
namespace {

using enum MessageKind;

/// RFC 9528, 10.2.
bool isForPrivateUse(SuiteId suite) {
    return suite >= -24 && suite <= -21;
}

class Verifier {
public:
    Verifier(const Evidence& evidence, const std::vector<Blunder>& assumed)
        : evidence_(evidence), assumed_(assumed),
          known_(scheduleWith(assumed, evidence.parameters, evidence.offer.preferred),
                 evidence.keys),
          recollection_(evidence.recollection ? evidence.recollection
                                              : std::make_shared<Recollection>()) {}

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

    void mark(const Field& field, bool headIsRight) {
        reading_.offset = field.span.offset;
        reading_.length = field.span.size;
        reading_.headSize = headIsRight ? field.span.size - field.content.size() : 0;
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
        if (offer.selected && findSuite(*offer.selected) == nullptr &&
            !isForPrivateUse(*offer.selected))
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

    bool isEcho(const capture::Captured& message) {
        for (const capture::Captured& earlier : evidence_.exchange.messages)
            if (earlier.kind < message.kind && earlier.bytes == message.bytes) {
                reading_.faults = {{FaultId::Reflected, message.kind, nameOf(message.kind), 0,
                                    cat("it is ", nameOf(earlier.kind), " again, byte for byte"),
                                    infoOf(valuesOf(message.kind).message).section}};
                return true;
            }
        return false;
    }

    void learnStandIns(MessageKind kind) {
        for (auto [value, bytes] : evidence_.given) {
            if (messageOf(value) != kind)
                continue;
            for (const Blunder& blunder : assumed_)
                if (blunder.mistake->onSecret && infoOf(value).category == Category::DhSecret)
                    bytes = blunder.mistake->onSecret(bytes);
            known_.learn(value, {std::move(bytes), Origin::Own});
        }
    }

    void readLater(const capture::Captured& message) {
        const MessageValues& parts = valuesOf(message.kind);
        const Decoded outer = decodeMessage(message.kind, message.bytes, parameters());
        reading_.faults = outer.faults;
        if (isEcho(message))
            return end(Standing::Failed, "");
        // Only the suite tells how long G_Y is.
        if (!outer.whole && findSuite(evidence_.offer.selected.value_or(-1)) == nullptr &&
            outer.faults.back().id == FaultId::MissingItem) {
            reading_.faults.pop_back();
            return end(Standing::Locked, "its suite is not one that this program computes");
        }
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
        learnStandIns(message.kind);
        if (readings_.back().standing == Standing::Failed)
            return end(Standing::Locked, "");
        const Field& ciphertext = *findField(outer.fields, *parts.ciphertext);
        const std::size_t start = ciphertext.span.end() - ciphertext.content.size();
        reading_.offset = start;
        reading_.length = ciphertext.content.size();
        if (const Decoded* inner = decrypt(message.kind, start))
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

    /// Notes the wanted values, and puts them into words.
    std::string missingFor(Value value) {
        std::vector<Value> keys;
        std::vector<Value> credentials;
        for (const Value missing : known_.missingFor(
                 known_.has(Value::PRK_2e) ? value : Value::G_XY, Direction::Reading)) {
            if (infoOf(missing).category == Category::PrivateKey)
                keys.push_back(missing);
            if (missing == Value::CRED_I || missing == Value::CRED_R)
                credentials.push_back(missing);
        }
        reading_.wanted = credentials.empty() ? keys : credentials;
        std::vector<std::string> names(reading_.wanted.size());
        std::ranges::transform(reading_.wanted, names.begin(),
                               [&](Value one) { return name(one); });
        return cat("it takes ", names.empty() ? "a valid earlier message"
                                              : listOf(names, credentials.empty() ? "or" : "and"));
    }

    /// Null when there is no plaintext to go on with.
    const Decoded* decrypt(MessageKind kind, std::size_t start) {
        constexpr std::size_t shortestProof = 8;
        const Value plaintext = valuesOf(kind).plaintext.value();
        const Value key = kind == Message2   ? Value::KEYSTREAM_2
                          : kind == Message3 ? Value::K_3
                                             : Value::K_4;
        if (!known_.derive(key, Direction::Reading)) {
            end(Standing::Locked, missingFor(key));
            return nullptr;
        }
        if (!known_.derive(plaintext, Direction::Reading)) {
            end(Standing::Failed, "the tag of the ciphertext is wrong");
            return nullptr;
        }
        if (kind != Message2)
            reading_.checks.push_back(
                {CheckResult::Passed, "tag verifies", infoOf(plaintext).section});
        const Decoded& inner =
            recollection_->plaintext(kind, known_.at(plaintext), start, parameters());
        // Only a tag, or a proof that verifies, shows that a plaintext is not noise.
        reading_.faultsAreCertain = kind != Message2 || inner.faults.empty();
        reading_.opened = kind != Message2;
        reading_.faults.insert(reading_.faults.end(), inner.faults.begin(), inner.faults.end());
        if (!inner.whole) {
            end(Standing::Failed, kind == Message2 ? "it does not decrypt to a PLAINTEXT_2" : "");
            return nullptr;
        }
        known_.learn(inner.fields, plaintext);
        known_.learn(valuesOf(kind).ead, {{}, Origin::Read, plaintext});
        reading_.opened =
            reading_.opened || inner.faults.empty() ||
            (inner.ead.empty() && known_.at(Value::Signature_or_MAC_2).size() >= shortestProof);
        return &inner;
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

    [[nodiscard]] std::string proofName(Role role) const {
        return signs(parameters().method, role) ? "signature" : name(valuesOf(role).mac);
    }

    void adopt(const Claimant& claimant) {
        reading_.credential = *claimant.credential;
        reading_.listed = claimant.listed;
    }

    void verifyProof(Role role, const Decoded& inner) {
        const RoleValues& values = valuesOf(role);
        const bool rightLength = known_.at(values.proof).size() == parameters().proofLength(role);
        mark(*findField(inner.fields, values.proof), rightLength);
        const Claimants& claimants = recollection_->claimants(evidence_, known_, role);
        if (claimants.areWrapped != tolerates(Leniency::WrappedCredential, role))
            return end(Standing::Failed, name(values.idCred) + " is a credential in a byte string");

        const Knowledge before = known_;
        const auto settled = evidence_.settled.find(role);
        const bool isSettled = settled != evidence_.settled.end();
        for (const Claimant& claimant :
             evidence_.narrow && !isSettled ? claimants.likeliest() : std::span(claimants.all)) {
            if (isSettled && *claimant.credential != settled->second)
                continue;
            const std::optional<bool> holds = authenticates(role, *claimant.credential);
            if (holds == true) {
                adopt(claimant);
                reading_.faultsAreCertain = reading_.opened = true;
                reading_.guessFailed = false;
                reading_.checks.push_back({CheckResult::Passed, proofName(role) + " verifies",
                                           infoOf(values.proof).section});
                return end(Standing::Passed, "");
            }
            reading_.guessFailed = reading_.guessFailed || holds.has_value();
            known_ = before;
        }
        if (!claimants.all.empty() && claimants.all.front().claim != Claim::Guess && !claimants.cut)
            return judgeFailure(role, claimants.all.front(), rightLength);
        reading_.wanted = {values.cred};
        if (!rightLength)
            return end(Standing::Failed, "");
        end(Standing::Readable, cat("it takes ", name(values.cred), ", the credential with ",
                                    cbor::diagnostic(known_.at(values.idCred)).substr(0, 60),
                                    claimants.whyNone(name(values.idCred))));
    }

    /// With the credential that the reference surely means.
    void judgeFailure(Role role, const Claimant& claimant, bool rightLength) {
        const Value mac = valuesOf(role).mac;
        const bool checked = authenticates(role, *claimant.credential).has_value();
        adopt(claimant);
        reading_.guessFailed = false;
        // The objection is a finding of its own.
        if (objectionToKey(*claimant.credential, parameters().authenticationCurve(role)))
            end(Standing::Failed, "");
        else if (checked || !rightLength)
            end(Standing::Failed, cat("the ", proofName(role), " does not verify"));
        else
            end(Standing::Readable,
                known_.has(mac) ? "it takes a credential with a y-coordinate" : missingFor(mac));
    }

    const Evidence& evidence_;
    const std::vector<Blunder>& assumed_;
    Knowledge known_;
    std::shared_ptr<Recollection> recollection_;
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
    evidence.recollection = std::make_shared<Recollection>();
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
