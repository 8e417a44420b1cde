#include "engine/crypto/botan_compat.h"

#include <botan/ber_dec.h>
#include <botan/curve25519.h>
#include <botan/data_src.h>
#include <botan/der_enc.h>
#include <botan/ecdh.h>
#include <botan/ecdsa.h>
#include <botan/ed25519.h>
#include <botan/numthry.h>
#include <botan/pkcs8.h>
#include <botan/system_rng.h>
#include <botan/x509cert.h>

namespace edhoc::botan {
namespace {

Bytes coordinate(const Botan::BigInt& number, Curve curve) {
    return toBytes(Botan::BigInt::encode_1363(number, traitsOf(curve).keyLength));
}

} // namespace

const Botan::Cipher_Dir encryption = Botan::ENCRYPTION;
const Botan::Cipher_Dir decryption = Botan::DECRYPTION;

Botan::RandomNumberGenerator& rng() {
    return Botan::system_rng();
}

const Botan::EC_Group& group(Curve curve) {
    if (curve == Curve::P256) {
        static const Botan::EC_Group p256("secp256r1");
        return p256;
    }
    static const Botan::EC_Group p384("secp384r1");
    return p384;
}

std::unique_ptr<Botan::Private_Key> privateKey(Curve curve, KeyUse use, ByteView key) {
    const Botan::secure_vector<std::uint8_t> secret(key.begin(), key.end());
    if (curve == Curve::X25519)
        return std::make_unique<Botan::Curve25519_PrivateKey>(secret);
    if (curve == Curve::Ed25519)
        return std::make_unique<Botan::Ed25519_PrivateKey>(secret);
    if (!traitsOf(curve).hasY)
        throw Botan::Not_Implemented(std::string(traitsOf(curve).name));
    const Botan::BigInt scalar(key.data(), key.size());
    if (use == KeyUse::Agreement)
        return std::make_unique<Botan::ECDH_PrivateKey>(rng(), group(curve), scalar);
    return std::make_unique<Botan::ECDSA_PrivateKey>(rng(), group(curve), scalar);
}

std::unique_ptr<Botan::Public_Key> publicKey(const PublicKey& key) {
    if (key.curve == Curve::X25519)
        return std::make_unique<Botan::Curve25519_PublicKey>(key.x);
    if (key.curve == Curve::Ed25519)
        return std::make_unique<Botan::Ed25519_PublicKey>(key.x);
    if (!traitsOf(key.curve).hasY)
        throw Botan::Not_Implemented(std::string(traitsOf(key.curve).name));
    const Botan::EC_Group& curve = group(key.curve);
    return std::make_unique<Botan::ECDSA_PublicKey>(
        curve, curve.OS2ECP(concat({Bytes{0x04}, key.x, key.y})));
}

std::optional<PublicKey> coordinatesOf(const Botan::Public_Key& key) {
    if (dynamic_cast<const Botan::Curve25519_PublicKey*>(&key) != nullptr)
        return PublicKey{Curve::X25519, key.public_key_bits(), {}};
    if (dynamic_cast<const Botan::Ed25519_PublicKey*>(&key) != nullptr)
        return PublicKey{Curve::Ed25519, key.public_key_bits(), {}};
    if (const auto* point = dynamic_cast<const Botan::EC_PublicKey*>(&key))
        for (const Curve curve : {Curve::P256, Curve::P384})
            if (point->domain() == group(curve))
                return PublicKey{curve, coordinate(point->public_point().get_affine_x(), curve),
                                 coordinate(point->public_point().get_affine_y(), curve)};
    return std::nullopt;
}

std::optional<Bytes> decompress(Curve curve, ByteView x, bool odd) {
    // Botan 2 checks neither the length nor, reliably, the range.
    if (x.size() != traitsOf(curve).keyLength ||
        Botan::BigInt(x.data(), x.size()) >= group(curve).get_p())
        return std::nullopt;
    try {
        const Bytes prefix{odd ? std::uint8_t{0x03} : std::uint8_t{0x02}};
        return coordinate(group(curve).OS2ECP(concat({prefix, x})).get_affine_y(), curve);
    } catch (const Botan::Exception&) {
        return std::nullopt;
    }
}

std::unique_ptr<Botan::Public_Key> subjectKey(const Botan::X509_Certificate& certificate) {
    return certificate.load_subject_public_key();
}

bool isOnCurve(Curve curve, ByteView x) {
    const Botan::EC_Group& points = group(curve);
    const Botan::BigInt number(x.data(), x.size());
    const Botan::BigInt ySquared =
        ((number * number + points.get_a()) * number + points.get_b()) % points.get_p();
    return number < points.get_p() && Botan::jacobi(ySquared, points.get_p()) >= 0;
}

std::vector<Bytes> derItems(ByteView sequence) {
    Botan::BER_Decoder outer(sequence.data(), sequence.size());
    Botan::BER_Decoder inner = outer.start_cons(Botan::SEQUENCE);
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

Bytes pkcs8Secret(ByteView der) {
    Botan::DataSource_Memory source(der.data(), der.size());
    const std::unique_ptr<Botan::Private_Key> key = Botan::PKCS8::load_key(source);
    if (const auto* point = dynamic_cast<const Botan::EC_PrivateKey*>(key.get()))
        return toBytes(
            Botan::BigInt::encode_1363(point->private_value(), point->domain().get_order_bytes()));
    // RFC 8410, 7: the key in an OCTET STRING.
    const Bytes wrapped = toBytes(key->private_key_bits());
    return {wrapped.begin() + 2, wrapped.end()};
}

Bytes derSequence(ByteView encodedItems) {
    return toBytes(Botan::DER_Encoder()
                       .start_cons(Botan::SEQUENCE)
                       .raw_bytes(encodedItems.data(), encodedItems.size())
                       .end_cons()
                       .get_contents());
}

Bytes derBitString(ByteView content) {
    return toBytes(Botan::DER_Encoder()
                       .encode(content.data(), content.size(), Botan::BIT_STRING)
                       .get_contents());
}

Botan::ASN1_Time utcTime(const std::string& digits) {
    return {digits, Botan::UTC_TIME};
}

} // namespace edhoc::botan
