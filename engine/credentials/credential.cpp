#include "engine/credentials/credential.h"

#include "engine/base/input_error.h"
#include "engine/base/text.h"
#include "engine/cbor/writer.h"
#include "engine/credentials/references.h"
#include "engine/crypto/certificate.h"

namespace edhoc {
namespace {

// RFC 8392, RFC 8747 and RFC 9053.
constexpr std::int64_t claimSub = 2;
constexpr std::int64_t claimCnf = 8;
constexpr std::int64_t cnfCoseKey = 1;
constexpr std::int64_t keyKty = 1;
constexpr std::int64_t keyKid = 2;
constexpr std::int64_t keyCrv = -1;
constexpr std::int64_t keyX = -2;
constexpr std::int64_t keyY = -3;
constexpr std::int64_t ktyOkp = 1;
constexpr std::int64_t ktyEc2 = 2;
constexpr std::string_view subjectName = "subject name";

bool isOpaque(const Bytes& encoded) {
    constexpr std::uint8_t derSequence = 0x30;
    try {
        const cbor::Item item = cbor::parse(encoded);
        return item.type == cbor::Type::ByteString && !item.content.empty() &&
               item.content.front() != derSequence;
    } catch (const cbor::Malformed&) {
        return false;
    }
}

Curve curveOf(const cbor::Item& coseKey) {
    using enum Curve;
    if (const cbor::Item* crv = coseKey.find(keyCrv))
        for (const Curve curve : {P256, P384, X25519, X448, Ed25519, Ed448})
            if (crv->integer() == static_cast<std::int64_t>(curve))
                return curve;
    throw InputError("the COSE_Key names no curve (-1) that EDHOC has a suite for");
}

Bytes coordinateOf(const cbor::Item* item, std::string_view name, Curve curve) {
    const CurveTraits traits = traitsOf(curve);
    if (item == nullptr || item->type != cbor::Type::ByteString ||
        item->content.size() != traits.keyLength)
        throw InputError(
            cat("the COSE_Key needs ", name, " as ", traits.keyLength, " bytes for ", traits.name));
    return item->content;
}

PublicKey readCoseKey(const cbor::Item& coseKey) {
    const Curve curve = curveOf(coseKey);
    PublicKey key{curve, coordinateOf(coseKey.find(keyX), "x (-2)", curve), {}};
    const cbor::Item* y = coseKey.find(keyY);
    if (y == nullptr || !traitsOf(curve).hasY)
        return key;
    if (const auto odd = y->boolean()) {
        const auto recovered = recoverY(curve, key.x, *odd);
        if (!recovered)
            throw InputError("the COSE_Key's x (-2) is not on its curve");
        key.y = *recovered;
    } else {
        key.y = coordinateOf(y, "y (-3)", curve);
    }
    return key;
}

Credential readMap(const cbor::Item& map, ByteView encoded) {
    const cbor::Item* cnf = map.find(claimCnf);
    const cbor::Item* coseKey = cnf != nullptr ? cnf->find(cnfCoseKey) : &map;
    if (coseKey == nullptr || (cnf == nullptr && map.find(keyCrv) == nullptr))
        throw InputError("the map is neither a COSE_Key nor a CCS with one under cnf (8)");
    Credential credential{cnf != nullptr ? CredentialFormat::Ccs : CredentialFormat::CoseKey,
                          toBytes(encoded), "", std::nullopt, readCoseKey(*coseKey)};
    if (const cbor::Item* name = cnf != nullptr ? map.find(claimSub) : map.find(subjectName))
        credential.subject = printable(name->text());
    if (const cbor::Item* kid = coseKey->find(keyKid);
        kid != nullptr && kid->type == cbor::Type::ByteString)
        credential.kid = kid->content;
    return credential;
}

/// COSE_Sign1, COSE_Sign and COSE_Mac0 all have the claims third (RFC 8392, 7). Whether to trust
/// the issuer is not judged.
Credential readToken(const cbor::Item& token, ByteView encoded) {
    const cbor::Item claims =
        token.children.size() < 4 ? cbor::Item() : parseOrNothing(token.children[2].content);
    if (claims.find(claimCnf) == nullptr)
        throw InputError("the array is no CWT whose claims, with cnf (8), can be read");
    Credential credential = readMap(claims, encoded.subspan(token.span.offset));
    credential.format = CredentialFormat::Cwt;
    return credential;
}

/// A COSE_Key with one entry more than the key needs: the kid here, or a last one by the caller.
void writeCoseKey(cbor::Writer& out, const PublicKey& key, const Bytes* kid) {
    const bool hasY = traitsOf(key.curve).hasY;
    out.map(hasY ? 5 : 4).integer(keyKty).integer(hasY ? ktyEc2 : ktyOkp);
    if (kid != nullptr)
        out.integer(keyKid).bytes(*kid);
    out.integer(keyCrv).integer(static_cast<std::int64_t>(key.curve)).integer(keyX).bytes(key.x);
    if (hasY)
        out.integer(keyY).bytes(key.y);
}

} // namespace

Credential parseCredential(ByteView encoded) {
    cbor::Item item;
    try {
        item = cbor::parse(encoded);
    } catch (const cbor::Malformed& error) {
        throw InputError(cat("byte ", error.offset(), ": ", error.what()));
    }
    if (item.type == cbor::Type::Map)
        return readMap(item, encoded);
    if (untagged(item).type == cbor::Type::Array)
        return readToken(untagged(item), encoded);
    if (item.type != cbor::Type::ByteString)
        throw InputError(
            cat("a credential is a map, a CWT, or a certificate in a byte string, not ",
                cbor::describe(item.type)));
    const CertificateContents certificate = readCertificate(item.content);
    return {CredentialFormat::X509, toBytes(encoded), printable(certificate.subject), std::nullopt,
            certificate.key};
}

std::optional<Credential> credentialOrNone(ByteView encoded) {
    try {
        return parseCredential(encoded);
    } catch (const InputError&) {
        return std::nullopt;
    }
}

Credential credentialForKey(const Bytes& encoded, const PublicKey& key) {
    if (isOpaque(encoded))
        return {CredentialFormat::X509, encoded, "", std::nullopt, key};
    Credential credential = parseCredential(encoded);
    if (credential.key.curve != key.curve)
        throw InputError(cat("its key is on ", traitsOf(credential.key.curve).name,
                             ", but the method and suite need ", traitsOf(key.curve).name));
    if (credential.key.x != key.x)
        throw InputError("its public key does not belong to the private key given with it");
    return credential;
}

Credential makeCcs(const std::string& subject, const Bytes& kid, const PublicKey& key) {
    cbor::Writer out;
    out.map(2).integer(claimSub).text(subject).integer(claimCnf).map(1).integer(cnfCoseKey);
    writeCoseKey(out, key, &kid);
    return {CredentialFormat::Ccs, out.take(), printable(subject), kid, key};
}

Credential makeCoseKey(const std::string& subject, const Bytes& kid, const PublicKey& key) {
    cbor::Writer out;
    writeCoseKey(out, key, nullptr);
    out.text(subjectName).text(subject);
    return {CredentialFormat::CoseKey, out.take(), printable(subject), kid, key};
}

Credential makeCertificate(const std::string& subject, const PublicKey& key, ByteView issuerKey,
                           KeyOperations& keys) {
    const Bytes der = issueCertificate({subject, key}, "Home CA", Curve::Ed25519, issuerKey, keys);
    return {CredentialFormat::X509, cbor::Writer().bytes(der).take(), printable(subject),
            std::nullopt, key};
}

} // namespace edhoc
