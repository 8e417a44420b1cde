#pragma once

#include "engine/capture/packets/pcap_writer.h"
#include "engine/trace/trace.h"

namespace edhoc::capture {

/// Each session as its party saw it, in the forward flow over CoAP. Two that saw the same
/// messages share one conversation.
std::vector<Packet> packetsOf(const Trace& trace);
std::string pcapOf(const Trace& trace);

} // namespace edhoc::capture
