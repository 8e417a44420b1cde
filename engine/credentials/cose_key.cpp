#include "engine/credentials/cose_key.h"

#include "engine/base/input_error.h"
#include "engine/base/text.h"
#include "engine/crypto/public_key.h"

namespace edhoc::cose {
namespace {

constexpr std::int64_t cnfCoseKey = 1;
constexpr std::int64_t keyKty = 1;
constexpr std::int64_t keyKid = 2;
constexpr std::int64_t keyAlg = 3;
// The negative labels depend on the key type.
constexpr std::int64_t keyCrv = -1;
constexpr std::int64_t keyX = -2;
constexpr std::int64_t keyY = -3;
constexpr std::int64_t keyK = -1;
constexpr std::int64_t keyPub = -1;

std::optional<Bytes> bytesAt(const cbor::Item& coseKey, std::int64_t label) {
    const cbor::Item* item = coseKey.find(label);
    return item != nullptr && item->type == cbor::Type::ByteString ? std::optional(item->content)
                                                                   : std::nullopt;
}

std::optional<Curve> curveAt(const cbor::Item& coseKey, std::int64_t label,
                             std::initializer_list<Curve> curves) {
    if (const cbor::Item* item = coseKey.find(label))
        for (const Curve curve : curves)
            if (item->integer() == static_cast<std::int64_t>(curve))
                return curve;
    return std::nullopt;
}

Bytes keyBytesAt(const cbor::Item& coseKey, std::int64_t label, std::string_view name,
                 Curve curve) {
    const CurveTraits traits = traitsOf(curve);
    const std::optional<Bytes> bytes = bytesAt(coseKey, label);
    if (!bytes || bytes->size() != traits.publicKeyLength)
        throw InputError(cat("the COSE_Key needs ", name, " (", label, ") as ",
                             traits.publicKeyLength, " bytes for ", traits.name));
    return *bytes;
}

PublicKey readAlgorithmKeyPair(const cbor::Item& coseKey) {
    const std::optional<Curve> curve = curveAt(coseKey, keyAlg, {Curve::MlDsa44, Curve::MlDsa87});
    if (!curve)
        throw InputError("the COSE_Key of type AKP names no algorithm (3) that EDHOC has a suite "
                         "for: ML-DSA-44 (-48) or ML-DSA-87 (-50)");
    return {*curve, keyBytesAt(coseKey, keyPub, "pub", *curve), {}};
}

PublicKey readPoint(const cbor::Item& coseKey) {
    using enum Curve;
    const std::optional<Curve> curve =
        curveAt(coseKey, keyCrv, {P256, P384, X25519, X448, Ed25519, Ed448});
    if (!curve)
        throw InputError("the COSE_Key names no curve (-1) that EDHOC has a suite for");
    PublicKey key{*curve, keyBytesAt(coseKey, keyX, "x", *curve), {}};
    const cbor::Item* y = coseKey.find(keyY);
    if (y == nullptr || !traitsOf(*curve).hasY)
        return key;
    if (const auto odd = y->boolean()) {
        const auto recovered = recoverY(*curve, key.x, *odd);
        if (!recovered)
            throw InputError("the COSE_Key's x (-2) is not on its curve");
        key.y = *recovered;
    } else {
        key.y = keyBytesAt(coseKey, keyY, "y", *curve);
    }
    return key;
}

/// A point under a wrong kty is read all the same, so that the fault can be named.
bool namesCurve(const cbor::Item& coseKey) {
    const cbor::Item* crv = coseKey.find(keyCrv);
    return crv != nullptr && crv->integer();
}

} // namespace

KeyType keyTypeFor(Curve curve) {
    return isPostQuantum(curve) ? KeyType::Akp : traitsOf(curve).hasY ? KeyType::Ec2 : KeyType::Okp;
}

bool hasType(const cbor::Item& coseKey, KeyType type) {
    const cbor::Item* kty = coseKey.find(keyKty);
    return kty != nullptr && kty->integer() == static_cast<std::int64_t>(type);
}

bool isKey(const cbor::Item& map) {
    return map.find(keyCrv) != nullptr;
}

const cbor::Item* keyInClaims(const cbor::Item& claims) {
    const cbor::Item* cnf = claims.find(claimCnf);
    return cnf != nullptr ? cnf->find(cnfCoseKey) : nullptr;
}

PublicKey publicKeyOf(const cbor::Item& coseKey) {
    if (hasType(coseKey, KeyType::Symmetric) && !namesCurve(coseKey))
        return {};
    return hasType(coseKey, KeyType::Akp) && !namesCurve(coseKey) ? readAlgorithmKeyPair(coseKey)
                                                                  : readPoint(coseKey);
}

std::optional<Bytes> kidOf(const cbor::Item& coseKey) {
    return bytesAt(coseKey, keyKid);
}

std::optional<Bytes> symmetricKeyOf(const cbor::Item& coseKey) {
    return hasType(coseKey, KeyType::Symmetric) ? bytesAt(coseKey, keyK) : std::nullopt;
}

void startCcs(cbor::Writer& out, const std::string& subject) {
    out.map(2).integer(claimSub).text(subject).integer(claimCnf).map(1).integer(cnfCoseKey);
}

void writeKey(cbor::Writer& out, const PublicKey& key, const Bytes* kid) {
    const KeyType type = keyTypeFor(key.curve);
    const auto number = static_cast<std::int64_t>(key.curve);
    out.map(type == KeyType::Ec2 ? 5 : 4).integer(keyKty).integer(static_cast<std::int64_t>(type));
    if (kid != nullptr)
        out.integer(keyKid).bytes(*kid);
    if (type == KeyType::Akp)
        out.integer(keyAlg).integer(number).integer(keyPub).bytes(key.x);
    else
        out.integer(keyCrv).integer(number).integer(keyX).bytes(key.x);
    if (type == KeyType::Ec2)
        out.integer(keyY).bytes(key.y);
}

void writeSymmetricKey(cbor::Writer& out, ByteView kid) {
    out.map(2).integer(keyKty).integer(static_cast<std::int64_t>(KeyType::Symmetric));
    out.integer(keyKid).bytes(kid);
}

} // namespace edhoc::cose
