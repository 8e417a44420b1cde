#include "engine/crypto/botan_compat.h"

#include <botan/ber_dec.h>
#include <botan/der_enc.h>
#include <botan/ecdh.h>
#include <botan/ecdsa.h>
#include <botan/ed25519.h>
#include <botan/system_rng.h>
#include <botan/x509cert.h>

#if BOTAN_VERSION_MAJOR >= 3
#include <botan/ed448.h>
#include <botan/ml_dsa.h>
#include <botan/ml_kem.h>
#include <botan/pubkey.h>
#include <botan/x25519.h>
#include <botan/x448.h>
#else
#include <botan/curve25519.h>
#endif

#include <array>

namespace edhoc::botan {

#if BOTAN_VERSION_MAJOR >= 3

const Botan::Cipher_Dir encryption = Botan::Cipher_Dir::Encryption;
const Botan::Cipher_Dir decryption = Botan::Cipher_Dir::Decryption;
const bool isVersion3 = true;

namespace {

using Botan::X25519_PrivateKey;
using Botan::X25519_PublicKey;
constexpr auto sequenceTag = Botan::ASN1_Type::Sequence;
constexpr auto universal = Botan::ASN1_Class::Universal;
constexpr auto bitStringTag = Botan::ASN1_Type::BitString;
constexpr auto octetStringTag = Botan::ASN1_Type::OctetString;
constexpr auto utcTimeTag = Botan::ASN1_Type::UtcTime;

Botan::EC_Group groupNamed(const char* name) {
    return Botan::EC_Group::from_name(name);
}

Botan::EC_AffinePoint pointFrom(Curve curve, const Bytes& encoded) {
    return {group(curve), encoded};
}

Bytes uncompressed(const Botan::EC_AffinePoint& point) {
    return point.serialize_uncompressed();
}

Bytes uncompressed(const Botan::EC_PublicKey& key) {
    return key.raw_public_key_bits();
}

Botan::ML_KEM_Mode kemMode(Curve curve) {
    return curve == Curve::MlKem512 ? Botan::ML_KEM_Mode::ML_KEM_512
                                    : Botan::ML_KEM_Mode::ML_KEM_1024;
}

Botan::ML_DSA_Mode dsaMode(Curve curve) {
    return curve == Curve::MlDsa44 ? Botan::ML_DSA_Mode::ML_DSA_4x4
                                   : Botan::ML_DSA_Mode::ML_DSA_8x7;
}

/// Botan takes the randomness of an encapsulation from a generator. This one has given bytes.
class GivenRandomness final : public Botan::RandomNumberGenerator {
public:
    explicit GivenRandomness(ByteView bytes) : bytes_(bytes) {}

    [[nodiscard]] bool accepts_input() const override { return false; }
    [[nodiscard]] bool is_seeded() const override { return !bytes_.empty(); }
    [[nodiscard]] std::string name() const override { return "given randomness"; }
    void clear() override { bytes_ = {}; }

private:
    void fill_bytes_with_input(std::span<std::uint8_t> output, ByteView /*input*/) override {
        if (output.size() != bytes_.size())
            throw Botan::PRNG_Unseeded(name());
        std::ranges::copy(bytes_, output.begin());
        clear();
    }

