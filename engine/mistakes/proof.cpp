// Mistakes in what goes into MACs and signatures.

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
using Alter = decltype(Mistake::alter);

/// Form 0 changes an input of the MAC alone, form 1 that of the signature too.
Alter inContext(Value RoleValues::*input, const RuleTable::Transform& transform) {
    return [=](RuleTable& rules, const Situation& at) {
        const RoleValues& own = valuesOf(at.role);
        rules.alterInput(ofRole(at, context_2, context_3), own.*input, transform);
        if (at.form == 1)
            rules.alterInput(own.toBeSigned, own.*input, transform);
    };
}

/// Changes CRED_x wherever it is hashed. A credential that does not parse is left as it is.
Alter asCredential(Bytes (*transform)(const Bytes&, std::size_t form)) {
    return [=](RuleTable& rules, const Situation& at) {
        for (const Value output : {ofRole(at, context_2, context_3), valuesOf(at.role).toBeSigned,
                                   ofRole(at, TH_3, TH_4)})
            rules.alterInput(output, valuesOf(at.role).cred,
                             [=, form = at.form](const Bytes& credential) {
                                 try {
                                     return transform(credential, form);
                                 } catch (const std::runtime_error&) {
                                     return credential;
                                 }
                             });
    };
}

/// The CCS with its claims reversed or not, and the entries of its COSE_Key in the n-th order.
Bytes reordered(const Bytes& encoded, const cbor::Item& item, std::size_t depth, std::size_t form) {
    if (item.type != cbor::Type::Map)
        return slice(encoded, item.span);
    std::vector<std::size_t> order;
    for (std::size_t key = 0; key < item.children.size(); key += 2)
        order.push_back(key);
    if (depth == 0 && form % 2 == 0)
        std::ranges::reverse(order);
    for (std::size_t step = 0; depth == 2 && step < form / 2; ++step)
        std::ranges::next_permutation(order);
    cbor::Writer out;
    out.map(order.size());
    for (const std::size_t key : order)
        out.encoded(slice(encoded, item.children[key].span))
            .encoded(reordered(encoded, item.children[key + 1], depth + 1, form));
    return out.take();
}

Bytes kidAsInteger(const Bytes& idCred) {
    return soleKid(idCred)
               ? concat({Bytes{0xa1, 0x04}, encodeCompactIdCred(idCred, Revision::Rfc9528)})
               : idCred;
}

void kidOfCredential(RuleTable& rules, const Situation& at) {
    rules.alterInput(ofRole(at, context_2, context_3), valuesOf(at.role).idCred,
                     valuesOf(at.role).cred, [](const Bytes& idCred, const Bytes& cred) {
                         const std::optional<Credential> credential = credentialOrNone(cred);
                         return credential ? idCredForKid(credential->kid.value_or(Bytes()))
                                           : idCred;
                     });
}

void macOfLength(RuleTable& rules, const Situation& at, std::size_t length) {
    const Value mac = valuesOf(at.role).mac;
    rules.without(mac).expand(mac, ofRole(at, PRK_3e2m, PRK_4e3m), ofRole(at, 2, 6),
                              ofRole(at, context_2, context_3), length);
}

void swapExternalAad(RuleTable& rules, const Situation& at) {
    const RoleValues& own = valuesOf(at.role);
    rules.without(own.toBeSigned)
        .add(own.toBeSigned, {own.idCred, own.cred, own.transcriptHash, own.ead, own.mac},
             "[\"Signature1\", << {} >>, << {}, {}, ? {} >>, {}]", [](const Operands& in) {
                 const Bytes external =
                     cbor::Writer().encoded(in[1]).bytes(in[2]).encoded(in[3]).take();
                 return cbor::Writer()
                     .array(4)
                     .text("Signature1")
                     .bytes(in[0])
                     .bytes(external)
                     .bytes(in[4])
                     .take();
             });
}

/// Of the x5chain in an ID_CRED_x or a plaintext.
std::optional<Bytes> lastCertificateIn(const Bytes& items) {
    try {
        for (cbor::Reader reader(items); !reader.atEnd();) {
            const cbor::Item item = reader.next();
            const cbor::Item* chain = item.find(static_cast<std::int64_t>(CredentialKind::X5chain));
            if (chain != nullptr && !chain->children.empty())
                return slice(items, chain->children.back().span);
        }
    } catch (const cbor::Malformed&) {
        return std::nullopt;
    }
    return std::nullopt;
}

void hashLastCertificate(RuleTable& rules, const Situation& at) {
    const RoleValues& own = valuesOf(at.role);
    const Value transcript = ofRole(at, TH_3, TH_4);
    for (const Value output : {ofRole(at, context_2, context_3), own.toBeSigned, transcript})
        rules.alterInput(output, own.cred,
                         output == transcript ? ofRole(at, PLAINTEXT_2, PLAINTEXT_3) : own.idCred,
                         [](const Bytes& cred, const Bytes& items) {
                             return lastCertificateIn(items).value_or(cred);
                         });
}

