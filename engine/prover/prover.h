#pragma once

// Hands a protocol to ProVerif, for any number of sessions. docs/proving.md says what is modelled.

#include "engine/lab/play/settings.h"
#include "engine/trace/verdict.h"

#include <atomic>
#include <chrono>
#include <filesystem>
#include <stop_token>

namespace edhoc {

enum class ProofVerdict { Proved, Attack, Unknown };

constexpr auto namesOf(ProofVerdict /*tag*/) {
    using enum ProofVerdict;
    return std::to_array<Named<ProofVerdict>>(
        {{Proved, "proved"}, {Attack, "attack"}, {Unknown, "unknown"}});
}

/// Those of the search, in its order.
std::vector<Property> provableProperties();

struct ProofRequest {
    /// The protocol to prove. As in a search, its method, attack, reveals, mistake, own inputs and
    /// suite negotiation are not used.
    Settings settings;
    std::vector<Method> methods = allOf<Method>();
    Allowance mayReveal = usualAllowance(false);
    std::vector<Property> properties = provableProperties();
    /// For each run of ProVerif, which answers one query.
    std::chrono::seconds timeLimit{60};
};

struct ProofResult {
    Method method;
    Property property;
    ProofVerdict verdict = ProofVerdict::Unknown;
    /// Why it is unknown, as a sentence that is safe to print. Empty otherwise.
    std::string reason = {};
    std::chrono::milliseconds time = {};
};

/// May be read from any thread while ProVerif runs.
struct ProofProgress {
    std::atomic<std::size_t> queriesDone = 0, queries = 0;
};

/// The program `proverif`, if it is on the PATH.
std::optional<std::filesystem::path> findProVerif();

/// Where it is to be had, in two sentences.
std::string howToGetProVerif();
/// That it is not there, and then the same.
std::string missingProVerif();

/// The model of one method, with all queries. Throws an InputError that names what cannot be
/// expressed.
std::string modelOf(const ProofRequest& request, Method method);

/// One file for each method: `path` for the first, and NAME-method-N.pv beside it for the others.
std::vector<std::filesystem::path> modelFilesFor(const ProofRequest& request,
                                                 const std::filesystem::path& path);

/// Writes and returns modelFilesFor(). Throws InputError.
std::vector<std::filesystem::path> writeModels(const ProofRequest& request,
                                               const std::filesystem::path& path);

/// Runs ProVerif on all cores, and gives a result for each method and property, in that order.
/// Empty when stopped; no process is left then. Throws InputError, also without ProVerif.
std::vector<ProofResult> prove(const ProofRequest& request, ProofProgress& progress,
                               const std::stop_token& stop = {});

/// What a verdict of "proved" covers, in a few sentences.
std::string describeScope(const ProofRequest& request);

} // namespace edhoc
