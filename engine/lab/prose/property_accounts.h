#pragma once

#include "engine/trace/verdict.h"

namespace edhoc {

struct PropertyAccount {
    std::string_view title;
    std::string_view claim;
    std::string_view excusedBy;
    /// In the paper's notation; empty for a property that it does not formalise.
    std::string_view formula = {};
};

const PropertyAccount& accountOf(Property property);

/// What Norrman, Sundararajan and Bruni (2021) report for draft-00, in all four methods.
enum class PaperResult { Proved, Missing, NotTerminated, NotTreated };

/// To show beside a search's result. No verdict is ever taken from here.
PaperResult paperResultOf(Property property, bool earlyEphemerals);
std::string_view describe(PaperResult result);

} // namespace edhoc
