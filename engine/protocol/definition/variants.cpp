// The paper's two changes, each a small edit of whatever formulas a definition has.

#include "engine/protocol/definition/builtins.h"
#include "engine/protocol/definition/compiled.h"

namespace edhoc::definition {
namespace {

using enum Value;

void redirect(Formula& formula, Value from, Value to) {
    if (formula.op == Op::Operand && formula.value == from)
        formula.value = to;
    for (Formula& part : formula.parts)
        redirect(part, from, to);
    if (!formula.call)
        return;
    Formula::Call call = *formula.call;
    for (Formula& argument : call.arguments)
        redirect(argument, from, to);
    formula.call = std::make_shared<const Formula::Call>(std::move(call));
}

/// message_1 = (..., compact(ID_CRED_I), ?EAD_1)
void nameInitiatorFirst(Workpiece& work) {
    Formula& message = work.formulas.at(message_1);
    if (message.op != Op::Sequence || message.parts.empty())
        return;
    Formula identity{.op = Op::Compact, .parts = {inputOperand(ID_CRED_I, work.parameters, {})}};
    compose(identity, work.parameters);
    const bool endsInEad =
        message.parts.back().op == Op::Operand && isEad(message.parts.back().value);
    message.parts.insert(message.parts.end() - (endsInEad ? 1 : 0), std::move(identity));
}

/// PRK_3m takes over the formula of PRK_4e3m and its part in MAC_3; PRK_4e3m = PRK_3e2m.
void keepPIFromSessionKey(Workpiece& work) {
    Formulas& formulas = work.formulas;
    const std::set<Value> underMac = ancestryOf({MAC_3}, formulas);
    if (!underMac.contains(PRK_4e3m) || !formulas.contains(PRK_3e2m) || formulas.contains(PRK_3m) ||
        ancestryOf({PRK_3e2m}, formulas).contains(PRK_4e3m))
        work.content.blame({}, "P_I can only be left out where PRK_4e3m follows PRK_3e2m and keys "
                               "MAC_3");
    for (const Value value : underMac)
        if (formulas.contains(value))
            redirect(formulas.at(value), PRK_4e3m, PRK_3m);
    formulas[PRK_3m] =
        std::exchange(formulas.at(PRK_4e3m), operandFor(PRK_3e2m, formulas.at(PRK_3e2m), {}));
}

} // namespace

void applyVariant(Workpiece& work) {
    const Variant& variant = work.parameters.profile.variant;
    if (variant.identityInMessage1)
        nameInitiatorFirst(work);
    if (variant.sessionKeyWithoutPI && usesStaticDh(work.parameters.method, Role::Initiator))
        keepPIFromSessionKey(work);
}

} // namespace edhoc::definition
