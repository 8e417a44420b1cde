#include "engine/analysis/verifier.h"

#include "engine/analysis/recollection.h"
#include "engine/analysis/stand_ins.h"
#include "engine/crypto/der.h"

#include <set>

namespace edhoc::analysis {
namespace {

using Action = PlanStep::Kind;

/// RFC 9528, 10.2.
bool isForPrivateUse(SuiteId suite) {
    return suite >= -24 && suite <= -21;
}

} // namespace

Verifier::Verifier(const Evidence& evidence, const std::vector<Blunder>& assumed, Knowledge& known)
    : Reader(known), evidence_(evidence), assumed_(assumed), known_(known),
      recollection_(evidence.recollection ? evidence.recollection
                                          : std::make_shared<Recollection>()) {}

Reading Verifier::verify(const capture::Captured& message, bool follows) {
    const bool isFirst = message.kind == MessageKind::Message1;
    known_.learn(valuesOf(message.kind).message, {message.bytes, Origin::Wire});
    reading_ = {};
    follows_ = follows;
    usesKeys_ = false;
    const bool asOffered = &known_.schedule()->definition() == &definitionOf(evidence_.parameters);
    if (known_.schedule()->planFor(message.kind).steps.empty())
        end(Standing::Locked, known_.schedule()->definition().title() + " has no such message");
    else if (read(message.kind, isFirst && asOffered ? &evidence_.offer : nullptr) &&
             (isFirst || mayUseKeys()))
        end(Standing::Passed, "");
    // Whatever is wrong with message_1, the later ones are read with it as it is.
    if (isFirst && (reading_.obstacle.empty() || reading_.standing != Standing::Failed))
        end(Standing::Passed, "");
    if (usesKeys_ && reading_.standing == Standing::Locked)
        checkLength();
    if (usesKeys_)
        known_.deriveAll();
    reading_.knownAfter = known_.order().size();
    return std::move(reading_);
}

bool Verifier::end(Standing standing, std::string obstacle) {
    reading_.standing = standing;
    reading_.obstacle = std::move(obstacle);
    return false;
}

std::string Verifier::name(Value value) const {
    return known_.schedule()->definition().nameOf(value);
}

bool Verifier::knowsSuite() const {
    return evidence_.offer.selected == evidence_.parameters.suiteId;
}

bool Verifier::tolerates(Leniency leniency) const {
    return std::ranges::any_of(assumed_, [&](const Blunder& blunder) {
        return blunder.role == sender() && blunder.mistake->leniency == leniency;
    });
}

bool Verifier::takes(const PlanStep& step) {
    switch (step.kind) {
    case Action::Split:
        return !step.other || (usesKeys_ && known_.has(step.value));
    case Action::Match:
        return true;
    case Action::Validate:
        return knowsSuite();
    // Whether these are faults depends on the application; session.cpp and refusal.cpp weigh them.
    case Action::Distinguish:
    case Action::Ead:
        return false;
    default:
        return mayUseKeys();
    }
}

bool Verifier::mayUseKeys() {
    if (usesKeys_)
        return true;
    if (!evidence_.computable)
        return end(Standing::Locked, "its method or suite is not one that this program computes");
    learnStandIns();
    usesKeys_ = follows_;
    return usesKeys_ || end(Standing::Locked, "");
}

void Verifier::learnStandIns() {
    for (auto [value, bytes] : evidence_.given) {
        if (messageServedBy(value, *known_.schedule()) != kind())
            continue;
        for (const Blunder& blunder : assumed_)
            if (blunder.mistake->onSecret && infoOf(value).category == Category::DhSecret)
                bytes = blunder.mistake->onSecret(bytes);
        known_.learn(value, {std::move(bytes), Origin::Own});
    }
}

const Decoded& Verifier::decode(const PlanStep& step, std::size_t offset) {
    return recollection_->decoded(kind(), step, known_, offset);
}

bool Verifier::split(const PlanStep& step, const Decoded& decoded) {
    reading_.faults.insert(reading_.faults.end(), decoded.faults.begin(), decoded.faults.end());
    if (step.other)
        return splitPlaintext(step, decoded);
    if (kind() != MessageKind::Message1)
        return splitMessage(decoded);
    checkSuite(decoded);
    return true;
}

void Verifier::checkSuite(const Decoded& offer) {
    const std::optional<SuiteId>& suite = evidence_.offer.selected;
    if (suite && !knowsSuite() && !isForPrivateUse(*suite))
        reading_.faults.push_back({FaultId::UnknownSuite,
                                   kind(),
                                   "SUITES_I",
                                   findField(offer.fields, Value::SUITES_I)->span.offset,
                                   cat("suite ", *suite, " is not registered"),
                                   {"3.6", "3.4"}});
}

bool Verifier::isEcho() {
    const Value message = valuesOf(kind()).message;
    for (const capture::Captured& earlier : evidence_.exchange.messages)
        if (earlier.kind < kind() && earlier.bytes == known_.at(message)) {
            reading_.faults = {{FaultId::Reflected, kind(), nameOf(kind()), 0,
                                cat("it is ", nameOf(earlier.kind), " again, byte for byte"),
                                infoOf(message).section}};
            return true;
        }
    return false;
}

bool Verifier::splitMessage(const Decoded& decoded) {
    if (isEcho())
        return end(Standing::Failed, "");
    // Only the suite tells how long G_Y is.
    if (!decoded.whole && !knowsSuite() && decoded.faults.back().id == FaultId::MissingItem) {
        reading_.faults.pop_back();
        return end(Standing::Locked, "its suite is not one that this program computes");
    }
    if (!decoded.whole)
        return end(Standing::Failed, "");
    return knowsSuite() || mayUseKeys();
}

bool Verifier::isUnlikeNoise(const PlanStep& step, const Decoded& plaintext) const {
    constexpr std::size_t shortestProof = 8;
    // Every fifth byte is a whole PLAINTEXT_2A. PLAINTEXT_3A ends in a byte string with the tag.
    if (known_.parameters().method == Method::Psk)
        return kind() != MessageKind::Message2 && !plaintext.fields.empty() &&
               plaintext.fields.back().content.size() >= shortestProof;
    const Field* proof = findField(plaintext.fields, valuesOf(sender()).proof);
    // Bare bytes always read to their end, which shows nothing.
    return (step.layout.kind == Slot::Kind::Sequence && plaintext.faults.empty()) ||
           (plaintext.ead.empty() && proof != nullptr && proof->content.size() >= shortestProof);
}

bool Verifier::splitPlaintext(const PlanStep& step, const Decoded& decoded) {
    // Only a tag, or a proof that verifies, shows that a plaintext is not noise.
    const bool hasTag = reading_.opened;
    reading_.faultsAreCertain = hasTag || decoded.faults.empty();
    if (!decoded.whole)
        return end(Standing::Failed, hasTag ? "" : "it does not decrypt to a " + name(step.value));
    reading_.opened = hasTag || isUnlikeNoise(step, decoded);
    return true;
}

void Verifier::findPrivateKey(Value privateKey, Value publicKey) {
    if (const auto* key =
            evidence_.ring.privateKeyFor(known_.parameters().suite().dhCurve, known_.at(publicKey)))
        known_.learn(privateKey, {key->bytes, Origin::Own});
}

bool Verifier::validated(const Field& key, const std::optional<Fault>& fault) {
    if (fault) {
        reading_.faults.push_back(*fault);
        return end(Standing::Locked, "");
    }
    reading_.checks.push_back({CheckResult::Passed, soundnessOf(key), {"9.2", "8.6"}});
    if (evidence_.computable)
        findPrivateKey(valuesOf(sender()).ephemeralKey, *key.value);
    return true;
}

bool Verifier::checked(const PlanStep& step, Result result) {
    if (step.kind == Action::Match)
        return result != Result::Fails || matched(step);
    return step.kind == Action::Decrypt ? decrypted(step, result) : compared(step, result);
}

/// The transcript has the value as it came first, so the reading can go on.
bool Verifier::matched(const PlanStep& step) {
    const Field& field = *otherThan(step.value, known_.at(step.value));
    const bool isIdentifier = step.value == Value::C_I || step.value == Value::C_R;
    reading_.faults.push_back({isIdentifier ? FaultId::WrongConnectionId : FaultId::CheckFailed,
                               kind(), field.name, field.span.offset,
                               cat("the session has h'", toHex(known_.at(step.value)), "', not h'",
                                   toHex(field.content), "'"),
                               infoOf(valuesOf(kind()).message).section});
    return true;
}

bool Verifier::decrypted(const PlanStep& step, Result result) {
    if (const Field* ciphertext = fieldOf(step.value)) {
        reading_.offset = ciphertext->span.end() - ciphertext->content.size();
        reading_.length = ciphertext->content.size();
    }
    if (result == Result::Unknown)
        return end(Standing::Locked, missingFor(openingRule(step)->inputs));
    checkFailed_ = result == Result::Fails;
    if (checkFailed_)
        return end(Standing::Failed, "the tag of the ciphertext is wrong");
    if (step.proves) {
        reading_.opened = true;
        reading_.checks.push_back({CheckResult::Passed, "tag verifies",
                                   infoOf(*step.other, known_.parameters()).section});
    }
    return true;
}

/// Without keys, the size still shows whether a MAC or signature can be inside.
void Verifier::checkLength() {
    const PlanStep* step = plan().find(Action::Decrypt);
    const Field* ciphertext = step != nullptr ? fieldOf(step->value) : nullptr;
    if (ciphertext != nullptr && ciphertext->content.size() < step->leastSize)
        reading_.faults.push_back({FaultId::TooShort, kind(), ciphertext->name,
                                   ciphertext->span.offset,
                                   cat("with this method and suite it takes at least ",
                                       step->leastSize, " bytes, not ", ciphertext->content.size()),
                                   infoOf(valuesOf(kind()).message).section});
}

std::string Verifier::missingFor(const std::vector<Value>& needed) {
    std::set<Value> keys;
    std::set<Value> credentials;
    for (const Value value : known_.has(Value::PRK_2e) ? needed : std::vector{Value::G_XY})
        for (const Value missing : known_.missingFor(value, Direction::Reading)) {
            if (infoOf(missing).category == Category::PrivateKey)
                keys.insert(missing);
            if (missing == Value::CRED_I || missing == Value::CRED_R)
                credentials.insert(missing);
        }
    const std::set<Value>& wanted = credentials.empty() ? keys : credentials;
    reading_.wanted.assign(wanted.begin(), wanted.end());
    std::vector<std::string> names(wanted.size());
    std::ranges::transform(wanted, names.begin(), [&](Value one) { return name(one); });
    return cat("it takes ", names.empty() ? "a valid earlier message"
                                          : listOf(names, credentials.empty() ? "or" : "and"));
}

Bytes Verifier::proofIn(const PlanStep& step) const {
    const Bytes& sent = known_.at(step.value);
    if (step.kind != Action::Verify || !tolerates(Leniency::DerSignature))
        return sent;
    return signatureFromDer(sent, known_.parameters().suite().signatureCurve).value_or(Bytes());
}

bool Verifier::hasRightLength(const PlanStep& step) const {
    const Field* field = fieldOf(step.value);
    return field == nullptr || std::ranges::none_of(reading_.faults, [&](const Fault& fault) {
               return fault.field == field->name && (fault.id == FaultId::WrongMacLength ||
                                                     fault.id == FaultId::WrongSignatureLength);
           });
}

void Verifier::mark(const PlanStep& step) {
    if (const Field* field = fieldOf(step.value)) {
        reading_.offset = field->span.offset;
        reading_.length = field->span.size;
        reading_.headSize = hasRightLength(step) ? field->span.size - field->content.size() : 0;
    }
}

bool Verifier::compared(const PlanStep& step, Result result) {
    mark(step);
    if (result == Result::Holds) {
        reading_.checks.push_back(
            {CheckResult::Passed, subjectOf(step) + " verifies", infoOf(step.value).section});
        if (step.proves)
            reading_.faultsAreCertain = reading_.opened = true;
        return true;
    }
    checkFailed_ = result == Result::Fails;
    if (checkFailed_ || !hasRightLength(step))
        return end(Standing::Failed,
                   cat(step.proves ? "the " : "", subjectOf(step), " does not verify"));
    if (step.kind == Action::Verify && known_.has(*step.other))
        return end(Standing::Readable, "it takes a credential with a y-coordinate");
    const std::span<const Rule> rules = known_.schedule()->rulesFor(step.value);
    return end(Standing::Readable, missingFor(step.other      ? std::vector{*step.other}
                                              : rules.empty() ? std::vector<Value>()
                                                              : rules.front().inputs));
}

} // namespace edhoc::analysis
