#include "engine/lab/judge/deduction.h"

#include "engine/protocol/definition/compiled.h"

namespace edhoc {
namespace {

std::vector<Deduction::Fact> premisesOf(const Rule& rule) {
    std::vector<Deduction::Fact> facts(rule.inputs.size());
    std::ranges::transform(rule.inputs, facts.begin(), Deduction::has);
    return facts;
}

/// In the bundled protocols, whoever can test a guess can also read ID_CRED_x.
bool needsGuesses(const Schedule& schedule) {
    return !schedule.definition().isBundled();
}

} // namespace

bool isGuessable(Value value) {
    return definition::isInput(value) && infoOf(value).category != Category::PrivateKey;
}

Deduction::Deduction(const Schedule& schedule, std::optional<Role> party)
    : limit_(schedule.valueLimit()),
      factCount_(1 + limit_ * (party && needsGuesses(schedule) ? 4 : 2)) {
    for (const auto& [kind, plan] : schedule.compiled().plans)
        for (const PlanStep& step : plan.steps)
            if (step.kind == PlanStep::Kind::Split)
                addSplit(schedule, step, party);
    for (const Value value : schedule.definition().values())
        for (const Rule& rule : schedule.rulesFor(value))
            clauses_.push_back({premisesOf(rule), has(value)});
    if (party && needsGuesses(schedule))
        addGuesses(schedule, *party);
}

void Deduction::addSplit(const Schedule& schedule, const PlanStep& split,
                         std::optional<Role> party) {
    const Value whole = split.value;
    for (const Rule& rule : schedule.rulesFor(whole))
        if (rule.direction == Direction::Reading)
            clauses_.push_back({premisesOf(rule), reads(whole)});
    // To put a plaintext together from guesses is not to read it.
    if (schedule.compiled().opaque.contains(whole))
        clauses_.push_back({{has(whole)}, reads(whole)});
    clauses_.push_back({{reads(whole)}, has(whole)});
    std::vector<Value> fields;
    split.layout.collect(fields);
    for (const Value field : fields) {
        clauses_.push_back({{reads(whole)}, has(field)});
        if (party && field == valuesOf(*party).idCred)
            clauses_.push_back({{reads(whole)}, identifies});
        if (!party || !needsGuesses(schedule))
            continue;
        clauses_.push_back({{reads(whole), hangsOnGuess(field)}, betrays(field)});
        clauses_.push_back({{betrays(field)}, identifies});
    }
}

void Deduction::addGuesses(const Schedule& schedule, Role party) {
    const RoleValues& own = valuesOf(party);
    for (const Value value : {own.cred, own.idCred, own.publicKey})
        clauses_.push_back({{}, hangsOnGuess(value)});
    for (const Rule& rule : schedule.rules())
        for (const Value input :
             rule.direction != Direction::Reading ? rule.inputs : std::vector<Value>()) {
            Clause& clause =
                clauses_.emplace_back(Clause{premisesOf(rule), hangsOnGuess(rule.output)});
            clause.premises.push_back(hangsOnGuess(input));
        }
    // A signature is tested with the public key.
    for (const auto& [value, formula] : schedule.compiled().formulas)
        if (formula.op == definition::Op::Sign && formula.parts[0].value == own.privateKey)
            clauses_.push_back({{has(formula.parts[1].value)}, hangsOnGuess(value)});
}

std::optional<Value> betrayerOf(const Knowledge& adversary, Role role) {
    const Schedule& schedule = *adversary.schedule();
    if (!needsGuesses(schedule))
        return std::nullopt;
    const Deduction deduction(schedule, role);
    std::vector<bool> holds(deduction.factCount());
    for (const Value value : schedule.definition().values()) {
        holds[Deduction::has(value)] = adversary.has(value) || isGuessable(value);
        holds[deduction.reads(value)] = adversary.has(value);
    }
    for (bool progress = true; std::exchange(progress, false);)
        for (const auto& [premises, conclusion] : deduction.clauses())
            if (!holds[conclusion] &&
                std::ranges::all_of(premises, [&](auto fact) -> bool { return holds[fact]; }))
                holds[conclusion] = progress = true;
    for (const Value value : adversary.order())
        if (holds[deduction.betrays(value)])
            return value;
    return std::nullopt;
}

} // namespace edhoc
