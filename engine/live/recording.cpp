#include "engine/live/recording.h"

#include <chrono>

namespace edhoc::live {
namespace {

capture::Finding troubleOf(const Party& party) {
    const Fault& fault = party.fault().value();
    if (fault.id == FaultId::ErrorReceived)
        return {"refused", capture::Severity::Error, MessageKind::Error,
                cat("The handshake failed: ", fault.reason, ".")};
    const bool unknown = fault.id == FaultId::UnknownCredential;
    return {nameOf(fault.id), capture::Severity::Error, fault.message,
            cat("This side refused ", fault.describe(), ".",
                unknown ? " To allow this peer, add its credential to the keys." : ""),
            fault.offset};
}

} // namespace

void Recording::addParty(const Party& party) {
    const auto add = [this](Value value, const Bytes& bytes) {
        const std::string line = cat(infoOf(value).name, " ", toHex(bytes), "\n");
        if (keys.find(line) == std::string::npos)
            keys += line;
    };
    const RoleValues& own = valuesOf(party.role());
    const Value theirs = valuesOf(opposite(party.role())).cred;
    if (const Knowledge* known = party.knowledge()) {
        for (const Value value :
             {own.ephemeralKey, own.privateKey, own.cred, theirs, Value::PRK_out})
            if (known->has(value))
                add(value, known->at(value));
        // A message that did not decrypt may do so under a known mistake, and then names a peer.
        if (party.fault() && !known->has(theirs))
            for (const Peer& peer : party.config().peers)
                add(theirs, peer.credential.encoded);
    }
    trouble = party.fault() ? std::optional(troubleOf(party)) : std::nullopt;
}

Packet packetOf(const Endpoint& from, const Endpoint& to, Bytes datagram) {
    const std::chrono::duration<double> now = std::chrono::system_clock::now().time_since_epoch();
    return {now.count(), from, to, std::move(datagram)};
}

capture::Source sourceOf(std::span<const Recording> recordings) {
    capture::Source source;
    capture::TransactionCollector collector;
    std::optional<double> start;
    std::uint64_t number = 0;
    for (const Recording& recording : recordings) {
        for (const Packet& packet : recording.packets) {
            start = start.value_or(packet.time);
            collector.add(
                {{++number, packet.time - *start}, packet.from, packet.to, packet.datagram});
        }
        source.keys.addText(recording.keys);
        if (recording.trouble)
            source.remarks.emplace_back(number, *recording.trouble);
    }
    source.transactions = collector.take();
    source.contents = cat("The exchange has ", counted(number, "CoAP message"), ".");
    return source;
}

std::string pcapOf(std::span<const Recording> recordings) {
    capture::PcapWriter writer;
    for (const Recording& recording : recordings)
        for (const Packet& packet : recording.packets)
            writer.add(packet);
    return writer.take();
}

std::string keyLogOf(std::span<const Recording> recordings) {
    std::string text = "# EDHOC key log of a live exchange. It holds long-term private keys.\n";
    for (const Recording& recording : recordings)
        text += "\n" + recording.keys;
    return text;
}

} // namespace edhoc::live
