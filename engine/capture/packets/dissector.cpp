#include "engine/capture/packets/dissector.h"

#include "engine/base/text.h"

#include <arpa/inet.h>

#include <algorithm>

namespace edhoc::capture {
namespace {

constexpr std::array<std::uint8_t, 12> mappedPrefix{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff};
constexpr std::uint8_t ipv6Protocol = 41;
constexpr unsigned maxTunnels = 4;

} // namespace

std::string_view describe(Remainder reason) {
    switch (reason) {
    case Remainder::UnknownLinkType:
        return "of a link type that is not read";
    case Remainder::LinkEncrypted:
        return "link-layer encrypted";
    case Remainder::NotIp:
        return "without IP";
    case Remainder::NotUdp:
        return "without UDP";
    case Remainder::CutOff:
        return "cut off or malformed";
    case Remainder::Fragment:
        return "with a fragment";
    case Remainder::BadFcs:
        break;
    }
    return "with a wrong FCS";
}

Address addressOf(ByteView bytes) {
    Address address{};
    std::ranges::copy(mappedPrefix, address.begin());
    std::ranges::copy_backward(bytes, address.end());
    return address;
}

bool Endpoint::isIpv4() const {
    return std::equal(mappedPrefix.begin(), mappedPrefix.end(), address.begin());
}

std::string Endpoint::describe() const {
    std::array<char, INET6_ADDRSTRLEN> text{};
    inet_ntop(isIpv4() ? AF_INET : AF_INET6, &address.at(isIpv4() ? 12 : 0), text.data(),
              text.size());
    return cat(isIpv4() ? "" : "[", text.data(), isIpv4() ? ":" : "]:", port);
}

std::optional<Bytes> Reassembler::add(const Bytes& key, std::size_t offset, ByteView piece,
                                      std::optional<std::size_t> total) {
    constexpr std::size_t maxUnfinished = 256;
    constexpr std::size_t maxHeld = 1U << 17U;
    if (partials_.size() >= maxUnfinished && !partials_.contains(key))
        partials_.erase(std::ranges::min_element(
            partials_, {}, [](const auto& entry) { return entry.second.age; }));
    Partial& partial = partials_[key];
    partial.age = ++clock_;
    partial.total = total ? total : partial.total;
    // Counting a minimum for each piece also bounds their number.
    partial.held += partial.pieces.contains(offset) ? 0 : std::max<std::size_t>(piece.size(), 32);
    partial.pieces[offset] = toBytes(piece);
    if (partial.held > maxHeld) {
        partials_.erase(key);
        return std::nullopt;
    }
    if (!partial.total || partial.held < *partial.total)
        return std::nullopt;
    Bytes whole;
    for (const auto& [at, bytes] : partial.pieces) {
        if (at > whole.size())
            break;
        whole.resize(std::max(whole.size(), at + bytes.size()));
        std::ranges::copy(bytes, whole.data() + at);
    }
    if (whole.size() < *partial.total)
        return std::nullopt;
    whole.resize(*partial.total);
    partials_.erase(key);
    return whole;
}

void Dissector::skip(Remainder reason) {
    ++remainders_[reason];
    unused_.add(current_.place.number,
                reason == Remainder::Fragment
                    ? "a fragment, whose datagram is read in the frame that completes it"
                    : describe(reason));
}

void Dissector::add(const Frame& frame) {
    enum LinkType : std::uint32_t {
        Null = 0,
        Ethernet = 1,
        RawBsd = 12,
        Raw = 101,
        Loop = 108,
        Cooked = 113,
        WpanWithFcs = 195,
        RawIpv4 = 228,
        RawIpv6 = 229,
        Wpan = 230,
        Cooked2 = 276,
        WpanTap = 283,
    };
    current_.place = frame.place;
    current_.frame = frame.data;
    current_.linkType = frame.linkType;
    current_.mayBeDamaged = false;
    depth_ = 0;
    const ByteView data = frame.data;
    switch (frame.linkType) {
    case Ethernet:
        return etherType(data, 12, 14);
    case Cooked:
        return etherType(data, 14, 16);
    case Cooked2:
        return etherType(data, 0, 20);
    case Null:
    case Loop:
        return ip(data.subspan(std::min<std::size_t>(4, data.size())));
    case Raw:
    case RawBsd:
    case RawIpv4:
    case RawIpv6:
        return ip(data);
    case WpanWithFcs:
        return ieee802154WithFcs(data, 2);
    case Wpan:
        return ieee802154(data);
    case WpanTap:
        return ieee802154Tap(data);
    default:
        skip(Remainder::UnknownLinkType);
    }
}

void Dissector::etherType(ByteView data, std::size_t typeAt, std::size_t headerSize) {
    for (; data.size() >= headerSize; typeAt = headerSize + 2, headerSize += 4) {
        const std::uint32_t type = numberAt(data, typeAt, 2);
        if (type == 0x0800 || type == 0x86dd)
            return ip(data.subspan(headerSize));
        if (type != 0x8100 && type != 0x88a8 && type != 0x9100) // VLAN tags
            return skip(Remainder::NotIp);
    }
    skip(Remainder::CutOff);
}

void Dissector::ip(ByteView packet) {
    if (++depth_ > maxTunnels)
        skip(Remainder::NotUdp);
    else if (packet.size() >= 20 && packet[0] / 16 == 4)
        ipv4(packet);
    else if (packet.size() >= 40 && packet[0] / 16 == 6)
        ipv6(packet);
    else
        skip(Remainder::NotIp);
}

void Dissector::ipv4(ByteView packet) {
    const std::size_t headerSize = std::size_t{4} * (packet[0] % 16U);
    const std::size_t length = numberAt(packet, 2, 2);
    if (packet[9] != udpProtocol && packet[9] != ipv6Protocol)
        return skip(Remainder::NotUdp);
    if (length > packet.size() || headerSize > length)
        return skip(Remainder::CutOff);
    current_.from.address = addressOf(packet.subspan(12, 4));
    current_.to.address = addressOf(packet.subspan(16, 4));
    const ByteView payload = packet.subspan(headerSize, length - headerSize);
    const std::size_t offset = std::size_t{8} * (numberAt(packet, 6, 2) % 0x2000);
    const bool more = (packet[6] & 0x20U) != 0;
    if (offset == 0 && !more)
        return ipv6Payload(packet[9], payload, true);
    const auto whole =
        fragments_.add(concat({packet.subspan(4, 2), packet.subspan(12, 8)}), offset, payload,
                       more ? std::nullopt : std::optional(offset + payload.size()));
    whole ? ipv6Payload(packet[9], *whole, true) : skip(Remainder::Fragment);
}

void Dissector::ipv6(ByteView packet) {
    const std::size_t length = numberAt(packet, 4, 2);
    if (length > packet.size() - 40)
        return skip(Remainder::CutOff);
    current_.from.address = addressOf(packet.subspan(8, 16));
    current_.to.address = addressOf(packet.subspan(24, 16));
    ipv6Payload(packet[6], packet.subspan(40, length), false);
}

void Dissector::ipv6Payload(std::uint8_t next, ByteView payload, bool reassembled) {
    enum Header : std::uint8_t { HopByHop = 0, Routing = 43, Fragment = 44, Destination = 60 };
    while (next == HopByHop || next == Routing || next == Destination) {
        const std::size_t size = payload.size() < 8 ? SIZE_MAX : std::size_t{8} * (payload[1] + 1U);
        if (size > payload.size())
            return skip(Remainder::CutOff);
        next = payload[0];
        payload = payload.subspan(size);
    }
    if (next == ipv6Protocol)
        return ip(payload);
    if (next != Fragment || reassembled || payload.size() < 8)
        return next == udpProtocol ? udp(payload) : skip(Remainder::NotUdp);
    const std::size_t offset = numberAt(payload, 2, 2) & 0xfff8U;
    const auto whole = fragments_.add(
        concat({payload.subspan(4, 4), current_.from.address, current_.to.address}), offset,
        payload.subspan(8),
        payload[3] % 2 == 1 ? std::nullopt : std::optional(offset + payload.size() - 8));
    whole ? ipv6Payload(payload[0], *whole, true) : skip(Remainder::Fragment);
}

void Dissector::udp(ByteView segment) {
    const std::size_t length = segment.size() < 8 ? 0 : numberAt(segment, 4, 2);
    if (length < 8 || length > segment.size())
        return skip(Remainder::CutOff);
    current_.from.port = static_cast<std::uint16_t>(numberAt(segment, 0, 2));
    current_.to.port = static_cast<std::uint16_t>(numberAt(segment, 2, 2));
    current_.payload = segment.subspan(8, length - 8);
    if (!zep(current_.payload))
        sink_(current_);
}

} // namespace edhoc::capture
