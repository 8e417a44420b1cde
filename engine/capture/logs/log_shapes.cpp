#include "engine/capture/logs/log_shapes.h"

#include "engine/capture/logs/log_labels.h"
#include "engine/capture/sessions/shapes.h"
#include "engine/cbor/reader.h"
#include "engine/coap/coap.h"
#include "engine/credentials/psk.h"

namespace edhoc::capture {
namespace {

/// The size that the head of a DER SEQUENCE announces, with the head; 0 for anything else.
std::size_t derSizeOf(ByteView bytes) {
    if (bytes.size() < 5 || bytes[0] != derSequenceTag || bytes[1] > 0x82 || bytes[1] == 0x80)
        return 0;
    const std::size_t digits = bytes[1] > 0x80 ? bytes[1] - 0x80U : 0;
    // Each of the structures in question starts with a version or another SEQUENCE.
    if (bytes[2 + digits] != 0x02 && bytes[2 + digits] != derSequenceTag)
        return 0;
    return 2 + digits + (digits == 0 ? bytes[1] : numberAt(bytes, 2, digits));
}

bool isStructure(ByteView bytes) {
    constexpr std::size_t minStructure = 36;
    return bytes.size() >= minStructure &&
           (derSizeOf(bytes) == bytes.size() ||
            (bytes[0] >= 0x58 && firstItemSize(bytes) == bytes.size()));
}

/// A byte string's head passes for CoAP's first byte, but its length is seldom a method or a
/// response code (RFC 7252, 12.1).
bool hasCoapCode(ByteView bytes) {
    constexpr std::uint8_t lastMethod = 7;
    return bytes.size() > 1 &&
           (bytes[1] <= lastMethod || contains(std::array{2, 4, 5}, bytes[1] >> 5));
}

/// A key or a hash, bare or with a CBOR head.
bool isHashSized(ByteView bytes) {
    const auto fits = [](std::size_t size) { return isKeySized(size) || size == 64; };
    return fits(bytes.size()) ||
           (bytes.size() > 2 && bytes[0] == 0x58 && bytes[1] == bytes.size() - 2 && fits(bytes[1]));
}

} // namespace

bool startsSmallMap(ByteView bytes) {
    return bytes.size() > 1 && bytes[0] >= 0xa1 && bytes[0] <= 0xa9 && bytes[1] <= 0x0e;
}

bool isKeySized(std::size_t size) {
    using enum Curve;
    return std::ranges::any_of(std::array{P256, P384, X448, Ed448},
                               [size](Curve curve) { return size == traitsOf(curve).keyLength; });
}

CborState stateAsCbor(ByteView sequence) {
    try {
        for (cbor::Reader reader(sequence); !reader.atEnd();)
            reader.next();
        return CborState::Whole;
    } catch (const cbor::CutOff&) {
        return CborState::CutOff;
    } catch (const cbor::Malformed&) {
        return CborState::Malformed;
    }
}

bool looksLikeEdhoc(ByteView bytes) {
    return looksLikeOpening(bytes) || looksLikeLaterMessage(bytes);
}

bool mayStartValue(ByteView bytes) {
    const auto isLongString = [bytes](std::size_t at) {
        return at < bytes.size() && bytes[at] >= 0x48 && bytes[at] <= 0x59;
    };
    if (bytes.size() < 2)
        return false;
    const bool prefixed = bytes[0] == message1Prefix;
    const bool opens = bytes.size() > 3 && bytes[prefixed ? 1 : 0] <= 15 &&
                       (bytes[prefixed ? 3 : 2] == 0x58 || bytes[prefixed ? 3 : 2] == 0x59 ||
                        (bytes[prefixed ? 2 : 1] & 0xf8) == 0x80);
    return opens || isLongString(0) || (bytes[0] < 0x38 && isLongString(1)) ||
           (bytes[0] == 0x41 && isLongString(2)) || startsSmallMap(bytes) || derSizeOf(bytes) > 0;
}

bool stopsShort(ByteView bytes) {
    if (const std::size_t size = derSizeOf(bytes))
        return size > bytes.size();
    if (!mayStartValue(bytes))
        return false;
    const CborState state = stateAsCbor(bytes);
    // message_1 may also stop between two items.
    const bool opens =
        bytes[0] == message1Prefix || (bytes[0] <= 15 && (bytes[1] < 0x48 || bytes[1] > 0x59));
    return state == CborState::CutOff ||
           (state == CborState::Whole && opens && !looksLikeOpening(bytes));
}

ByteView withoutPadding(ByteView bytes) {
    constexpr std::size_t minPadding = 8;
    std::size_t size = bytes.size();
    while (size > 0 && bytes[size - 1] == 0)
        --size;
    if (bytes.size() - size < minPadding)
        return bytes;
    // Zeros inside the last item, such as the value of EAD padding, are the message's own.
    std::size_t whole = 0;
    while (const std::size_t item = whole < size ? firstItemSize(bytes.subspan(whole)) : 0)
        whole += item;
    size = std::max(size, whole);
    for (std::size_t end = size; bytes.size() - size >= minPadding && end < size + 4; ++end)
        if (looksLikeEdhoc(bytes.first(end)))
            return bytes.first(end);
    return bytes;
}

std::optional<Bytes> carriedMessage(ByteView bytes) {
    std::optional<Bytes> payload;
    forEachDatagram(bytes, {}, [&](const Datagram& datagram) {
        if (const auto message = coap::parse(datagram.payload);
            message && looksLikeEdhoc(message->body.payload))
            payload = toBytes(message->body.payload);
        else if (looksLikeEdhoc(datagram.payload))
            payload = toBytes(datagram.payload);
    });
    return payload;
}

void forEachDatagram(ByteView bytes, const Place& place,
                     const std::function<void(const Datagram&)>& visit) {
    constexpr std::size_t minFrame = 28;
    bool found = false;
    Dissector dissector([&](const Datagram& datagram) {
        found = true;
        visit(datagram);
    });
    // Ethernet, loopback, raw IP, and Linux's two cooked forms.
    for (const std::uint32_t linkType : {1U, 0U, 101U, 113U, 276U})
        if (!found && bytes.size() >= minFrame)
            dissector.add({place, linkType, bytes});
    if (const auto message = found || !hasCoapCode(bytes) ? std::nullopt : coap::parse(bytes)) {
        const Endpoint client{.port = 1};
        const Endpoint server{.port = coap::defaultPort};
        visit({place, message->isRequest() ? client : server,
               message->isRequest() ? server : client, bytes});
    }
}

bool isSound(std::optional<Value> name, ByteView bytes) {
    if (!name || messageNamed(name)) {
        const ByteView message = withoutPadding(bytes);
        return (looksLikeEdhoc(message) && stateAsCbor(message) == CborState::Whole) ||
               (!name && isStructure(bytes)) || carriedMessage(bytes);
    }
    if (name == Value::CRED_I || name == Value::CRED_R)
        return isStructure(bytes) || (startsSmallMap(bytes) && credentialOrNone(bytes));
    if (name == Value::PSK)
        return !whyInvalidPsk(bytes);
    switch (infoOf(*name).category) {
    case Category::PrivateKey:
        return isHashSized(bytes) || isStructure(bytes) ||
               (!bytes.empty() && bytes[0] == 0 && isKeySized(bytes.size() - 1));
    case Category::DhSecret:
    case Category::Prk:
    case Category::TranscriptHash:
        return isHashSized(bytes);
    default:
        return !bytes.empty();
    }
}

} // namespace edhoc::capture
