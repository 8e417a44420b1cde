#pragma once

#include "engine/crypto/public_key.h"
#include "engine/protocol/value.h"

#include <functional>
#include <memory>

namespace edhoc {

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

/// Every derivation of one revision, method and suite. The parties, the adversary and the key
/// schedule view all work from this one table.
class Schedule {
public:
    Schedule(const Parameters& parameters, std::vector<Rule> rules);

    /// The table of the specification. The suite must pass whyUnusable().
    static std::shared_ptr<const Schedule> of(const Parameters& parameters);

    [[nodiscard]] const Parameters& parameters() const { return parameters_; }
    [[nodiscard]] const std::vector<Rule>& rules() const { return rules_; }
    /// A Diffie-Hellman secret has two rules, one for each private key; an input has none.
    [[nodiscard]] std::span<const Rule> rulesFor(Value output) const;
    /// Whether any rule makes or uses the value.
    [[nodiscard]] bool has(Value value) const;

private:
    Parameters parameters_;
    std::vector<Rule> rules_;
    std::array<Span, valueCount> positions_{};
    std::array<bool, valueCount> used_{};
};

} // namespace edhoc
