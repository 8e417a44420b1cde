#pragma once

#include "engine/prover/terms.h"

namespace edhoc::prover {

/// One session of a party: its formulas where it sends, and its plan where it receives.
std::string processOf(Role role, Terms& terms, const Allowance& mayReveal);

} // namespace edhoc::prover
