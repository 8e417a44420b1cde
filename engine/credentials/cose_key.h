#pragma once

// COSE_Key (RFC 9052, 7; RFC 9053, 7), and the key type AKP for ML-DSA.

#include "engine/cbor/reader.h"
#include "engine/cbor/writer.h"
#include "engine/crypto/algorithms.h"

namespace edhoc::cose {

enum class KeyType { Okp = 1, Ec2 = 2, Symmetric = 4, Akp = 7 };

KeyType keyTypeFor(Curve curve);
/// Whether its kty says so.
bool hasType(const cbor::Item& coseKey, KeyType type);
/// Whether the map has label -1: a curve, or the key itself.
bool isKey(const cbor::Item& map);

/// The COSE_Key under the cnf claim of a CCS; null without one.
const cbor::Item* keyInClaims(const cbor::Item& claims);

/// Of a symmetric key it is empty. Throws InputError.
PublicKey publicKeyOf(const cbor::Item& coseKey);
std::optional<Bytes> kidOf(const cbor::Item& coseKey);
std::optional<Bytes> symmetricKeyOf(const cbor::Item& coseKey);

/// All of a CCS but its COSE_Key, which comes last.
void startCcs(cbor::Writer& out, const std::string& subject);
/// A map with one entry more than the key needs: the kid, or else a last one by the caller.
void writeKey(cbor::Writer& out, const PublicKey& key, const Bytes* kid);
/// It names the key, and does not hold it.
void writeSymmetricKey(cbor::Writer& out, ByteView kid);

// RFC 8392 and RFC 8747.
inline constexpr std::int64_t claimSub = 2;
inline constexpr std::int64_t claimCnf = 8;

} // namespace edhoc::cose
