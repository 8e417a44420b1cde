#include "engine/crypto/public_key.h"

#include "engine/base/text.h"
#include "engine/crypto/botan_compat.h"

#include <botan/pubkey.h>

#include <algorithm>
#include <array>

namespace edhoc {
namespace {

std::string paddingFor(Curve curve) {
    if (!traitsOf(curve).hasY)
        return "Pure";
    return curve == Curve::P256 ? "EMSA1(SHA-256)" : "EMSA1(SHA-384)";
}

/// The encodings that X25519 maps to zero, whatever the scalar; it ignores the top bit.
bool hasLowOrder(ByteView x) {
    static const std::array points{
        Bytes(32),
        concat({Bytes{1}, Bytes(31)}),
        fromHex("e0eb7a7c3b41b8ae1656e3faf19fc46ada098deb9c32b1fd866205165f49b800"),
        fromHex("5f9c95bca3508c24b1d0b1559c83ef5b04445cc4581c8e86d8224eddd09f1157"),
        concat({Bytes{0xec}, Bytes(30, 0xff), Bytes{0x7f}}),
        concat({Bytes{0xed}, Bytes(30, 0xff), Bytes{0x7f}}),
        concat({Bytes{0xee}, Bytes(30, 0xff), Bytes{0x7f}})};
    Bytes point = toBytes(x);
    point.back() &= 0x7fU;
    return std::ranges::find(points, point) != points.end();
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
        return botan::isOnCurve(curve, x) ? std::nullopt : std::optional(KeyDefect::NotOnCurve);
    return curve == Curve::X25519 && hasLowOrder(x) ? std::optional(KeyDefect::LowOrder)
                                                    : std::nullopt;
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
