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

/// In methods 0 to 3.
const PropertyAccount& accountOf(Property property);
/// The paper has no formulas for method 4.
PropertyAccount accountOf(Property property, Method method);

/// The Responder of method 4 sends no identity that could be protected.
constexpr bool applies(Property property, Method method) {
    return method != Method::Psk || property != Property::IdentityProtectionR;
}

/// What Norrman, Sundararajan and Bruni (2021) report for draft-00, in all four methods.
enum class PaperResult { Proved, Missing, NotTerminated, NotTreated };

/// To show beside a search's result. No verdict is ever taken from here.
PaperResult paperResultOf(Property property, bool earlyEphemerals);
std::string_view describe(PaperResult result);

} // namespace edhoc