Alter withConnectionId(Term::Form form, const std::optional<Bytes>& replacement) {
    return [=](RuleTable& rules, const Situation&) {
        rules.without(context_2).sequence(context_2, {{C_R, form}, ID_CRED_R, TH_2, CRED_R, EAD_2});
        if (replacement)
            rules.alterInput(context_2, C_R, [=](const Bytes&) { return *replacement; });
    };
}

} // namespace

std::vector<Mistake> contextMistakes() {
    constexpr std::string_view wholeMap =
        "Put the whole ID_CRED_x, as it is defined, into context_x.";
    constexpr std::string_view asPlaintext = "Start context_2 with C_R, encoded as in PLAINTEXT_2.";
    return {
        {"c-r-missing-from-context-2", "5.3.2", "leaves C_R out of context_2", asPlaintext,
         withConnectionId(Term::Form::Encoded, Bytes()), isResponder},
        {"c-r-as-bstr-in-context-2", "5.3.2", "puts C_R into context_2 as a byte string",
         asPlaintext, withConnectionId(Term::Form::ByteString, {}), isResponder},
        {"constant-c-r-in-context-2", "5.3.2", "starts context_2 with the 27 of RFC 9529's trace",
         asPlaintext, withConnectionId(Term::Form::Encoded, Bytes{0x27}), isResponder},
        {"compact-kid-in-context",
         "3.5.3.2",
         "puts the compact kid into context_x",
         wholeMap,
         inContext(
             &RoleValues::idCred,
             [](const Bytes& idCred) { return encodeCompactIdCred(idCred, Revision::Rfc9528); }),
         {},
         2},
        {"kid-as-int-in-context",
         "3.5.3.2",
         "puts the kid into context_x as an integer",
         "Expand a compact kid to {4: byte string}.",
         inContext(&RoleValues::idCred, kidAsInteger),
         {},
         2},
        {"kid-in-context-for-credential-by-value", "5.3.2",
         "sends its credential by value but puts its kid into context_x", wholeMap,
         kidOfCredential},
        {"ead-missing-from-context",
         "5.3.2",
         "leaves its EAD out of context_x",
         "Append EAD_x exactly as it is sent.",
         inContext(&RoleValues::ead, nothing),
         {},
         2},
    };
}

std::vector<Mistake> proofMistakes() {
    return {
        {"credential-wrapped-in-bstr", "3.5.2",
         "wraps its credential in a byte string where it is hashed",
         "Hash CRED_x as it is; a CCS is a bare map.",
         asCredential(
             [](const Bytes& cred, std::size_t) { return cbor::Writer().bytes(cred).take(); })},
        {"public-key-as-credential", "3.5.2", "uses its bare public key for CRED_x",
         "Use the whole CCS or certificate.", asCredential([](const Bytes& cred, std::size_t) {
             return cbor::Writer().bytes(parseCredential(cred).key.x).take();
         })},
        {"tbs-certificate-as-credential", "3.5.2",
         "uses only the signed part of its certificate for CRED_x",
         "Use the whole DER certificate.", asCredential([](const Bytes& cred, std::size_t) {
             const Bytes part = toBeSignedOf(cbor::parse(cred).content);
             return part.empty() ? cred : cbor::Writer().bytes(part).take();
         })},
        {"credential-key-order",
         "3.5.2",
         "encodes its CCS with the map keys in another order",
         "Keep the credential's bytes; do not encode it anew.",
         asCredential([](const Bytes& cred, std::size_t form) {
             return reordered(cred, cbor::parse(cred), 0, form);
         }),
         {},
         240},
        {"wrong-mac-length", "5.3.2", "sends a MAC of the wrong length",
         "Use the MAC length of the cipher suite.",
         [](RuleTable& rules, const Situation& at) {
             macOfLength(
                 rules, at,
                 std::array<std::size_t, 3>{traitsOf(at.parameters.suite().hash).length, 8, 16}.at(
                     at.form));
         },
         isStatic, 3, FaultId::WrongMacLength},
        {"short-mac-under-signature", "5.3.2", "signs a MAC of the suite's MAC length",
         "Under a signature, MAC_x is as long as the hash.",
         [](RuleTable& rules, const Situation& at) {
             macOfLength(rules, at, at.parameters.suite().macLength);
         },
         isSigner},
        {"signature-over-bare-mac", "5.3.2", "signs MAC_x itself",
         "Sign the COSE Sig_structure that has MAC_x as its payload.",
         [](RuleTable& rules, const Situation& at) {
             rules.without(valuesOf(at.role).toBeSigned)
                 .passThrough(valuesOf(at.role).toBeSigned, valuesOf(at.role).mac);
         },
         isSigner},
        {"external-aad-swapped", "5.3.2", "puts CRED_x before TH_x in external_aad",
         "The order is TH_x, CRED_x, EAD_x.", swapExternalAad, isSigner},
        {.id = "last-certificate-of-chain",
         .section = "3.5.2",
         .deed = "takes the last certificate of its x5chain for CRED_x",
         .fix = "The end-entity certificate is the first.",
         .alter = hashLastCertificate,
         .needsChain = true},
    };
}

} // namespace edhoc
