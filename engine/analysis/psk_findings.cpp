// What there is to say about a session of EDHOC-PSK, beyond whether its tags hold.

#include "engine/analysis/psk_claimants.h"
#include "engine/analysis/session.h"
#include "engine/cbor/diagnostic.h"

namespace edhoc::analysis {
namespace {

using capture::Severity;
using enum MessageKind;

std::string see(const SessionReport& session, std::string_view section) {
    return cat(" See ", session.definition().cite({.rfc = {}, .draft = {}, .psk = section}), ".");
}

void nameResumption(SessionReport& session, const Evidence& evidence) {
    const Knowledge& known = session.result.known;
    for (const Inheritance& inherited : evidence.inherited)
        if (!session.resumes && inherited.psk.key == known.at(Value::PSK))
            session.resumes = inherited.session;
    if (session.resumes)
        session.findings.push_back(
            {"resumption", Severity::Note, Message3,
             cat("It resumes session ", *session.resumes + 1,
                 ", which exports its PSK as rPSK and the kid of ",
                 cbor::diagnostic(known.at(Value::ID_CRED_I)).substr(0, 60),
                 " as rKID. The credentials carry over.", see(session, "6"))});
}

/// A tag that holds shows what the Initiator has.
void scrutiniseKey(SessionReport& session, const Evidence& evidence) {
    const Knowledge& known = session.result.known;
    if (const std::size_t size = known.at(Value::PSK).size(); size < minPskSize)
        session.findings.push_back({"short-psk", Severity::Error, Message3,
                                    cat("The PSK has ", counted(size, "byte"), ", and needs ",
                                        minPskSize, " or more.", see(session, "3.1"))});
    const std::optional<std::size_t> rival = rivalOfPsk(evidence, known);
    if (!rival || session.resumes)
        return;
    const capture::KeyRing::Entry& entry = evidence.ring.entries()[*rival];
    const std::string where =
        capture::Item{.kind = entry.kind,
                      .file = entry.file,
                      .numbers = std::vector<std::uint64_t>(entry.line > 0 ? 1 : 0, entry.line)}
            .where();
    session.findings.push_back(
        {"wrong-psk", Severity::Warning, Message3,
         cat("The PSK that is given for this ID_CRED_PSK", where.empty() ? "" : " in ", where,
             " is not the Initiator's: message_3 verifies with another, from inside a credential "
             "or under another identifier. A Responder that has the given one refuses the "
             "message.")});
}

bool hasProtectedAnswer(const SessionReport& session) {
    return std::ranges::count(session.findings, "other-oscore-keys", &capture::Finding::id) == 0 &&
           std::ranges::any_of(session.traffic, [](const ProtectedMessage& message) {
               return message.sender == Role::Responder && message.content;
           });
}

} // namespace

void scrutinisePsk(SessionReport& session, const Evidence& evidence) {
    const Knowledge& known = session.result.known;
    const std::vector<Reading>& readings = session.result.readings;
    if (known.has(Value::PSK))
        nameResumption(session, evidence);
    if (readings.size() < 3 || readings[2].standing != Standing::Passed)
        return;
    if (known.has(Value::PSK))
        scrutiniseKey(session, evidence);
    if (known.has(Value::CRED_I) && known.has(Value::CRED_R) &&
        known.at(Value::CRED_I) == known.at(Value::CRED_R))
        session.findings.push_back(
            {"equal-credentials", Severity::Error, Message3,
             "CRED_I and CRED_R are the same, so a party's messages could be sent back to it as "
             "its peer's. Give each party its own subject." +
                 see(session, "3.1.2")});
}

void requireFourthMessage(SessionReport& session) {
    const std::vector<Reading>& readings = session.result.readings;
    if (session.definition().hasPsk() && session.exchange.messages.size() == 3 &&
        readings.size() == 3 && readings[2].standing == Standing::Passed &&
        !hasProtectedAnswer(session))
        session.findings.push_back(
            {"responder-unauthenticated", Severity::Note, Message4,
             "The Initiator is authenticated, but the Responder is not: that takes message_4 or a "
             "protected response, and neither was found." +
                 see(session, "5.4")});
}

} // namespace edhoc::analysis
