#include "engine/cbor/reader.h"
#include "engine/cbor/writer.h"
#include "engine/crypto/symmetric.h"
#include "engine/protocol/definition/formula.h"

namespace edhoc::definition {
namespace {

/// Inputs far above their nominal size could otherwise give values of any size.
constexpr std::size_t maxComputedSize = 16 * maxDerivedSize;

class Evaluation {
public:
    Evaluation(const Operands& in, const Setting& setting) : in_(in), setting_(setting) {}

    std::optional<Bytes> run(const Formula& formula) {
        Bytes result = bytes(formula);
        return failed_ || result.size() > maxComputedSize ? std::nullopt
                                                          : std::optional(std::move(result));
    }

    /// As it stands in a sequence.
    void encode(const Formula& formula, cbor::Writer& out) {
        Bytes scratch;
        switch (formula.type) {
        case Type::Integer:
            out.integer(integer(formula));
            break;
        case Type::Text:
            out.text(std::string(formula.bytes.begin(), formula.bytes.end()));
            break;
        case Type::Bytes:
            out.bytes(view(formula, scratch));
            break;
        case Type::Identifier:
            out.encoded(encodeIdentifier(view(formula, scratch), setting_.conventions));
            break;
        case Type::Cbor:
            out.encoded(view(formula, scratch));
            break;
        }
    }

private:
    /// An operand is not copied.
    ByteView view(const Formula& formula, Bytes& scratch) {
        if (formula.op == Op::Operand)
            return in_[static_cast<std::size_t>(formula.number)];
        return scratch = bytes(formula);
    }

    Bytes checked(std::optional<Bytes> result) {
        failed_ = failed_ || !result;
        return std::move(result).value_or(Bytes());
    }

    std::int64_t integer(const Formula& formula) {
        Bytes scratch;
        switch (formula.op) {
        case Op::Length:
            return std::max<std::int64_t>(
                std::ssize(view(formula.parts.front(), scratch)) - formula.number, 0);
        case Op::TurnLabel:
            return formula.number - turn_;
        case Op::TurnLength:
            return turnLength_;
        default:
            return formula.number;
        }
    }

    std::size_t length(const Formula& formula) {
        return static_cast<std::size_t>(integer(formula));
    }

    Bytes sequence(const std::vector<Formula>& parts) {
        cbor::Writer out;
        for (const Formula& part : parts)
            encode(part, out);
        return out.take();
    }

    Bytes array(const std::vector<Formula>& parts) {
        cbor::Writer items;
        std::size_t count = 0;
        for (const Formula& part : parts) {
            if (part.type != Type::Cbor) {
                encode(part, items);
                ++count;
                continue;
            }
            const Bytes several = bytes(part);
            items.encoded(several);
            try {
                for (cbor::Reader reader(several); !reader.atEnd(); reader.next())
                    ++count;
            } catch (const cbor::Malformed&) {
                failed_ = true;
            }
        }
        return cbor::Writer().array(count).encoded(items.take()).take();
    }

    Bytes combined(const Formula& formula) {
        Bytes result = bytes(formula.parts.front());
        for (const Formula& part : std::span(formula.parts).subspan(1)) {
            Bytes scratch;
            const ByteView next = view(part, scratch);
            if (formula.op == Op::Concatenation)
                result.insert(result.end(), next.begin(), next.end());
            else if (next.size() == result.size())
                result = exclusiveOr(result, next);
            else
                failed_ = true;
        }
        return result;
    }

    /// One turn for each part that HKDF can produce (RFC 9528, Appendix G).
    Bytes inTurns(const Formula& formula) {
        const std::size_t total = length(formula.parts[1]);
        Bytes stream;
        turn_ = 0;
        for (std::size_t done = 0; done < total && !failed_; ++turn_) {
            const std::size_t part = std::min(total - done, maxExpandLength(setting_.suite.hash));
            turnLength_ = static_cast<std::int64_t>(part);
            const Bytes more = bytes(formula.parts[0]);
            stream.insert(stream.end(), more.begin(), more.end());
            done += part;
        }
        return stream;
    }

