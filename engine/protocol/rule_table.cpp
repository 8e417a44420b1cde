#include "engine/protocol/rule_table.h"

#include "engine/cbor/writer.h"
#include "engine/crypto/symmetric.h"
#include "engine/protocol/encoding.h"

namespace edhoc {
namespace {

using enum Value;

Term::Form usualForm(Value value) {
    if (value == C_I || value == C_R)
        return Term::Form::Identifier;
    return infoOf(value).notation == Notation::Cbor ? Term::Form::Encoded : Term::Form::ByteString;
}

Bytes encodeTerms(const std::vector<Term>& terms, const Operands& in, Revision revision) {
    cbor::Writer out;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        switch (terms[i].form) {
        case Term::Form::Encoded:
            out.encoded(in[i]);
            break;
        case Term::Form::ByteString:
            out.bytes(in[i]);
            break;
        case Term::Form::Identifier:
            out.encoded(encodeIdentifier(in[i], revision));
            break;
        case Term::Form::CompactIdCred:
            out.encoded(encodeCompactIdCred(in[i], revision));
            break;
        }
    }
    return out.take();
}

} // namespace

Term::Term(Value of) : value(of), form(usualForm(of)) {}

void RuleTable::add(Value output, std::vector<Value> inputs, std::string_view formula,
                    Rule::Compute compute, Direction direction) {
    std::string text(formula);
    for (const Value input : inputs)
        text.replace(text.find("{}"), 2, definitionOf(parameters_).nameOf(input));
    rules_.push_back({output, std::move(inputs), std::move(text), std::move(compute), direction});
}

void RuleTable::passThrough(Value output, Value input, Direction direction) {
    const auto same = [](const Operands& in) { return in[0]; };
    add(output, {input}, "{}", same, direction);
    rules_.back().passThrough = true;
}

void RuleTable::overTerms(Value output, const std::vector<Term>& terms, std::optional<Hash> hash,
                          Direction direction) {
    std::vector<Value> inputs;
    std::vector<std::string> slots;
    for (const Term& term : terms) {
        inputs.push_back(term.value);
        slots.emplace_back(isEad(term.value) ? "? {}" : "{}");
    }
    const auto compute = [terms, hash,
                          revision = parameters_.profile.revision](const Operands& in) {
        const Bytes sequence = encodeTerms(terms, in, revision);
        return hash ? digest(*hash, sequence) : sequence;
    };
    add(output, inputs, cat(hash ? "H(" : "(", join(slots, ", "), ")"), compute, direction);
}

void RuleTable::sequence(Value output, const std::vector<Term>& terms, Direction direction) {
    overTerms(output, terms, std::nullopt, direction);
}

void RuleTable::hash(Value output, const std::vector<Term>& terms) {
    overTerms(output, terms, parameters_.suite().hash, Direction::Both);
}

void RuleTable::extract(Value output, Value salt, Value secret) {
    add(output, {salt, secret},
        parameters_.isDraft() ? "HKDF-Extract({}, {})" : "EDHOC_Extract({}, {})",
        [hash = parameters_.suite().hash](const Operands& in) {
            return edhoc::extract(hash, in[0], in[1]);
        });
}

void RuleTable::expand(Value output, Value prk, std::int64_t label, std::optional<Value> context,
                       std::size_t length) {
    add(output, context ? std::vector{prk, *context} : std::vector{prk},
        cat("EDHOC_KDF({}, ", label, context ? ", {}, " : ", h'', ", length, ")"),
        [=, kdf = kdf_, hash = parameters_.suite().hash](const Operands& in) {
            return kdf(hash, in[0], label, context ? ByteView(in[1]) : ByteView(), length);
        });
}

RuleTable& RuleTable::without(Value output, std::optional<Direction> direction) {
    std::erase_if(rules_, [&](const Rule& rule) {
        return rule.output == output && rule.direction == direction.value_or(rule.direction);
    });
    return *this;
}

void RuleTable::alterInput(Value output, Value input, Value other,
                           const std::function<Bytes(const Bytes&, const Bytes&)>& transform) {
    for (Rule& rule : rules_) {
        if (rule.output != output || !contains(rule.inputs, input) || !contains(rule.inputs, other))
            continue;
        const auto placeOf = [&rule](Value value) {
            return static_cast<std::size_t>(std::ranges::find(rule.inputs, value) -
                                            rule.inputs.begin());
        };
        const std::size_t index = placeOf(input);
        const std::size_t second = placeOf(other);
        rule.formula += cat(", with a wrong ", definitionOf(parameters_).nameOf(input));
        rule.compute = [=, proper = rule.compute](const Operands& in) {
            const Bytes altered = transform(in[index], in[second]);
            std::vector<const Bytes*> values(in.values.begin(), in.values.end());
            values[index] = &altered;
            return proper({values, in.keys});
        };
    }
}

