#include "engine/protocol/parameters.h"

#include "engine/protocol/definition/compiled.h"

namespace edhoc {

Curve Parameters::authenticationCurve(Role role) const {
    return signs(method, role) ? suite().signatureCurve : suite().dhCurve;
}

std::size_t Parameters::proofLength(Role role) const {
    const auto compiled = definition::nearestCompiled(*this);
    const PlanStep* proof = compiled->plans.at(proofMessageOf(role)).proof();
    return proof != nullptr && compiled->formulas.contains(proof->value)
               ? compiled->formulas.at(proof->value).size.value_or(0)
               : 0;
}

bool Parameters::addresses(Role receiver) const {
    const Correlation correlated =
        receiver == Role::Initiator ? Correlation::Message2 : Correlation::Message3;
    return isDraft() && corr != correlated && corr != Correlation::Both;
}

std::optional<std::string> whyUnusable(SuiteId suite, Revision revision) {
    return Definition::of(revision).whyUnusable(suite);
}

std::string_view titleOf(Revision revision) {
    return Definition::of(revision).title();
}

std::string cite(Section section, Revision revision) {
    const std::string_view number = revision == Revision::Rfc9528 ? section.rfc : section.draft;
    return number.empty() ? "" : cat(titleOf(revision), ", ", number);
}

} // namespace edhoc
