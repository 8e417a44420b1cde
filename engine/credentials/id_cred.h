#pragma once

#include "engine/base/names.h"
#include "engine/credentials/credential.h"

namespace edhoc {

/// How ID_CRED_x refers to a credential. The values are the COSE header labels.
enum class CredentialKind { Kid = 4, Kccs = 14, X5chain = 33, X5t = 34 };

constexpr auto namesOf(CredentialKind /*tag*/) {
    using enum CredentialKind;
    return std::to_array<Named<CredentialKind>>(
        {{Kid, "kid"}, {Kccs, "kccs"}, {X5t, "x5t"}, {X5chain, "x5chain"}});
}

constexpr bool isByValue(CredentialKind kind) {
    return kind == CredentialKind::Kccs || kind == CredentialKind::X5chain;
}

/// ID_CRED_x is handled as the encoded map throughout (RFC 9528, 3.5.3).
Bytes makeIdCred(CredentialKind kind, const Credential& credential);
Bytes idCredForKid(ByteView kid);
/// Two or more certificates, the end entity's first.
Bytes idCredForChain(const std::vector<Credential>& chain);

/// Empty when the map has none of the four parameters, or is no map.
std::optional<CredentialKind> kindOf(ByteView idCred);

/// The kid, when the map holds nothing else and so has a compact encoding (RFC 9528, 3.5.3.2).
std::optional<Bytes> soleKid(ByteView idCred);

/// Whether the kid, the hash or the enclosed credential is this credential's.
bool refersTo(ByteView idCred, const Credential& credential);

/// A credential, whose it is, and the ID_CRED_x by which it is known.
struct Peer {
    std::string name;
    Credential credential;
    Bytes idCred;
};

/// All the peers that ID_CRED_x may mean: a kid need not be unique (RFC 9528, 3.5.3).
std::vector<const Peer*> candidatesFor(ByteView idCred, const std::vector<Peer>& peers);

} // namespace edhoc
