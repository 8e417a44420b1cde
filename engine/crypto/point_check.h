#pragma once

#include "engine/crypto/algorithms.h"

namespace edhoc {

/// Whether a point of P-256 or P-384 has this x-coordinate.
bool isOnCurve(Curve curve, ByteView x);
/// Whether X25519 or X448 maps this key to zero, whatever the scalar. It must have its full length.
bool hasLowOrder(Curve curve, ByteView x);

/// Whether both coordinates of a key on P-256 or P-384 fit the curve's equation.
bool isPoint(const PublicKey& key);

/// RFC 8032, 5.1.7 demands S < L, which Botan 2 does not check.
bool hasReducedScalar(ByteView ed25519Signature);

} // namespace edhoc
