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

Profile profileFor(Profile profile, Method method) {
    const Definition& own = definitionOf(profile);
    if (contains(own.methods(), method) || !own.isBundled() ||
        (method == Method::Psk && &own != &Definition::of(Revision::Rfc9528)))
        return profile;
    profile.definition = method == Method::Psk ? Definition::psk() : nullptr;
    profile.message4 = profile.message4 || method == Method::Psk;
    return profile;
}

std::vector<std::string> draftNotesOf(const Parameters& parameters) {
    std::vector<std::string> notes;
    if (parameters.method == Method::Psk)
        notes.emplace_back("Method 4 is read as draft-ietf-lake-edhoc-psk-10. Its number, and the "
                           "exporter labels 2 and 3, are not assigned.");
    if (const CipherSuite* suite = findSuite(parameters.suiteId);
        suite != nullptr && suite->usesKem())
        notes.push_back(cat("Suite ", suite->id, " is read as TBD", suiteName(suite->id).substr(2),
                            " of draft-ietf-lake-pqsuites-02. Its number is not assigned."));
    return notes;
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
