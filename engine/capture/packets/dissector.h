#pragma once

#include "engine/capture/packets/frames.h"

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
};

/// Why a frame gave no datagram.
enum class Remainder { UnknownLinkType, LinkEncrypted, NotIp, NotUdp, CutOff, Fragment };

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

/// From frames to UDP datagrams. Checksums are not looked at: offloading makes them wrong.
class Dissector {
public:
    explicit Dissector(std::function<void(const Datagram&)> sink) : sink_(std::move(sink)) {}

    void add(const Frame& frame);
    [[nodiscard]] const std::map<Remainder, std::uint64_t>& remainders() const {
        return remainders_;
    }

private:
    void etherType(ByteView data, std::size_t typeAt, std::size_t headerSize);
    void ip(ByteView packet);
    void ipv4(ByteView packet);
    void ipv6(ByteView packet);
    void ipv6Payload(std::uint8_t next, ByteView payload, bool reassembled);
    void udp(ByteView segment);
    // lowpan.cpp
    void ieee802154Tap(ByteView record);
    void ieee802154(ByteView frame);
    void lowpan(ByteView payload, Bytes source, Bytes destination);

    void skip(Remainder reason) { ++remainders_[reason]; }

    std::function<void(const Datagram&)> sink_;
    Datagram current_;
    Reassembler fragments_;
    std::map<Remainder, std::uint64_t> remainders_;
};

} // namespace edhoc::capture
