#include "engine/protocol/exporter.h"

#include "engine/crypto/symmetric.h"
#include "engine/protocol/definition/builtins.h"
#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/definition/lowering.h"

namespace edhoc {
namespace {

using definition::Formula;

Formula stringConstant(definition::Type type, ByteView bytes) {
    return {.op = definition::Op::Constant,
            .type = type,
            .bytes = toBytes(bytes),
            .size = bytes.size()};
}

const definition::Line& functionOf(const Knowledge& session, const std::string& name) {
    const Definition& protocol = session.schedule()->definition();
    const auto& functions = protocol.content().functions;
    const auto method = static_cast<std::size_t>(session.parameters().method);
    if (!functions.contains(name) || functions.at(name).at(method) == nullptr)
        throw InputError(cat(protocol.title(), " has no ", name));
    return *functions.at(name).at(method);
}

/// Calls one of the definition's own functions.
Bytes evaluate(const Knowledge& session, const definition::Line& function,
               std::vector<Formula> arguments) {
    const Parameters& parameters = session.parameters();
    const Definition& protocol = session.schedule()->definition();
    const definition::Setting setting{parameters.suite(), protocol.conventions()};
    const auto compiled = definition::nearestCompiled(parameters);
    const Formula formula =
        definition::Lowering(protocol.content(), parameters, setting, &compiled->formulas)
            .call(function.name, std::move(arguments));
    const Rule rule{{}, formula.inputs(), "", computationOf(formula, setting)};
    for (const Value input : rule.inputs)
        if (!session.has(input))
            throw InputError(cat("the session has no ", protocol.nameOf(input), " yet"));
    std::optional<Bytes> result =
        formula.type == definition::Type::Integer ? std::nullopt : session.compute(rule);
    if (!result)
        throw InputError(function.name + " gives no bytes for these arguments");
    return std::move(*result);
}

Bytes exported(const Knowledge& session, Formula label, ByteView context, std::size_t length) {
    const definition::Line& exporter = functionOf(session, "EDHOC_Exporter");
    if ((label.type == definition::Type::Text) != exportsByText(session.parameters()))
        throw InputError(cat("in ", session.schedule()->definition().title(),
                             ", the exporter's label is ",
                             label.type == definition::Type::Text ? "an integer" : "a text"));
    if (const std::size_t most = maxExpandLength(session.parameters().suite().hash); length > most)
        throw InputError(cat("at most ", most, " bytes can be exported at once"));
    std::vector arguments{std::move(label),
                          definition::integerConstant(static_cast<std::int64_t>(length), {})};
    if (exporter.parameters->size() != arguments.size())
        arguments.insert(arguments.begin() + 1, stringConstant(definition::Type::Bytes, context));
    else if (!context.empty())
        throw InputError("this exporter takes no context");
    return evaluate(session, exporter, std::move(arguments));
}

} // namespace

bool exportsByText(const Parameters& parameters) {
    const definition::Line* secret =
        definitionOf(parameters).content().lineOf(Value::OSCORE_Master_Secret, parameters.method);
    return secret != nullptr && secret->body.text == "EDHOC_Exporter" &&
           !secret->body.parts.empty() &&
           secret->body.parts.front().kind == definition::Expression::Kind::Text;
}

Bytes exportKey(const Knowledge& session, std::uint16_t label, ByteView context,
                std::size_t length) {
    return exported(session, definition::integerConstant(label, {}), context, length);
}

Bytes exportKey(const Knowledge& session, std::string_view label, std::size_t length) {
    return exportKey(session, label, {}, length);
}

Bytes exportKey(const Knowledge& session, std::string_view label, ByteView context,
                std::size_t length) {
    return exported(session, stringConstant(definition::Type::Text, bytesOf(label)), context,
                    length);
}

Knowledge updateKeys(const Knowledge& session, ByteView context) {
    const Schedule& schedule = *session.schedule();
    const Value key = schedule.definition().sessionKey();
    Knowledge updated(session.schedule(), std::make_shared<KeyOperations>());
    updated.learn(key, {evaluate(session, functionOf(session, "EDHOC_KeyUpdate"),
                                 {stringConstant(definition::Type::Bytes, context)})});
    // What the exporter takes beside the session key stays, as TH_4 does in the older drafts.
    std::map<Value, bool> renewed{{key, true}};
    const std::function<bool(Value)> isRenewed = [&](Value value) {
        if (const auto [entry, isNew] = renewed.try_emplace(value, false); !isNew)
            return entry->second;
        for (const Rule& rule : schedule.rulesFor(value)) {
            if (rule.direction != Direction::Both ||
                std::ranges::count_if(rule.inputs, isRenewed) == 0)
                continue;
            for (const Value input : rule.inputs)
                if (!renewed.at(input) && session.has(input))
                    updated.learn(input, *session.find(input));
            renewed[value] = true;
        }
        return renewed.at(value);
    };
    isRenewed(Value::OSCORE_Master_Secret);
    isRenewed(Value::OSCORE_Master_Salt);
    updated.derive(Value::OSCORE_Master_Secret, Direction::Reading);
    updated.derive(Value::OSCORE_Master_Salt, Direction::Reading);
    return updated;
}

} // namespace edhoc
