#include "engine/lab/judge/guessing.h"

#include "engine/protocol/definition/builtins.h"
#include "engine/protocol/definition/compiled.h"

namespace edhoc {
namespace {

using definition::Formula;
using definition::Op;

/// Whether the adversary can have a value, and whether that takes the guess.
enum class Reach { None, Plain, ByGuess };

class Guesser {
public:
    Guesser(const Knowledge& adversary, Role role)
        : adversary_(adversary), own_(valuesOf(role)), theirs_(valuesOf(opposite(role))),
          formulas_(adversary.schedule()->compiled().formulas) {}

    bool betrays(Value seen) {
        const auto formula = formulas_.find(seen);
        // A signature is tested with the public key.
        if (formula != formulas_.end() && formula->second.op == Op::Sign)
            return formula->second.parts[0].value == own_.privateKey &&
                   reachOf(formula->second.parts[1].value) != Reach::None;
        if (formula != formulas_.end() && formula->second.op == Op::Operand)
            return betrays(formula->second.value);
        return reachOf(seen) == Reach::ByGuess;
    }

private:
    Reach reachOfAll(const std::vector<Value>& inputs) {
        Reach all = Reach::Plain;
        for (const Value input : inputs) {
            const Reach one = reachOf(input);
            if (one == Reach::None)
                return one;
            all = std::max(all, one);
        }
        return all;
    }

    Reach reachOf(Value value) {
        if (value == own_.cred || value == own_.idCred || value == own_.publicKey)
            return Reach::ByGuess;
        // The peer can be guessed too, and so can that there is no EAD.
        if (value == theirs_.cred || value == theirs_.idCred || value == theirs_.publicKey ||
            isEad(value))
            return Reach::Plain;
        if (const auto done = done_.find(value); done != done_.end())
            return done->second;
        Reach reach = adversary_.has(value) ? Reach::Plain : Reach::None;
        if (const auto found = formulas_.find(value); found != formulas_.end()) {
            const Formula& formula = found->second;
            reach = std::max(reach, reachOfAll(formula.inputs()));
            if (formula.op == Op::Agree)
                reach = std::max(
                    reach, reachOfAll({definition::partnerKeyOf(formula.parts[0].value).value(),
                                       definition::partnerKeyOf(formula.parts[1].value).value()}));
        }
        return done_[value] = reach;
    }

    const Knowledge& adversary_;
    const RoleValues &own_, &theirs_;
    const definition::Formulas& formulas_;
    std::map<Value, Reach> done_;
};

} // namespace

std::optional<Value> betrayerOf(const Knowledge& adversary, Role role) {
    Guesser guesser(adversary, role);
    for (const auto& [kind, plan] : adversary.schedule()->compiled().plans)
        for (const PlanStep& step : plan.steps) {
            std::vector<Value> seen;
            if (step.kind == PlanStep::Kind::Split && adversary.has(step.value))
                step.layout.collect(seen);
            for (const Value value : seen)
                if (adversary.has(value) && guesser.betrays(value))
                    return value;
        }
    return std::nullopt;
}

} // namespace edhoc
