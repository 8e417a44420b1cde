#pragma once

#include "engine/lab/search/search.h"
#include "engine/prover/prover.h"

namespace edhoc {

/// What `prove` did.
struct ProofReport {
    ProofRequest request;
    /// Empty when the models were only written.
    std::vector<ProofResult> results = {};
    std::vector<std::filesystem::path> models = {};
    bool lacksProVerif = false;
    /// A search of the same protocol, with the same reveals.
    std::size_t searchedSessions = 0;
    std::vector<SearchResult> searched = {};
};

std::string proofText(const ProofReport& report);
std::string proofJson(const ProofReport& report);

/// An attack on real bytes outweighs a proof in a model, which then becomes unknown.
void withdrawContradicted(std::vector<ProofResult>& results,
                          const std::vector<SearchResult>& searched);

} // namespace edhoc
