// Tries a user's definition in every method, and says what kind of thing each of its values is.

#include "engine/protocol/definition/compiled.h"

namespace edhoc::definition {
namespace {

std::vector<Compiled> compileAll(Content& content, SuiteId suite) {
    const Namer namer = [&content](const std::string& name, const Place& place) {
        return content.names.contains(name) ? content.names.at(name)
                                            : content.addValue(name, place);
    };
    const Profile profile{content.conventions.framing, true, {}};
    std::vector<Compiled> all;
    for (const Method method : content.methods())
        for (const Correlation corr : allOf<Correlation>())
            if ((profile.revision == Revision::Draft00 || corr == Correlation::Both) &&
                !whyNoStaticDh(suiteById(suite), method))
                all.push_back(compile(content, {profile, method, suite, corr}, namer));
    return all;
}

/// It need not work in every suite: a key of a fixed length suits only some.
std::vector<Compiled> compileInSomeSuite(Content& content) {
    std::vector<SuiteId> suites = content.suites;
    std::stable_partition(suites.begin(), suites.end(),
                          [&](SuiteId id) { return id == content.workingSuite; });
    const auto isUnavailable = [](SuiteId id) { return whyUnavailable(suiteById(id)).has_value(); };
    if (!std::ranges::all_of(suites, isUnavailable))
        std::erase_if(suites, isUnavailable);
    // A post-quantum suite has only some methods, so it would leave lines untried.
    const auto usesKem = [](SuiteId id) { return suiteById(id).usesKem(); };
    if (!std::ranges::all_of(suites, usesKem))
        std::erase_if(suites, usesKem);
    std::optional<DefinitionError> first;
    std::set<std::pair<Aead, Hash>> tried;
    for (const SuiteId suite : suites)
        try {
            content.workingSuite = suite;
            if (tried.emplace(suiteById(suite).aead, suiteById(suite).hash).second)
                return compileAll(content, suite);
        } catch (const DefinitionError& error) {
            first = first.value_or(error);
        }
    throw DefinitionError(first.value());
}

class Classifier {
public:
    Classifier(Content& content, const Compiled& compiled)
        : content_(content), compiled_(compiled) {}

    /// What is secret in one method is treated so in all.
    void classify(Value value) {
        if (!compiled_.formulas.contains(value) || !done_.insert(value).second)
            return;
        const Formula& formula = compiled_.formulas.at(value);
        bool anySecret = false;
        for (const Value input : formula.inputs()) {
            classify(input);
            anySecret = anySecret || isSecret(info(input).category);
        }
        if (isOwn(value))
            info(value).notation = formula.type == Type::Cbor || formula.op == Op::Wrapped
                                       ? Notation::Cbor
                                       : Notation::Raw;
        if (!isSecret(info(value).category) && anySecret &&
            (isOwn(value) || givesAway(value, formula)))
            info(value).category = categoryOf(formula);
    }

private:
    ValueInfo& info(Value value) { return content_.infos.at(static_cast<std::size_t>(value)); }

    /// Whether one of the specification's public values, as it is edited, shows a secret.
    bool givesAway(Value value, const Formula& formula) {
        for (const MessageKind kind : handshakeMessages)
            if (value == valuesOf(kind).message || value == valuesOf(kind).ciphertext)
                return false;
        if (formula.op == Op::Operand)
            return isSecret(info(formula.value).category);
        return formula.op != Op::Hash && formula.op != Op::PublicKey &&
               (!formula.isStructure() ||
                std::ranges::any_of(formula.parts, [&](const Formula& part) {
                    return !part.isConstant() && givesAway(value, part);
                }));
    }

    static Category categoryOf(const Formula& formula) {
        switch (formula.op) {
        case Op::Agree:
            return Category::DhSecret;
        case Op::Extract:
            return Category::Prk;
        case Op::Sign:
            return Category::Proof;
        case Op::Encrypt:
            return formula.parts[3].isConstant() ? Category::Key : Category::Confidential;
        default:
            return formula.isStructure() ? Category::Confidential : Category::Key;
        }
    }

    Content& content_;
    const Compiled& compiled_;
    std::set<Value> done_;
};

/// Each of its own comes just before the first that uses it.
void putInOrder(Content& content, const std::map<Value, std::set<Value>>& inputs) {
    const std::vector<Value> given = std::exchange(content.order, {});
    std::set<Value> met;
    const std::function<void(Value)> add = [&](Value value) {
        if (!met.insert(value).second)
            return;
        if (inputs.contains(value))
            for (const Value input : inputs.at(value))
                if (isOwn(input))
                    add(input);
        content.order.push_back(value);
    };
    for (const Value value : given)
        add(value);
    for (const auto& [value, its] : inputs)
        add(value);
}

bool isResumptionValue(std::string_view name) {
    return name == "rPSK" || name == "rKID";
}

void addNotes(Content& content, const std::vector<Compiled>& all,
              const std::map<Value, std::set<Value>>& inputs) {
    for (const auto& [value, lines] : content.lines)
        for (const Line* line : lines)
            if (line != nullptr && line->place.isUsers() && isOwn(value) && !line->comment.empty())
                content.infos.at(static_cast<std::size_t>(value)).explanation = line->comment;
    for (const auto& [value, lines] : content.lines) {
        const auto isUsers = [](const Line* line) {
            return line != nullptr && line->place.isUsers();
        };
        if ((isOwn(value) ? contains(content.loose, value) : !inputs.contains(value)) &&
            std::ranges::any_of(lines, isUsers) && !isResumptionValue(content.nameOf(value)))
            content.notes.push_back(cat("Nothing uses ", content.nameOf(value), "."));
    }
    std::set<Value> unchecked;
    for (const Compiled& compiled : all)
        unchecked.insert(compiled.unchecked.begin(), compiled.unchecked.end());
    for (const Value value : unchecked)
        content.notes.push_back(cat("The receiver of ", content.nameOf(value),
                                    " cannot compute it, and so takes it unchecked."));
}

} // namespace

void checkMeaning(Content& content) {
    const std::vector<Compiled> all = compileInSomeSuite(content);
    for (ValueInfo& info : std::span(content.infos).subspan(firstOwnValue))
        info.category = Category::Public;
    std::map<Value, std::set<Value>> inputs;
    for (const Compiled& compiled : all) {
        Classifier classifier(content, compiled);
        for (const auto& [value, formula] : compiled.formulas) {
            classifier.classify(value);
            const std::vector<Value> its = formula.inputs();
            inputs[value].insert(its.begin(), its.end());
        }
    }
    putInOrder(content, inputs);
    if (content.hasPsk)
        describePskValues(content);
    addNotes(content, all, inputs);
}

} // namespace edhoc::definition
