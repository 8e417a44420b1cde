#include "engine/crypto/der.h"

#include "engine/crypto/botan_compat.h"

#include <botan/base64.h>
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

} // namespace

std::optional<Bytes> privateKeyFromDer(ByteView der) {
    constexpr std::uint8_t octetString = 0x04;
    const std::vector<Bytes> items = itemsOrNone(der);
    if (items.size() < 2 || items[0].size() != 3)
        return std::nullopt;
    // Botan reads no SEC 1, whose second item is the scalar (RFC 5915, 3).
    if (items[1].front() == octetString)
        return Bytes(items[1].begin() + 2, items[1].end());
    try {
        return botan::pkcs8Secret(der);
    } catch (const Botan::Exception&) {
        return std::nullopt;
    }
}

std::vector<Bytes> pemBlocks(std::string_view text) {
    std::vector<Bytes> blocks;
    for (std::size_t at = text.find("-----BEGIN "); at != std::string_view::npos;
         at = text.find("-----BEGIN ", at)) {
        const std::size_t start = text.find("-----", at + 5);
        at = start == std::string_view::npos ? start : text.find("-----END ", start + 5);
        if (at == std::string_view::npos)
            break;
        try {
            blocks.push_back(
                toBytes(Botan::base64_decode(std::string(text.substr(start + 5, at - start - 5)))));
        } catch (const Botan::Exception&) {
            continue;
        }
    }
    return blocks;
}

std::string toPem(const std::string& label, ByteView der) {
    return Botan::PEM_Code::encode(der.data(), der.size(), label);
}

Bytes privateKeyToDer(Curve curve, ByteView key) {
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
