#pragma once

#include "engine/crypto/algorithms.h"

namespace edhoc {

using Seed = std::uint64_t;

/// From the system's generator; short enough to read out and type.
Seed freshSeed();

/// From the system's generator.
Bytes freshBytes(std::size_t count);
Bytes freshPrivateKey(Curve curve);

/// A private key that depends on the seed, the purpose and the curve alone, so that changing one
/// setting leaves the other keys as they are. For simulation only: the seed is the secret.
Bytes seededPrivateKey(Seed seed, std::string_view purpose, Curve curve);

} // namespace edhoc
