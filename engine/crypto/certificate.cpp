#include "engine/crypto/certificate.h"

#include "engine/base/input_error.h"
#include "engine/base/text.h"
#include "engine/crypto/botan_compat.h"
#include "engine/crypto/der.h"
#include "engine/crypto/post_quantum_der.h"
#include "engine/crypto/symmetric.h"

#include <botan/pkix_types.h>
#include <botan/x509cert.h>

#include <algorithm>
#include <array>

namespace edhoc {
namespace {

constexpr const char* ecdsaWithSha256 = "1.2.840.10045.4.3.2";
constexpr const char* ecdsaWithSha384 = "1.2.840.10045.4.3.3";

Bytes signatureAlgorithm(Curve curve) {
    if (isPostQuantum(curve))
        return algorithmIdentifierOf(curve);
    const CurveTraits traits = traitsOf(curve);
    const std::string name = !traits.hasY           ? std::string(traits.name)
                             : curve == Curve::P256 ? ecdsaWithSha256
                                                    : ecdsaWithSha384;
    return Botan::AlgorithmIdentifier(Botan::OID::from_string(name),
                                      Botan::AlgorithmIdentifier::USE_EMPTY_PARAM)
        .BER_encode();
}

Botan::X509_DN commonName(const std::string& name) {
    Botan::X509_DN distinguished;
    distinguished.add_attribute("X520.CommonName", name);
    return distinguished;
}

/// Botan refuses years after 3100, and RFC 5280, 4.1.2.5 writes "no expiry" as the year 9999. Any
/// such year is made one that Botan takes, and returned.
std::optional<std::string> replaceDistantYear(Bytes& der) {
    constexpr std::array<std::uint8_t, 2> generalizedTime{0x18, 0x0f};
    // A leap year, so that every date stays one.
    constexpr std::string_view standIn = "2996";
    const auto isDigit = [](std::uint8_t byte) { return byte >= '0' && byte <= '9'; };
    for (auto at = der.begin(); der.end() - at >= 17; ++at) {
        if (!std::equal(generalizedTime.begin(), generalizedTime.end(), at) ||
            !std::all_of(at + 2, at + 16, isDigit) || at[16] != 'Z' || at[2] < '3')
            continue;
        std::string year(at + 2, at + 6);
        std::ranges::copy(standIn, at + 2);
        return year;
    }
    return std::nullopt;
}

} // namespace

CertificateContents readCertificate(ByteView der) {
    try {
        Bytes readable = toBytes(der);
        const std::optional<std::string> lastYear = replaceDistantYear(readable);
        const Botan::X509_Certificate certificate(readable.data(), readable.size());
        std::string end = certificate.not_after().readable_string();
        if (lastYear)
            end.replace(0, lastYear->size(), *lastYear);
        std::optional<PublicKey> key = postQuantumKeyIn(certificate.subject_public_key_info());
        if (!key)
            key = botan::coordinatesOf(*botan::subjectKey(certificate));
        if (!key)
            throw InputError("the certificate's key fits no EDHOC cipher suite");
        return {certificate.subject_dn().get_first_attribute("X520.CommonName"), *key,
                cat("subject ", certificate.subject_dn().to_string(), ", issuer ",
                    certificate.issuer_dn().to_string(), ", valid from ",
                    certificate.not_before().readable_string(), " to ", end)};
    } catch (const Botan::Exception& error) {
        throw InputError("not an X.509 certificate in DER: " + printable(error.what()));
    }
}

Bytes issueCertificate(const CertificateContents& contents, const std::string& issuer,
                       Curve issuerCurve, ByteView issuerKey, KeyOperations& keys) {
    // Saved scenarios depend on these bytes, so the layout of RFC 5280, 4.1 is fixed here and not
    // left to Botan's X509_CA.
    const Bytes algorithm = signatureAlgorithm(issuerCurve);
    const auto der = [](const Botan::ASN1_Object& object) { return object.BER_encode(); };
    const auto sequence = [](std::initializer_list<ByteView> parts) {
        return botan::derSequence(concat(parts));
    };
    const Bytes version3{0xa0, 0x03, 0x02, 0x01, 0x02};
    const Bytes serial =
        concat({Bytes{0x02, 0x04, 0x01}, slice(digest(Hash::Sha256, contents.key.x), {0, 3})});
    const Bytes validity =
        sequence({der(botan::utcTime("250101000000Z")), der(botan::utcTime("491231235959Z"))});
    const Bytes toBeSigned = sequence({version3, serial, algorithm, der(commonName(issuer)),
                                       validity, der(commonName(contents.subject)),
                                       botan::publicKey(contents.key)->subject_public_key()});
    const Bytes signature = keys.sign(issuerCurve, issuerKey, toBeSigned);
    return sequence(
        {toBeSigned, algorithm,
         botan::derBitString(traitsOf(issuerCurve).hasY ? signatureToDer(signature) : signature)});
}

} // namespace edhoc
