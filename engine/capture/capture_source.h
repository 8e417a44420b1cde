#pragma once

#include "engine/capture/source.h"

namespace edhoc::capture {

/// A pcap or pcapng file. Throws InputError.
Source sourceFromCapture(Stream& stream);

/// What a live party or a saved case has recorded.
Source sourceOfDatagrams(std::span<const Datagram> datagrams);

/// All that the source's transactions were made from, in the order of their numbers.
FrameCopies framesOf(const Source& source);

} // namespace edhoc::capture
