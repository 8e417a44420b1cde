#include "engine/protocol/party_reading.h"

namespace edhoc {

bool Party::Reading::takes(const PlanStep& step) {
    if (only_.empty())
        return true;
    return contains(only_, step.kind) &&
           (step.kind != PlanStep::Kind::Split || party_.known().has(step.value));
}

bool Party::Reading::split(const PlanStep& step, const Decoded& decoded) {
    party_.requireWellFormed(decoded, step.value);
    return true;
}

bool Party::Reading::validated(const Field& key, const std::optional<Fault>& fault) {
    if (fault)
        throw Rejection{*fault, key.name + " is invalid", ErrorMessage()};
    party_.pass(soundnessOf(key), {"9.2", "8.6"});
    return true;
}

bool Party::Reading::metEad(const std::vector<EadItem>& items) {
    party_.ead_ = items;
    party_.processEad();
    return true;
}

bool Party::Reading::checked(const PlanStep& step, Result result) {
    if (step.kind == PlanStep::Kind::Decrypt)
        decrypted(step, result);
    else if (step.kind == PlanStep::Kind::Compare || step.kind == PlanStep::Kind::Verify)
        compared(step, result);
    else if (result == Result::Fails && step.kind == PlanStep::Kind::Match)
        contradicted(step.value);
    else if (result == Result::Fails)
        party_.reject(FaultId::EqualConnectionIds, Value::C_R, "C_R equals C_I",
                      "it equals C_I, so both directions of OSCORE would share key and nonces",
                      {"3.3.3", "7.1.1"});
    return true;
}

void Party::Reading::decrypted(const PlanStep& step, Result result) {
    const bool isWrong = step.proves || result == Result::Fails;
    if (result != Result::Holds)
        party_.reject(
            isWrong ? FaultId::CheckFailed : FaultId::TooLong, step.value, "decryption fails",
            isWrong ? "the tag is wrong: the sender has other keys, or the bytes were changed"
                    : "longer than the keystream that HKDF can produce",
            party_.processingSection());
    if (step.proves)
        party_.pass("tag verifies", party_.processingSection());
}

void Party::Reading::contradicted(Value value) {
    const std::string name = party_.name(value);
    if (value == valuesOf(party_.role()).connectionId)
        party_.reject(FaultId::WrongConnectionId, value, name + " names no session",
                      cat("h'", toHex(otherThan(value, party_.known().at(value))->content),
                          "' is not this session's identifier"),
                      party_.processingSection());
    if (value == Value::ID_CRED_I && kind() == MessageKind::Message3)
        party_.reject(FaultId::IdentityChanged, value, "identity changed",
                      "it differs from the one in message_1", {});
    party_.reject(FaultId::CheckFailed, value, name + " differs",
                  "it is not the one that this session has", party_.processingSection());
}

void Party::Reading::compared(const PlanStep& step, Result result) {
    const std::string subject = subjectOf(step);
    const std::string peer = candidate_ != nullptr ? candidate_->name : "the peer";
    const Section section = party_.processingSection();
    if (result == Result::Unknown && candidate_ != nullptr)
        party_.reject(FaultId::WrongCredentialType, valuesOf(sender()).idCred,
                      peer + "'s key is unusable",
                      "no MAC can be computed with the credential that it names", {"9.2", "8.6"});
    if (step.proves && !party_.config().policy.checkPeerProof)
        return party_.skip(subject + " not checked", section);
    if (result != Result::Holds)
        party_.reject(FaultId::CheckFailed, step.value, subject + " is wrong",
                      step.kind == PlanStep::Kind::Verify
                          ? cat("the signature does not verify with ", peer, "'s key")
                      : step.proves
                          ? cat("the MAC differs from the one that ", peer, " would compute")
                          : "it differs from what its formula gives here",
                      section);
    party_.pass(subject + " verifies", section);
}

bool Party::Reading::lookUp(const PlanStep& /*step*/) {
    if (party_.known().parameters().method == Method::Psk) {
        std::vector<const Psk*> psks = party_.identifyPsk();
        // An earlier message may have settled it.
        std::erase_if(psks, [this](const Psk* psk) {
            return party_.peer().value_or(psk->peer) != psk->peer;
        });
        tryEach(psks);
        return true;
    }
    std::vector<const Peer*> candidates =
        givenCandidates.empty() ? party_.identifyPeer() : givenCandidates;
    // An earlier message, or this one, may have brought the credential itself.
    const RoleValues& theirs = valuesOf(sender());
    const Knowledge& known = party_.known();
    std::erase_if(candidates, [&](const Peer* peer) {
        return (known.has(theirs.cred) && known.at(theirs.cred) != peer->credential.encoded) ||
               (known.has(theirs.publicKey) &&
                known.at(theirs.publicKey) != peer->credential.key.x);
    });
    if (candidates.empty())
        party_.reject(FaultId::UnknownCredential, theirs.idCred, "unknown credential",
                      "it does not refer to the credential that was sent", {"6.4", "3.2"});
    tryEach(candidates);
    return true;
}

template <typename Candidate>
void Party::Reading::tryEach(const std::vector<const Candidate*>& candidates) {
    for (const Candidate* candidate : std::span(candidates).first(candidates.size() - 1)) {
        const auto before = std::tuple(party_.known(), party_.reaction_.checks, party_.fields_);
        try {
            return accept(*candidate);
        } catch (const Rejection&) {
            std::tie(party_.known(), party_.reaction_.checks, party_.fields_) = before;
        }
    }
    accept(*candidates.back());
}

void Party::Reading::accept(const Peer& candidate) {
    candidate_ = &candidate;
    party_.pass(cat(candidate.name,
                    party_.config().policy.intendedPeer ? " is the intended peer" : " is allowed"),
                kind() == MessageKind::Message1 ? Section() : party_.processingSection());
    goOnWith(candidate.credential);
    party_.believe(candidate.name);
}

void Party::Reading::accept(const Psk& candidate) {
    party_.pass(cat("it has a PSK with ", candidate.peer), party_.processingSection());
    goOnWith(candidate);
    party_.believe(candidate.peer);
}

void Party::read(ByteView message, const Decoded* decoded) {
    known().learn(valuesOf(current_).message, {toBytes(message), Origin::Wire});
    Reading(*this).read(current_, decoded);
}

// A subclass may also take the steps a few at a time.

void Party::decode(ByteView message) {
    known().learn(valuesOf(current_).message, {toBytes(message), Origin::Wire});
    Reading(*this, {PlanStep::Kind::Split, PlanStep::Kind::Match}).read(current_);
}

void Party::validateEphemeralKey() {
    Reading(*this, {PlanStep::Kind::Split, PlanStep::Kind::Validate}).read(current_);
}

void Party::decrypt() {
    Reading(*this, {PlanStep::Kind::Split, PlanStep::Kind::Decrypt}).read(current_);
}

void Party::verifyPeer(const std::vector<const Peer*>& candidates) {
    Reading reading(*this, {PlanStep::Kind::Split, PlanStep::Kind::LookUp, PlanStep::Kind::Compare,
                            PlanStep::Kind::Verify});
    reading.givenCandidates = candidates;
    reading.read(current_);
}

} // namespace edhoc
