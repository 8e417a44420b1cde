// What a session has from the drafts that follow RFC 9528. Their numbers are not assigned, so they
// are recognised by their bytes, and what is not computed blames nobody.

#include "engine/analysis/session.h"
#include "engine/capture/sessions/shapes.h"
#include "engine/cbor/lenient.h"
#include "engine/credentials/references.h"

namespace edhoc::analysis {
namespace {

using capture::Finding;
using capture::Severity;
using enum MessageKind;

void withdrawRequestForKeys(SessionReport& session, MessageKind from) {
    std::erase_if(session.findings, [from](const Finding& finding) {
        return finding.id == "missing-key" && finding.message >= from;
    });
}

/// "G_X has 800 bytes, G_Y 768 and CIPHERTEXT_2 2425."
std::string sizesIn(const SessionReport& session) {
    using enum Value;
    const Knowledge& known = session.result.known;
    std::vector<std::string> sizes;
    for (const Value value : {G_X, G_Y, CIPHERTEXT_2, CIPHERTEXT_3, CIPHERTEXT_4})
        if (known.has(value))
            sizes.push_back(cat(session.definition().nameOf(value), sizes.empty() ? " has " : " ",
                                known.at(value).size(), sizes.empty() ? " bytes" : ""));
    return listOf(sizes) + ".";
}

void describePostQuantum(SessionReport& session, const Evidence& evidence) {
    const std::optional<Parameters>& offered = evidence.offer.parameters;
    if (evidence.computable || !offered || !evidence.parameters.suite().usesKem())
        return;
    withdrawRequestForKeys(session, Message1);
    const bool isImpossible = whyNoStaticDh(offered->suite(), offered->method).has_value();
    session.findings.push_back(
        {isImpossible ? "static-dh-with-kem" : "not-computed",
         isImpossible ? Severity::Warning : Severity::Note, Message1,
         cat("Nothing is verified: ", whyUnusable(*offered).value(), ". ", sizesIn(session))});
}

/// draft-ietf-lake-authkem-edhoc lays out its messages otherwise, and has five.
void describeKemAuthentication(SessionReport& session, const Evidence& evidence) {
    constexpr std::int64_t suggestedMethod = 5;
    const Field* key = findField(evidence.offer.fields, Value::G_X);
    if (evidence.offer.methodNumber != suggestedMethod || key == nullptr ||
        session.exchange.revision != Revision::Rfc9528 ||
        !capture::isKemKeySized(key->content.size()))
        return;
    withdrawRequestForKeys(session, Message1);
    std::erase_if(session.findings,
                  [](const Finding& finding) { return finding.severity == Severity::Error; });
    for (Reading& reading : session.result.readings)
        if (reading.standing == Standing::Failed)
            reading.standing = Standing::Locked;
    session.findings.push_back(
        {"not-computed", Severity::Note, Message1,
         cat("Nothing is verified: method 5 with a key of ", key->content.size(),
             " bytes looks like KEM authentication (draft-ietf-lake-authkem-edhoc). Its number is "
             "not assigned and its drafts still change incompatibly, so this program does not "
             "compute it.")});
}

void describeC509(SessionReport& session, Role role) {
    constexpr auto labels = std::to_array<std::pair<std::int64_t, std::string_view>>(
        {{22, "c5t"}, {23, "c5u"}, {24, "c5b"}, {25, "c5c"}});
    const Knowledge& known = session.result.known;
    const MessageKind kind = proofMessageOf(role);
    const Value idCred = valuesOf(role).idCred;
    const auto isAskedFor = [&](const Finding& finding) {
        return finding.message == kind && finding.wanted == std::vector{valuesOf(role).cred};
    };
    if (!known.has(idCred) || std::ranges::none_of(session.findings, isAskedFor))
        return;
    const cbor::Item map = cbor::parseOrNothing(known.at(idCred));
    const auto* found = std::ranges::find_if(
        labels, [&](const auto& label) { return map.find(label.first) != nullptr; });
    if (found == labels.end() || kindOf(known.at(idCred)))
        return;
    withdrawRequestForKeys(session, kind);
    session.findings.push_back(
        {"not-computed", Severity::Note, kind,
         cat(nameOf(kind), " is not verified: the label ", found->first, " in ",
             infoOf(idCred).name, " looks like ", found->second,
             ", for a C509 certificate (draft-ietf-cose-cbor-encoded-cert). What is hashed of one "
             "changed in its draft 20, so this program does not read them.")});
}

} // namespace

void describeDrafts(SessionReport& session, const Evidence& evidence) {
    describePostQuantum(session, evidence);
    describeKemAuthentication(session, evidence);
    for (const Role role : allOf<Role>())
        describeC509(session, role);
    if (evidence.offer.parameters)
        for (std::string& note : draftNotesOf(session.result.known.parameters()))
            session.findings.push_back(
                {"unassigned-number", Severity::Note, Message1, std::move(note)});
}

} // namespace edhoc::analysis