void RuleTable::alterInput(Value output, Value input, const Transform& transform) {
    alterInput(output, input, input,
               [transform](const Bytes& bytes, const Bytes&) { return transform(bytes); });
}

void RuleTable::alterOutput(Value output, const Transform& transform) {
    for (Rule& rule : rules_)
        if (rule.output == output && rule.direction != Direction::Reading)
            rule.compute = [=, proper = rule.compute](const Operands& in) {
                const std::optional<Bytes> result = proper(in);
                return result ? std::optional(transform(*result)) : std::nullopt;
            };
}

void RuleTable::rewire(Value output, const std::map<Value, Value>& inputs,
                       std::string_view remark) {
    for (Rule& rule : rules_) {
        if (rule.output != output)
            continue;
        for (Value& input : rule.inputs)
            input = inputs.contains(input) ? inputs.at(input) : input;
        rule.formula += cat(", ", remark);
    }
}

void RuleTable::diffieHellman(Value output, Value privateKey, Value publicKey) {
    add(output, {privateKey, publicKey}, "ECDH({}, {})",
        [curve = parameters_.suite().dhCurve](const Operands& in) {
            return in.keys.agree(curve, in[0], in[1]);
        });
}

void RuleTable::takeOver(Value output, std::optional<Direction> direction) {
    const std::shared_ptr<const Schedule> proper = Schedule::of(parameters_);
    for (const Rule& rule : proper->rulesFor(output))
        if (rule.direction == direction.value_or(rule.direction))
            rules_.push_back(rule);
}

void RuleTable::ephemeralExchange() {
    for (const Value value : {G_X, G_Y, G_XY, message_1})
        takeOver(value);
}

void RuleTable::staticSecret(Role role) {
    const Value secret = role == Role::Responder ? G_RX : G_IY;
    const RoleValues& own = valuesOf(role);
    const RoleValues& peer = valuesOf(opposite(role));
    diffieHellman(secret, peer.ephemeralKey, own.publicKey);
    diffieHellman(secret, own.privateKey, peer.ephemeralPublicKey);
}

void RuleTable::coseStructure(Value output, std::string_view context, Role role) {
    const RoleValues& own = valuesOf(role);
    const bool hasPayload = output == own.toBeSigned;
    std::vector<Value> inputs{own.idCred, own.transcriptHash, own.cred, own.ead};
    if (hasPayload)
        inputs.push_back(own.mac);
    add(output, inputs,
        cat("[\"", context, "\", << {} >>, << {}, {}, ? {} >>", hasPayload ? ", {}]" : "]"),
        [context, hasPayload](const Operands& in) {
            const Bytes external = cbor::Writer().bytes(in[1]).encoded(in[2]).encoded(in[3]).take();
            cbor::Writer out;
            out.array(hasPayload ? 4 : 3).text(context).bytes(in[0]).bytes(external);
            return hasPayload ? out.bytes(in[4]).take() : out.take();
        });
}

void RuleTable::proof(Role role) {
    takeOver(valuesOf(role).toBeSigned);
    takeOver(valuesOf(role).proof);
}

void RuleTable::streamCipher() {
    takeOver(CIPHERTEXT_2);
    takeOver(PLAINTEXT_2, Direction::Reading);
}

void RuleTable::encrypt0(MessageKind kind, Value key, Value iv, Value associatedData,
                         Value transcript) {
    add(associatedData, {transcript}, "[\"Encrypt0\", h'', {}]", [](const Operands& in) {
        return cbor::Writer().array(3).text("Encrypt0").bytes({}).bytes(in[0]).take();
    });
    const Aead aead = parameters_.suite().aead;
    const auto seal = [aead](const Operands& in) {
        return encrypt(aead, {in[0], in[1], in[2], in[3]});
    };
    const auto open = [aead](const Operands& in) {
        return decrypt(aead, {in[0], in[1], in[2], in[3]});
    };
    const Value plaintext = valuesOf(kind).plaintext.value();
    const Value ciphertext = valuesOf(kind).ciphertext.value();
    add(ciphertext, {key, iv, associatedData, plaintext}, "AEAD-Encrypt({}, {}, {}, {})", seal,
        Direction::Composing);
    add(plaintext, {key, iv, associatedData, ciphertext}, "AEAD-Decrypt({}, {}, {}, {})", open,
        Direction::Reading);
}

Value RuleTable::prkOfMac3() const {
    const bool diverted = parameters_.profile.variant.sessionKeyWithoutPI &&
                          !signs(parameters_.method, Role::Initiator);
    return diverted ? PRK_3m : PRK_4e3m;
}

} // namespace edhoc
