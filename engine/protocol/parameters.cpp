#include "engine/protocol/parameters.h"

namespace edhoc {

Curve Parameters::authenticationCurve(Role role) const {
    return signs(method, role) ? suite().signatureCurve : suite().dhCurve;
}

std::size_t Parameters::proofLength(Role role) const {
    if (signs(method, role))
        return 2 * traitsOf(suite().signatureCurve).keyLength;
    return isDraft() ? traitsOf(suite().aead).tagLength : suite().macLength;
}

bool Parameters::addresses(Role receiver) const {
    const Correlation correlated =
        receiver == Role::Initiator ? Correlation::Message2 : Correlation::Message3;
    return isDraft() && corr != correlated && corr != Correlation::Both;
}

std::optional<std::string> whyUnusable(SuiteId suite, Revision revision) {
    if (revision == Revision::Draft00 && (suite < 0 || suite > 3))
        return cat("draft-00 has cipher suites 0 to 3 only, not ", suite);
    try {
        return whyUnavailable(suiteById(suite));
    } catch (const InputError& error) {
        return error.what();
    }
}

std::string_view titleOf(Revision revision) {
    return revision == Revision::Rfc9528 ? "RFC 9528" : "draft-00";
}

std::string cite(Section section, Revision revision) {
    const std::string_view number = revision == Revision::Rfc9528 ? section.rfc : section.draft;
    return number.empty() ? "" : cat(titleOf(revision), ", ", number);
}

} // namespace edhoc
