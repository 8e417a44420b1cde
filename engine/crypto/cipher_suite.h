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
    /// Where it is not `hash`.
    std::optional<Hash> otherApplicationHash = {};

    [[nodiscard]] Hash applicationHash() const { return otherApplicationHash.value_or(hash); }
    /// G_X is then an encapsulation key, and G_Y a ciphertext.
    [[nodiscard]] bool usesKem() const { return isKem(dhCurve); }
    /// Of G_Y.
    [[nodiscard]] std::size_t responseKeyLength() const {
        return usesKem() ? traitsOf(dhCurve).ciphertextLength : traitsOf(dhCurve).publicKeyLength;
    }
};

/// The registry of RFC 9528, 10.2.
std::span<const CipherSuite> allSuites();
/// TBD1 to TBD3 of draft-ietf-lake-pqsuites-02, under the unassigned numbers -24 to -22.
std::span<const CipherSuite> postQuantumSuites();
/// Both lists.
std::vector<CipherSuite> knownSuites();
const CipherSuite* findSuite(SuiteId id);

/// "2", or "pq1" for -24.
std::string suiteName(SuiteId id);
/// Any number, or pq1 to pq3. Throws InputError.
SuiteId parseSuite(std::string_view text);

/// Throws InputError.
const CipherSuite& suiteById(SuiteId id);

/// Why this build cannot compute with the suite, if it cannot.
std::optional<std::string> whyUnavailable(const CipherSuite& suite);

/// "P-256, ES256, AES-CCM-16-64-128, SHA-256".
std::string describe(const CipherSuite& suite);

/// "6, 2".
std::string describe(const std::vector<SuiteId>& suites);

} // namespace edhoc
