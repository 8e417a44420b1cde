#pragma once

// What the language and the cipher suite supply, and the type and size of each result.

#include "engine/protocol/definition/formula.h"

namespace edhoc::definition {

const std::vector<std::string>& builtinFunctions();
const std::vector<std::string>& builtinConstants();
std::string_view builtinNameOf(Op op);

/// All that a formula of the definition may name.
std::vector<std::string> valueNames(const Content& content);
std::vector<std::string> functionNames(const Content& content);

/// A formula cannot be made of its parts.
struct Misfit {
    std::string cause;
    /// The parts at fault.
    std::vector<const Formula*> culprits = {};
};

Formula integerConstant(std::int64_t number, const Place& place);
/// Empty when there is none of that name.
std::optional<std::int64_t> builtinConstant(std::string_view name, const CipherSuite& suite);
Formula inputOperand(Value value, const Parameters& parameters, const Place& place);

/// These check the parts of `whole`, and work out its type and size. They throw Misfit.
void compose(Formula& whole, const Parameters& parameters);
void applyBuiltin(const std::string& name, Formula& whole, const Parameters& parameters);

/// The other key of a pair: G_X for X, PK_R for SK_R, and the other way round.
std::optional<Value> partnerKeyOf(Value key);

} // namespace edhoc::definition
