#pragma once

#include "engine/credentials/id_cred.h"
#include "engine/credentials/psk.h"
#include "engine/protocol/knowledge.h"

namespace edhoc {

/// Takes the credential for the one that the role's ID_CRED_x refers to.
inline void learnCredential(Knowledge& known, Role role, const Credential& credential) {
    const RoleValues& values = valuesOf(role);
    known.learn(values.cred, {credential.encoded, Origin::LookedUp, values.idCred});
    known.learn(values.publicKey, {credential.key.x, Origin::Read, values.cred});
}

/// Takes the PSK and its credentials for those that ID_CRED_PSK refers to. What is empty is not
/// known.
inline void learnPsk(Knowledge& known, const Psk& psk) {
    for (const auto& [value, bytes] : {std::pair(Value::PSK, &psk.key),
                                       {Value::CRED_I, &psk.credI},
                                       {Value::CRED_R, &psk.credR}})
        if (!bytes->empty())
            known.learn(value, {*bytes, Origin::LookedUp, Value::ID_CRED_I});
}

/// Whom a party takes for its peer if it accepts this.
inline const std::string& holderOf(const Peer& peer) {
    return peer.name;
}

inline const std::string& holderOf(const Psk& psk) {
    return psk.peer;
}

/// Whether `proof` is the role's MAC, or its signature under `key` (RFC 9528, 5.3.3 and 5.4.3).
/// Empty when what is known does not tell.
std::optional<bool> proofHolds(Knowledge& known, Role role, const PublicKey& key, ByteView proof);

} // namespace edhoc
