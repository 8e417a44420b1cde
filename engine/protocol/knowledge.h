#pragma once

#include "engine/protocol/field.h"
#include "engine/protocol/schedule.h"

#include <bitset>

namespace edhoc {

enum class Origin {
    /// The holder's own choice or configuration.
    Own,
    /// A message as it travelled.
    Wire,
    /// A field of `source`.
    Read,
    /// From the store of credentials, by way of `source` if there is one.
    LookedUp,
    /// A key that leaked.
    Revealed,
    /// Computed by `rule`.
    Derived,
    /// The adversary has the same bytes from elsewhere.
    Reused,
};

struct Known {
    Bytes bytes;
    Origin origin = Origin::Own;
    std::optional<Value> source = {};
    /// Lives as long as the schedule.
    const Rule* rule = nullptr;
};

/// The values that somebody has for one session, and the one evaluator of the key schedule.
class Knowledge {
public:
    Knowledge(std::shared_ptr<const Schedule> schedule, std::shared_ptr<KeyOperations> keys);

    [[nodiscard]] const std::shared_ptr<const Schedule>& schedule() const { return schedule_; }
    [[nodiscard]] const Parameters& parameters() const { return schedule_->parameters(); }
    [[nodiscard]] KeyOperations& keys() const { return *keys_; }

    [[nodiscard]] const Known* find(Value value) const;
    [[nodiscard]] bool has(Value value) const { return find(value) != nullptr; }
    /// The value must be known.
    [[nodiscard]] const Bytes& at(Value value) const;
    /// The field that gives a known value other bytes; null when there is none.
    [[nodiscard]] const Field* contradiction(const std::vector<Field>& fields, Value value) const;
    /// In the order of learning.
    [[nodiscard]] const std::vector<Value>& order() const { return order_; }

    /// A value that is known already stays as it is.
    void learn(Value value, Known known);
    /// The fields of a message or plaintext, at every depth.
    void learn(const std::vector<Field>& fields, Value source);

    /// Computes the value, and what it needs on the way. False when an input is unknown or
    /// unusable.
    bool derive(Value value, Direction direction);
    /// Computes all that follows for a reader of the messages.
    void deriveAll();

    /// Derives, as a reader, all that the rule takes.
    bool deriveInputs(const Rule& rule);
    /// What the rule gives, whether its output is known or not. Its inputs must be.
    [[nodiscard]] std::optional<Bytes> compute(const Rule& rule) const;

    /// The inputs without a rule for want of which derive() would fail. Of a value's two rules,
    /// both are counted.
    [[nodiscard]] std::vector<Value> missingFor(Value value, Direction direction) const;

private:
    static constexpr std::size_t anyValue = 256;
    using Reachability = std::array<std::optional<bool>, anyValue>;

    bool apply(const Rule& rule);
    [[nodiscard]] bool isReachable(Value value, Direction direction, Reachability& seen) const;

    std::shared_ptr<const Schedule> schedule_;
    std::shared_ptr<KeyOperations> keys_;
    /// Shared, because a search copies a session for every message that it tries.
    std::vector<std::shared_ptr<const Known>> values_;
    std::vector<Value> order_;
    /// The values that derive() is at work on. Each side of an exclusive or gives the other.
    std::bitset<anyValue> wanted_;
};

} // namespace edhoc
