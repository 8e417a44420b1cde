#pragma once

#include "engine/crypto/algorithms.h"

#include <optional>

namespace edhoc {

/// The raw key in a PKCS #8 (version 1 or 2) or SEC 1 structure.
std::optional<Bytes> privateKeyFromDer(ByteView der);

/// The raw key in what OpenSSH puts in its PEM block, if that is not encrypted.
std::optional<Bytes> privateKeyFromOpenSsh(ByteView content);

/// The content of each PEM block; one that is not base64 is left out.
std::vector<Bytes> pemBlocks(std::string_view text);

std::string toPem(const std::string& label, ByteView der);
/// PKCS #8.
Bytes privateKeyToDer(Curve curve, ByteView key);
/// The tbsCertificate; empty for what is no SEQUENCE.
Bytes toBeSignedOf(ByteView certificate);

/// Between COSE's r | s and the DER that other protocols use.
Bytes signatureToDer(ByteView raw);
std::optional<Bytes> signatureFromDer(ByteView der, Curve curve);

} // namespace edhoc
