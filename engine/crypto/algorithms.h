#pragma once

#include "engine/base/bytes.h"

namespace edhoc {

/// The values are the COSE algorithm identifiers.
enum class Aead { A128Gcm = 1, A256Gcm = 3, AesCcm64 = 10, ChaCha20Poly1305 = 24, AesCcm128 = 30 };
enum class Hash { Sha256 = -16, Sha384 = -43, Sha512 = -44, Shake256 = -45 };

/// The kind of a key pair. A curve has its COSE curve identifier, and ML-DSA its COSE algorithm
/// identifier. ML-KEM has none yet.
enum class Curve {
    P256 = 1,
    P384 = 2,
    X25519 = 4,
    X448 = 5,
    Ed25519 = 6,
    Ed448 = 7,
    MlDsa44 = -48,
    MlDsa87 = -50,
    MlKem512 = -512,
    MlKem1024 = -1024,
};

constexpr bool isKem(Curve curve) {
    return curve == Curve::MlKem512 || curve == Curve::MlKem1024;
}

constexpr bool isPostQuantum(Curve curve) {
    return isKem(curve) || curve == Curve::MlDsa44 || curve == Curve::MlDsa87;
}

/// Of ML-KEM's shared secret, and of the randomness of an encapsulation (FIPS 203).
inline constexpr std::size_t kemSecretLength = 32;

struct AeadTraits {
    std::string_view name;
    std::size_t keyLength;
    std::size_t ivLength;
    std::size_t tagLength;
};

struct HashTraits {
    std::string_view name;
    std::size_t length;
};

struct CurveTraits {
    std::string_view name;
    /// Of a private key, which for ML-KEM and ML-DSA is the seed.
    std::size_t keyLength;
    /// COSE key type EC2, with two coordinates.
    bool hasY;
    /// Without a y-coordinate.
    std::size_t publicKeyLength = keyLength;
    std::size_t signatureLength = 2 * keyLength;
    /// Of a KEM.
    std::size_t ciphertextLength = 0;
};

AeadTraits traitsOf(Aead aead);
HashTraits traitsOf(Hash hash);
CurveTraits traitsOf(Curve curve);

struct PublicKey {
    Curve curve = Curve::P256;
    Bytes x;
    /// Empty on curves with one coordinate, and in compact representation.
    Bytes y;

    bool operator==(const PublicKey&) const = default;
};

} // namespace edhoc
