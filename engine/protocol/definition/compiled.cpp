#include "engine/protocol/definition/compiled.h"

#include "engine/protocol/definition/builtins.h"
#include "engine/protocol/definition/lowering.h"

namespace edhoc::definition {
namespace {

using enum Value;

/// A reader knows how long a plaintext is from its ciphertext. Returns whether anything changed.
bool measureCiphertexts(Formula& formula, const Workpiece& work) {
    bool changed = false;
    for (const Opening& opening : work.openings)
        if (formula.op == Op::Length && formula.parts[0].op == Op::Operand &&
            formula.parts[0].value == opening.plaintext &&
            work.openingOf(opening.ciphertext) == &opening) {
            formula.parts[0].value = opening.ciphertext;
            formula.number += static_cast<std::int64_t>(opening.tagLength);
            changed = true;
        }
    for (Formula& part : formula.parts)
        changed = measureCiphertexts(part, work) || changed;
    if (changed && formula.call) {
        Formula::Call call = *formula.call;
        for (Formula& argument : call.arguments)
            measureCiphertexts(argument, work);
        formula.call = std::make_shared<const Formula::Call>(std::move(call));
    }
    return changed;
}

std::vector<Value> rootsOf(const Content& content, const Parameters& parameters, bool message4) {
    std::vector roots{message_1,
                      message_2,
                      message_3,
                      G_X,
                      G_Y,
                      G_XY,
                      content.sessionKey,
                      OSCORE_Master_Secret,
                      OSCORE_Master_Salt};
    if (message4 && content.lines.contains(message_4))
        roots.push_back(message_4);
    for (const Value value : content.loose)
        if (content.lineOf(value, parameters.method) != nullptr)
            roots.push_back(value);
    return roots;
}

void requireEphemeralKeys(const Workpiece& work) {
    for (const auto& [privateKey, publicKey] : {std::pair(X, G_X), {Y, G_Y}})
        if (const Formula& formula = work.formulas.at(publicKey);
            formula.op != Op::PublicKey || formula.parts[0].value != privateKey)
            work.content.blame({formula.place},
                               cat(work.content.nameOf(publicKey), " must be public(",
                                   work.content.nameOf(privateKey), ")"));
    if (isInput(work.content.sessionKey) || !work.formulas.contains(work.content.sessionKey))
        work.content.blame({}, "the session key must be a value that is derived");
}

void addRules(const Workpiece& work, Value value, std::vector<Rule>& rules) {
    const auto add = [&](const Formula& formula, Direction direction) {
        rules.push_back({value, formula.inputs(), textOf(formula, work.content, work.setting),
                         computationOf(formula, work.setting), direction,
                         formula.op == Op::Operand});
    };
    const Formula& own = work.formulas.at(value);
    Formula measured = own;
    const bool composedOnly = work.composedOnly.contains(value);
    const bool differs = !composedOnly && measureCiphertexts(measured, work);
    for (const Formula& way : work.waysTo(value, Direction::Composing))
        add(way, composedOnly || differs ? Direction::Composing : Direction::Both);
    if (differs)
        add(measured, Direction::Reading);
}

void makeRules(const Workpiece& work, Compiled& result) {
    const std::set<Value> needed = ancestryOf(
        rootsOf(work.content, work.parameters, work.parameters.profile.message4), work.formulas);
    for (const Value value : needed) {
        const Formula* formula = work.formulaOf(value);
        if (formula == nullptr)
            continue;
        addRules(work, value, result.rules);
        if (formula->op == Op::Agree || contains(work.content.loose, value))
            result.eager.push_back(value);
    }
    for (const Opening& opening : work.openings)
        if (needed.contains(opening.ciphertext))
            result.rules.push_back({opening.plaintext, opening.formula.inputs(),
                                    textOf(opening.formula, work.content, work.setting),
                                    computationOf(opening.formula, work.setting),
                                    Direction::Reading, opening.formula.op == Op::Operand});
}

void findKeySecrets(const Workpiece& work, Compiled& result) {
    std::set<Value> met;
    const std::function<void(Value)> visit = [&](Value value) {
        if (value == PSK && met.insert(value).second)
            result.keySecrets.push_back(value);
        const Formula* formula = work.formulaOf(value);
        if (formula == nullptr || !met.insert(value).second || work.composedOnly.contains(value) ||
            work.proofs.contains(value))
            return;
        std::ranges::for_each(formula->inputs(), visit);
        if (formula->op == Op::Agree)
            result.keySecrets.push_back(value);
    };
    visit(work.content.sessionKey);
    std::ranges::sort(result.keySecrets);
}

void findFirstUses(const Workpiece& work, Compiled& result) {
    for (const MessageKind kind : handshakeMessages)
        for (const Value value : ancestryOf({valuesOf(kind).message}, work.formulas))
            result.firstUse.emplace(value, kind);
    // A party's keys count from the message in which it authenticates.
    for (const Role role :
         work.parameters.method == Method::Psk ? std::vector<Role>() : allOf<Role>())
        for (const RoleValues& own = valuesOf(role);
             const Value value : {own.privateKey, own.publicKey, own.cred, own.idCred})
            result.firstUse[value] = proofMessageOf(role);
}

void findOpaqueValues(const Workpiece& work, Compiled& result) {
    result.opaque = {work.content.sessionKey};
    if (work.parameters.method == Method::Psk)
        result.opaque.insert(PSK);
    for (const auto& [value, own] : work.formulas) {
        const Formula* formula = &own;
        while (formula != nullptr && formula->op == Op::Operand)
            formula = work.formulaOf(formula->value);
        if (formula != nullptr && !formula->isStructure() && !formula->isConstant() &&
            formula->op != Op::Item)
            result.opaque.insert(value);
    }
}

} // namespace

const Formula* Workpiece::formulaOf(Value value) const {
    const auto found = formulas.find(value);
    return found != formulas.end() ? &found->second : nullptr;
}

const Opening* Workpiece::openingOf(Value ciphertext) const {
    const auto found = std::ranges::find(openings, ciphertext, &Opening::ciphertext);
    return found != openings.end() && found->formula.op != Op::Operand ? &*found : nullptr;
}

std::vector<Formula> Workpiece::waysTo(Value value, Direction direction) const {
    const Formula* own = formulaOf(value);
    if (own == nullptr || (direction == Direction::Reading && composedOnly.contains(value)))
        return {};
    std::vector ways{*own};
    if (direction == Direction::Reading)
        measureCiphertexts(ways.front(), *this);
    if (own->op == Op::Agree) {
        Formula& other = ways.emplace_back(*own);
        other.call.reset();
        other.parts[0].value = partnerKeyOf(own->parts[1].value).value();
        other.parts[1].value = partnerKeyOf(own->parts[0].value).value();
    }
    return ways;
}

Place Workpiece::placeOf(Value value) const {
    if (const Line* line = content.lineOf(value, parameters.method))
        return line->place;
    return formulas.contains(value) ? formulas.at(value).place : Place();
}

std::set<Value> ancestryOf(const std::vector<Value>& values, const Formulas& formulas) {
    std::set<Value> all;
    for (std::vector<Value> open = values; !open.empty();) {
        const Value value = open.back();
        open.pop_back();
        if (all.insert(value).second && formulas.contains(value))
            std::ranges::copy(formulas.at(value).inputs(), std::back_inserter(open));
    }
    return all;
}

Compiled compile(const Content& content, const Parameters& parameters, const Namer& namer,
                 Kdf kdf) {
    Workpiece work{content, parameters, {parameters.suite(), content.conventions, kdf}};
    work.formulas =
        Lowering(content, parameters, work.setting).run(rootsOf(content, parameters, true));
    requireEphemeralKeys(work);
    nameParts(
        work, namer ? namer : [&content](const std::string& name, const Place& place) {
            if (!content.names.contains(name))
                content.blame({place}, "this part needs a name of its own");
            return content.names.at(name);
        });
    applyVariant(work);
    layOut(work);
    Compiled result;
    plan(work, result);
    makeRules(work, result);
    findKeySecrets(work, result);
    findFirstUses(work, result);
    findOpaqueValues(work, result);
    result.formulas = std::move(work.formulas);
    return result;
}

std::shared_ptr<const Compiled> compiledFor(const Parameters& parameters) {
    const Content& content = definitionOf(parameters).content();
    Parameters key = parameters;
    key.profile.definition.reset();
    const std::scoped_lock lock(content.mutex);
    std::shared_ptr<const Compiled>& compiled = content.compiled[key];
    try {
        if (!compiled)
            compiled = std::make_shared<const Compiled>(compile(content, key));
    } catch (const DefinitionError& error) {
        Compiled failure;
        failure.error = error;
        compiled = std::make_shared<const Compiled>(std::move(failure));
    }
    return compiled;
}

std::shared_ptr<const Compiled> nearestCompiled(Parameters parameters) {
    if (const Definition& protocol = definitionOf(parameters);
        protocol.hasPsk() != (parameters.method == Method::Psk))
        parameters.method = protocol.methods().back();
    if (findSuite(parameters.suiteId) != nullptr)
        if (auto compiled = compiledFor(parameters); !compiled->error)
            return compiled;
    parameters.suiteId = definitionOf(parameters).content().workingSuite;
    if (whyNoStaticDh(parameters.suite(), parameters.method))
        parameters.method = Method::SigSig;
    if (compiledFor(parameters)->error)
        parameters.profile.variant = {};
    return compiledFor(parameters);
}

} // namespace edhoc::definition
