#pragma once

#include "engine/capture/packets/dissector.h"

#include <utility>

namespace edhoc::capture {

struct Packet {
    /// Seconds since 1970.
    double time = 0;
    Endpoint from, to;
    Bytes datagram;
};

/// In 192.0.2.0/24, the range for documentation.
Endpoint exampleHost(std::uint8_t host, std::uint16_t port);

/// A pcap file of Ethernet frames. Adding one that is too long throws InputError.
class PcapWriter {
public:
    PcapWriter();
    void add(const Packet& packet);
    /// Between example hosts, a millisecond after the last.
    void addDatagram(std::uint8_t fromHost, std::uint16_t fromPort, std::uint8_t toHost,
                     std::uint16_t toPort, ByteView payload);
    /// The bytes since the last call.
    std::string take() { return std::exchange(file_, {}); }

private:
    std::string file_;
    std::uint32_t frames_ = 0;
};

} // namespace edhoc::capture
