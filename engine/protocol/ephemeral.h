#pragma once

// X and Y. With a KEM they are unlike: X is a decapsulation key, and Y mere randomness.

#include "engine/protocol/observer.h"

namespace edhoc {

/// Whether the role's ephemeral key is the randomness of an encapsulation.
bool encapsulates(Role role, const CipherSuite& suite);
std::size_t ephemeralKeyLength(Role role, const CipherSuite& suite);

/// The role's X or Y, from a fresh private key on the suite's curve.
Bytes ephemeralKeyFrom(Bytes privateKey, Role role, const CipherSuite& suite);
std::optional<std::string> whyInvalidEphemeralKey(ByteView key, Role role,
                                                  const CipherSuite& suite);

/// With its public key, unless it is randomness.
HeldKey heldEphemeralKey(Bytes key, Role role, const CipherSuite& suite, KeyOperations& keys);

/// Whether the key is behind the session's G_X or G_Y.
bool isEphemeralKeyOf(const Knowledge& session, Role role, const HeldKey& key);

} // namespace edhoc
