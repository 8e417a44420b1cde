#pragma once

// ML-DSA and ML-KEM in certificates and key files. Botan 2 does not know them, and Botan 3.7 writes
// a private key as no other program reads it.

#include "engine/crypto/algorithms.h"

#include <optional>

namespace edhoc {

/// From a SubjectPublicKeyInfo; empty for another algorithm. Throws a Botan::Exception.
std::optional<PublicKey> postQuantumKeyIn(ByteView keyInfo);

/// The algorithm that an encoded AlgorithmIdentifier names, if it is one of the four.
std::optional<Curve> postQuantumAlgorithm(ByteView identifier);
Bytes algorithmIdentifierOf(Curve postQuantum);

/// From the content of PKCS #8's privateKey; empty where that has the expanded key alone.
std::optional<Bytes> seedIn(ByteView privateKey, Curve curve);
/// PKCS #8, with the seed alone (RFC 9881, 6).
Bytes seedToDer(Curve curve, ByteView seed);

} // namespace edhoc
