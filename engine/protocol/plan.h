#pragma once

// What a receiver does with a message. It follows from the sender's formulas, read backwards.

#include "engine/protocol/value.h"

namespace edhoc {

/// A part of the layout of a message or a plaintext.
struct Slot {
    enum class Kind {
        // These fill a range of bytes.
        Sequence,
        Joined,
        Raw,
        ConstantBytes,
        // These stand in a sequence.
        String,
        Array,
        Identifier,
        CompactIdCred,
        Item,
        ConstantItem,
        Padding,
        Ead,
    };

    Kind kind = Kind::Sequence;
    std::optional<Value> value = {};
    /// A String has one: the layout of its content.
    std::vector<Slot> children = {};
    Bytes constant = {};
    /// Of a range of bytes, where it is always the same.
    std::optional<std::size_t> length = {};

    /// The fewest bytes that it can take.
    [[nodiscard]] std::size_t leastSize() const;
    /// Adds the values in it, from left to right.
    void collect(std::vector<Value>& values) const;
};

struct PlanStep {
    /// Of those that are possible, the first in this order is taken.
    enum class Kind {
        /// Takes `value` apart. If it is a plaintext, `other` is its ciphertext.
        Split,
        /// The receiver has `value` already, and the message must repeat it.
        Match,
        /// `value` is an ephemeral public key.
        Validate,
        /// Opens `value` to `other`.
        Decrypt,
        /// C_R must differ from C_I.
        Distinguish,
        Ead,
        /// Finds the credential that `value` refers to.
        LookUp,
        /// `value` must be what its formula gives. If it only passes on a MAC, that is `other`.
        Compare,
        /// `value` must be the sender's signature over `other`.
        Verify,
    };

    Kind kind = Kind::Split;
    Value value = Value::message_1;
    std::optional<Value> other = {};
    /// Whether it authenticates the sender; of Decrypt, whether there is a tag.
    bool proves = false;
    /// Of Split.
    Slot layout = {};
    /// Of Split: whether the message's EAD belongs here, so that it is absent if not found.
    bool settlesEad = false;
    /// Of Decrypt: the fewest bytes that the ciphertext can have.
    std::size_t leastSize = 0;
};

struct Plan {
    /// The first splits the message. Empty when the protocol has no such message.
    std::vector<PlanStep> steps;

    /// Null when there is none.
    [[nodiscard]] const PlanStep* find(PlanStep::Kind kind, std::optional<Value> value = {}) const;
    /// The first step that checks the sender's MAC or signature; null when there is none.
    [[nodiscard]] const PlanStep* proof() const;
    /// Whether the value stands in the message outside any ciphertext.
    [[nodiscard]] bool showsInClear(Value value) const;
};

} // namespace edhoc
