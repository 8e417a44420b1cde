#pragma once

#include "engine/lab/search/exploration.h"

namespace edhoc {

struct SearchRequest {
    /// The protocol to attack. Its method, attack, reveals and suite negotiation are not used.
    Settings settings;
    std::vector<Method> methods = allOf<Method>();
    search::Bounds bounds = {};
};

struct SearchResult {
    Method method;
    Property property;
    /// Explored for this method.
    std::size_t states = 0;
    /// A shortest violation; empty when none was found.
    std::optional<Scenario> violation;
};

/// May be read from any thread while a search runs.
struct SearchProgress {
    std::atomic<std::size_t> states = 0, partsDone = 0, parts = 0;
};

/// Explores on all cores. Empty when stopped. Throws InputError.
std::vector<SearchResult> searchForAttacks(const SearchRequest& request, SearchProgress& progress,
                                           const std::stop_token& stop = {});

/// The bound and the moves, and that the result proves nothing beyond them.
std::string describeScope(const SearchRequest& request);

} // namespace edhoc
