#pragma once

#include "engine/prover/prover.h"

namespace edhoc::prover {

/// The model of one method. Its queries go between the two parts.
struct Model {
    std::string declarations, processes;

    [[nodiscard]] std::string with(const std::string& queries) const;
};

/// Throws an InputError that names what cannot be expressed.
Model modelFor(const ProofRequest& request, Method method);

} // namespace edhoc::prover
