// IEEE 802.15.4 and 6LoWPAN (RFC 4944, RFC 6282). A capture does not hold the compression
// contexts, so their prefixes read as zeros; the addresses still tell the nodes apart.

#include "engine/capture/packets/dissector.h"

#include <algorithm>

namespace edhoc::capture {
namespace {

struct Exhausted {};

class Cursor {
public:
    explicit Cursor(ByteView data) : data_(data) {}
    ByteView take(std::size_t count) {
        if (count > data_.size())
            throw Exhausted();
        const ByteView taken = data_.first(count);
        data_ = data_.subspan(count);
        return taken;
    }
    std::uint8_t byte() { return take(1)[0]; }
    [[nodiscard]] std::uint8_t peek() const { return Cursor(data_).byte(); }
    [[nodiscard]] ByteView rest() const { return data_; }

private:
    ByteView data_;
};

unsigned bits(unsigned number, unsigned shift, unsigned count) {
    return number >> shift & ((1U << count) - 1);
}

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

Bytes unicast(Cursor& in, bool stateful, unsigned mode, ByteView link) {
    if (mode == 0)
        return stateful ? Bytes(16) : toBytes(in.take(16));
    const Bytes prefix = stateful ? Bytes(8) : Bytes{0xfe, 0x80, 0, 0, 0, 0, 0, 0};
    return concat(
        {prefix, mode == 1 ? toBytes(in.take(8)) : interfaceId(mode == 2 ? in.take(2) : link)});
}

Bytes multicast(Cursor& in, bool stateful, unsigned mode) {
    const ByteView given = in.take(stateful ? 6 : std::array<std::size_t, 4>{16, 6, 4, 1}.at(mode));
    return given.size() == 16 ? toBytes(given)
                              : concat({Bytes{0xff}, Bytes(15 - given.size()), given});
}

/// Appends the compressed next headers, and returns where the UDP header starts, if there is one.
std::optional<std::size_t> expandNextHeaders(Cursor& in, Bytes& packet) {
    std::size_t nextAt = 6;
    while (bits(in.peek(), 4, 4) == 0xe) {
        const std::uint8_t head = in.byte();
        packet[nextAt] =
            std::array<std::uint8_t, 8>{0, 43, 44, 60, 135, 59, 59, 41}.at(bits(head, 1, 3));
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

/// The IPv6 packet, or its first part if `total` gives the size of the whole.
Bytes decompress(Cursor in, ByteView source, ByteView destination,
                 std::optional<std::size_t> total) {
    constexpr std::uint8_t uncompressed = 0x41;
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
    const std::optional<std::size_t> udpAt =
        nextCompressed ? expandNextHeaders(in, packet) : std::nullopt;
    packet = concat({packet, in.rest()});

    const std::size_t size = total.value_or(packet.size());
    std::ranges::copy(twoBytes(size - 40), &packet[4]);
    if (udpAt)
        std::ranges::copy(twoBytes(size - *udpAt), &packet[*udpAt + 4]);
    return packet;
}

/// Header elements, then payload elements if those announce them (IEEE 802.15.4-2015, 7.4).
void skipInformationElements(Cursor& in) {
    unsigned id = 0;
    while (id != 0x7e && id != 0x7f) {
        const unsigned head = numberAt(in.take(2), 0, 2, true);
        in.take(bits(head, 0, 7));
        id = bits(head, 7, 8);
    }
    for (unsigned group = 0; id == 0x7e && group != 0xf;) {
        const unsigned head = numberAt(in.take(2), 0, 2, true);
        in.take(bits(head, 0, 11));
        group = bits(head, 11, 4);
    }
}

} // namespace

// What sniffers such as Nordic's write: a header with options, of which the first kind tells the
// size of the FCS.
void Dissector::ieee802154Tap(ByteView record) try {
    Cursor in(record);
    const std::size_t headerSize = numberAt(in.take(4), 2, 2, true);
    std::size_t fcsSize = 0;
    for (Cursor options(in.take(std::max<std::size_t>(headerSize, 4) - 4));
         !options.rest().empty();) {
        const ByteView head = options.take(4);
        Cursor value(options.take((std::size_t{numberAt(head, 2, 2, true)} + 3) / 4 * 4));
        if (numberAt(head, 0, 2) == 0)
            fcsSize = std::size_t{2} * value.byte();
    }
    ieee802154(in.take(in.rest().size() - std::min(fcsSize, in.rest().size())));
} catch (const Exhausted&) {
    skip(Remainder::CutOff);
}

void Dissector::ieee802154(ByteView frame) try {
    Cursor in(frame);
    const unsigned control = numberAt(in.take(2), 0, 2, true);
    if (bits(control, 0, 3) != 1)
        return skip(Remainder::NotIp);
    if (bits(control, 3, 1) == 1)
        return skip(Remainder::LinkEncrypted);
    const bool modern = bits(control, 12, 2) == 2;
    const bool compressed = bits(control, 6, 1) == 1;
    const unsigned toMode = bits(control, 10, 2);
    const unsigned fromMode = bits(control, 14, 2);
    // IEEE 802.15.4-2015, table 7-2.
    const bool onePan = modern && (toMode == 0 || fromMode == 0 || (toMode == 3 && fromMode == 3));
    const bool toPan =
        onePan ? (toMode == 0 && fromMode == 0 ? compressed : toMode != 0 && !compressed)
               : toMode != 0;
    const bool fromPan = fromMode != 0 && !compressed && !(onePan && toMode != 0);
    in.take(modern && bits(control, 8, 1) == 1 ? 0 : 1);
    const auto address = [&](bool hasPan, unsigned mode) {
        in.take(hasPan ? 2 : 0);
        const ByteView reversed = in.take(mode == 3 ? 8 : mode == 2 ? 2 : 0);
        return Bytes(reversed.rbegin(), reversed.rend());
    };
    Bytes destination = address(toPan, toMode);
    Bytes source = address(fromPan, fromMode);
    if (modern && bits(control, 9, 1) == 1)
        skipInformationElements(in);
    lowpan(in.rest(), std::move(source), std::move(destination));
} catch (const Exhausted&) {
    skip(Remainder::CutOff);
}

void Dissector::lowpan(ByteView payload, Bytes source, Bytes destination) {
    Cursor in(payload);
    if (bits(in.peek(), 6, 2) == 2) {
        const std::uint8_t mesh = in.byte();
        in.take(mesh % 16 == 15 ? 1 : 0);
        source = toBytes(in.take(bits(mesh, 5, 1) == 1 ? 2 : 8));
        destination = toBytes(in.take(bits(mesh, 4, 1) == 1 ? 2 : 8));
    }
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
