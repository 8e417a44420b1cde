#pragma once

#include "engine/analysis/analysis.h"
#include "engine/capture/packets/pcap_writer.h"
#include "engine/live/address.h"

namespace edhoc::live {

using capture::Packet;

/// A session as one party saw it, with the keys that open it.
struct Recording {
    std::vector<Packet> packets;
    /// `NAME hex` lines.
    std::string keys;
    /// Why it did not succeed, where the bytes alone may not tell.
    std::optional<capture::Finding> trouble;

    /// Adds the party's private keys and credentials, and its fault as the trouble.
    void addParty(const Party& party);
};

/// Stamped with the present time.
Packet packetOf(const Endpoint& from, const Endpoint& to, Bytes datagram);

/// Ready for the same analysis as a capture's.
capture::Source sourceOf(std::span<const Recording> recordings);
std::string pcapOf(std::span<const Recording> recordings);
std::string keyLogOf(std::span<const Recording> recordings);

} // namespace edhoc::live
