// What there is to say about a session's credentials, beyond whether their proofs hold.

#include "engine/analysis/session.h"
#include "engine/analysis/ties.h"
#include "engine/credentials/objections.h"
#include "engine/credentials/references.h"
#include "engine/crypto/certificate.h"
#include "engine/protocol/conventions.h"

namespace edhoc::analysis {
namespace {

using capture::KeyRing;
using capture::Severity;

std::vector<Objection> objectionsIn(const Reading& reading, const Knowledge& known, Role role) {
    const bool passed = reading.standing == Standing::Passed;
    const Credential* credential = reading.credential ? &*reading.credential : nullptr;
    const Bytes& idCred = known.at(valuesOf(role).idCred);
    std::vector<Objection> objections;
    if (credential != nullptr)
        if (auto objection =
                objectionToKey(*credential, known.parameters().authenticationCurve(role)))
            objections.push_back(std::move(*objection));
    // The older drafts have bare COSE_Keys, integer kids, and stand-ins for certificates.
    if (known.schedule()->definition().conventions().identifiers != Convention::Rfc9528)
        return objections;
    // Only a proof that holds shows that the party has the credential just as we do.
    if (credential != nullptr && (passed || !reading.listed) &&
        (credential->format != CredentialFormat::X509 || credentialOrNone(credential->encoded)))
        std::ranges::move(objectionsToForm(*credential), std::back_inserter(objections));
    std::ranges::move(objectionsToReference(idCred, passed ? credential : nullptr),
                      std::back_inserter(objections));
    return objections;
}

/// The credential that the user gave for this role, if the one in the message is another.
const Credential* expectedInstead(const Credential& sent, Role role, const KeyRing& ring,
                                  const Knowledge& known) {
    constexpr std::size_t maxScanned = 64;
    const Credential* expected = nullptr;
    for (std::size_t i = 0;
         ring.credentials().size() <= maxScanned && i < ring.credentials().size(); ++i) {
        const KeyRing::Listed& listed = ring.credentials()[i];
        if (listed.credential.encoded == sent.encoded)
            return nullptr;
        if (listed.role == role && expected == nullptr &&
            tieOf(ring, ring.details()[i].entry, known) != Tie::Apart)
            expected = &listed.credential;
    }
    return expected;
}

void describeOrigin(SessionReport& session, std::size_t index, const KeyRing& ring) {
    const Reading& reading = session.result.readings[index];
    const MessageKind kind = session.exchange.messages[index].kind;
    const Role role = valuesOf(kind).sender;
    const std::string cred(infoOf(valuesOf(role).cred).name);
    if (reading.standing != Standing::Passed)
        return;
    if (reading.listed && ring.details()[*reading.listed].form == KeyRing::Form::Sorted)
        session.findings.push_back(
            {"credential-key-order", Severity::Note, kind,
             cat(nameOf(kind), " verifies with other bytes than the given ", cred,
                 ": with its map keys sorted. A party that hashes it as it is given refuses the "
                 "message. Keep a credential's bytes; do not encode it anew. See RFC 9528, "
                 "3.5.2.")});
    const Credential* expected =
        reading.listed ? nullptr
                       : expectedInstead(*reading.credential, role, ring, session.result.known);
    if (expected != nullptr)
        session.findings.push_back(
            {"other-credential", Severity::Note, kind,
             cat("The ", nameOf(role), " sends another credential than the given ", cred, ", with ",
                 expected->key == reading.credential->key ? "the same" : "another",
                 " key. Anyone can send a credential; a receiver must decide whether to trust it "
                 "(RFC 9528, Appendix D).")});
}

} // namespace

void scrutiniseCredentials(SessionReport& session, const KeyRing& ring) {
    const Knowledge& known = session.result.known;
    for (std::size_t index = 1; index < std::min<std::size_t>(session.result.readings.size(), 3);
         ++index) {
        const Reading& reading = session.result.readings[index];
        const MessageKind kind = session.exchange.messages[index].kind;
        const Role role = valuesOf(kind).sender;
        if (!known.has(valuesOf(role).idCred) || (!reading.opened && !reading.credential))
            continue;
        for (const Objection& objection : objectionsIn(reading, known, role))
            session.findings.push_back({objection.id, Severity::Error, kind,
                                        cat("The ", nameOf(role), "'s ", objection.text)});
        const std::optional<Credential>& credential = reading.credential;
        if (!credential)
            continue;
        describeOrigin(session, index, ring);
        if (credential->format == CredentialFormat::X509 && !credential->subject.empty())
            session.findings.push_back(
                {"certificate", Severity::Note, kind,
                 cat("The certificate has ",
                     printable(readCertificate(cbor::parse(credential->encoded).content).summary),
                     ". Whether to trust it is not judged.")});
    }
}

} // namespace edhoc::analysis
