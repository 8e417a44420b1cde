#include "engine/crypto/public_key.h"

#include "engine/base/text.h"
#include "engine/crypto/botan_compat.h"

#include <botan/pubkey.h>

#include <algorithm>

namespace edhoc {
namespace {

std::string paddingFor(Curve curve) {
    if (!traitsOf(curve).hasY)
        return "Pure";
    return curve == Curve::P256 ? "EMSA1(SHA-256)" : "EMSA1(SHA-384)";
}

} // namespace

std::optional<std::string> whyInvalidPrivateKey(Curve curve, ByteView key) {
    const CurveTraits traits = traitsOf(curve);
    if (key.size() != traits.keyLength)
        return cat("a private key on ", traits.name, " has ", traits.keyLength, " bytes, not ",
                   key.size());
    if (traits.hasY) {
        // Botan would silently replace a zero by a random key.
        const Botan::BigInt scalar(key.data(), key.size());
        if (scalar.is_zero() || scalar >= botan::group(curve).get_order())
            return cat("a private key on ", traits.name,
                       " must be above zero and below the order of the group");
    }
    return std::nullopt;
}

std::optional<Bytes> recoverY(Curve curve, ByteView x, bool odd) {
    return botan::decompress(curve, x, odd);
}

PublicKey KeyOperations::publicKey(Curve curve, ByteView privateKey) {
    return botan::coordinatesOf(*botan::privateKey(curve, botan::KeyUse::Agreement, privateKey))
        .value();
}

std::optional<KeyDefect> KeyOperations::defectOf(Curve curve, ByteView x) {
    const CurveTraits traits = traitsOf(curve);
    if (x.size() != traits.keyLength)
        return KeyDefect::WrongLength;
    if (traits.hasY)
        return recoverY(curve, x, false) ? std::nullopt : std::optional(KeyDefect::NotOnCurve);
    // Every clamped scalar maps a point of low order, and no other, to zero (RFC 7748, 6.1).
    const Bytes anyScalar(traits.keyLength, 1);
    return agree(curve, anyScalar, x) ? std::nullopt : std::optional(KeyDefect::LowOrder);
}

std::optional<Bytes> KeyOperations::agree(Curve curve, ByteView privateKey, ByteView peerX) {
    const CurveTraits traits = traitsOf(curve);
    if (peerX.size() != traits.keyLength)
        return std::nullopt;
    // Either y gives the same secret (RFC 9528, Appendix B).
    const Bytes peer = traits.hasY ? concat({Bytes{0x02}, peerX}) : toBytes(peerX);
    const auto key = botan::privateKey(curve, botan::KeyUse::Agreement, privateKey);
    try {
        const Botan::PK_Key_Agreement agreement(*key, botan::rng(), "Raw");
        Bytes secret = toBytes(agreement.derive_key(0, peer.data(), peer.size()).bits_of());
        if (!traits.hasY && std::ranges::all_of(secret, [](auto byte) { return byte == 0; }))
            return std::nullopt;
        return secret;
    } catch (const Botan::Exception&) {
        return std::nullopt;
    }
}

Bytes KeyOperations::sign(Curve curve, ByteView privateKey, ByteView message) {
    const auto key = botan::privateKey(curve, botan::KeyUse::Signing, privateKey);
    return Botan::PK_Signer(*key, botan::rng(), paddingFor(curve))
        .sign_message(message.data(), message.size(), botan::rng());
}

bool KeyOperations::verify(const PublicKey& key, ByteView message, ByteView signature) {
    try {
        const auto verifier = botan::publicKey(key);
        return Botan::PK_Verifier(*verifier, paddingFor(key.curve))
            .verify_message(message.data(), message.size(), signature.data(), signature.size());
    } catch (const Botan::Exception&) {
        return false;
    }
}

} // namespace edhoc
