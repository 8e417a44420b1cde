#pragma once

// Private to engine/crypto: everything whose spelling depends on Botan's version.

#include "engine/crypto/public_key.h"

#include <botan/asn1_obj.h>
#include <botan/bigint.h>
#include <botan/cipher_mode.h>
#include <botan/ec_group.h>
#include <botan/kdf.h>
#include <botan/pk_keys.h>
#include <botan/rng.h>

#include <memory>
#include <optional>

namespace Botan {
class X509_Certificate;
}

namespace edhoc::botan {

extern const Botan::Cipher_Dir encryption;
extern const Botan::Cipher_Dir decryption;
/// Only Botan 3 has X448, Ed448, KMAC256, ML-KEM and ML-DSA.
extern const bool isVersion3;

enum class KeyUse { Agreement, Signing };

Botan::RandomNumberGenerator& rng();
const Botan::EC_Group& group(Curve curve);

Botan::BigInt numberFrom(ByteView bigEndian);
/// With leading zeros. Throws a Botan::Exception when the number does not fit.
Bytes bytesFrom(const Botan::BigInt& number, std::size_t length);

Bytes deriveKey(const Botan::KDF& kdf, std::size_t length, ByteView secret, ByteView salt,
                ByteView label);

/// `key` must pass whyInvalidPrivateKey().
std::unique_ptr<Botan::Private_Key> privateKey(Curve curve, KeyUse use, ByteView key);
/// Throws a Botan::Exception for a point that is not on the curve, and for an encapsulation key
/// that fails the modulus check (FIPS 203, 7.2).
std::unique_ptr<Botan::Public_Key> publicKey(const PublicKey& key);
/// Empty for an algorithm that EDHOC has no suite for.
std::optional<PublicKey> coordinatesOf(const Botan::Public_Key& key);
/// The y-coordinate of the given parity; empty when no point has this x.
std::optional<Bytes> decompress(Curve curve, ByteView x, bool odd);
std::unique_ptr<Botan::Public_Key> subjectKey(const Botan::X509_Certificate& certificate);
std::string signingScheme(Curve curve);
std::string verifyingScheme(Curve curve);

/// These two throw a Botan::Exception.
Encapsulation encapsulate(const Botan::Public_Key& key, ByteView randomness);
Bytes decapsulate(const Botan::Private_Key& key, ByteView ciphertext);

/// The contents of the SEQUENCE, item by item, each with its head. Throws a Botan::Exception.
std::vector<Bytes> derItems(ByteView sequence);
Bytes derSequence(ByteView encodedItems);
Bytes derBitString(ByteView content);
Bytes derOctetString(ByteView content);
Botan::ASN1_Time utcTime(const std::string& digits);

} // namespace edhoc::botan
