#include "engine/crypto/der.h"

#include "engine/base/base64.h"
#include "engine/crypto/botan_compat.h"
#include "engine/crypto/post_quantum_der.h"

#include <botan/ber_dec.h>
#include <botan/der_enc.h>
#include <botan/pem.h>
#include <botan/pkcs8.h>

namespace edhoc {
namespace {

std::vector<Bytes> itemsOrNone(ByteView der) {
    try {
        return botan::derItems(der);
    } catch (const Botan::Exception&) {
        return {};
    }
}

/// The content, if the item is an OCTET STRING.
std::optional<Bytes> octetsIn(const Bytes& item) {
    constexpr std::uint8_t octetString = 0x04;
    try {
        if (item.empty() || item.front() != octetString)
            return std::nullopt;
        const Botan::BER_Object object = Botan::BER_Decoder(item).get_next_object();
        return Bytes(object.bits(), object.bits() + object.length());
    } catch (const Botan::Exception&) {
        return std::nullopt;
    }
}

} // namespace

std::optional<Bytes> privateKeyFromDer(ByteView der) {
    // Botan reads neither SEC 1 nor version 2 of PKCS #8.
    const std::vector<Bytes> items = itemsOrNone(der);
    if (items.size() < 2 || items[0].size() != 3)
        return std::nullopt;
    // In SEC 1, the second item is the scalar (RFC 5915, 3).
    if (auto scalar = octetsIn(items[1]))
        return scalar;
    // In PKCS #8, the third holds that, or the key in an OCTET STRING (RFC 8410, 7).
    const std::optional<Bytes> inner = items.size() > 2 ? octetsIn(items[2]) : std::nullopt;
    if (const std::optional<Curve> curve = postQuantumAlgorithm(items[1]); curve && inner)
        return seedIn(*inner, *curve);
    const std::vector<Bytes> fields = inner ? itemsOrNone(*inner) : std::vector<Bytes>();
    return fields.size() > 1 ? octetsIn(fields[1]) : inner ? octetsIn(*inner) : std::nullopt;
}

std::optional<Bytes> privateKeyFromOpenSsh(ByteView content) {
    // PROTOCOL.key of OpenSSH: each field is a number of four bytes, or has its length in one.
    const auto takeField = [](ByteView& rest) {
        std::size_t size = 0;
        for (const std::uint8_t byte : rest.first(std::min<std::size_t>(rest.size(), 4)))
            size = size << 8U | byte;
        const bool fits = rest.size() >= 4 && size <= rest.size() - 4;
        const ByteView field = fits ? rest.subspan(4, size) : ByteView();
        rest = fits ? rest.subspan(4 + size) : ByteView();
        return field;
    };
    // The magic; no cipher, KDF or options; one key.
    static const Bytes start =
        concat({bytesOf("openssh-key-v1"),
                fromHex("00 000000046e6f6e65 000000046e6f6e65 00000000 00000001")});
    if (content.size() < start.size() || !std::ranges::equal(content.first(start.size()), start))
        return std::nullopt;
    content = content.subspan(start.size());
    takeField(content);
    ByteView rest = takeField(content);
    constexpr std::size_t checkNumbers = 8;
    rest = rest.subspan(std::min(checkNumbers, rest.size()));
    const ByteView type = takeField(rest);
    const std::string name(type.begin(), type.end());
    takeField(rest);
    const ByteView third = takeField(rest);
    if (name == "ssh-ed25519")
        return toBytes(third.first(third.size() / 2));
    // After the curve's name and the point comes the scalar, as a signed number.
    const ByteView scalar = takeField(rest);
    const std::size_t size = third.size() / 2;
    if (!name.starts_with("ecdsa-sha2-") || scalar.size() > size + 1)
        return std::nullopt;
    return toBytes(ByteView(concat({Bytes(size), scalar})).last(size));
}

std::vector<Bytes> pemBlocks(std::string_view text) {
    std::vector<Bytes> blocks;
    for (std::size_t at = text.find("-----BEGIN "); at != std::string_view::npos;
         at = text.find("-----BEGIN ", at)) {
        const std::size_t start = text.find("-----", at + 5);
        at = start == std::string_view::npos ? start : text.find("-----END ", start + 5);
        if (at == std::string_view::npos)
            break;
        if (auto block = fromBase64(text.substr(start + 5, at - start - 5)))
            blocks.push_back(std::move(*block));
    }
    return blocks;
}

std::string toPem(const std::string& label, ByteView der) {
    return Botan::PEM_Code::encode(der.data(), der.size(), label);
}

Bytes privateKeyToDer(Curve curve, ByteView key) {
    if (isPostQuantum(curve))
        return seedToDer(curve, key);
    return toBytes(
        Botan::PKCS8::BER_encode(*botan::privateKey(curve, botan::KeyUse::Signing, key)));
}

Bytes toBeSignedOf(ByteView certificate) {
    const std::vector<Bytes> items = itemsOrNone(certificate);
    return items.empty() ? Bytes() : items.front();
}

Bytes signatureToDer(ByteView raw) {
    const std::size_t half = raw.size() / 2;
    Botan::DER_Encoder numbers;
    numbers.encode(botan::numberFrom(raw.first(half)))
        .encode(botan::numberFrom(raw.subspan(half, half)));
    return botan::derSequence(numbers.get_contents());
}

std::optional<Bytes> signatureFromDer(ByteView der, Curve curve) {
    Bytes raw;
    try {
        for (const Bytes& item : botan::derItems(der)) {
            Botan::BigInt number;
            Botan::BER_Decoder(item).decode(number);
            raw = concat({raw, botan::bytesFrom(number, traitsOf(curve).keyLength)});
        }
    } catch (const Botan::Exception&) {
        return std::nullopt;
    }
    return raw;
}

} // namespace edhoc
