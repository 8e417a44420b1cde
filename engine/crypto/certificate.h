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

/// A small certificate, valid from 2025 to 2049. The same input gives the same bytes.
Bytes issueCertificate(const CertificateContents& contents, const std::string& issuer,
                       Curve issuerCurve, ByteView issuerKey, KeyOperations& keys);

} // namespace edhoc
