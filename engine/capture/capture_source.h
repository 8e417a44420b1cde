#pragma once

#include "engine/capture/source.h"

namespace edhoc::capture {

/// A pcap or pcapng file. Throws InputError.
Source sourceFromCapture(Stream& stream);

} // namespace edhoc::capture
