#pragma once

// A definition in one method, suite and variant:
//
//   lines -> formulas -> (variants) -> (parts named) -> layouts -> plans -> rules

#include "engine/protocol/definition/formula.h"
#include "engine/protocol/plan.h"

#include <set>

namespace edhoc::definition {

inline constexpr std::array handshakeMessages{MessageKind::Message1, MessageKind::Message2,
                                              MessageKind::Message3, MessageKind::Message4};

struct Compiled {
    Formulas formulas;
    std::vector<Rule> rules;
    std::map<MessageKind, Plan> plans;
    /// The values that a party derives as soon as it can, though no message needs them.
    std::vector<Value> eager;
    /// What a receiver can never check.
    std::vector<Value> unchecked;
    /// The Diffie-Hellman secrets and the PSK, as far as they go into the session key other than by
    /// way of a message.
    std::vector<Value> keySecrets;
    /// The first message that is made of each value.
    std::map<Value, MessageKind> firstUse;
    /// The session key, the PSK, and each value that comes out of a cryptographic function. Having
    /// one does not give its inputs, and it serves wherever the same bytes turn up.
    std::set<Value> opaque;
    /// Set when nothing else is.
    std::optional<DefinitionError> error;
};

/// One way from a ciphertext back to what is in it.
struct Opening {
    Value ciphertext, plaintext;
    Formula formula;
    /// By how much the ciphertext is longer.
    std::size_t tagLength = 0;
};

/// The work in progress that the stages share.
struct Workpiece {
    const Content& content;
    const Parameters& parameters;
    Setting setting;
    Formulas formulas = {};
    /// Of each message and each plaintext.
    std::map<Value, Slot> layouts = {};
    /// A ciphertext's first is the one that its receiver takes.
    std::vector<Opening> openings = {};
    /// What a receiver must read, and never computes.
    std::set<Value> composedOnly = {};
    /// The MACs and signatures in messages.
    std::set<Value> proofs = {};

    /// Null for an input.
    [[nodiscard]] const Formula* formulaOf(Value value) const;
    [[nodiscard]] const Opening* openingOf(Value ciphertext) const;
    /// The formulas by which a value is had in this direction: two for a Diffie-Hellman secret.
    [[nodiscard]] std::vector<Formula> waysTo(Value value, Direction direction) const;
    /// The line that made the value, where there is one.
    [[nodiscard]] Place placeOf(Value value) const;
};

/// Gives a number to a part of a formula that has to be a value of its own.
using Namer = std::function<Value(const std::string& name, const Place& place)>;

// The stages. Each throws DefinitionError.
void applyVariant(Workpiece& work);
void nameParts(Workpiece& work, const Namer& namer);
void layOut(Workpiece& work);
void plan(const Workpiece& work, Compiled& result);

Compiled compile(const Content& content, const Parameters& parameters, const Namer& namer = {},
                 Kdf kdf = edhocKdf);

/// Remembered. What cannot be compiled has its error.
std::shared_ptr<const Compiled> compiledFor(const Parameters& parameters);

/// For reading messages in any suite: where this one does not work, another stands in.
std::shared_ptr<const Compiled> nearestCompiled(Parameters parameters);

/// These values, and all that they are computed from.
std::set<Value> ancestryOf(const std::vector<Value>& values, const Formulas& formulas);

} // namespace edhoc::definition
