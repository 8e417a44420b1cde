// Mistakes in transcript hashes and key derivation.

#include "engine/cbor/writer.h"
#include "engine/crypto/symmetric.h"
#include "engine/mistakes/conditions.h"

namespace edhoc {
namespace {

using namespace mistakes;
using enum Value;

std::optional<Bytes> kdfWithRawLength(Hash hash, ByteView prk, std::int64_t label, ByteView context,
                                      std::size_t length) {
    const Bytes raw{static_cast<std::uint8_t>(length)};
    return expand(hash, prk, cbor::Writer().integer(label).bytes(context).encoded(raw).take(),
                  length);
}

std::optional<Bytes> kdfSkippingABlock(Hash hash, ByteView prk, std::int64_t label,
                                       ByteView context, std::size_t length) {
    const auto block = static_cast<std::ptrdiff_t>(traitsOf(hash).length);
    std::optional<Bytes> output = edhocKdf(hash, prk, label, context, length);
    if (output && std::ssize(*output) > block) {
        output->insert(output->begin() + block, traitsOf(hash).length, 0);
        output->resize(length);
    }
    return output;
}

void hashPrefix(RuleTable& rules, const Situation& /*at*/) {
    rules.alterInput(H_message_1, message_1, [](const Bytes& message) {
        return concat({Bytes{0xf5}, message});
    });
}

void emptySalt(RuleTable& rules, const Situation& /*at*/) {
    rules.alterInput(PRK_2e, TH_2, nothing);
}

void skipSalt(RuleTable& rules, const Situation& at) {
    const Value prk = ofRole(at, PRK_3e2m, PRK_4e3m);
    rules.without(prk).extract(prk, ofRole(at, PRK_2e, PRK_3e2m), ofRole(at, G_RX, G_IY));
}

void addStaticStep(RuleTable& rules, const Situation& at) {
    const Value prk = ofRole(at, PRK_3e2m, PRK_4e3m);
    const Value salt = ofRole(at, SALT_3e2m, SALT_4e3m);
    rules.expand(salt, ofRole(at, PRK_2e, PRK_3e2m), ofRole(at, 1, 5),
                 valuesOf(at.role).transcriptHash, traitsOf(at.parameters.suite().hash).length);
    rules.staticSecret(at.role);
    rules.without(prk).extract(prk, salt, ofRole(at, G_RX, G_IY));
}

Bytes withoutLeadingZeros(const Bytes& bytes) {
    return {std::ranges::find_if(bytes, [](auto byte) { return byte != 0; }), bytes.end()};
}

void dropLeadingZeros(RuleTable& rules, const Situation& /*at*/) {
    for (const Value secret : {G_XY, G_RX, G_IY})
        rules.alterOutput(secret, withoutLeadingZeros);
}

} // namespace

std::vector<Mistake> derivationMistakes() {
    return {
        {.id = "prefix-in-transcript",
         .section = "5.3.2",
         .deed = "hashes message_1 with CoAP's f5 in front",
         .fix = "Strip the prefix before hashing.",
         .alter = hashPrefix,
         .methods = Mistake::Methods::All},
        {.id = "empty-salt",
         .section = "4.1.1.1",
         .deed = "extracts PRK_2e with an empty salt",
         .fix = "Use TH_2 as the salt.",
         .alter = emptySalt,
         .methods = Mistake::Methods::All},
        {.id = "leading-zero-dropped",
         .section = "4.1.1",
         .deed = "drops the leading 00 of a Diffie-Hellman secret",
         .fix = "Keep coordinates at their full length; one secret in 256 starts with 00.",
         .alter = dropLeadingZeros,
         .condition =
             [](const Situation& at) { return traitsOf(at.parameters.suite().dhCurve).hasY; },
         .onSecret = withoutLeadingZeros,
         .methods = Mistake::Methods::All},
        {"prk-as-salt", "4.1.1.2", "uses the previous PRK itself as a salt",
         "Derive SALT_3e2m and SALT_4e3m from it first.", skipSalt, isStatic},
        {"static-dh-under-signature", "4.1.1.2", "signs, yet runs the static Diffie-Hellman step",
         "A party that signs passes the previous PRK on unchanged.", addStaticStep,
         [](const Situation& at) {
             return isSigner(at) &&
                    at.parameters.suite().dhCurve == at.parameters.suite().signatureCurve;
         }},
        {"credential-missing-from-th", "5.4.2", "leaves CRED_x out of TH_3 and TH_4",
         "Append CRED_R to the input of TH_3, and CRED_I to that of TH_4.",
         [](RuleTable& rules, const Situation&) {
             rules.alterInput(TH_3, CRED_R, nothing);
             rules.alterInput(TH_4, CRED_I, nothing);
         }},
        {"bare-th-as-aad", "5.4.2", "uses the bare transcript hash as associated data",
         "Wrap it as [\"Encrypt0\", h'', TH_x].",
         [](RuleTable& rules, const Situation& at) {
             rules.without(A_3).passThrough(A_3, TH_3);
             if (at.parameters.profile.message4)
                 rules.without(A_4).passThrough(A_4, TH_4);
         }},
        {.id = "kdf-length-as-raw-byte",
         .section = "4.1.2",
         .deed = "writes the length in the KDF's info as one raw byte",
         .fix = "Encode it as a CBOR integer: 32 is 18 20.",
         .kdf = kdfWithRawLength},
        {.id = "hkdf-skips-a-block",
         .section = "4.1.2",
         .deed = "leaves the second block of HKDF-Expand zero",
         .fix = "Store each block directly after the one before; the gap sends plaintext in clear.",
         .kdf = kdfSkippingABlock},
        {.id = "methods-1-and-2-swapped",
         .section = "3.2",
         .deed = "takes method 1 for 2, or 2 for 1",
         .fix = "In method 1 the Initiator signs; in method 2 the Responder does.",
         .condition =
             [](const Situation& at) {
                 return isSigner(at) != signs(at.parameters.method, opposite(at.role));
             },
         .misread =
             [](Situation& at) {
                 at.parameters.method =
                     at.parameters.method == Method::SigStat ? Method::StatSig : Method::SigStat;
             }},
        {.id = "first-suite-selected",
         .section = "5.2.2",
         .deed = "uses the first suite of SUITES_I",
         .fix = "The selected suite is the last.",
         .condition =
             [](const Situation& at) {
                 return !at.preferred.empty() &&
                        !whyUnusable(at.preferred.front(), Revision::Rfc9528) &&
                        suiteById(at.preferred.front()).dhCurve == at.parameters.suite().dhCurve;
             },
         .misread = [](Situation& at) { at.parameters.suiteId = at.preferred.front(); }},
    };
}

} // namespace edhoc
