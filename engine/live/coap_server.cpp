#include "engine/live/coap_server.h"

#include "engine/crypto/symmetric.h"

namespace edhoc::live {

using coap::Option;

namespace {

constexpr std::size_t responsesBudget = std::size_t{4} << 20U;
constexpr std::size_t transfersBudget = std::size_t{8} << 20U;
/// The most that UDP carries over IPv4, and so the most that a capture file is sure to hold.
constexpr std::size_t maxDatagram = 65507;
/// What the bookkeeping for one cached item takes, roughly.
constexpr std::size_t slotSize = 512;

/// A retransmission has the same bytes (RFC 7252, 4.5).
std::pair<Endpoint, Bytes> identityOf(const Packet& request) {
    return {request.from, digest(Hash::Sha256, request.datagram)};
}

std::size_t weightOf(const Reply& reply) {
    return slotSize + reply.payload.size() + reply.refusal.size();
}

/// So that a few huge transfers cannot push out the many of ordinary size.
Rank rankOfTransfer(std::size_t weight) {
    return weight > ordinaryRecordingSize ? Rank::Expendable : Rank::Valued;
}

Packet resetFor(const Packet& incoming) {
    const auto id = static_cast<std::uint16_t>(incoming.datagram[2] << 8U | incoming.datagram[3]);
    return packetOf(incoming.to, incoming.from, coap::encode(coap::Type::Reset, 0, id, {}, {}, {}));
}

} // namespace

CoapServer::CoapServer(const Endpoint& address, std::size_t blockSize, Handler handler)
    : CoapServer(address, blockSize, exchangeLifetime, std::move(handler)) {}

CoapServer::CoapServer(const Endpoint& address, std::size_t blockSize,
                       std::chrono::milliseconds lifetime, Handler handler)
    : socket_(address), blockSize_(blockSize), handler_(std::move(handler)),
      responses_(responsesBudget, lifetime), uploads_(transfersBudget, lifetime),
      downloads_(transfersBudget, lifetime) {}

void CoapServer::poll(std::chrono::milliseconds wait) {
    const std::optional<Packet> incoming = socket_.receive(wait);
    if (!incoming)
        return;
    if (incoming->datagram.size() > maxDatagram)
        return tellRefusal(
            {*incoming},
            cat("A datagram is ignored: it is longer than the limit of ", maxDatagram, " bytes"));
    if (onPacket)
        onPacket(*incoming);
    const std::optional<coap::Message> message = coap::parse(incoming->datagram);
    if (!message)
        rejectMalformed(*incoming);
    else if (message->type > coap::Type::NonConfirmable)
        return;
    else if (message->isRequest())
        respond(*incoming, *message);
    else // A ping, or a response to nothing (RFC 7252, 4.2).
        send(resetFor(*incoming));
}

void CoapServer::send(const Packet& packet) const {
    socket_.send(packet);
    if (onPacket)
        onPacket(packet);
}

void CoapServer::tellRefusal(std::vector<Packet> packets, const std::string& text) const {
    if (!onRefusal)
        return;
    Refusal refusal{.peer = packets.front().from, .text = text + ".", .recording = {}};
    refusal.recording.packets = std::move(packets);
    onRefusal(refusal);
}

// RFC 7252, 4.2: a confirmable message with a format error gets a Reset.
void CoapServer::rejectMalformed(const Packet& incoming) const {
    constexpr unsigned confirmableOfVersion1 = 4;
    if (incoming.datagram.size() < 4 || incoming.datagram[0] >> 4U != confirmableOfVersion1)
        return tellRefusal({incoming}, "A datagram is ignored: it is no well-formed CoAP message");
    const Packet reset = resetFor(incoming);
    send(reset);
    tellRefusal({incoming, reset}, "A datagram gets a Reset: it is no well-formed CoAP message");
}

Packet CoapServer::responseTo(const Packet& incoming, const coap::Message& request,
                              const Reply& reply) {
    const bool confirmable = request.type == coap::Type::Confirmable;
    // RFC 7252, 5.4.1
    if (!confirmable && request.body.unknownCritical)
        return resetFor(incoming);
    return packetOf(
        incoming.to, incoming.from,
        coap::encode(confirmable ? coap::Type::Acknowledgement : coap::Type::NonConfirmable,
                     reply.code, confirmable ? request.id : nextMessageId_++, request.token,
                     reply.options, reply.payload));
}

void CoapServer::respond(const Packet& incoming, const coap::Message& message) {
    const std::pair identity = identityOf(incoming);
    const Reply* cached = responses_.find(identity);
    const bool isNew = cached == nullptr || (cached->stands && !cached->stands());
    const Reply reply = isNew ? answer(incoming, message) : *cached;
    if (isNew)
        responses_.put(identity, reply, weightOf(reply),
                       reply.refusal.empty() ? Rank::Valued : Rank::Expendable);
    const Packet response = responseTo(incoming, message, reply);
    send(response);
    if (reply.observe) {
        reply.observe(incoming);
        reply.observe(response);
    }
    if (!isNew || reply.refusal.empty())
        return;
    const std::string path = message.body.path();
    tellRefusal({incoming, response},
                cat(message.body.oscore ? "An OSCORE request" : coap::describe(message.code),
                    path.empty() ? "" : " ", path.size() <= 80 ? path : "with a long path", " ",
                    reply.refusal));
}

Reply CoapServer::answer(const Packet& incoming, const coap::Message& message) {
    const coap::Body& body = message.body;
    if (body.unknownCritical)
        return Reply{coap::badOption}.because("it has a critical option that is unknown here, "
                                              "repeated or of a wrong length");
    const coap::Block wanted = body.block2.value_or(coap::Block());
    if (wanted.offset > 0) {
        const Reply* whole = downloads_.find(incoming.from);
        return whole != nullptr && wanted.offset < whole->payload.size()
                   ? blockOf(*whole, wanted)
                   : Reply{coap::incomplete}.because("it asks for a block of no known response");
    }
    Request request{capture::partOf(message), incoming.from, body.edhocPath};
    Upload upload;
    if (body.block1) {
        if (std::optional<Reply> interim = collect(incoming, message, upload))
            return *interim;
        request.payload = std::move(upload.body);
    }
    Reply reply = handler_(request);
    for (const Packet& packet : upload.packets) {
        if (reply.observe)
            reply.observe(packet);
        // Whoever starts anew with the same datagrams must be heard from the first block on.
        if (Reply* interim = responses_.find(identityOf(packet)))
            interim->stands = reply.stands;
    }
    if (reply.payload.size() > std::min(blockSize_, wanted.size)) {
        downloads_.put(incoming.from, reply, weightOf(reply), rankOfTransfer(weightOf(reply)));
        reply = blockOf(reply, wanted);
    }
    if (body.block1)
        reply.options.emplace_back(Option::Block1, coap::encodeBlock(*body.block1));
    return reply;
}

std::optional<Reply> CoapServer::collect(const Packet& incoming, const coap::Message& message,
                                         Upload& upload) {
    const coap::Body& body = message.body;
    const coap::Block& block = body.block1.value();
    const std::pair key(incoming.from, digest(Hash::Sha256, body.requestTag.value_or(ByteView())));
    const Upload* before = block.offset > 0 ? uploads_.find(key) : nullptr;
    if (block.offset != (before != nullptr ? before->body.size() : 0) ||
        (block.more && body.payload.size() != block.size))
        return Reply{coap::incomplete}.because("this block does not continue those before it");
    if (std::optional<Upload> taken = uploads_.take(key); taken && block.offset > 0)
        upload = std::move(*taken);

    upload.body.insert(upload.body.end(), body.payload.begin(), body.payload.end());
    if (upload.body.size() > maxBodySize || upload.weight > maxRecordingSize)
        return Reply{coap::tooLarge, {{Option::Size1, coap::encodeNumber(maxBodySize)}}}.because(
            cat("its blocks pass the limit of ", maxBodySize, " bytes, or of ",
                maxRecordingSize >> 20U, " MiB with their headers"));
    if (!block.more)
        return std::nullopt;

    Reply interim{coap::proceed, {{Option::Block1, coap::encodeBlock(block)}}};
    for (const Packet& packet : {incoming, responseTo(incoming, message, interim)}) {
        upload.packets.push_back(packet);
        upload.weight += memoryOf(packet);
    }
    const std::size_t weight = slotSize + upload.weight + upload.body.size();
    uploads_.put(key, std::exchange(upload, {}), weight, rankOfTransfer(weight));
    return interim;
}

Reply CoapServer::blockOf(const Reply& whole, coap::Block block) const {
    block.size = std::min(block.size, blockSize_);
    block.more = block.offset + block.size < whole.payload.size();
    Reply piece = whole;
    piece.payload = slice(
        whole.payload, {block.offset, std::min(block.size, whole.payload.size() - block.offset)});
    piece.options.emplace_back(Option::Block2, coap::encodeBlock(block));
    if (block.offset > 0)
        piece.refusal.clear();
    return piece;
}

Reply Reply::because(const std::string& reason) const {
    Reply refused = *this;
    refused.refusal = cat("gets ", coap::describe(code), ": ", reason);
    return refused;
}

} // namespace edhoc::live
