#include "engine/protocol/definition/lowering.h"

#include "engine/protocol/definition/builtins.h"

namespace edhoc::definition {
namespace {

/// Functions can double a formula at each call, so the work is bounded and not only the text.
constexpr std::size_t maxNodes = 10000;
constexpr std::size_t maxDepth = 400;

std::size_t nodesIn(const Formula& formula) {
    std::size_t count = 1 + formula.bytes.size() / 64;
    for (const Formula& part : formula.parts)
        count += nodesIn(part);
    if (formula.call)
        for (const Formula& argument : formula.call->arguments)
            count += nodesIn(argument);
    return count;
}

bool isFilledIn(const Formula& formula) {
    return formula.type == Type::Integer || formula.type == Type::Text;
}

/// "when R static", for the methods in which a name has lines.
std::string conditionOf(const Lines& lines) {
    for (const Role role : allOf<Role>())
        for (const bool signing : {true, false})
            if (std::ranges::all_of(allOf<Method>(), [&](Method method) {
                    return (lines.at(static_cast<std::size_t>(method)) != nullptr) ==
                           (signs(method, role) == signing);
                }))
                return cat("; it has a line only when ", nameOf(role).substr(0, 1),
                           signing ? " signs" : " static");
    return "";
}

} // namespace

Lowering::Lowering(const Content& content, const Parameters& parameters, const Setting& setting,
                   const Formulas* done)
    : content_(content), parameters_(parameters), setting_(setting), done_(done) {}

Formulas Lowering::run(const std::vector<Value>& roots) && {
    for (const Value root : roots)
        reference(root, {});
    std::erase_if(formulas_, [](const auto& entry) { return isFilledIn(entry.second); });
    return std::move(formulas_);
}

Formula Lowering::call(const std::string& function, std::vector<Formula> arguments) {
    return applied(function, {.parts = std::move(arguments)});
}

void Lowering::fail(const std::vector<Place>& places, const std::string& cause) const {
    std::vector<Place> all;
    for (const auto& [line, use] : open_)
        all.insert(all.end(), {line->place, use});
    if (!open_.empty())
        all.push_back(open_.back().first->place);
    // In a function, the call says more than the function's own name.
    if (!open_.empty() && open_.back().first->parameters)
        all.push_back(open_.back().second);
    all.insert(all.end(), places.begin(), places.end());
    content_.blame(all, cause);
}

void Lowering::checked(const Place& place, const std::function<void()>& composition) {
    try {
        composition();
    } catch (const Misfit& misfit) {
        std::vector<Place> places{place};
        for (const Formula* culprit : misfit.culprits) {
            if (const Line* line = content_.lineOf(culprit->value, parameters_.method);
                line != nullptr && culprit->op == Op::Operand && !place.isUsers())
                places.push_back(line->place);
            places.push_back(culprit->place);
        }
        fail(places, misfit.cause);
    }
}

Formula Lowering::copy(const Formula& formula) {
    nodes_ += nodesIn(formula);
    return formula;
}

Formula Lowering::within(const Line& line, const Place& use, const Arguments& arguments) {
    const auto start = std::ranges::find(open_, &line, &decltype(open_)::value_type::first);
    if (start != open_.end()) {
        std::vector<std::string> names;
        std::vector<Place> places;
        for (auto step = start + 1; step != open_.end(); ++step) {
            names.push_back(step->first->name);
            places.push_back(step->second);
        }
        places.push_back(use);
        fail(places,
             cat("there is a cycle: ", line.name, " needs ",
                 names.empty() ? "itself"
                               : cat(join(names, ", which needs "), ", which needs ", line.name)));
    }
    open_.emplace_back(&line, use);
    Formula formula = lower(line.body, arguments);
    open_.pop_back();
    return formula;
}

Formula Lowering::reference(Value value, const Place& place) {
    if (isInput(value) && !isGiven(value, parameters_.method))
        fail({place}, cat("method ", static_cast<int>(parameters_.method), " has no ",
                          content_.nameOf(value)));
    if (isInput(value))
        return inputOperand(value, parameters_, place);
    if (done_ != nullptr && done_->contains(value))
        return operandFor(value, done_->at(value), place);
    if (!formulas_.contains(value)) {
        const Line* line = content_.lineOf(value, parameters_.method);
        const auto lines = content_.lines.find(value);
        if (lines == content_.lines.end())
            fail({place}, cat(content_.nameOf(value), " is not defined; a file that only changes "
                                                      "some lines starts with 'extends rfc9528'"));
        if (line == nullptr)
            fail({place}, cat(content_.nameOf(value), " is not defined in method ",
                              static_cast<int>(parameters_.method), conditionOf(lines->second)));
        Formula formula = within(*line, place, {});
        if (isFilledIn(formula) && !isOwn(value))
            fail({line->body.place},
                 cat(line->name, " must be bytes or CBOR, not ",
                     formula.type == Type::Text ? "a text string" : "an integer"));
        formulas_.emplace(value, std::move(formula));
    }
    const Formula& formula = formulas_.at(value);
    return isFilledIn(formula) ? copy(formula) : operandFor(value, formula, place);
}

Formula Lowering::named(const Expression& use, const Arguments& arguments) {
    const auto known = content_.names.find(use.text);
    const auto argument = arguments.find(use.text);
    Formula formula =
        argument != arguments.end() ? copy(argument->second)
        : known != content_.names.end()
            ? reference(known->second, use.place)
            : integerConstant(builtinConstant(use.text, setting_.suite).value(), use.place);
    if (use.kind == Expression::Kind::Optional &&
        (formula.op != Op::Operand || !isEad(formula.value)))
        fail({use.place}, cat(use.text, " is always there; only EAD_1 to EAD_4 can be absent"));
    return formula;
}

Formula Lowering::applied(const std::string& function, Formula whole) {
    const auto lines = content_.functions.find(function);
    const Line* line = lines != content_.functions.end()
                           ? lines->second.at(static_cast<std::size_t>(parameters_.method))
                           : nullptr;
    if (line == nullptr && !contains(builtinFunctions(), function))
        fail({whole.place},
             cat(function, " is not defined in method ", static_cast<int>(parameters_.method)));
    if (line == nullptr) {
        checked(whole.place, [&] { applyBuiltin(function, whole, parameters_); });
        return whole;
    }
    const std::vector<std::string>& names = *line->parameters;
    if (names.size() != whole.parts.size())
        fail({line->place, whole.place},
             cat(function, " takes ", counted(names.size(), "argument"), " (", join(names, ", "),
                 "), not ", whole.parts.size(),
                 whole.place.isUsers() || whole.place.file == nullptr
                     ? ""
                     : cat(" as in line ", whole.place.line, " of ", whole.place.file->name)));
    auto call = std::make_shared<const Formula::Call>(Formula::Call{function, whole.parts});
    if (function == "EDHOC_KDF" && setting_.kdf != edhocKdf) {
        whole.op = Op::ForeignKdf;
        checked(whole.place, [&] { compose(whole, parameters_); });
    } else {
        Arguments arguments;
        for (std::size_t i = 0; i < names.size(); ++i)
            arguments.emplace(names[i], std::move(whole.parts[i]));
        const Place place = whole.place;
        whole = within(*line, place, arguments);
        whole.place = place.isUsers() ? place : whole.place;
    }
    // The exporter is shown as the derivation that it is.
    if (function != "EDHOC_Exporter")
        whole.call = std::move(call);
    return whole;
}

/// long(f(prk, label, context, length))
Formula Lowering::inTurns(const Expression& call, const Arguments& arguments) {
    const bool isCall = call.parts.size() == 1 && call.parts[0].kind == Expression::Kind::Call;
    const std::vector<Formula> given =
        isCall ? partsOf(call.parts[0], arguments) : std::vector<Formula>();
    if (given.size() != 4 || !given[1].isConstant() || given[1].type != Type::Integer ||
        given[1].number < INT32_MIN)
        fail({call.place}, "long takes a call such as EDHOC_KDF(PRK_2e, 0, TH_2, length)");
    Formula turn{.place = call.parts[0].place, .parts = given};
    turn.parts[1].op = Op::TurnLabel;
    turn.parts[3] = {.op = Op::TurnLength, .type = Type::Integer, .place = given[3].place};
    Formula whole{.op = Op::Long,
                  .place = call.place,
                  .parts = {applied(call.parts[0].text, std::move(turn)), given[3]}};
    checked(call.place, [&] { compose(whole, parameters_); });
    // A function that does not give the length that it is asked for has no turns.
    if (whole.parts[0].op != Op::Expand && whole.parts[0].op != Op::ForeignKdf)
        return lower(call.parts[0], arguments);
    whole.call = std::make_shared<const Formula::Call>(Formula::Call{call.parts[0].text, given});
    return whole.parts[0].parts.back().op == Op::TurnLength ? whole
                                                            : lower(call.parts[0], arguments);
}

std::vector<Formula> Lowering::partsOf(const Expression& expression, const Arguments& arguments) {
    std::vector<Formula> parts;
    parts.reserve(expression.parts.size());
    if (++depth_ > maxDepth)
        fail({expression.place},
             cat("with what it uses, the formula is nested deeper than the limit of ", maxDepth));
    for (const Expression& part : expression.parts)
        parts.push_back(lower(part, arguments));
    --depth_;
    return parts;
}

Formula Lowering::lower(const Expression& expression, const Arguments& arguments) {
    using enum Expression::Kind;
    if ((nodes_ += 1 + expression.text.size() / 64) > maxNodes || open_.size() > maxDepth)
        fail({expression.place}, cat("with its functions filled in, the definition is past the "
                                     "limit of ",
                                     maxNodes, " terms or ", maxDepth, " steps"));
    if (expression.kind == Integer)
        return integerConstant(expression.number, expression.place);
    if (expression.kind == Text || expression.kind == Bytes)
        return {.op = Op::Constant,
                .type = expression.kind == Text ? Type::Text : Type::Bytes,
                .place = expression.place,
                .bytes = bytesOf(expression.text),
                .size = expression.text.size(),
                .nominal = expression.text.size()};
    if (expression.kind == Name || expression.kind == Optional)
        return named(expression, arguments);
    if (expression.kind == Call && expression.text == builtinNameOf(Op::Long))
        return inTurns(expression, arguments);
    Formula whole{.place = expression.place, .parts = partsOf(expression, arguments)};
    if (expression.kind == Call)
        return applied(expression.text, std::move(whole));
    whole.op = expression.kind == Sequence  ? Op::Sequence
               : expression.kind == Wrapped ? Op::Wrapped
               : expression.kind == Array   ? Op::Array
               : expression.kind == Xor     ? Op::Xor
                                            : Op::Concatenation;
    checked(whole.place, [&] { compose(whole, parameters_); });
    return whole;
}

} // namespace edhoc::definition
