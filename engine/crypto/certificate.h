#pragma once

#include "engine/crypto/public_key.h"

namespace edhoc {

struct CertificateContents {
    /// The common name, as the certificate spells it.
    std::string subject;
    PublicKey key;
    /// Subject, issuer and validity in words, as the certificate spells them.
    std::string summary = {};
};

/// Reads an X.509 certificate without judging its signature or validity. Throws InputError.
CertificateContents readCertificate(ByteView der);

/// A small certificate from an Ed25519 issuer. The same input gives the same bytes.
Bytes issueCertificate(const CertificateContents& contents, const std::string& issuer,
                       ByteView issuerKey, KeyOperations& keys);

} // namespace edhoc
