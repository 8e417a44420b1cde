#pragma once

// A definition's formulas as ProVerif's terms. Where two formulas give the same bytes they must
// give the same term, or the model would lack an attack. So sequences are flat, what is absent
// leaves no trace, and what cannot be told apart safely is refused.

#include "engine/lab/play/settings.h"
#include "engine/protocol/definition/compiled.h"

namespace edhoc::prover {

struct Term {
    /// A function or a constant. Empty for a tuple and for a value.
    std::string head = {};
    std::vector<Term> parts = {};
    std::optional<Value> value = {};
};

/// A ciphertext that is made by exclusive or.
struct Masking {
    struct Field {
        Value value;
        /// Empty for a field that the adversary can guess, and so set as it likes.
        std::optional<Term> pad;
    };

    Value keystream;
    Role sender;
    std::vector<Field> fields;
};

inline constexpr std::string_view varyingLength = "some_length";
inline constexpr std::string_view integerPrefix = "int'";

class Terms {
public:
    /// Throws InputError, as every other member may.
    explicit Terms(const Settings& settings);

    [[nodiscard]] const Settings& settings() const { return settings_; }
    [[nodiscard]] const definition::Compiled& compiled() const { return *compiled_; }
    /// Those that the parties exchange.
    [[nodiscard]] std::vector<MessageKind> messages() const;

    /// Of a value that is not an input.
    const Term& definitionOf(Value value);
    Term integer(std::int64_t number);
    /// The values in the layout, without absent EAD.
    [[nodiscard]] std::vector<Value> fieldsOf(const Slot& layout) const;

    /// What has been asked for so far.
    [[nodiscard]] const std::map<Value, Term>& definitions() const { return definitions_; }
    [[nodiscard]] const std::map<Value, Masking>& maskings() const { return maskings_; }
    [[nodiscard]] std::string declarations() const;

    /// The definition's name, marked with ' where it might be one of ProVerif's or the model's.
    [[nodiscard]] std::string identifierOf(Value value) const;
    [[nodiscard]] std::string textOf(const Term& term) const;

    [[noreturn]] void refuse(Value value, const std::string& cause) const;

private:
    struct Item {
        Term term;
        /// Whether its bytes are its encoding.
        bool isCbor;
    };
    using Items = std::vector<Item>;

    [[nodiscard]] bool isAbsent(Value value) const;
    Term bytesOf(const definition::Formula& formula, Value whole);
    Term constantFor(const definition::Formula& formula);
    Term constant(const std::string& name);
    Term constructed(const std::string& stem, std::vector<Term> parts);
    Term sequenceOf(std::span<const definition::Formula> parts, Value whole);
    Term concatenationOf(const definition::Formula& formula, Value whole);
    Term maskedTerm(Value ciphertext);
    Items itemsOf(std::span<const definition::Formula> parts, Value whole);
    const Items& itemsIn(Value sequence);
    void spend(const Term& term, Value whole);

    Settings settings_;
    std::shared_ptr<const definition::Compiled> compiled_;
    std::map<Value, Term> definitions_;
    std::map<Value, Items> items_;
    std::map<Value, Masking> maskings_;
    std::set<std::string> constants_;
    /// Each with the number of its arguments.
    std::map<std::string, std::size_t> constructors_;
    std::size_t size_ = 0;
};

/// Refuses a keystream or an AEAD nonce that may serve twice, among the terms made so far.
void requireSingleUse(Terms& terms);

} // namespace edhoc::prover
