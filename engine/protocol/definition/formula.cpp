#include "engine/protocol/definition/builtins.h"

namespace edhoc::definition {
namespace {

void collectOperands(const Formula& formula, bool asWritten, std::vector<Value>& values) {
    if (asWritten && formula.call)
        for (const Formula& argument : formula.call->arguments)
            collectOperands(argument, true, values);
    if (formula.op == Op::Operand && !contains(values, formula.value))
        values.push_back(formula.value);
    for (const Formula& part : formula.parts)
        collectOperands(part, asWritten, values);
}

class Printer {
public:
    Printer(const Content& content, const Setting& setting)
        : content_(content), setting_(setting) {}

    [[nodiscard]] std::string text(const Formula& formula) const {
        if (formula.call)
            return applied(formula.call->name, formula.call->arguments);
        const std::vector<Formula>& parts = formula.parts;
        if (setting_.suite.usesKem() && (formula.op == Op::PublicKey || formula.op == Op::Agree))
            return kemOperation(formula);
        switch (formula.op) {
        case Op::Constant:
            return constant(formula);
        case Op::Operand:
            return cat(isEad(formula.value) ? "?" : "", content_.nameOf(formula.value));
        case Op::Sequence:
            return applied("", parts);
        case Op::Wrapped:
            return cat("<< ", joined(parts, ", "), " >>");
        case Op::Array:
            return cat("[", joined(parts, ", "), "]");
        case Op::Concatenation:
            return joined(parts, " | ");
        case Op::Xor:
            return joined(parts, " XOR ");
        case Op::Length:
            return applied("length", parts) +
                   (formula.number > 0 ? cat(" - ", formula.number) : "");
        case Op::Item:
            return text(parts.front());
        case Op::PublicKey:
            return cat("the public key of ", text(parts.front()), " on ",
                       traitsOf(setting_.suite.dhCurve).name);
        case Op::Decrypt:
            return applied("Decrypt", parts);
        default:
            return applied(std::string(builtinNameOf(formula.op)), parts);
        }
    }

private:
    /// By the names of FIPS 203.
    [[nodiscard]] std::string kemOperation(const Formula& formula) const {
        const std::vector<Formula>& parts = formula.parts;
        if (parts[0].value == Value::Y)
            return cat(formula.op == Op::Agree ? "the secret of " : "the ciphertext of ",
                       applied("Encaps", {parts[1], parts[0]}));
        return formula.op == Op::Agree ? applied("Decaps", parts)
                                       : cat("the encapsulation key of ", text(parts[0]), " in ",
                                             traitsOf(setting_.suite.dhCurve).name);
    }

    static std::string constant(const Formula& formula) {
        if (formula.type == Type::Integer)
            return cat(formula.number);
        if (formula.type == Type::Text)
            return cat("\"", printable(std::string(formula.bytes.begin(), formula.bytes.end())),
                       "\"");
        return cat("h'", toHex(formula.bytes), "'");
    }

    [[nodiscard]] std::string joined(const std::vector<Formula>& parts,
                                     std::string_view separator) const {
        std::vector<std::string> texts;
        texts.reserve(parts.size());
        // What the engine leaves out, such as a correlated identifier, has no place.
        for (const Formula& part : parts)
            if (part.op != Op::Sequence || part.place.file != nullptr || !part.parts.empty())
                texts.push_back(text(part));
        return join(texts, separator);
    }

    [[nodiscard]] std::string applied(const std::string& function,
                                      const std::vector<Formula>& arguments) const {
        return cat(function, "(", joined(arguments, ", "), ")");
    }

    const Content& content_;
    const Setting& setting_;
};

} // namespace

bool Formula::isStructure() const {
    return op == Op::Sequence || op == Op::Wrapped || op == Op::Array || op == Op::Concatenation ||
           op == Op::Compact || op == Op::Padding;
}

bool Formula::isConstant() const {
    return op == Op::Constant;
}

std::vector<Value> Formula::inputs() const {
    std::vector<Value> written;
    std::vector<Value> used;
    collectOperands(*this, true, written);
    collectOperands(*this, false, used);
    // A function may ignore an argument.
    std::erase_if(written, [&](Value one) { return !contains(used, one); });
    return written;
}

Formula operandFor(Value value, const Formula& its, const Place& place) {
    return {.op = Op::Operand,
            .type = its.type,
            .place = place,
            .value = value,
            .size = its.size,
            .sizeOf = its.sizeOf.value_or(value),
            .nominal = its.nominal};
}

std::string textOf(const Formula& formula, const Content& content, const Setting& setting) {
    return Printer(content, setting).text(formula);
}

} // namespace edhoc::definition
