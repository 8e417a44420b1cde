// IEEE 802.15.4 frames, and the wrappers that sniffers put around them.

#include "engine/capture/packets/dissector.h"

#include "engine/capture/packets/cursor.h"

#include <zlib.h>

#include <algorithm>

namespace edhoc::capture {
namespace {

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

/// The CRC of ITU-T, low bit first (IEEE 802.15.4-2015, 7.2.10).
unsigned crc16(ByteView bytes) {
    unsigned crc = 0;
    for (const std::uint8_t byte : bytes) {
        crc ^= byte;
        for (int bit = 0; bit < 8; ++bit)
            crc = crc >> 1U ^ (crc % 2 == 1 ? 0x8408U : 0U);
    }
    return crc;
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
    ieee802154WithFcs(in.rest(), fcsSize);
} catch (const Exhausted&) {
    skip(Remainder::CutOff);
}

// The ZigBee Encapsulation Protocol, in which sniffers and simulators send frames over UDP.
bool Dissector::zep(ByteView payload) {
    if (payload.size() < 8 || payload[0] != 'E' || payload[1] != 'X' || payload[2] < 1 ||
        payload[2] > 2)
        return false;
    const bool second = payload[2] == 2;
    if (second && payload[3] == 2 && payload.size() == 8) {
        skip(Remainder::NotIp);
        return true;
    }
    const std::size_t headerSize = second ? 32 : 16;
    if (payload.size() < headerSize + 2 ||
        payload[headerSize - 1] % 0x80U != payload.size() - headerSize)
        return false;
    const ByteView frame = payload.subspan(headerSize);
    // Without an FCS, the last two bytes are the radio's: its top bit says that the FCS was right.
    if (payload[second ? 7 : 6] != 0)
        ieee802154WithFcs(frame, 2);
    else if (frame.back() >= 0x80)
        ieee802154(frame.first(frame.size() - 2));
    else
        skip(Remainder::BadFcs);
    return true;
}

void Dissector::ieee802154WithFcs(ByteView frame, std::size_t fcsSize) {
    if (frame.size() < fcsSize || fcsSize > 4)
        return skip(Remainder::CutOff);
    const ByteView covered = frame.first(frame.size() - fcsSize);
    const bool right = numberAt(frame, covered.size(), fcsSize, true) ==
                       (fcsSize == 4 ? crc32_z(0, covered.data(), covered.size()) : crc16(covered));
    fcsIsReal_ = fcsIsReal_ || (right && fcsSize > 0);
    current_.mayBeDamaged = !right && fcsSize > 0;
    current_.mayBeDamaged&& fcsIsReal_ ? skip(Remainder::BadFcs) : ieee802154(covered);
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

} // namespace edhoc::capture
