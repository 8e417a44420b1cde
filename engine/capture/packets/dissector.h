#pragma once

#include "engine/capture/packets/frames.h"
#include "engine/findings/account.h"

#include <array>
#include <map>

namespace edhoc::capture {

inline constexpr std::uint8_t udpProtocol = 17;

/// IPv6, or IPv4 mapped into it.
using Address = std::array<std::uint8_t, 16>;

/// From 4 or 16 bytes.
Address addressOf(ByteView bytes);

struct Endpoint {
    Address address{};
    std::uint16_t port = 0;
    /// The interface of a link-local address; a capture does not tell.
    std::uint32_t zone = 0;

    auto operator<=>(const Endpoint&) const = default;
    [[nodiscard]] bool isIpv4() const;
    [[nodiscard]] std::string describe() const;
};

struct Datagram {
    Place place;
    Endpoint from, to;
    ByteView payload;
    /// The frame that completed it; empty for a live party's.
    ByteView frame = {};
    std::uint32_t linkType = 0;
    /// Its FCS is wrong, in a capture where none has been right so far.
    bool mayBeDamaged = false;
};

/// Why a frame gave no datagram.
enum class Remainder { UnknownLinkType, LinkEncrypted, NotIp, NotUdp, CutOff, Fragment, BadFcs };

/// Continues "3 frames".
std::string_view describe(Remainder reason);

/// Puts pieces together by their offsets. It forgets the oldest when too many are unfinished.
class Reassembler {
public:
    /// Returns the whole once it is complete. Some piece must bring `total`.
    std::optional<Bytes> add(const Bytes& key, std::size_t offset, ByteView piece,
                             std::optional<std::size_t> total);

private:
    struct Partial {
        std::map<std::size_t, Bytes> pieces;
        std::optional<std::size_t> total;
        std::size_t held = 0;
        std::uint64_t age = 0;
    };
    std::map<Bytes, Partial> partials_;
    std::uint64_t clock_ = 0;
};

/// From frames to UDP datagrams. The checksums of IP and UDP are not looked at, since offloading
/// makes them wrong; a radio's FCS is.
class Dissector {
public:
    explicit Dissector(std::function<void(const Datagram&)> sink) : sink_(std::move(sink)) {}

    void add(const Frame& frame);
    [[nodiscard]] const std::map<Remainder, std::uint64_t>& remainders() const {
        return remainders_;
    }
    [[nodiscard]] const std::vector<Item>& unused() const { return unused_.items(); }

private:
    void etherType(ByteView data, std::size_t typeAt, std::size_t headerSize);
    void ip(ByteView packet);
    void ipv4(ByteView packet);
    void ipv6(ByteView packet);
    void ipv6Payload(std::uint8_t next, ByteView payload, bool reassembled);
    void udp(ByteView segment);
    // radio.cpp
    void ieee802154Tap(ByteView record);
    bool zep(ByteView payload);
    void ieee802154WithFcs(ByteView frame, std::size_t fcsSize);
    void ieee802154(ByteView frame);
    // lowpan.cpp
    void lowpan(ByteView payload, Bytes source, Bytes destination);

    void skip(Remainder reason);

    std::function<void(const Datagram&)> sink_;
    Datagram current_;
    Reassembler fragments_;
    std::map<Remainder, std::uint64_t> remainders_;
    Discards unused_{ItemKind::Frame};
    /// Whether any frame had a right FCS. Some sniffers put other data in its place.
    bool fcsIsReal_ = false;
    /// How many tunnels the current frame is inside.
    unsigned depth_ = 0;
};

} // namespace edhoc::capture