    Bytes bytes(const Formula& formula) {
        switch (formula.op) {
        case Op::Constant:
        case Op::Padding:
            return formula.bytes;
        case Op::Operand:
            return in_[static_cast<std::size_t>(formula.number)];
        case Op::Sequence:
        case Op::Wrapped:
        case Op::Item:
            return sequence(formula.parts);
        case Op::Array:
            return array(formula.parts);
        case Op::Concatenation:
        case Op::Xor:
            return combined(formula);
        case Op::Hash:
            return digest(setting_.suite.hash, sequence(formula.parts));
        case Op::Long:
            return inTurns(formula);
        default:
            return applied(formula);
        }
    }

    Encapsulation encapsulation(ByteView key, ByteView randomness) {
        std::optional<Encapsulation> result =
            in_.keys.encapsulate(setting_.suite.dhCurve, key, randomness);
        failed_ = failed_ || !result;
        return std::move(result).value_or(Encapsulation());
    }

    Bytes applied(const Formula& formula) {
        const CipherSuite& suite = setting_.suite;
        const std::vector<Formula>& parts = formula.parts;
        std::array<Bytes, 4> scratch;
        std::array<ByteView, 4> in;
        for (std::size_t i = 0; i < parts.size(); ++i)
            if (parts[i].type != Type::Integer)
                in.at(i) = view(parts[i], scratch.at(i));
        switch (formula.op) {
        case Op::Compact:
            return encodeCompactIdCred(in[0], setting_.conventions);
        case Op::Extract:
            return extract(suite.hash, in[0], in[1]);
        case Op::Expand:
            return checked(expand(suite.hash, in[0], in[1], length(parts[2])));
        case Op::ForeignKdf:
            return checked(
                setting_.kdf(suite.hash, in[0], integer(parts[1]), in[2], length(parts[3])));
        case Op::PublicKey:
            return parts.size() > 1 ? encapsulation(in[1], in[0]).ciphertext
                                    : in_.keys.publicKey(suite.dhCurve, in[0]).x;
        case Op::Agree:
            return suite.usesKem() && parts[0].value == Value::Y
                       ? encapsulation(in[1], in[0]).secret
                       : checked(in_.keys.agree(suite.dhCurve, in[0], in[1]));
        case Op::Sign:
            return in_.keys.sign(suite.signatureCurve, in[0], in[1]);
        case Op::Encrypt:
            return checked(encrypt(suite.aead, {in[0], in[1], in[2], in[3]}));
        case Op::Decrypt:
            return checked(decrypt(suite.aead, {in[0], in[1], in[2], in[3]}));
        default:
            throw std::logic_error("an integer stands where bytes are wanted");
        }
    }

    const Operands& in_;
    const Setting& setting_;
    std::int64_t turn_ = 0, turnLength_ = 0;
    bool failed_ = false;
};

/// Gives each operand its position among the inputs.
void bind(Formula& formula, const std::vector<Value>& inputs) {
    formula.call.reset();
    if (formula.op == Op::Operand)
        formula.number = std::ranges::find(inputs, formula.value) - inputs.begin();
    for (Formula& part : formula.parts)
        bind(part, inputs);
}

} // namespace

Rule::Compute computationOf(Formula formula, const Setting& setting) {
    const std::vector<Value> inputs = formula.inputs();
    definition::bind(formula, inputs);
    // Shared, because a diagnosis copies the rules for every mistake that it tries.
    return
        [bound = std::make_shared<const std::pair<Formula, Setting>>(std::move(formula), setting)](
            const Operands& in) { return Evaluation(in, bound->second).run(bound->first); };
}

Bytes encodingOf(const Formula& constant, const Setting& setting) {
    KeyOperations keys;
    const Operands none{{}, keys};
    cbor::Writer out;
    Evaluation(none, setting).encode(constant, out);
    return out.take();
}

} // namespace edhoc::definition
