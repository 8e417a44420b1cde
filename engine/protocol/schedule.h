#pragma once

#include "engine/crypto/public_key.h"
#include "engine/protocol/definition/definition.h"

#include <functional>
#include <memory>

namespace edhoc {

struct Plan;
namespace definition {
struct Compiled;
}

/// A rule's view of its inputs: by position, so that it can use nothing that it does not declare.
struct Operands {
    std::span<const Bytes* const> values;
    KeyOperations& keys;

    const Bytes& operator[](std::size_t index) const { return *values[index]; }
};

/// Encryption runs one way for a sender and the other for a reader.
enum class Direction { Both, Composing, Reading };

struct Rule {
    using Compute = std::function<std::optional<Bytes>(const Operands&)>;

    Value output;
    std::vector<Value> inputs;
    /// The right-hand side, in the specification's notation.
    std::string formula;
    /// Empty when the inputs are unusable: an invalid point, a wrong tag, too many bytes.
    Compute compute;
    Direction direction = Direction::Both;
    /// The output is the first input, unchanged: a step that the method skips.
    bool passThrough = false;
};

/// Every derivation of one protocol, method and suite. The parties, the adversary and the key
/// schedule view all work from this one table.
class Schedule {
public:
    Schedule(const Parameters& parameters, std::vector<Rule> rules);

    /// The table of the parameters' definition. They must pass whyUnusable().
    static std::shared_ptr<const Schedule> of(const Parameters& parameters);

    [[nodiscard]] const Parameters& parameters() const { return parameters_; }
    [[nodiscard]] const std::vector<Rule>& rules() const { return rules_; }
    /// A Diffie-Hellman secret has two rules, one for each private key; an input has none.
    [[nodiscard]] std::span<const Rule> rulesFor(Value output) const;
    /// Whether any rule makes or uses the value.
    [[nodiscard]] bool has(Value value) const;
    /// Whether the definition computes `output` from `input`, however indirectly, or they are one.
    [[nodiscard]] bool feeds(Value input, Value output) const;

    /// The first message that is made of the value; empty for what follows the handshake.
    [[nodiscard]] std::optional<MessageKind> messageOf(Value value) const;
    [[nodiscard]] const Definition& definition() const { return *definition_; }
    /// One more than the highest number of a value.
    [[nodiscard]] std::size_t valueLimit() const { return entries_.size(); }

    // For the engine itself.
    [[nodiscard]] const Plan& planFor(MessageKind kind) const;
    [[nodiscard]] const definition::Compiled& compiled() const { return *compiled_; }

private:
    struct Entry {
        Span rules;
        bool used = false;
    };

    Parameters parameters_;
    const Definition* definition_;
    std::shared_ptr<const definition::Compiled> compiled_;
    std::vector<Rule> rules_;
    std::vector<Entry> entries_;
};

} // namespace edhoc
