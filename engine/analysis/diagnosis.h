#pragma once

#include "engine/analysis/attempt.h"

namespace edhoc::analysis {

struct Diagnosis {
    /// Under all the mistakes that were found.
    Attempt result;
    std::vector<capture::Finding> findings;
    /// The ring's values that a finding quotes.
    std::vector<std::pair<Value, Bytes>> logged = {};
};

/// Where a message fails, retries with one or two known mistakes and goes on under those that make
/// it pass. Names nothing that it has not seen to work.
Diagnosis diagnose(const Evidence& evidence);

/// Adds the secrets in the ring that take the session further, such as G_XY in place of X.
void addStandIns(Evidence& evidence, std::size_t ordinal);

} // namespace edhoc::analysis
