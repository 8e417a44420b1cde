#include "engine/crypto/algorithms.h"

#include <stdexcept>

namespace edhoc {

AeadTraits traitsOf(Aead aead) {
    switch (aead) {
    case Aead::A128Gcm:
        return {"A128GCM", 16, 12, 16};
    case Aead::A256Gcm:
        return {"A256GCM", 32, 12, 16};
    case Aead::AesCcm64:
        return {"AES-CCM-16-64-128", 16, 13, 8};
    case Aead::AesCcm128:
        return {"AES-CCM-16-128-128", 16, 13, 16};
    case Aead::ChaCha20Poly1305:
        return {"ChaCha20/Poly1305", 32, 12, 16};
    }
    throw std::invalid_argument("unknown AEAD");
}

HashTraits traitsOf(Hash hash) {
    switch (hash) {
    case Hash::Sha256:
        return {"SHA-256", 32};
    case Hash::Sha384:
        return {"SHA-384", 48};
    case Hash::Sha512:
        return {"SHA-512", 64};
    case Hash::Shake256:
        return {"SHAKE256", 64};
    }
    throw std::invalid_argument("unknown hash");
}

CurveTraits traitsOf(Curve curve) {
    switch (curve) {
    case Curve::P256:
        return {"P-256", 32, true};
    case Curve::P384:
        return {"P-384", 48, true};
    case Curve::X25519:
        return {"X25519", 32, false};
    case Curve::X448:
        return {"X448", 56, false};
    case Curve::Ed25519:
        return {"Ed25519", 32, false};
    case Curve::Ed448:
        return {"Ed448", 57, false};
    case Curve::MlDsa44:
        return {"ML-DSA-44", 32, false, 1312, 2420};
    case Curve::MlDsa87:
        return {"ML-DSA-87", 32, false, 2592, 4627};
    case Curve::MlKem512:
        return {"ML-KEM-512", 64, false, 800, 0, 768};
    case Curve::MlKem1024:
        return {"ML-KEM-1024", 64, false, 1568, 0, 1568};
    }
    throw std::invalid_argument("unknown curve");
}

} // namespace edhoc
