#include "engine/lab/judge/sizes.h"

#include "engine/cbor/writer.h"
#include "engine/lab/judge/configuration.h"
#include "engine/lab/judge/sample_inputs.h"
#include "engine/protocol/definition/compiled.h"

namespace edhoc {
namespace {

using definition::Formula;
using definition::Op;
using definition::Type;
using Fields = std::vector<FieldSize>;

std::size_t sumOf(const Fields& fields) {
    std::size_t sum = 0;
    for (const FieldSize& field : fields)
        sum += field.bytes;
    return sum;
}

void append(Fields& fields, const Fields& more) {
    fields.insert(fields.end(), more.begin(), more.end());
}

/// Bytes that are no value's.
FieldSize unnamed(std::size_t bytes) {
    return {"", Expense::Framing, bytes};
}

FieldSize headFor(std::size_t count) {
    return unnamed(cbor::Writer().unsignedInteger(count).take().size());
}

Expense expenseOf(Value value) {
    for (const Role role : allOf<Role>()) {
        const RoleValues& own = valuesOf(role);
        if (value == own.ephemeralPublicKey)
            return Expense::EphemeralKey;
        if (value == own.idCred || value == own.cred || value == own.publicKey)
            return Expense::Credential;
        if (value == own.proof || value == own.mac)
            return Expense::Proof;
    }
    return isEad(value) ? Expense::Ead : Expense::Framing;
}

/// Follows a message's formula as the sender does, but with lengths in place of bytes.
class Sizer {
public:
    explicit Sizer(const Settings& settings)
        : protocol_(settings.protocol()), inputs_(sampleInputsOf(settings)),
          compiled_(definition::compiledFor(settings.parameters())), setting_{
                                                                         suiteById(settings.suite),
                                                                         protocol_.conventions()} {}

    [[nodiscard]] MessageSize measure(MessageKind kind) const {
        MessageSize size{kind, 0, {}};
        FieldSize heads{"heads"};
        for (const FieldSize& field : fieldsOf(compiled_->formulas.at(valuesOf(kind).message))) {
            size.total += field.bytes;
            size.parts[field.expense] += field.bytes;
            if (field.name.empty())
                heads.bytes += field.bytes;
            else
                size.fields.push_back(field);
        }
        size.fields.push_back(heads);
        std::erase_if(size.fields, [](const FieldSize& field) { return field.bytes == 0; });
        return size;
    }

private:
    /// What the formula is, under any names.
    [[nodiscard]] const Formula& behind(const Formula& formula) const {
        return formula.op == Op::Operand && compiled_->formulas.contains(formula.value)
                   ? behind(compiled_->formulas.at(formula.value))
                   : formula;
    }

    [[nodiscard]] FieldSize named(Value value, std::size_t bytes) const {
        return {protocol_.nameOf(value), expenseOf(value), bytes};
    }

    [[nodiscard]] Fields fieldsOfValue(const Formula& operand) const {
        const auto found = compiled_->formulas.find(operand.value);
        if (found == compiled_->formulas.end())
            return {named(operand.value,
                          operand.size ? *operand.size : inputs_.at(operand.value).size())};
        const Formula& own = found->second;
        Fields fields = fieldsOf(own);
        if (own.op == Op::Sign)
            return {{"signature", Expense::Proof, sumOf(fields)}};
        // The early drafts' MAC is an AEAD tag.
        const bool isMac = own.op != Op::Operand && expenseOf(operand.value) == Expense::Proof;
        const bool hasParts =
            own.isStructure() || contains(std::array{Op::Operand, Op::Xor, Op::Encrypt}, own.op);
        return hasParts && !isMac ? fields : Fields{named(operand.value, sumOf(fields))};
    }

    [[nodiscard]] std::size_t lengthGivenBy(const Formula& integer) const {
        const auto number = static_cast<std::size_t>(integer.number);
        if (integer.op != Op::Length)
            return number;
        return std::max(sumOf(fieldsOf(integer.parts.front())), number) - number;
    }

