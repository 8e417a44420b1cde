#include "engine/live/recording.h"

#include "engine/capture/capture_source.h"
#include "engine/capture/keys/key_forms.h"

#include <chrono>

namespace edhoc::live {
namespace {

capture::Finding troubleOf(const Party& party) {
    const Fault& fault = party.fault().value();
    if (fault.id == FaultId::ErrorReceived)
        return {"refused", capture::Severity::Error, MessageKind::Error,
                cat("The handshake failed: ", fault.reason, ".")};
    const bool unknown = fault.id == FaultId::UnknownCredential &&
                         party.knowledge()->parameters().method != Method::Psk;
    return {nameOf(fault.id), capture::Severity::Error, fault.message,
            cat("This side refused ", fault.describe(), ".",
                unknown ? " To allow this peer, add its credential to the keys." : ""),
            fault.offset};
}

Role ownerOf(Value credential) {
    return credential == Value::CRED_I ? Role::Initiator : Role::Responder;
}

std::string linesOf(const RecordedKey& key) {
    const auto line = [](Value name, const Bytes& bytes) {
        return cat(infoOf(name).name, " ", toHex(bytes), "\n");
    };
    if (key.name == Value::PSK)
        return cat(line(key.name, key.bytes), "ID_CRED_PSK ", toHex(key.idCred.value()), "\n");
    return (key.idCred ? line(valuesOf(ownerOf(key.name)).idCred, *key.idCred) : "") +
           line(key.name, key.bytes);
}

void addKeys(capture::KeyRing& ring, const Recording& recording) {
    // Whoever has changed the text means the text.
    std::string written;
    for (const RecordedKey& key : recording.values)
        written += linesOf(key);
    if (written != recording.keys)
        return ring.addText(recording.keys);
    for (const RecordedKey& key : recording.values) {
        if (key.name == Value::PSK) {
            capture::addReadings(ring, {.file = "", .name = key.name}, {key.bytes});
            capture::addReadings(ring, {.file = "", .name = Value::ID_CRED_I, .ofPsk = true},
                                 {key.idCred.value()});
            continue;
        }
        ring.open({.file = "", .name = key.name});
        ring.addValue(key.name, key.bytes);
        if (infoOf(key.name).category == Category::PrivateKey)
            ring.addSecret(key.bytes);
        else if (key.name == Value::CRED_I || key.name == Value::CRED_R)
            if (const std::optional<Credential> credential = credentialOrNone(key.bytes))
                ring.addCredential({*credential, ownerOf(key.name)}, {.idCred = key.idCred});
    }
}

} // namespace

void Recording::note(const std::string& id, std::optional<MessageKind> message,
                     const std::string& text) {
    notes.push_back({id, capture::Severity::Note, message, text});
}

void Recording::addParty(const Party& party) {
    const auto add = [this](const RecordedKey& key) {
        if (contains(values, key))
            return;
        values.push_back(key);
        keys += linesOf(key);
    };
    const auto addCredential = [&](Role role, const Credential& credential, const Bytes& idCred) {
        add({valuesOf(role).cred, credential.encoded,
             refersTo(idCred, credential) ? std::nullopt : std::optional(idCred)});
    };
    definition = party.config().profile.definition;
    const RoleValues& own = valuesOf(party.role());
    const Value theirs = valuesOf(opposite(party.role())).cred;
    if (const Knowledge* known = party.knowledge()) {
        const auto isKnown = [known](Value name, const Credential& credential) {
            return known->has(name) && known->at(name) == credential.encoded;
        };
        for (const Value value : {own.ephemeralKey, own.privateKey, Value::PRK_out})
            if (known->has(value))
                add({value, known->at(value)});
        const bool usesPsk = known->parameters().method == Method::Psk;
        if (usesPsk && known->has(Value::PSK)) {
            add({Value::PSK, known->at(Value::PSK), known->at(Value::ID_CRED_I)});
            for (const Value value : {Value::CRED_I, Value::CRED_R})
                add({value, known->at(value)});
        }
        for (const Identity& identity : party.config().identities)
            if (!usesPsk && isKnown(own.cred, identity.credential))
                addCredential(party.role(), identity.credential, identity.idCred);
        // A message that did not decrypt may do so under a known mistake, and then names a peer.
        const bool anyPeer = party.fault() && !known->has(theirs);
        for (const Peer& peer : party.config().peers)
            if (!usesPsk && (anyPeer || isKnown(theirs, peer.credential)))
                addCredential(opposite(party.role()), peer.credential, peer.idCred);
    }
    trouble = party.fault() ? std::optional(troubleOf(party)) : std::nullopt;
}

Packet packetOf(const Endpoint& from, const Endpoint& to, Bytes datagram) {
    const std::chrono::duration<double> now = std::chrono::system_clock::now().time_since_epoch();
    return {now.count(), from, to, std::move(datagram)};
}

std::size_t memoryOf(const Packet& packet) {
    return sizeof(packet) + packet.datagram.size();
}

std::size_t memoryOf(const Recording& recording) {
    // The values take no more than their text.
    std::size_t size = sizeof(recording) + 2 * recording.keys.size();
    for (const Packet& packet : recording.packets)
        size += memoryOf(packet);
    return size;
}

capture::Source sourceOf(std::span<const Recording> recordings) {
    std::vector<capture::Datagram> datagrams;
    std::optional<double> start;
    for (const Recording& recording : recordings)
        for (const Packet& packet : recording.packets) {
            start = start.value_or(packet.time);
            const capture::Place place{datagrams.size() + 1, packet.time - *start};
            datagrams.push_back({place, packet.from, packet.to, packet.datagram});
        }
    capture::Source source = capture::sourceOfDatagrams(datagrams);
    std::uint64_t last = 0;
    for (const Recording& recording : recordings) {
        last += recording.packets.size();
        addKeys(source.keys, recording);
        if (recording.definition)
            source.definition = recording.definition;
        if (recording.trouble)
            source.remarks.emplace_back(last, *recording.trouble);
        for (const capture::Finding& note : recording.notes)
            source.remarks.emplace_back(last, note);
    }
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
