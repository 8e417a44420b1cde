#pragma once

#include "engine/analysis/analysis.h"
#include "engine/capture/packets/pcap_writer.h"
#include "engine/live/address.h"

namespace edhoc::live {

using capture::Packet;

/// In bytes of memory. The first is enough for the longest message in the smallest blocks, the
/// second for any handshake of everyday size.
inline constexpr std::size_t maxRecordingSize = std::size_t{2} << 20U;
inline constexpr std::size_t ordinaryRecordingSize = std::size_t{32} << 10U;

/// A key or a credential of a live party.
struct RecordedKey {
    Value name = Value::X;
    Bytes bytes;
    /// For a PSK, or a credential that does not show it: the ID_CRED_x by which it is known.
    std::optional<Bytes> idCred = {};

    bool operator==(const RecordedKey&) const = default;
};

/// A session as one party saw it, with the keys that open it.
struct Recording {
    std::vector<Packet> packets;
    /// `NAME hex` lines.
    std::string keys;
    /// Why it did not succeed, where the bytes alone may not tell.
    std::optional<capture::Finding> trouble;
    /// What addParty() has written to `keys`, so that it need not be read from there.
    std::vector<RecordedKey> values = {};
    /// What else the party has to say, short of a failure.
    std::vector<capture::Finding> notes = {};
    /// As in the party's profile.
    std::shared_ptr<const Definition> definition = {};

    /// `message` is empty for the OSCORE traffic.
    void note(const std::string& id, std::optional<MessageKind> message, const std::string& text);
    /// Adds the party's private keys, PSK and credentials, and its fault as the trouble.
    void addParty(const Party& party);
};

/// Stamped with the present time.
Packet packetOf(const Endpoint& from, const Endpoint& to, Bytes datagram);

/// Roughly, in bytes.
std::size_t memoryOf(const Packet& packet);
std::size_t memoryOf(const Recording& recording);

/// Ready for the same analysis as a capture's.
capture::Source sourceOf(std::span<const Recording> recordings);
std::string pcapOf(std::span<const Recording> recordings);
std::string keyLogOf(std::span<const Recording> recordings);

} // namespace edhoc::live