    /// As it stands in a sequence.
    [[nodiscard]] Fields itemOf(const Formula& formula) const {
        if (formula.isConstant())
            return {unnamed(definition::encodingOf(formula, setting_).size())};
        if (formula.type == Type::Integer)
            return {headFor(lengthGivenBy(formula))};
        if (formula.type == Type::Identifier) {
            const Value value = behind(formula).value;
            return {named(value, encodeIdentifier(inputs_.at(value), setting_.conventions).size())};
        }
        Fields fields = fieldsOf(formula);
        if (formula.type != Type::Cbor)
            fields.push_back(headFor(sumOf(fields)));
        return fields;
    }

    [[nodiscard]] Fields partsOf(const Formula& structure) const {
        Fields fields;
        for (const Formula& part : structure.parts)
            append(fields, structure.op == Op::Concatenation ? fieldsOf(part) : itemOf(part));
        if (structure.op == Op::Array)
            fields.push_back(headFor(structure.parts.size()));
        return fields;
    }

    /// Of an exclusive or, the side that is no keystream.
    [[nodiscard]] const Formula& plaintextOf(const Formula& formula) const {
        const auto found = std::ranges::find_if(formula.parts, [this](const Formula& part) {
            return !contains(std::array{Op::Expand, Op::Long, Op::Constant}, behind(part).op);
        });
        return found != formula.parts.end() ? *found : formula.parts.front();
    }

    [[nodiscard]] Fields fieldsOf(const Formula& formula) const {
        switch (formula.op) {
        case Op::Operand:
            return fieldsOfValue(formula);
        case Op::Constant:
        case Op::Padding:
            return {unnamed(formula.bytes.size())};
        case Op::Sequence:
        case Op::Wrapped:
        case Op::Array:
        case Op::Item:
        case Op::Concatenation:
            return partsOf(formula);
        case Op::Compact: {
            const Value value = formula.parts.front().value;
            return {
                named(value, encodeCompactIdCred(inputs_.at(value), setting_.conventions).size())};
        }
        case Op::Xor:
            return fieldsOf(plaintextOf(formula));
        case Op::Encrypt: {
            Fields fields = fieldsOf(formula.parts.back());
            fields.push_back({"tag", Expense::Tag, traitsOf(setting_.suite.aead).tagLength});
            return fields;
        }
        default:
            // Only a derivation can have a length that varies, and is given that last.
            return {unnamed(formula.size ? *formula.size : lengthGivenBy(formula.parts.back()))};
        }
    }

    const Definition& protocol_;
    std::map<Value, Bytes> inputs_;
    std::shared_ptr<const definition::Compiled> compiled_;
    definition::Setting setting_;
};

} // namespace

std::size_t HandshakeSize::total() const {
    std::size_t sum = 0;
    for (const MessageSize& message : messages)
        sum += message.total;
    return sum;
}

std::optional<std::string> whyUnmeasurable(const Settings& settings) {
    const CipherSuite* suite = findSuite(settings.suite);
    if (auto reason = whyImpossible(settings); suite == nullptr || reason != whyUnavailable(*suite))
        return reason;
    const auto compiled = definition::compiledFor(settings.parameters());
    return compiled->error ? std::optional<std::string>(compiled->error->what()) : std::nullopt;
}

HandshakeSize measureHandshake(const Settings& settings) {
    if (const auto reason = whyUnmeasurable(settings))
        throw InputError(*reason);
    if (settings.resume)
        return measureHandshake(resumedSample(settings));
    const Sizer sizer(settings);
    HandshakeSize size{settings.method, settings.credential, {}};
    for (const MessageKind kind : definition::handshakeMessages)
        if (kind != MessageKind::Message4 || settings.sendsMessage4())
            size.messages.push_back(sizer.measure(kind));
    return size;
}

std::vector<HandshakeSize> measureHandshakes(const Settings& settings) {
    using enum CredentialKind;
    std::vector<HandshakeSize> all;
    for (const CredentialKind credential : {Kid, X5t, Kccs, X5chain})
        for (const Method method :
             {Method::StatStat, Method::StatSig, Method::SigStat, Method::SigSig}) {
            Settings plain = configurationOf(settings);
            plain.corr = settings.corr;
            plain.ead = settings.ead;
            plain.method = method;
            plain.credential = credential;
            if (!whyUnmeasurable(plain))
                all.push_back(measureHandshake(plain));
        }
    return all;
}

} // namespace edhoc
