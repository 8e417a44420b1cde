// Mistakes in the layout of messages and plaintexts.

#include "engine/cbor/reader.h"
#include "engine/cbor/writer.h"
#include "engine/credentials/id_cred.h"
#include "engine/crypto/der.h"
#include "engine/mistakes/conditions.h"
#include "engine/protocol/encoding.h"

namespace edhoc {
namespace {

using namespace mistakes;
using enum Value;

/// Lays out the party's plaintext anew, with C_R in the given form or not at all.
void composePlaintext(RuleTable& rules, const Situation& at, std::optional<Term::Form> connectionId,
                      Term::Form idCred) {
    const RoleValues& own = valuesOf(at.role);
    std::vector<Term> terms{{own.idCred, idCred}, own.proof, own.ead};
    if (isResponder(at) && connectionId)
        terms.insert(terms.begin(), {C_R, *connectionId});
    const Value plaintext = ofRole(at, PLAINTEXT_2, PLAINTEXT_3);
    rules.without(plaintext, Direction::Composing).sequence(plaintext, terms, Direction::Composing);
}

void sendIdCredAs(RuleTable& rules, const Situation& at, const RuleTable::Transform& transform) {
    composePlaintext(rules, at, Term::Form::Identifier, Term::Form::Encoded);
    rules.alterInput(ofRole(at, PLAINTEXT_2, PLAINTEXT_3), valuesOf(at.role).idCred, transform);
}

void connectionIdAsBstr(RuleTable& rules, const Situation& at) {
    if (isResponder(at))
        composePlaintext(rules, at, Term::Form::ByteString, Term::Form::CompactIdCred);
    else
        rules.without(message_1).sequence(
            message_1, {METHOD, SUITES_I, G_X, {C_I, Term::Form::ByteString}, EAD_1},
            Direction::Composing);
}

void wrapCredential(RuleTable& rules, const Situation& at) {
    const RoleValues& own = valuesOf(at.role);
    sendIdCredAs(rules, at, [](const Bytes& idCred) {
        const cbor::Item map = cbor::parse(idCred);
        const cbor::Item* ccs = map.find(static_cast<std::int64_t>(CredentialKind::Kccs));
        return ccs != nullptr ? cbor::Writer().bytes(slice(idCred, ccs->span)).take()
                              : encodeCompactIdCred(idCred, Revision::Rfc9528);
    });
    // Form 0 has the proper ID_CRED_x under its MAC, form 1 the one that a reader sees.
    for (const Value output : {ofRole(at, context_2, context_3), own.toBeSigned})
        if (at.form == 0)
            rules.alterInput(output, own.idCred, own.cred,
                             [](const Bytes& idCred, const Bytes& cred) {
                                 const bool encloses = kindOf(idCred) == CredentialKind::Kccs ||
                                                       soleKid(idCred) == cred;
                                 return encloses ? concat({Bytes{0xa1, 0x0e}, cred}) : idCred;
                             });
}

} // namespace

std::vector<Mistake> layoutMistakes() {
    constexpr std::string_view compactKid = "Send a lone kid in its compact encoding.";
    return {
        {"connection-id-as-bstr", "3.3.2", "sends a one-byte identifier as a byte string",
         "Send 00 to 17 and 20 to 37 as that byte alone.", connectionIdAsBstr},
        {"kid-as-map-in-plaintext", "3.5.3.2", "sends its kid in a map", compactKid,
         [](RuleTable& rules, const Situation& at) {
             composePlaintext(rules, at, Term::Form::Identifier, Term::Form::Encoded);
         }},
        {"kid-as-bstr-in-plaintext", "3.5.3.2", "sends a one-byte kid as a byte string", compactKid,
         [](RuleTable& rules, const Situation& at) {
             sendIdCredAs(rules, at, [](const Bytes& idCred) {
                 const std::optional<Bytes> kid = soleKid(idCred);
                 return kid ? cbor::Writer().bytes(*kid).take() : idCred;
             });
         }},
        {.id = "credential-by-value-in-bstr",
         .section = "3.5.3.1",
         .deed = "sends its CCS inside a byte string",
         .fix = "Send the map {14: CCS}, which starts a1 0e.",
         .alter = wrapCredential,
         .forms = 2,
         .leniency = Leniency::WrappedCredential},
        {.id = "der-signature",
         .section = "5.3.2",
         .deed = "sends its ECDSA signature in DER",
         .fix = "Send r and s side by side, each at full length.",
         .alter =
             [](RuleTable& rules, const Situation& at) {
                 rules.alterOutput(valuesOf(at.role).proof,
                                   [](const Bytes& raw) { return signatureToDer(raw); });
             },
         .condition =
             [](const Situation& at) {
                 return isSigner(at) && traitsOf(at.parameters.suite().signatureCurve).hasY;
             },
         .explains = FaultId::WrongSignatureLength,
         .leniency = Leniency::DerSignature},
        {.id = "draft-19-message-2",
         .section = "5.3.1",
         .deed = "lays out message_2 as drafts up to -19 did, with C_R in clear at the end",
         .fix = "Move C_R to the front of PLAINTEXT_2 and context_2, and out of TH_2.",
         .condition = isResponder,
         .misread =
             [](Situation& at) {
                 at.parameters.profile.definition.reset();
                 at.parameters.profile.variant.draft19Message2 = true;
             },
         .speaks = "draft-19"},
    };
}

} // namespace edhoc
