// 6LoWPAN (RFC 4944, RFC 6282). A capture does not hold the compression
// contexts, so their prefixes read as zeros; the addresses still tell the nodes apart.

#include "engine/capture/packets/dissector.h"

#include "engine/capture/packets/cursor.h"

#include <algorithm>

namespace edhoc::capture {
namespace {

Bytes twoBytes(std::size_t number) {
    return {static_cast<std::uint8_t>(number >> 8U), static_cast<std::uint8_t>(number)};
}

Bytes interfaceId(ByteView link) {
    if (link.size() != 8)
        return concat({Bytes{0, 0, 0, 0xff, 0xfe, 0}, link, Bytes(2 - link.size())});
    Bytes id = toBytes(link);
    id[0] ^= 0x02U;
    return id;
}

Bytes unicast(Cursor& in, bool stateful, unsigned mode, ByteView implied) {
    if (mode == 0)
        return stateful ? Bytes(16) : toBytes(in.take(16));
    const Bytes prefix = stateful ? Bytes(8) : Bytes{0xfe, 0x80, 0, 0, 0, 0, 0, 0};
    return concat({prefix, mode == 1   ? toBytes(in.take(8))
                           : mode == 2 ? interfaceId(in.take(2))
                                       : toBytes(implied)});
}

Bytes multicast(Cursor& in, bool stateful, unsigned mode) {
    const ByteView given = in.take(stateful ? 6 : std::array<std::size_t, 4>{16, 6, 4, 1}.at(mode));
    return given.size() == 16 ? toBytes(given)
                              : concat({Bytes{0xff}, Bytes(15 - given.size()), given});
}

/// The compressed next header that stands for a whole IPv6 header (RFC 6282, 4.2).
bool announcesTunnel(std::uint8_t head) {
    return bits(head, 1, 7) == 0x77;
}

/// Appends the compressed next headers, and returns where the UDP header starts, if there is one.
/// It stops before a tunnelled packet.
std::optional<std::size_t> expandNextHeaders(Cursor& in, Bytes& packet) {
    std::size_t nextAt = 6;
    while (bits(in.peek(), 4, 4) == 0xe) {
        const std::uint8_t head = in.peek();
        packet[nextAt] =
            std::array<std::uint8_t, 8>{0, 43, 44, 60, 135, 59, 59, 41}.at(bits(head, 1, 3));
        if (announcesTunnel(head))
            return std::nullopt;
        in.byte();
        nextAt = packet.size();
        const std::uint8_t next = head % 2 == 1 ? 0 : in.byte();
        const ByteView content = in.take(in.byte());
        const std::size_t units = (content.size() + 9) / 8;
        packet = concat({packet, Bytes{next, static_cast<std::uint8_t>(units - 1)}, content,
                         Bytes(8 * units - 2 - content.size())});
        if (head % 2 == 0)
            return std::nullopt;
    }
    const std::uint8_t head = in.byte();
    packet[nextAt] = bits(head, 3, 5) == 0x1e ? 17 : 59;
    const std::size_t udpAt = packet.size();
    if (head % 4 == 3) {
        const std::uint8_t both = in.byte();
        packet = concat({packet, twoBytes(0xf0b0U + both / 16U), twoBytes(0xf0b0U + both % 16U)});
    } else {
        for (const unsigned shortened : {2U, 1U})
            packet = concat({packet, head % 4U == shortened ? twoBytes(0xf000U + in.byte())
                                                            : toBytes(in.take(2))});
    }
    in.take(bits(head, 2, 1) == 0 ? 2 : 0);
    packet.resize(udpAt + 8);
    return udpAt;
}

/// Passes over a switch to page 1 and the routing headers there (RFC 8025; RFC 8138, 4).
void skipRoutingHeaders(Cursor& in) {
    constexpr std::uint8_t page1 = 0xf1;
    constexpr std::uint8_t lastSourceRoute = 4;
    if (in.peek() != page1)
        return;
    in.byte();
    while (bits(in.peek(), 6, 2) == 2) {
        const std::uint8_t head = in.byte();
        const std::uint8_t type = in.byte();
        const std::size_t low = bits(head, 0, 5);
        const bool elective = bits(head, 5, 1) == 1;
        // The only other critical one is RPL's, whose flags tell what is left out.
        in.take(elective                  ? low
                : type <= lastSourceRoute ? (low + 1) << type
                                          : 3 - bits(head, 1, 1) - bits(head, 0, 1));
    }
}

/// The IPv6 packet, or its first part if `total` gives the size of the whole. `source` and
/// `destination` are the interface identifiers that the enclosing header implies.
Bytes decompress(Cursor in, ByteView source, ByteView destination, std::optional<std::size_t> total,
                 bool isInner = false) {
    constexpr std::uint8_t uncompressed = 0x41;
    skipRoutingHeaders(in);
    if (in.peek() == uncompressed)
        return toBytes(in.rest().subspan(1));
    if (bits(in.peek(), 5, 3) != 3)
        return {};
    const unsigned head = numberAt(in.take(2), 0, 2);
    in.take(bits(head, 7, 1) + std::array<std::size_t, 4>{4, 3, 1, 0}.at(bits(head, 11, 2)));
    const bool nextCompressed = bits(head, 10, 1) == 1;
    Bytes packet{0x60, 0, 0, 0, 0, 0, nextCompressed ? std::uint8_t{0} : in.byte(), 0};
    in.take(bits(head, 8, 2) == 0 ? 1 : 0);
    packet = concat({packet, unicast(in, bits(head, 6, 1) == 1, bits(head, 4, 2), source)});
    const bool stateful = bits(head, 2, 1) == 1;
    packet = concat({packet, bits(head, 3, 1) == 1 ? multicast(in, stateful, head % 4)
                                                   : unicast(in, stateful, head % 4, destination)});
    // 0 when no UDP header was compressed.
    const std::size_t udpAt = nextCompressed ? expandNextHeaders(in, packet).value_or(0) : 0;
    Bytes rest = toBytes(in.rest());
    if (nextCompressed && udpAt == 0 && !isInner && !rest.empty() && announcesTunnel(in.byte()))
        rest = decompress(in, slice(packet, {16, 8}), slice(packet, {32, 8}),
                          total ? std::optional(*total - std::min(*total, packet.size())) : total,
                          true);
    packet = concat({packet, rest});

    const std::size_t size = total.value_or(packet.size());
    std::ranges::copy(twoBytes(size - 40), &packet[4]);
    if (udpAt != 0)
        std::ranges::copy(twoBytes(size - udpAt), &packet[udpAt + 4]);
    return packet;
}

} // namespace

void Dissector::lowpan(ByteView payload, Bytes source, Bytes destination) {
    Cursor in(payload);
    if (bits(in.peek(), 6, 2) == 2) {
        const std::uint8_t mesh = in.byte();
        in.take(mesh % 16 == 15 ? 1 : 0);
        source = toBytes(in.take(bits(mesh, 5, 1) == 1 ? 2 : 8));
        destination = toBytes(in.take(bits(mesh, 4, 1) == 1 ? 2 : 8));
    }
    source = interfaceId(source);
    destination = interfaceId(destination);
    const unsigned dispatch = bits(in.peek(), 3, 5);
    const bool first = dispatch == 0x18;
    if (!first && dispatch != 0x1c)
        return ip(decompress(in, source, destination, std::nullopt));
    const std::size_t total = bits(numberAt(in.take(2), 0, 2), 0, 11);
    const Bytes key = concat({in.take(2), twoBytes(total), source, destination});
    const std::size_t offset = first ? 0 : std::size_t{8} * in.byte();
    const auto whole = fragments_.add(
        key, offset, first ? decompress(in, source, destination, total) : toBytes(in.rest()),
        total);
    whole ? ip(*whole) : skip(Remainder::Fragment);
}

} // namespace edhoc::capture
