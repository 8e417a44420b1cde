#pragma once

#include "engine/crypto/algorithms.h"

#include <optional>

namespace edhoc {

/// Any integer can stand in SUITES_I; findSuite() tells which are registered.
using SuiteId = std::int64_t;

/// RFC 9528, 3.6.
struct CipherSuite {
    SuiteId id;
    Aead aead;
    Hash hash;
    std::size_t macLength;
    Curve dhCurve;
    Curve signatureCurve;
    Aead applicationAead;
};

/// The registry of RFC 9528, 10.2.
std::span<const CipherSuite> allSuites();
const CipherSuite* findSuite(SuiteId id);

/// Throws InputError.
const CipherSuite& suiteById(SuiteId id);

/// Why this build cannot compute with the suite, if it cannot.
std::optional<std::string> whyUnavailable(const CipherSuite& suite);

/// "P-256, ES256, AES-CCM-16-64-128, SHA-256".
std::string describe(const CipherSuite& suite);

/// "6, 2".
std::string describe(const std::vector<SuiteId>& suites);

} // namespace edhoc