    ByteView bytes_;
};

std::unique_ptr<Botan::Private_Key> otherPrivateKey(Curve curve, KeyUse use, ByteView key) {
    if (isKem(curve))
        return std::make_unique<Botan::ML_KEM_PrivateKey>(key, kemMode(curve));
    if (isPostQuantum(curve))
        return std::make_unique<Botan::ML_DSA_PrivateKey>(key, dsaMode(curve));
    if (curve == Curve::X448)
        return std::make_unique<Botan::X448_PrivateKey>(key);
    if (curve == Curve::Ed448)
        return std::make_unique<Botan::Ed448_PrivateKey>(key);
    const Botan::EC_Scalar scalar = Botan::EC_Scalar::deserialize(group(curve), key).value();
    if (use == KeyUse::Agreement)
        return std::make_unique<Botan::ECDH_PrivateKey>(group(curve), scalar);
    return std::make_unique<Botan::ECDSA_PrivateKey>(group(curve), scalar);
}

std::unique_ptr<Botan::Public_Key> otherPublicKey(const PublicKey& key) {
    if (isKem(key.curve))
        return std::make_unique<Botan::ML_KEM_PublicKey>(key.x, kemMode(key.curve));
    if (isPostQuantum(key.curve))
        return std::make_unique<Botan::ML_DSA_PublicKey>(key.x, dsaMode(key.curve));
    if (key.curve == Curve::X448)
        return std::make_unique<Botan::X448_PublicKey>(key.x);
    return std::make_unique<Botan::Ed448_PublicKey>(key.x);
}

} // namespace

Botan::BigInt numberFrom(ByteView bigEndian) {
    return Botan::BigInt::from_bytes(bigEndian);
}

Bytes bytesFrom(const Botan::BigInt& number, std::size_t length) {
    return number.serialize(length);
}

Bytes deriveKey(const Botan::KDF& kdf, std::size_t length, ByteView secret, ByteView salt,
                ByteView label) {
    return kdf.derive_key<Bytes>(length, secret, salt, label);
}

std::unique_ptr<Botan::Public_Key> subjectKey(const Botan::X509_Certificate& certificate) {
    return certificate.subject_public_key();
}

Encapsulation encapsulate(const Botan::Public_Key& key, ByteView randomness) {
    GivenRandomness given(randomness);
    const auto result = Botan::PK_KEM_Encryptor(key, "Raw").encrypt(given, kemSecretLength);
    return {result.encapsulated_shared_key(), toBytes(result.shared_key())};
}

Bytes decapsulate(const Botan::Private_Key& key, ByteView ciphertext) {
    return toBytes(Botan::PK_KEM_Decryptor(key, rng(), "Raw").decrypt(ciphertext, kemSecretLength));
}

#else

const Botan::Cipher_Dir encryption = Botan::ENCRYPTION;
const Botan::Cipher_Dir decryption = Botan::DECRYPTION;
const bool isVersion3 = false;

namespace {

using X25519_PrivateKey = Botan::Curve25519_PrivateKey;
using X25519_PublicKey = Botan::Curve25519_PublicKey;
constexpr auto sequenceTag = Botan::SEQUENCE;
constexpr auto universal = Botan::UNIVERSAL;
constexpr auto bitStringTag = Botan::BIT_STRING;
constexpr auto octetStringTag = Botan::OCTET_STRING;
constexpr auto utcTimeTag = Botan::UTC_TIME;

Botan::EC_Group groupNamed(const char* name) {
    return Botan::EC_Group(name);
}

Botan::PointGFp pointFrom(Curve curve, const Bytes& encoded) {
    return group(curve).OS2ECP(encoded);
}

Bytes uncompressed(const Botan::PointGFp& point) {
    return point.encode(Botan::PointGFp::UNCOMPRESSED);
}

Bytes uncompressed(const Botan::EC_PublicKey& key) {
    return uncompressed(key.public_point());
}

std::unique_ptr<Botan::Private_Key> otherPrivateKey(Curve curve, KeyUse use, ByteView key) {
    if (!traitsOf(curve).hasY)
        throw Botan::Not_Implemented(std::string(traitsOf(curve).name));
    if (use == KeyUse::Agreement)
        return std::make_unique<Botan::ECDH_PrivateKey>(rng(), group(curve), numberFrom(key));
    return std::make_unique<Botan::ECDSA_PrivateKey>(rng(), group(curve), numberFrom(key));
}

std::unique_ptr<Botan::Public_Key> otherPublicKey(const PublicKey& key) {
    throw Botan::Not_Implemented(std::string(traitsOf(key.curve).name));
}

} // namespace

Botan::BigInt numberFrom(ByteView bigEndian) {
    return {bigEndian.data(), bigEndian.size()};
}

Bytes bytesFrom(const Botan::BigInt& number, std::size_t length) {
    return toBytes(Botan::BigInt::encode_1363(number, length));
}

Bytes deriveKey(const Botan::KDF& kdf, std::size_t length, ByteView secret, ByteView salt,
                ByteView label) {
    Bytes key(length);
    key.resize(kdf.kdf(key.data(), length, secret.data(), secret.size(), salt.data(), salt.size(),
                       label.data(), label.size()));
    return key;
}

std::unique_ptr<Botan::Public_Key> subjectKey(const Botan::X509_Certificate& certificate) {
    return certificate.load_subject_public_key();
}

Encapsulation encapsulate(const Botan::Public_Key& /*key*/, ByteView /*randomness*/) {
    throw Botan::Not_Implemented("ML-KEM");
}

Bytes decapsulate(const Botan::Private_Key& /*key*/, ByteView /*ciphertext*/) {
    throw Botan::Not_Implemented("ML-KEM");
}

#endif

Botan::RandomNumberGenerator& rng() {
    return Botan::system_rng();
}

const Botan::EC_Group& group(Curve curve) {
    if (curve == Curve::P256) {
        static const Botan::EC_Group p256 = groupNamed("secp256r1");
        return p256;
    }
    static const Botan::EC_Group p384 = groupNamed("secp384r1");
    return p384;
}

std::unique_ptr<Botan::Private_Key> privateKey(Curve curve, KeyUse use, ByteView key) {
    const Botan::secure_vector<std::uint8_t> secret(key.begin(), key.end());
    if (curve == Curve::X25519)
        return std::make_unique<X25519_PrivateKey>(secret);
    if (curve == Curve::Ed25519)
        return std::make_unique<Botan::Ed25519_PrivateKey>(secret);
    return otherPrivateKey(curve, use, key);
}

std::unique_ptr<Botan::Public_Key> publicKey(const PublicKey& key) {
    if (key.curve == Curve::X25519)
        return std::make_unique<X25519_PublicKey>(key.x);
    if (key.curve == Curve::Ed25519)
        return std::make_unique<Botan::Ed25519_PublicKey>(key.x);
    if (!traitsOf(key.curve).hasY)
        return otherPublicKey(key);
    return std::make_unique<Botan::ECDSA_PublicKey>(
        group(key.curve), pointFrom(key.curve, concat({Bytes{0x04}, key.x, key.y})));
}

std::optional<PublicKey> coordinatesOf(const Botan::Public_Key& key) {
    using enum Curve;
    if (const auto* point = dynamic_cast<const Botan::EC_PublicKey*>(&key)) {
        for (const Curve curve : {P256, P384})
            if (point->domain() == group(curve)) {
                const Bytes both = uncompressed(*point);
                const std::size_t length = traitsOf(curve).keyLength;
                return PublicKey{curve, slice(both, {1, length}),
                                 slice(both, {1 + length, length})};
            }
        return std::nullopt;
    }
    const std::string name = key.algo_name() == "Curve25519" ? "X25519" : key.algo_name();
    for (const Curve curve : {X25519, Ed25519, X448, Ed448})
        if (name == traitsOf(curve).name)
            return PublicKey{curve, key.public_key_bits(), {}};
    return std::nullopt;
}

std::optional<Bytes> decompress(Curve curve, ByteView x, bool odd) {
    // Botan 2 checks neither the length nor, reliably, the range.
    if (x.size() != traitsOf(curve).keyLength || numberFrom(x) >= group(curve).get_p())
        return std::nullopt;
    try {
        const Bytes prefix{odd ? std::uint8_t{0x03} : std::uint8_t{0x02}};
        return slice(uncompressed(pointFrom(curve, concat({prefix, x}))), {1 + x.size(), x.size()});
    } catch (const Botan::Exception&) {
        return std::nullopt;
    }
}

std::string signingScheme(Curve curve) {
    return isPostQuantum(curve) ? "Deterministic" : verifyingScheme(curve);
}

std::string verifyingScheme(Curve curve) {
    if (!traitsOf(curve).hasY)
        return "Pure";
    return curve == Curve::P256 ? "EMSA1(SHA-256)" : "EMSA1(SHA-384)";
}

std::vector<Bytes> derItems(ByteView sequence) {
    Botan::BER_Decoder outer(sequence.data(), sequence.size());
    Botan::BER_Decoder inner = outer.start_cons(sequenceTag, universal);
    std::vector<Bytes> items;
    while (inner.more_items()) {
        const Botan::BER_Object item = inner.get_next_object();
        items.push_back(
            toBytes(Botan::DER_Encoder()
                        .add_object(item.type(), item.get_class(), item.bits(), item.length())
                        .get_contents()));
    }
    return items;
}

Bytes derSequence(ByteView encodedItems) {
    return toBytes(Botan::DER_Encoder()
                       .start_cons(sequenceTag, universal)
                       .raw_bytes(encodedItems.data(), encodedItems.size())
                       .end_cons()
                       .get_contents());
}

Bytes derBitString(ByteView content) {
    return toBytes(
        Botan::DER_Encoder().encode(content.data(), content.size(), bitStringTag).get_contents());
}

Bytes derOctetString(ByteView content) {
    return toBytes(
        Botan::DER_Encoder().encode(content.data(), content.size(), octetStringTag).get_contents());
}

Botan::ASN1_Time utcTime(const std::string& digits) {
    return {digits, utcTimeTag};
}

} // namespace edhoc::botan
