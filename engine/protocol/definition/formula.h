#pragma once

// An expression in one method and suite: typed, and with its functions and constants filled in.

#include "engine/protocol/definition/content.h"
#include "engine/protocol/rules.h"

namespace edhoc::definition {

/// Where an input's length varies, it counts as this for the limit below.
inline constexpr std::size_t nominalInputSize = 1024;
inline constexpr std::size_t maxDerivedSize = 262144;

enum class Type {
    Integer,
    Text,
    Bytes,
    /// Bytes with an encoding of their own in a sequence (RFC 9528, 3.3.2).
    Identifier,
    /// A sequence of any number of items.
    Cbor,
};

enum class Op {
    /// An integer in `number`, or a text or byte string in `bytes`.
    Constant,
    /// Another value.
    Operand,
    Sequence,
    Wrapped,
    Array,
    Concatenation,
    Xor,
    Compact,
    Padding,
    /// The size of its part, less `number`.
    Length,
    /// An integer that is a value of its own.
    Item,
    Hash,
    Extract,
    Expand,
    /// EDHOC_KDF, replaced by a function in C++.
    ForeignKdf,
    /// The first part, evaluated until it has given as many bytes as the second says.
    Long,
    /// Within Long: `number` counting down, and the size of this turn.
    TurnLabel,
    TurnLength,
    /// With a KEM, that of Y has G_X for a second part, and is the ciphertext of an encapsulation.
    PublicKey,
    /// With a KEM, X decapsulates G_Y, or Y encapsulates to G_X.
    Agree,
    Sign,
    Encrypt,
    Decrypt,
};

struct Formula {
    /// A function's call, by which the formula is shown.
    struct Call {
        std::string name;
        std::vector<Formula> arguments;
    };

    Op op = Op::Sequence;
    Type type = Type::Cbor;
    Place place = {};
    std::vector<Formula> parts = {};
    std::int64_t number = 0;
    Bytes bytes = {};
    Value value = Value::message_1;
    std::shared_ptr<const Call> call = {};

    /// The size of its bytes, where that is always the same.
    std::optional<std::size_t> size = {};
    /// The value whose size it has; of an integer, whose size it is.
    std::optional<Value> sizeOf = {};
    /// Its size, or of an integer its number, with inputs of nominal size.
    std::size_t nominal = 0;

    /// Whether it only puts its parts together, so that a reader can take them apart again.
    [[nodiscard]] bool isStructure() const;
    [[nodiscard]] bool isConstant() const;
    /// The values that it is computed from, in the order in which they are written.
    [[nodiscard]] std::vector<Value> inputs() const;
};

using Formulas = std::map<Value, Formula>;

/// What a formula is evaluated under.
struct Setting {
    CipherSuite suite;
    Conventions conventions;
    Kdf kdf = edhocKdf;
};

/// A reference to a value, of the type and size that its own formula has.
Formula operandFor(Value value, const Formula& its, const Place& place);

/// In the notation of the language.
std::string textOf(const Formula& formula, const Content& content, const Setting& setting);

/// Over the formula's inputs().
Rule::Compute computationOf(Formula formula, const Setting& setting);

/// The encoding in a sequence of a formula that isConstant().
Bytes encodingOf(const Formula& constant, const Setting& setting);

} // namespace edhoc::definition
