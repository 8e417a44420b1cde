// A receiver's steps work on values. Where one would work on a nameless part of a formula, such as
// a hash in a message or the data under a signature, that part becomes a value.

#include "engine/protocol/definition/compiled.h"

namespace edhoc::definition {
namespace {

class PartNamer {
public:
    PartNamer(Workpiece& work, const Namer& namer) : work_(work), namer_(namer) {}

    void run() {
        std::vector<Value> written;
        for (const auto& [value, formula] : work_.formulas)
            written.push_back(value);
        for (const Value value : written)
            nameKeyOperations(work_.formulas.at(value), value, true);
        for (const MessageKind kind : handshakeMessages)
            nameWhatTravels(valuesOf(kind).message);
    }

private:
    void name(Formula& part, Value whole) {
        if (part.op == Op::Operand)
            return;
        const std::string stem = work_.content.nameOf(whole);
        const Value value = namer_(cat(stem, ".", ++counts_[whole]), part.place);
        Formula own = std::exchange(part, {});
        if (own.type == Type::Integer)
            own = {.op = Op::Item, .place = own.place, .parts = {own}, .nominal = 9};
        part = operandFor(value, own, own.place);
        work_.formulas[value] = std::move(own);
    }

    void nameKeyOperations(Formula& formula, Value whole, bool isTop) {
        for (Formula& part : formula.parts)
            nameKeyOperations(part, whole, false);
        if (formula.op == Op::Sign)
            name(formula.parts[1], whole);
        if (!isTop && (formula.op == Op::Sign || formula.op == Op::Agree))
            name(formula, whole);
    }

    void nameWhatTravels(Value value) {
        if (!work_.formulas.contains(value) || !visited_.insert(value).second)
            return;
        Formula& formula = work_.formulas.at(value);
        const bool isCiphertext = formula.op == Op::Encrypt || formula.op == Op::Xor;
        if (!isCiphertext) {
            if (formula.isStructure() || formula.op == Op::Operand)
                nameFields(formula, value);
            return;
        }
        for (Formula& part : std::span(formula.parts).subspan(formula.op == Op::Encrypt ? 3 : 0)) {
            if (part.isConstant())
                continue;
            name(part, value);
            nameWhatTravels(part.value);
        }
    }

    void nameFields(Formula& formula, Value whole) {
        if (formula.isStructure()) {
            for (Formula& part : formula.parts)
                nameFields(part, whole);
        } else if (!formula.isConstant()) {
            name(formula, whole);
            nameWhatTravels(formula.value);
        }
    }

    Workpiece& work_;
    const Namer& namer_;
    std::map<Value, std::size_t> counts_;
    std::set<Value> visited_;
};

} // namespace

void nameParts(Workpiece& work, const Namer& namer) {
    PartNamer(work, namer).run();
}

} // namespace edhoc::definition
