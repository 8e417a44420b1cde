#pragma once

#include "engine/capture/dissector.h"
#include "engine/trace/trace.h"

namespace edhoc::capture {

/// A pcap file of Ethernet frames, a millisecond apart.
class PcapWriter {
public:
    PcapWriter();
    /// Between hosts in 192.0.2.0/24, the range for documentation. Throws InputError if too long.
    void addDatagram(std::uint8_t fromHost, std::uint16_t fromPort, std::uint8_t toHost,
                     std::uint16_t toPort, ByteView payload);
    /// The bytes since the last call.
    std::string take() { return std::exchange(file_, {}); }

private:
    std::string file_;
    std::uint32_t frames_ = 0;
};

/// Each session as its party saw it, in the forward flow over CoAP. Two that saw the same
/// messages share one conversation.
std::string pcapOf(const Trace& trace);

} // namespace edhoc::capture
