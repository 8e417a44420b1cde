#include "engine/crypto/cipher_suite.h"

#include "engine/base/input_error.h"
#include "engine/base/text.h"
#include "engine/crypto/botan_compat.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace edhoc {

std::span<const CipherSuite> allSuites() {
    using enum Aead;
    using enum Curve;
    static constexpr std::array<CipherSuite, 9> suites{{
        {0, AesCcm64, Hash::Sha256, 8, X25519, Ed25519, AesCcm64},
        {1, AesCcm128, Hash::Sha256, 16, X25519, Ed25519, AesCcm64},
        {2, AesCcm64, Hash::Sha256, 8, P256, P256, AesCcm64},
        {3, AesCcm128, Hash::Sha256, 16, P256, P256, AesCcm64},
        {4, ChaCha20Poly1305, Hash::Sha256, 16, X25519, Ed25519, ChaCha20Poly1305},
        {5, ChaCha20Poly1305, Hash::Sha256, 16, P256, P256, ChaCha20Poly1305},
        {6, A128Gcm, Hash::Sha256, 16, X25519, P256, A128Gcm},
        {24, A256Gcm, Hash::Sha384, 16, P384, P384, A256Gcm},
        {25, ChaCha20Poly1305, Hash::Shake256, 16, X448, Ed448, ChaCha20Poly1305},
    }};
    return suites;
}

std::span<const CipherSuite> postQuantumSuites() {
    using enum Aead;
    using enum Curve;
    static constexpr std::array<CipherSuite, 3> suites{{
        {-24, AesCcm128, Hash::Shake256, 16, MlKem512, MlDsa44, AesCcm64, Hash::Sha256},
        {-23, A256Gcm, Hash::Shake256, 16, MlKem512, MlDsa44, A256Gcm, Hash::Sha256},
        {-22, A256Gcm, Hash::Sha384, 16, MlKem1024, MlDsa87, A256Gcm},
    }};
    return suites;
}

std::vector<CipherSuite> knownSuites() {
    std::vector all(allSuites().begin(), allSuites().end());
    std::ranges::copy(postQuantumSuites(), std::back_inserter(all));
    return all;
}

const CipherSuite* findSuite(SuiteId id) {
    for (const auto suites : {allSuites(), postQuantumSuites()})
        for (const CipherSuite& suite : suites)
            if (suite.id == id)
                return &suite;
    return nullptr;
}

std::string suiteName(SuiteId id) {
    const auto suites = postQuantumSuites();
    const auto found = std::ranges::find(suites, id, &CipherSuite::id);
    return found != suites.end() ? cat("pq", found - suites.begin() + 1) : cat(id);
}

SuiteId parseSuite(std::string_view text) {
    text = trimmed(text);
    for (const CipherSuite& suite : postQuantumSuites())
        if (equalIgnoringCase(text, suiteName(suite.id)))
            return suite.id;
    SuiteId id = 0;
    const char* end = text.data() + text.size();
    if (const auto [rest, error] = std::from_chars(text.data(), end, id);
        error != std::errc() || rest != end)
        throw InputError(cat("'", printable(text.substr(0, 60)),
                             "' is no cipher suite: give its number, or pq1, pq2 or pq3"));
    return id;
}

const CipherSuite& suiteById(SuiteId id) {
    if (const CipherSuite* suite = findSuite(id))
        return *suite;
    throw InputError(cat("there is no cipher suite ", id, "; RFC 9528 has 0 to 6, 24 and 25"));
}

std::optional<std::string> whyUnavailable(const CipherSuite& suite) {
    if (suite.usesKem() && !botan::isVersion3)
        return cat("suite ", suiteName(suite.id),
                   " needs ML-KEM and ML-DSA, which came with Botan 3; this build has Botan 2");
    if (suite.hash == Hash::Shake256 && !botan::isVersion3)
        return cat(
            "suite ", suite.id,
            " needs X448, Ed448 and KMAC256, which came with Botan 3; this build has Botan 2");
    return std::nullopt;
}

std::string describe(const CipherSuite& suite) {
    const CurveTraits signature = traitsOf(suite.signatureCurve);
    return cat(traitsOf(suite.dhCurve).name, ", ",
               isPostQuantum(suite.signatureCurve) ? std::string(signature.name)
               : signature.hasY                    ? cat("ES", 8 * signature.keyLength)
                                                   : "EdDSA",
               ", ", traitsOf(suite.aead).name, ", ", traitsOf(suite.hash).name);
}

std::string describe(const std::vector<SuiteId>& suites) {
    std::vector<std::string> numbers;
    numbers.reserve(suites.size());
    for (const SuiteId suite : suites)
        numbers.push_back(cat(suite));
    return join(numbers, ", ");
}

} // namespace edhoc
