#include "engine/crypto/public_key.h"

#include "engine/base/text.h"
#include "engine/crypto/botan_compat.h"
#include "engine/crypto/point_check.h"

#include <botan/pubkey.h>

#include <algorithm>
#include <array>

namespace edhoc {
namespace {

/// Making a key object computes its public key, and a handshake uses each key several times.
/// The result is valid until the next call on this thread.
const Botan::Private_Key& keyObject(Curve curve, botan::KeyUse use, ByteView key) {
    struct Entry {
        Curve curve = Curve::P256;
        botan::KeyUse use = botan::KeyUse::Agreement;
        Bytes key;
        std::unique_ptr<Botan::Private_Key> object;
    };
    thread_local std::array<Entry, 8> recent;
    auto found = std::ranges::find_if(recent, [&](const Entry& entry) {
        return entry.object && entry.curve == curve && entry.use == use &&
               std::ranges::equal(entry.key, key);
    });
    if (found == recent.end())
        *--found = {curve, use, toBytes(key), botan::privateKey(curve, use, key)};
    std::rotate(recent.begin(), found, found + 1);
    return *recent.front().object;
}

bool passesModulusCheck(Curve kem, ByteView key) {
    try {
        return botan::publicKey({kem, toBytes(key), {}}) != nullptr;
    } catch (const Botan::Exception&) {
        return false;
    }
}

} // namespace

bool isAvailable(Curve curve) {
    return botan::isVersion3 ||
           (curve != Curve::X448 && curve != Curve::Ed448 && !isPostQuantum(curve));
}

std::optional<std::string> whyInvalidPrivateKey(Curve curve, ByteView key) {
    const CurveTraits traits = traitsOf(curve);
    if (key.size() != traits.keyLength)
        return cat(isPostQuantum(curve) ? "the seed of a key for " : "a private key on ",
                   traits.name, " has ", traits.keyLength, " bytes, not ", key.size());
    if (traits.hasY) {
        // Botan would silently replace a zero by a random key.
        const Botan::BigInt scalar = botan::numberFrom(key);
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
    const Botan::Private_Key& key = keyObject(curve, botan::KeyUse::Agreement, privateKey);
    return isPostQuantum(curve) ? PublicKey{curve, key.public_key_bits(), {}}
                                : botan::coordinatesOf(key).value();
}

std::optional<KeyDefect> KeyOperations::defectOf(Curve curve, ByteView x) {
    const CurveTraits traits = traitsOf(curve);
    if (x.size() != traits.publicKeyLength)
        return KeyDefect::WrongLength;
    if (isPostQuantum(curve))
        return isKem(curve) && isAvailable(curve) && !passesModulusCheck(curve, x)
                   ? std::optional(KeyDefect::NotReduced)
                   : std::nullopt;
    if (traits.hasY)
        return isOnCurve(curve, x) ? std::nullopt : std::optional(KeyDefect::NotOnCurve);
    return hasLowOrder(curve, x) ? std::optional(KeyDefect::LowOrder) : std::nullopt;
}

std::optional<Bytes> KeyOperations::agree(Curve curve, ByteView privateKey, ByteView peerX) {
    const CurveTraits traits = traitsOf(curve);
    if (peerX.size() != (isKem(curve) ? traits.ciphertextLength : traits.publicKeyLength))
        return std::nullopt;
    const Botan::Private_Key& key = keyObject(curve, botan::KeyUse::Agreement, privateKey);
    // Any ciphertext gives a secret: an altered one gives another (FIPS 203, 6.3).
    if (isKem(curve))
        return botan::decapsulate(key, peerX);
    // Either y gives the same secret (RFC 9528, Appendix B).
    const Bytes peer = traits.hasY ? concat({Bytes{0x02}, peerX}) : toBytes(peerX);
    try {
        const Botan::PK_Key_Agreement agreement(key, botan::rng(), "Raw");
        Bytes secret = toBytes(agreement.derive_key(0, peer.data(), peer.size()).bits_of());
        if (!traits.hasY && std::ranges::all_of(secret, [](auto byte) { return byte == 0; }))
            return std::nullopt;
        return secret;
    } catch (const Botan::Exception&) {
        return std::nullopt;
    }
}

std::optional<Encapsulation> KeyOperations::encapsulate(Curve kem, ByteView key,
                                                        ByteView randomness) {
    try {
        return botan::encapsulate(*botan::publicKey({kem, toBytes(key), {}}), randomness);
    } catch (const Botan::Exception&) {
        return std::nullopt;
    }
}

Bytes KeyOperations::sign(Curve curve, ByteView privateKey, ByteView message) {
    const Botan::Private_Key& key = keyObject(curve, botan::KeyUse::Signing, privateKey);
    return Botan::PK_Signer(key, botan::rng(), botan::signingScheme(curve))
        .sign_message(message.data(), message.size(), botan::rng());
}

bool KeyOperations::verify(const PublicKey& key, ByteView message, ByteView signature) {
    if (key.curve == Curve::Ed25519 && !hasReducedScalar(signature))
        return false;
    try {
        const auto verifier = botan::publicKey(key);
        return Botan::PK_Verifier(*verifier, botan::verifyingScheme(key.curve))
            .verify_message(message.data(), message.size(), signature.data(), signature.size());
    } catch (const Botan::Exception&) {
        return false;
    }
}

} // namespace edhoc
