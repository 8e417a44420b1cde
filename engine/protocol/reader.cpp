#include "engine/protocol/reader.h"

#include "engine/protocol/ephemeral.h"
#include "engine/protocol/layout_reader.h"
#include "engine/protocol/proof.h"

namespace edhoc {
namespace {

const Field* findOther(const std::vector<Field>& fields, Value value, ByteView bytes) {
    for (const Field& field : fields) {
        if (field.value == value && !std::ranges::equal(field.content, bytes))
            return &field;
        if (const Field* inner = findOther(field.children, value, bytes))
            return inner;
    }
    return nullptr;
}

Reader::Result resultOf(bool holds) {
    return holds ? Reader::Result::Holds : Reader::Result::Fails;
}

} // namespace

bool Reader::read(MessageKind kind, const Decoded* outer) {
    kind_ = kind;
    outer_ = outer;
    parts_.clear();
    own_.clear();
    return run(0);
}

bool Reader::run(std::size_t first) {
    const std::vector<PlanStep>& steps = plan().steps;
    for (std::size_t i = first; i < steps.size(); ++i) {
        if (!takes(steps[i]))
            continue;
        if (steps[i].kind == PlanStep::Kind::LookUp) {
            lookUp_ = i;
            return lookUp(steps[i]);
        }
        if (!take(steps[i]))
            return false;
    }
    return true;
}

bool Reader::goOnWith(const Credential& credential) {
    learnCredential(known_, sender(), credential);
    key_ = credential.key;
    return goOn();
}

bool Reader::goOnWith(const Psk& psk) {
    learnPsk(known_, psk);
    return goOn();
}

bool Reader::goOn() {
    const auto before = std::span(plan().steps).first(lookUp_);
    const auto splits = std::ranges::count(before, PlanStep::Kind::Split, &PlanStep::kind);
    // What an earlier try has split is void.
    parts_.resize(std::min(parts_.size(), static_cast<std::size_t>(splits)));
    return run(lookUp_ + 1);
}

bool Reader::take(const PlanStep& step) {
    switch (step.kind) {
    case PlanStep::Kind::Split:
        return takeApart(step);
    case PlanStep::Kind::Match:
        return checked(step, known_.has(step.value)
                                 ? resultOf(otherThan(step.value, known_.at(step.value)) == nullptr)
                                 : Result::Unknown);
    case PlanStep::Kind::Validate:
        if (const Field* key = fieldOf(step.value))
            return validated(*key, faultOfEphemeralKey(sender(), *key,
                                                       known_.parameters().suite().dhCurve,
                                                       known_.keys()));
        return true;
    case PlanStep::Kind::Decrypt:
        return checked(step, decrypt(step));
    case PlanStep::Kind::Distinguish:
        return checked(step, known_.has(Value::C_I) && known_.has(Value::C_R)
                                 ? resultOf(known_.at(Value::C_I) != known_.at(Value::C_R))
                                 : Result::Unknown);
    case PlanStep::Kind::Ead:
        for (const Decoded* part : parts_)
            if (findField(part->fields, step.value) != nullptr)
                return metEad(part->ead);
        return true;
    default:
        return checked(step, compare(step));
    }
}

const Decoded& Reader::decode(const PlanStep& step, std::size_t offset) {
    return own_.emplace_back(
        decodeLayout(kind_, step, known_.at(step.value), offset, known_.parameters()));
}

bool Reader::takeApart(const PlanStep& step) {
    // A byte of a plaintext has the offset of the byte that encrypts it.
    const Field* ciphertext = step.other ? fieldOf(*step.other) : nullptr;
    const std::size_t offset =
        ciphertext != nullptr ? ciphertext->span.end() - ciphertext->content.size() : 0;
    const Decoded& decoded = !step.other && outer_ != nullptr ? *outer_ : decode(step, offset);
    parts_.push_back(&decoded);
    if (!split(step, decoded))
        return false;
    known_.learn(decoded.fields, step.value);
    if (step.settlesEad && decoded.whole)
        known_.learn(valuesOf(kind_).ead, {{}, Origin::Read, step.value});
    return true;
}

const Rule* Reader::openingRule(const PlanStep& step) const {
    for (const Rule& rule : known_.schedule()->rulesFor(step.other.value()))
        if (rule.direction == Direction::Reading && contains(rule.inputs, step.value))
            return &rule;
    return nullptr;
}

Reader::Result Reader::decrypt(const PlanStep& step) {
    const Rule* rule = openingRule(step);
    if (rule == nullptr || !known_.deriveInputs(*rule))
        return Result::Unknown;
    std::optional<Bytes> plaintext = known_.compute(*rule);
    if (!plaintext || known_.has(rule->output))
        return resultOf(plaintext && plaintext == known_.at(rule->output));
    known_.learn(rule->output, {std::move(*plaintext), Origin::Derived, std::nullopt, rule});
    return Result::Holds;
}

Reader::Result Reader::compare(const PlanStep& step) {
    if (!known_.has(step.value))
        return Result::Unknown;
    if (otherThan(step.value, known_.at(step.value)) != nullptr)
        return Result::Fails;
    return check(known_, step, key_, proofIn(step));
}

Reader::Result Reader::check(Knowledge& known, const PlanStep& step, const PublicKey& key,
                             ByteView sent) {
    if (step.kind == PlanStep::Kind::Verify) {
        if (!known.derive(*step.other, Direction::Reading) ||
            (traitsOf(key.curve).hasY && key.y.empty()))
            return Result::Unknown;
        return resultOf(key.curve == known.parameters().suite().signatureCurve &&
                        known.keys().verify(key, known.at(*step.other), sent));
    }
    for (const Rule& rule : known.schedule()->rulesFor(step.value))
        if (rule.direction != Direction::Reading && known.deriveInputs(rule))
            if (const std::optional<Bytes> expected = known.compute(rule))
                return resultOf(std::ranges::equal(*expected, sent));
    return Result::Unknown;
}

const Field* Reader::fieldOf(Value value) const {
    for (const Decoded* part : parts_)
        if (const Field* field = findField(part->fields, value))
            return field;
    return nullptr;
}

const Field* Reader::otherThan(Value value, ByteView bytes) const {
    for (const Decoded* part : parts_)
        if (const Field* field = findOther(part->fields, value, bytes))
            return field;
    return nullptr;
}

std::string Reader::soundnessOf(const Field& key) const {
    // A ciphertext has no more to check, and Botan 2 cannot look into an encapsulation key.
    const CipherSuite& suite = known_.parameters().suite();
    const bool onlyLength =
        encapsulates(sender(), suite) || (suite.usesKem() && whyUnavailable(suite));
    return key.name + (onlyLength ? " has the right length" : " is valid");
}

std::string Reader::subjectOf(const PlanStep& step) const {
    return step.kind == PlanStep::Kind::Verify
               ? "signature"
               : known_.schedule()->definition().nameOf(step.other.value_or(step.value));
}

std::optional<bool> proofHolds(Knowledge& known, Role role, const PublicKey& key, ByteView proof) {
    const PlanStep* step = known.schedule()->planFor(proofMessageOf(role)).proof();
    const Reader::Result result =
        step != nullptr ? Reader::check(known, *step, key, proof) : Reader::Result::Unknown;
    if (result == Reader::Result::Unknown)
        return std::nullopt;
    return result == Reader::Result::Holds;
}

} // namespace edhoc
