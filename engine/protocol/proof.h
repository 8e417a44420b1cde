#pragma once

#include "engine/credentials/credential.h"
#include "engine/protocol/knowledge.h"

namespace edhoc {

/// Takes the credential for the one that the role's ID_CRED_x refers to.
inline void learnCredential(Knowledge& known, Role role, const Credential& credential) {
    const RoleValues& values = valuesOf(role);
    known.learn(values.cred, {credential.encoded, Origin::LookedUp, values.idCred});
    known.learn(values.publicKey, {credential.key.x, Origin::Read, values.cred});
}

/// Whether `proof` is the role's MAC, or its signature under `key` (RFC 9528, 5.3.3 and 5.4.3).
/// Empty when what is known does not tell.
std::optional<bool> proofHolds(Knowledge& known, Role role, const PublicKey& key, ByteView proof);

} // namespace edhoc
