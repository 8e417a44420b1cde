// Checks the names in every line that holds in some method, whether it is used or not.

#include "engine/protocol/definition/builtins.h"

#include <set>

namespace edhoc::definition {
namespace {

class NameCheck {
public:
    explicit NameCheck(const Content& content) : content_(content) {}

    void check(const Lines& lines) {
        for (const Method method : content_.methods())
            if (const Line* line = lines.at(static_cast<std::size_t>(method));
                line != nullptr && checked_.insert(line).second)
                check(line->body, line->parameters.value_or(std::vector<std::string>()));
    }

    [[nodiscard]] bool isUsed(Value value) const { return used_.contains(value); }

private:
    void check(const Expression& expression, const std::vector<std::string>& parameters) {
        if (expression.kind == Expression::Kind::Call)
            checkFunction(expression);
        else if ((expression.kind == Expression::Kind::Name ||
                  expression.kind == Expression::Kind::Optional) &&
                 !contains(parameters, expression.text))
            checkValue(expression, parameters);
        for (const Expression& part : expression.parts)
            check(part, parameters);
    }

    void checkFunction(const Expression& call) const {
        if (content_.functions.contains(call.text) || contains(builtinFunctions(), call.text))
            return;
        content_.blame({call.place}, cat("there is no function ", call.text,
                                         suggestion(call.text, functionNames(content_))));
    }

    void checkValue(const Expression& use, const std::vector<std::string>& parameters) {
        if (const auto found = content_.names.find(use.text);
            found != content_.names.end() &&
            (isInput(found->second) || content_.lines.contains(found->second))) {
            used_.insert(found->second);
            return;
        }
        if (contains(builtinConstants(), use.text))
            return;
        std::vector<std::string> known = valueNames(content_);
        known.insert(known.end(), parameters.begin(), parameters.end());
        content_.blame({use.place},
                       !use.place.isUsers()
                           ? cat(use.place.file->name, " needs ", use.text, " in line ",
                                 use.place.line, ", but it is not defined")
                       : contains(functionNames(content_), use.text)
                           ? cat(use.text, " is a function, and needs its arguments")
                           : cat(use.text, " is unknown", suggestion(use.text, known)));
    }

    const Content& content_;
    std::set<const Line*> checked_;
    std::set<Value> used_;
};

} // namespace

std::vector<std::string> valueNames(const Content& content) {
    std::vector<std::string> names;
    for (const ValueInfo& info : content.infos)
        if (isGiven(info.value, content.methods().front()) ||
            std::ranges::any_of(content.methods(), [&](Method method) {
                return content.lineOf(info.value, method) != nullptr;
            }))
            names.emplace_back(info.name);
    std::ranges::copy(builtinConstants(), std::back_inserter(names));
    return names;
}

std::vector<std::string> functionNames(const Content& content) {
    std::vector<std::string> names = builtinFunctions();
    for (const auto& [name, lines] : content.functions)
        if (!contains(builtinFunctions(), name))
            names.push_back(name);
    return names;
}

void checkNames(Content& content) {
    NameCheck names(content);
    for (const auto& [name, lines] : content.functions)
        names.check(lines);
    for (const auto& [value, lines] : content.lines)
        names.check(lines);
    for (const auto& [value, lines] : content.lines)
        if (isOwn(value) && !names.isUsed(value) && value != content.sessionKey)
            content.loose.push_back(value);
}

} // namespace edhoc::definition
