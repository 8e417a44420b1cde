#include "engine/prover/terms.h"

#include "engine/lab/judge/deduction.h"

namespace edhoc::prover {
namespace {

using definition::Formula;
using definition::Op;
using definition::Type;

/// Sequences are spliced into each other, so a short text could give terms of any size.
constexpr std::size_t maxTermNodes = 50000;
/// The shortest MAC of RFC 9528. The model takes every derived value to be beyond guessing.
constexpr std::size_t leastUnguessableSize = 8;

/// All other names that the model or ProVerif has are in lower case, or hold a '.
constexpr auto capitalisedNames = std::to_array<std::string_view>(
    {"H", "ECDH", "EDHOC_Extract", "EDHOC_Expand", "Sign", "Verify", "Encrypt", "Decrypt", "XOR",
     "CRED", "ID_CRED", "S_P", "S_F", "Initiator", "Responder", "KEM_ciphertext", "KEM_secret",
     "Decapsulate"});

bool isCapital(char letter) {
    return letter >= 'A' && letter <= 'Z';
}

bool isWordCharacter(char letter) {
    return isCapital(letter) || (letter >= 'a' && letter <= 'z') ||
           (letter >= '0' && letter <= '9') || letter == '_';
}

} // namespace

Terms::Terms(const Settings& settings)
    : settings_(settings), compiled_(definition::compiledFor(settings.parameters())) {
    if (compiled_->error)
        throw InputError(compiled_->error->what());
}

std::vector<MessageKind> Terms::messages() const {
    std::vector<MessageKind> kinds(definition::handshakeMessages.begin(),
                                   definition::handshakeMessages.end());
    if (!settings_.sendsMessage4())
        kinds.pop_back();
    return kinds;
}

void Terms::refuse(Value value, const std::string& cause) const {
    throw InputError(cat("the ProVerif model cannot express ", settings_.protocol().nameOf(value),
                         " in method ", static_cast<int>(settings_.method), ": ", cause));
}

bool Terms::isAbsent(Value value) const {
    return isEad(value) && std::ranges::none_of(settings_.ead, [value](const auto& given) {
               return valuesOf(given.first).ead == value && !given.second.empty();
           });
}

std::vector<Value> Terms::fieldsOf(const Slot& layout) const {
    std::vector<Value> fields;
    layout.collect(fields);
    std::erase_if(fields, [this](Value field) { return isAbsent(field); });
    return fields;
}

const Term& Terms::definitionOf(Value value) {
    if (!definitions_.contains(value)) {
        const Formula& formula = compiled_->formulas.at(value);
        definitions_[value] = formula.op == Op::Xor ? maskedTerm(value) : bytesOf(formula, value);
    }
    return definitions_.at(value);
}

Term Terms::constant(const std::string& name) {
    constants_.insert(name);
    return {name};
}

Term Terms::integer(std::int64_t number) {
    std::string digits = cat(number);
    return constant(cat(integerPrefix, number < 0 ? digits.replace(0, 1, "minus") : digits));
}

Term Terms::constantFor(const Formula& formula) {
    if (formula.type == Type::Integer)
        return integer(formula.number);
    if (formula.type != Type::Text)
        return constant(cat("h'", toHex(formula.bytes), "'"));
    const std::string text(formula.bytes.begin(), formula.bytes.end());
    return constant(std::ranges::all_of(text, isWordCharacter) ? "text'" + text
                                                               : "text''" + toHex(formula.bytes));
}

Term Terms::constructed(const std::string& stem, std::vector<Term> parts) {
    const std::string name = cat(stem, parts.size());
    if (parts.empty())
        return constant(name);
    constructors_[name] = parts.size();
    return {name, std::move(parts)};
}

Term Terms::bytesOf(const Formula& formula, Value whole) {
    const auto applied = [&](const std::string& function, std::size_t arguments) {
        Term term{function};
        for (const Formula& part : std::span(formula.parts).first(arguments))
            term.parts.push_back(bytesOf(part, whole));
        return term;
    };
    switch (formula.op) {
    case Op::Constant:
        return constantFor(formula);
    case Op::Operand:
        return isAbsent(formula.value) ? constant("h''") : Term{.value = formula.value};
    case Op::Sequence:
    case Op::Wrapped:
    case Op::Padding:
        return sequenceOf(formula.parts, whole);
    case Op::Array: {
        std::vector<Term> parts;
        for (Item& item : itemsOf(formula.parts, whole))
            parts.push_back(std::move(item.term));
        return constructed("array", std::move(parts));
    }
    case Op::Concatenation:
        return concatenationOf(formula, whole);
    case Op::Long:
    case Op::Expand:
        if (formula.size && *formula.size < leastUnguessableSize)
            refuse(whole, cat("a derived value of ", counted(*formula.size, "byte"),
                              " can be guessed; it takes ", leastUnguessableSize, " or more"));
        // A shorter output is the start of a longer one, so the length makes no new value.
        return formula.op == Op::Long ? bytesOf(formula.parts[0], whole)
                                      : applied("EDHOC_Expand", 2);
    case Op::Compact:
    case Op::Item:
        return bytesOf(formula.parts[0], whole);
    case Op::Length:
    case Op::TurnLength:
        return constant(std::string(varyingLength));
    case Op::TurnLabel:
        return integer(formula.number);
    case Op::Hash:
        return {"H", {sequenceOf(formula.parts, whole)}};
    case Op::Extract:
        return applied("EDHOC_Extract", 2);
    case Op::PublicKey:
        return formula.parts.size() == 1 ? applied("public", 1) : applied("KEM_ciphertext", 2);
    case Op::Agree:
        return applied("ECDH", 2);
    case Op::Sign:
        return applied("Sign", 2);
    case Op::Encrypt:
        return applied("Encrypt", 4);
    case Op::Xor:
        refuse(whole, "it has XOR only where that encrypts a part of a message");
    case Op::ForeignKdf:
    case Op::Decrypt:
        break;
    }
    refuse(whole, "it is computed outside the definition");
}

Term Terms::sequenceOf(std::span<const Formula> parts, Value whole) {
    if (parts.size() == 1 && parts[0].type == Type::Cbor)
        return bytesOf(parts[0], whole);
    Items items = itemsOf(parts, whole);
    if (items.empty())
        return constant("h''");
    if (items.size() == 1)
        return items[0].isCbor ? items[0].term : constructed("sequence", {items[0].term});
    Term tuple;
    for (Item& item : items)
        tuple.parts.push_back(std::move(item.term));
    return tuple;
}

Terms::Items Terms::itemsOf(std::span<const Formula> parts, Value whole) {
    Items items;
    for (const Formula& part : parts) {
        const bool isNamed = part.op == Op::Operand;
        if (part.op == Op::Sequence || part.op == Op::Padding) {
            std::ranges::move(itemsOf(part.parts, whole), std::back_inserter(items));
        } else if (isNamed && part.type == Type::Cbor && !definition::isInput(part.value)) {
            for (const Item& item : itemsIn(part.value)) {
                spend(item.term, whole);
                items.push_back(item);
            }
        } else if (!isNamed || !isAbsent(part.value)) {
            items.push_back(
                {bytesOf(part, whole), part.type == Type::Cbor || part.type == Type::Integer});
        }
    }
    return items;
}

const Terms::Items& Terms::itemsIn(Value sequence) {
    if (!items_.contains(sequence)) {
        const Formula& formula = compiled_->formulas.at(sequence);
        items_[sequence] =
            formula.op == Op::Sequence || formula.op == Op::Operand || formula.op == Op::Padding
                ? itemsOf({&formula, 1}, sequence)
                : Items{{{.value = sequence}, true}};
    }
    return items_.at(sequence);
}

void Terms::spend(const Term& term, Value whole) {
    if (++size_ > maxTermNodes)
        refuse(whole, cat("its terms have more than the limit of ", maxTermNodes, " parts"));
    for (const Term& part : term.parts)
        spend(part, whole);
}

Term Terms::concatenationOf(const Formula& formula, Value whole) {
    if (std::ranges::count(formula.parts, Type::Cbor, &Formula::type) == std::ssize(formula.parts))
        return sequenceOf(formula.parts, whole);
    std::vector<Term> parts;
    std::size_t varying = 0;
    for (const Formula& part : formula.parts) {
        Term term = bytesOf(part, whole);
        // CBOR says where it ends, but only to a reader who knows where it starts.
        if (!part.size && (part.type != Type::Cbor || varying > 0) && ++varying > 1)
            refuse(whole, "bytes could move between two parts of varying length that | joins");
        const Term* meant = &term;
        while (meant->value && !definition::isInput(*meant->value))
            meant = &definitionOf(*meant->value);
        if (meant->head.starts_with("joined")) {
            spend(*meant, whole);
            std::ranges::copy(meant->parts, std::back_inserter(parts));
        } else if (meant->head != "h''") {
            parts.push_back(std::move(term));
        }
    }
    if (parts.size() < 2)
        return parts.empty() ? constant("h''") : parts.front();
    return constructed("joined", std::move(parts));
}

/// Field by field, because XOR lets the adversary change one and leave the rest.
Term Terms::maskedTerm(Value ciphertext) {
    const Formula& formula = compiled_->formulas.at(ciphertext);
    for (const MessageKind kind : messages()) {
        const Plan& plan = compiled_->plans.at(kind);
        const PlanStep* opening = plan.find(PlanStep::Kind::Decrypt, ciphertext);
        if (opening == nullptr)
            continue;
        const Formula& keystream = formula.parts[formula.parts[0].value == opening->other ? 1 : 0];
        if (formula.parts.size() != 2 || keystream.op != Op::Operand)
            refuse(ciphertext, "XOR must join one plaintext and one derived keystream");
        Masking masking{keystream.value, valuesOf(kind).sender, {}};
        std::vector<Term> parts;
        for (const Value field :
             fieldsOf(plan.find(PlanStep::Kind::Split, opening->other)->layout)) {
            if (!definition::isInput(field) && compiled_->formulas.at(field).op == Op::Xor)
                refuse(ciphertext, "it has another XOR directly inside");
            Term term{.value = field};
            std::optional<Term> pad;
            if (!isGuessable(field)) {
                pad = {"part_of", {{.value = keystream.value}, integer(std::ssize(parts) + 1)}};
                term = {"XOR", {term, *pad}};
            }
            masking.fields.push_back({field, pad});
            parts.push_back(std::move(term));
        }
        maskings_.emplace(ciphertext, std::move(masking));
        return constructed("malleable", std::move(parts));
    }
    refuse(ciphertext, "it has XOR only where that encrypts a part of a message");
}

std::string Terms::declarations() const {
    std::string text;
    for (const auto& [name, count] : constructors_)
        text += cat("fun ", name, "(", join(std::vector<std::string>(count, "bitstring"), ", "),
                    "): bitstring [data].\n");
    for (const std::string& name : constants_)
        text += cat("const ", name, ": bitstring.\n");
    return text;
}

std::string Terms::identifierOf(Value value) const {
    std::string name = settings_.protocol().nameOf(value);
    if (!definition::isOwn(value) && name == infoOf(value).name)
        return name;
    std::string identifier = name.starts_with('_') ? "value'" : "";
    // Names have only word characters, and a dot before the number of a nameless part.
    for (const char letter : name)
        identifier += isWordCharacter(letter) ? std::string(1, letter) : "'part";
    const bool mayBeTaken =
        std::ranges::none_of(name, isCapital) || contains(capitalisedNames, std::string_view{name});
    return mayBeTaken ? identifier + "'" : identifier;
}

std::string Terms::textOf(const Term& term) const {
    if (term.value)
        return identifierOf(*term.value);
    std::vector<std::string> parts;
    parts.reserve(term.parts.size());
    for (const Term& part : term.parts)
        parts.push_back(textOf(part));
    return parts.empty() ? term.head : cat(term.head, "(", join(parts, ", "), ")");
}

} // namespace edhoc::prover
