#include "engine/credentials/credential.h"

#include "engine/base/input_error.h"
#include "engine/base/text.h"
#include "engine/cbor/lenient.h"
#include "engine/credentials/cose_key.h"
#include "engine/credentials/references.h"
#include "engine/crypto/certificate.h"

namespace edhoc {
namespace {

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

Credential readMap(const cbor::Item& map, ByteView encoded) {
    const bool isCcs = map.find(cose::claimCnf) != nullptr;
    const cbor::Item* coseKey = isCcs ? cose::keyInClaims(map) : &map;
    if (coseKey == nullptr || (!isCcs && !cose::isKey(map)))
        throw InputError("the map is neither a COSE_Key nor a CCS with one under cnf (8)");
    const cbor::Item* name = isCcs ? map.find(cose::claimSub) : map.find(subjectName);
    return {isCcs ? CredentialFormat::Ccs : CredentialFormat::CoseKey, toBytes(encoded),
            name != nullptr ? printable(name->text()) : "", cose::kidOf(*coseKey),
            cose::publicKeyOf(*coseKey)};
}

/// COSE_Sign1, COSE_Sign and COSE_Mac0 all have the claims third (RFC 8392, 7). Whether to trust
/// the issuer is not judged.
Credential readToken(const cbor::Item& token, ByteView encoded) {
    const cbor::Item claims =
        token.children.size() < 4 ? cbor::Item() : cbor::parseOrNothing(token.children[2].content);
    if (claims.find(cose::claimCnf) == nullptr)
        throw InputError("the array is no CWT whose claims, with cnf (8), can be read");
    Credential credential = readMap(claims, encoded.subspan(token.span.offset));
    credential.format = CredentialFormat::Cwt;
    return credential;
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
    if (cbor::untagged(item).type == cbor::Type::Array)
        return readToken(cbor::untagged(item), encoded);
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

std::optional<Bytes> symmetricKeyIn(const Credential& credential) {
    const cbor::Item map = cbor::parseOrNothing(credential.encoded);
    const cbor::Item* coseKey = cose::keyInClaims(map);
    return cose::symmetricKeyOf(coseKey != nullptr ? *coseKey : map);
}

Credential credentialForKey(const Bytes& encoded, const PublicKey& key) {
    if (isOpaque(encoded))
        return {CredentialFormat::X509, encoded, "", std::nullopt, key};
    Credential credential = parseCredential(encoded);
    if (!credential.hasPublicKey())
        throw InputError(
            cat("its key is symmetric, but the method and suite need ", traitsOf(key.curve).name));
    if (credential.key.curve != key.curve)
        throw InputError(cat("its key is on ", traitsOf(credential.key.curve).name,
                             ", but the method and suite need ", traitsOf(key.curve).name));
    if (credential.key.x != key.x)
        throw InputError("its public key does not belong to the private key given with it");
    return credential;
}

Credential makeCcs(const std::string& subject, const Bytes& kid, const PublicKey& key) {
    cbor::Writer out;
    cose::startCcs(out, subject);
    cose::writeKey(out, key, &kid);
    return {CredentialFormat::Ccs, out.take(), printable(subject), kid, key};
}

Credential makeCoseKey(const std::string& subject, const Bytes& kid, const PublicKey& key) {
    cbor::Writer out;
    cose::writeKey(out, key, nullptr);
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
