#pragma once

#include "engine/credentials/credential.h"

namespace edhoc {

/// draft-ietf-lake-edhoc-psk-10 asks for 128 bits.
inline constexpr std::size_t minPskSize = 16;
inline constexpr std::size_t maxPskSize = 1024;

/// What ID_CRED_PSK stands for: a key, and the credentials of its two holders in their roles.
struct Psk {
    /// The other holder, by name. Safe to print.
    std::string peer;
    Bytes key;
    /// The whole map.
    Bytes idCred;
    /// CRED_I and CRED_R, exactly as they are hashed.
    Bytes credI, credR;
    /// The one hash with which it may be used; empty where that was not provisioned.
    std::optional<Hash> hash = {};

    [[nodiscard]] bool fits(Hash suites) const { return hash.value_or(suites) == suites; }

    bool operator==(const Psk&) const = default;
};

/// Why the bytes cannot serve as a PSK, if they cannot.
std::optional<std::string> whyInvalidPsk(ByteView key);

/// A CWT Claims Set whose COSE_Key is symmetric, and has the kid but not the key.
Bytes makePskCcs(const std::string& subject, ByteView kid);

} // namespace edhoc
