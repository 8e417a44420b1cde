#pragma once

#include "engine/crypto/algorithms.h"

namespace edhoc {

/// Whether a point of P-256 or P-384 has this x-coordinate.
bool isOnCurve(Curve curve, ByteView x);
/// Whether X25519 or X448 maps this key to zero, whatever the scalar. It must have its full length.
bool hasLowOrder(Curve curve, ByteView x);

} // namespace edhoc
