#pragma once

#include "engine/crypto/public_key.h"

namespace edhoc {

enum class CredentialFormat {
    /// CWT Claims Set (RFC 9528, 3.5.2).
    Ccs,
    /// A bare COSE_Key with a subject name (draft-00, 4.1).
    CoseKey,
    /// A certificate in a byte string.
    X509,
    /// A signed or MACed CBOR Web Token, without its tags.
    Cwt,
};

struct Credential {
    CredentialFormat format = CredentialFormat::Ccs;
    /// CRED_x: the CBOR exactly as it is hashed.
    Bytes encoded;
    /// Safe to print.
    std::string subject;
    std::optional<Bytes> kid;
    PublicKey key;

    /// A CCS for EDHOC-PSK has a symmetric COSE_Key instead. Then `key` means nothing.
    [[nodiscard]] bool hasPublicKey() const { return !key.x.empty(); }

    bool operator==(const Credential&) const = default;
};

/// Throws InputError.
Credential parseCredential(ByteView encoded);
std::optional<Credential> credentialOrNone(ByteView encoded);

/// The PSK, where a symmetric COSE_Key holds it, as in the test vectors of EDHOC-PSK.
std::optional<Bytes> symmetricKeyIn(const Credential& credential);

/// The credential of a known key. A byte string that is no certificate passes as an opaque one,
/// as in draft-00's test vectors. Throws InputError.
Credential credentialForKey(const Bytes& encoded, const PublicKey& key);

Credential makeCcs(const std::string& subject, const Bytes& kid, const PublicKey& key);
Credential makeCoseKey(const std::string& subject, const Bytes& kid, const PublicKey& key);
Credential makeCertificate(const std::string& subject, const PublicKey& key, ByteView issuerKey,
                           KeyOperations& keys);

} // namespace edhoc
