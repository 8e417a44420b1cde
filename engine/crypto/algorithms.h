#pragma once

#include "engine/base/bytes.h"

namespace edhoc {

/// The values are the COSE algorithm identifiers.
enum class Aead { A128Gcm = 1, A256Gcm = 3, AesCcm64 = 10, ChaCha20Poly1305 = 24, AesCcm128 = 30 };
enum class Hash { Sha256 = -16, Sha384 = -43, Sha512 = -44, Shake256 = -45 };

/// The values are the COSE curve identifiers.
enum class Curve { P256 = 1, P384 = 2, X25519 = 4, X448 = 5, Ed25519 = 6, Ed448 = 7 };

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
    /// Of a private key, and of the x-coordinate of a public one. A signature has twice that.
    std::size_t keyLength;
    /// COSE key type EC2, with two coordinates; the others are OKP.
    bool hasY;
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
