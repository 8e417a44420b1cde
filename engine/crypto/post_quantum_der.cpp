#include "engine/crypto/post_quantum_der.h"

#include "engine/crypto/botan_compat.h"

#include <algorithm>

namespace edhoc {
namespace {

/// [0] IMPLICIT OCTET STRING
constexpr std::uint8_t seedTag = 0x80;

} // namespace

Bytes algorithmIdentifierOf(Curve postQuantum) {
    // NIST's numbers under 2.16.840.1.101.3.4, without parameters.
    return concat(
        {fromHex("300b 0609 60864801650304"), postQuantum == Curve::MlDsa44    ? Bytes{3, 17}
                                              : postQuantum == Curve::MlDsa87  ? Bytes{3, 19}
                                              : postQuantum == Curve::MlKem512 ? Bytes{4, 1}
                                                                               : Bytes{4, 3}});
}

std::optional<Curve> postQuantumAlgorithm(ByteView identifier) {
    using enum Curve;
    for (const Curve curve : {MlDsa44, MlDsa87, MlKem512, MlKem1024})
        if (std::ranges::equal(identifier, algorithmIdentifierOf(curve)))
            return curve;
    return std::nullopt;
}

std::optional<PublicKey> postQuantumKeyIn(ByteView keyInfo) {
    const std::vector<Bytes> items = botan::derItems(keyInfo);
    const auto curve = items.size() == 2 ? postQuantumAlgorithm(items[0]) : std::nullopt;
    if (!curve)
        return std::nullopt;
    const std::size_t length = traitsOf(*curve).publicKeyLength;
    const ByteView key = ByteView(items[1]).last(std::min(length, items[1].size()));
    if (items[1] != botan::derBitString(key))
        throw Botan::Decoding_Error("the key has the wrong length for its algorithm");
    return PublicKey{*curve, toBytes(key), {}};
}

std::optional<Bytes> seedIn(ByteView privateKey, Curve curve) {
    const std::size_t length = traitsOf(curve).keyLength;
    if (privateKey.size() == length)
        return toBytes(privateKey);
    if (privateKey.size() == 2 + length && privateKey[0] == seedTag && privateKey[1] == length)
        return toBytes(privateKey.last(length));
    // Both forms: a SEQUENCE with a head of four bytes, whose first OCTET STRING is the seed.
    if (privateKey.size() > 6 + length && privateKey[0] == 0x30 && privateKey[4] == 0x04 &&
        privateKey[5] == length)
        return slice(privateKey, {6, length});
    return std::nullopt;
}

Bytes seedToDer(Curve curve, ByteView seed) {
    const Bytes version0{0x02, 0x01, 0x00};
    const Bytes choice = concat({Bytes{seedTag, static_cast<std::uint8_t>(seed.size())}, seed});
    return botan::derSequence(
        concat({version0, algorithmIdentifierOf(curve), botan::derOctetString(choice)}));
}

} // namespace edhoc
