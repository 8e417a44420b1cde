#include "engine/credentials/objections.h"

#include "engine/cbor/lenient.h"
#include "engine/credentials/cose_key.h"
#include "engine/credentials/references.h"
#include "engine/crypto/point_check.h"

namespace edhoc {
namespace {

/// Whether the bytes are one DER SEQUENCE and nothing else.
bool isOneSequence(const Bytes& der) {
    if (der.size() < 2 || der[0] != 0x30)
        return false;
    const std::size_t lengthBytes = der[1] < 0x80 ? 0 : der[1] - 0x80U;
    std::size_t length = der[1] < 0x80 ? der[1] : 0;
    for (std::size_t i = 0; i < lengthBytes && i < 4 && 2 + i < der.size(); ++i)
        length = length << 8U | der[2 + i];
    return der.size() == 2 + lengthBytes + length;
}

std::optional<Objection> objectionToThumbprint(const cbor::Item& x5t,
                                               const Credential* credential) {
    if (x5t.type != cbor::Type::Array || x5t.children.size() != 2 ||
        x5t.children[1].type != cbor::Type::ByteString)
        return Objection{"wrong-thumbprint",
                         "x5t is not an array of an algorithm and a hash. See RFC 9360, 2."};
    if (credential == nullptr)
        return std::nullopt;
    if (credential->format != CredentialFormat::X509)
        return Objection{"wrong-thumbprint",
                         "x5t stands for a credential that is no certificate. See RFC 9360, 2."};
    const std::optional<std::int64_t> algorithm = x5t.children[0].integer();
    const Bytes& sent = x5t.children[1].content;
    const auto proper = thumbprint(algorithm, cbor::parse(credential->encoded).content);
    if (!proper || proper == sent)
        return std::nullopt;
    return Objection{"wrong-thumbprint",
                     cat("x5t is not the hash of its certificate. Expected ", toHex(*proper),
                         ", sent ", toHex(sent), ".",
                         thumbprint(algorithm, credential->encoded) == sent
                             ? " It hashes the certificate with its CBOR head; hash the DER alone."
                             : "",
                         " See RFC 9360, 2.")};
}

} // namespace

std::optional<Objection> objectionToKey(const Credential& credential, Curve curve) {
    const PublicKey& key = credential.key;
    const CurveTraits traits = traitsOf(curve);
    if (!credential.hasPublicKey() || key.curve != curve)
        return Objection{"wrong-credential-type",
                         cat("credential has a ",
                             credential.hasPublicKey() ? cat("key on ", traitsOf(key.curve).name)
                                                       : "symmetric key",
                             ", but the method and suite need ", traits.name,
                             ". See RFC 9528, 3.5.1.")};
    if (traits.hasY && !(key.y.empty() ? isOnCurve(curve, key.x) : isPoint(key)))
        return Objection{"invalid-point", cat("credential has a key that is no point on ",
                                              traits.name, ". See RFC 9528, 9.2.")};
    if ((curve == Curve::X25519 || curve == Curve::X448) && hasLowOrder(curve, key.x))
        return Objection{"low-order-point", "credential has a key of low order, so the shared "
                                            "secret would be all zeros. See RFC 9528, 9.2."};
    return std::nullopt;
}

std::vector<Objection> objectionsToForm(const Credential& credential) {
    const cbor::Item item = cbor::parseOrNothing(credential.encoded);
    std::vector<Objection> objections;
    if (credential.format == CredentialFormat::X509 && !isOneSequence(item.content))
        objections.push_back({"certificate-not-der",
                              cat("certificate is ",
                                  item.content.front() == 0x30 ? "followed by other bytes" : "text",
                                  ", where its DER encoding alone belongs. See RFC 9528, 3.5.2.")});
    if (credential.format == CredentialFormat::CoseKey)
        objections.push_back({"credential-not-ccs",
                              "credential is a bare COSE_Key. Put a108a101 in front, which makes "
                              "it a CCS. See RFC 9528, 3.5.2."});
    const cbor::Item* key = cose::keyInClaims(item);
    const cose::KeyType type = cose::keyTypeFor(credential.key.curve);
    if (key != nullptr && credential.hasPublicKey() && !cose::hasType(*key, type))
        objections.push_back(
            {"wrong-credential-type",
             cat("COSE_Key is on ", traitsOf(credential.key.curve).name,
                 ", so its kty (1) must be ", type == cose::KeyType::Ec2 ? "EC2 (2)" : "OKP (1)",
                 ". See RFC 9053, 7.")});
    return objections;
}

std::vector<Objection> objectionsToReference(ByteView idCred, const Credential* credential) {
    const cbor::Item map = cbor::parseOrNothing(idCred);
    std::vector<Objection> objections;
    if (map.type == cbor::Type::Map && map.children.empty())
        objections.push_back({"empty-id-cred", "ID_CRED_x is an empty map, which names no "
                                               "credential. See RFC 9528, 3.5.3."});
    for (const auto& [label, name] :
         {std::pair(static_cast<std::int64_t>(CredentialKind::X5chain), "x5chain"),
          std::pair(x5bagLabel, "x5bag")})
        if (const cbor::Item* list = map.find(label);
            list != nullptr && list->type == cbor::Type::Array && list->children.size() < 2)
            objections.push_back({"single-certificate-as-array",
                                  cat(name, " is an array of fewer than two certificates. Send a "
                                            "single one as a bare byte string. See RFC 9360, 2.")});
    if (const cbor::Item* x5t = map.find(static_cast<std::int64_t>(CredentialKind::X5t)))
        if (std::optional<Objection> objection = objectionToThumbprint(*x5t, credential))
            objections.push_back(std::move(*objection));
    return objections;
}

} // namespace edhoc
