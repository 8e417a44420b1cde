#pragma once

#include "engine/crypto/algorithms.h"

#include <optional>

namespace edhoc {

enum class KeyDefect {
    WrongLength,
    NotOnCurve,
    LowOrder,
    /// An encapsulation key has a coefficient that is not below the modulus (FIPS 203, 7.2).
    NotReduced,
};

/// Whether this build can compute on the curve.
bool isAvailable(Curve curve);
/// Why the bytes are no private key on the curve, if they are not.
std::optional<std::string> whyInvalidPrivateKey(Curve curve, ByteView key);

/// The y-coordinate of the given parity; empty when no point has this x.
std::optional<Bytes> recoverY(Curve curve, ByteView x, bool odd);

struct Encapsulation {
    Bytes ciphertext, secret;
};

/// The costly operations. All are deterministic, ECDSA by RFC 6979, so a subclass can remember
/// their results. Private keys must pass whyInvalidPrivateKey().
class KeyOperations {
public:
    KeyOperations() = default;
    KeyOperations(const KeyOperations&) = delete;
    KeyOperations& operator=(const KeyOperations&) = delete;
    virtual ~KeyOperations() = default;

    virtual PublicKey publicKey(Curve curve, ByteView privateKey);

    /// Validates a peer's Diffie-Hellman key in compact representation (RFC 9528, 9.2), or its
    /// encapsulation key; of that only the length, where the KEM is not available.
    virtual std::optional<KeyDefect> defectOf(Curve curve, ByteView x);

    /// The shared secret; empty when the peer's key has a defect. A KEM decapsulates `peerX`.
    virtual std::optional<Bytes> agree(Curve curve, ByteView privateKey, ByteView peerX);

    virtual Bytes sign(Curve curve, ByteView privateKey, ByteView message);
    virtual bool verify(const PublicKey& key, ByteView message, ByteView signature);

    /// With a KEM; empty when the key has a defect. `randomness` has kemSecretLength bytes.
    virtual std::optional<Encapsulation> encapsulate(Curve kem, ByteView key, ByteView randomness);
};

} // namespace edhoc
