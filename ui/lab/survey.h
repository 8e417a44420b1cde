#pragma once

#include "engine/lab/search/search.h"
#include "engine/prover/prover.h"
#include "ui/share/table.h"

namespace edhoc::ui {

struct FoundAttack {
    Method method;
    Property property;
    Scenario scenario;
    /// Its name, what the adversary does, and who is fooled by that.
    std::string title, deeds, harm;
};

/// The search's violations, each with its account. Throws InputError.
std::vector<FoundAttack> findAttacks(const SearchRequest& request, SearchProgress& progress,
                                     const std::stop_token& stop);

/// What the search and the prover have found out about one protocol so far.
struct Survey {
    enum class Source { Search, Prover, Paper };

    /// Of the table, after the one that names the property.
    struct Column {
        Source source = Source::Search;
        /// Means nothing for the paper, whose results are the same in all.
        Method method = Method::SigSig;

        bool operator==(const Column&) const = default;
    };

    /// With the bound to which `attacks` belongs.
    SearchRequest request;
    /// Empty until a search has ended.
    std::optional<std::vector<FoundAttack>> attacks = {};
    std::vector<ProofResult> proofs = {};
    bool isSearching = false, isProving = false;

    /// Without the proofs that one of the attacks contradicts.
    void setProofs(std::vector<ProofResult> results);

    [[nodiscard]] ProofRequest proofRequest() const;
    [[nodiscard]] const FoundAttack* attackOn(Property property, Method method) const;
    [[nodiscard]] std::vector<Column> columns() const;
    /// Its rows are search::searchedProperties().
    [[nodiscard]] Table table() const;
    /// What a cell means, as rich text.
    [[nodiscard]] QString explain(Property property, const Column& column) const;

    [[nodiscard]] QString assumptions() const;
    [[nodiscard]] QString scope() const;
};

} // namespace edhoc::ui
