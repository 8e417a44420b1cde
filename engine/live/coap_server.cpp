#include "engine/live/coap_server.h"

#include "engine/crypto/symmetric.h"

namespace edhoc::live {

using coap::Option;

CoapServer::CoapServer(const Endpoint& address, std::size_t blockSize, Handler handler)
    : socket_(address), blockSize_(blockSize), handler_(std::move(handler)) {}

void CoapServer::poll(std::chrono::milliseconds wait) {
    if (const std::optional<Packet> incoming = socket_.receive(wait))
        respond(*incoming);
}

Packet CoapServer::responseTo(const Packet& incoming, const coap::Message& request,
                              const Reply& reply) {
    const bool confirmable = request.type == coap::Type::Confirmable;
    return packetOf(
        incoming.to, incoming.from,
        coap::encode(confirmable ? coap::Type::Acknowledgement : coap::Type::NonConfirmable,
                     reply.code, confirmable ? request.id : nextMessageId_++, request.token,
                     reply.options, reply.payload));
}

void CoapServer::respond(const Packet& incoming) {
    const std::optional<coap::Message> message = coap::parse(incoming.datagram);
    if (!message || message->type > coap::Type::NonConfirmable)
        return;
    // A ping, or a response to nothing (RFC 7252, 4.2).
    if (!message->isRequest())
        return socket_.send(packetOf(incoming.to, incoming.from,
                                     coap::encode(coap::Type::Reset, 0, message->id, {}, {}, {})));
    // A retransmission has the same bytes (RFC 7252, 4.5).
    const std::pair key(incoming.from, digest(Hash::Sha256, incoming.datagram));
    const Reply* cached = responses_.find(key);
    const Reply& reply = cached != nullptr ? *cached : responses_[key] = answer(incoming, *message);
    const Packet response = responseTo(incoming, *message, reply);
    socket_.send(response);
    if (reply.observe) {
        reply.observe(incoming);
        reply.observe(response);
    }
}

Reply CoapServer::answer(const Packet& incoming, const coap::Message& message) {
    const coap::Body& body = message.body;
    if (body.unknownCritical)
        return {coap::badOption};
    const coap::Block wanted = body.block2.value_or(coap::Block());
    if (wanted.offset > 0) {
        const Reply* whole = downloads_.find(incoming.from);
        return whole != nullptr && wanted.offset < whole->payload.size() ? blockOf(*whole, wanted)
                                                                         : Reply{coap::incomplete};
    }
    Request request{capture::partOf(message), incoming.from, body.edhocPath};
    Upload earlier;
    if (body.block1) {
        if (std::optional<Reply> interim = collect(incoming, message))
            return *interim;
        earlier = std::exchange(uploads_[incoming.from], {});
        request.payload = std::move(earlier.body);
    }
    Reply reply = handler_(request);
    for (const Packet& packet : reply.observe ? earlier.packets : std::vector<Packet>())
        reply.observe(packet);
    if (reply.payload.size() > std::min(blockSize_, wanted.size))
        reply = blockOf(downloads_[incoming.from] = reply, wanted);
    if (body.block1)
        reply.options.emplace_back(Option::Block1, coap::encodeBlock(*body.block1));
    return reply;
}

std::optional<Reply> CoapServer::collect(const Packet& incoming, const coap::Message& message) {
    const coap::Body& body = message.body;
    Upload& upload = uploads_[incoming.from];
    if (body.block1->offset == 0)
        upload = {};
    if (body.block1->offset != upload.body.size() ||
        (body.block1->more && body.payload.size() != body.block1->size))
        return Reply{coap::incomplete};
    if (upload.body.size() + body.payload.size() > maxBodySize)
        return Reply{coap::tooLarge, {{Option::Size1, coap::encodeNumber(maxBodySize)}}};
    upload.body.insert(upload.body.end(), body.payload.begin(), body.payload.end());
    if (!body.block1->more)
        return std::nullopt;

    Reply interim{coap::proceed, {{Option::Block1, coap::encodeBlock(*body.block1)}}};
    upload.packets.push_back(incoming);
    upload.packets.push_back(responseTo(incoming, message, interim));
    return interim;
}

Reply CoapServer::blockOf(const Reply& whole, coap::Block block) const {
    block.size = std::min(block.size, blockSize_);
    block.more = block.offset + block.size < whole.payload.size();
    Reply piece{whole.code, whole.options,
                slice(whole.payload,
                      {block.offset, std::min(block.size, whole.payload.size() - block.offset)}),
                whole.observe};
    piece.options.emplace_back(Option::Block2, coap::encodeBlock(block));
    return piece;
}

} // namespace edhoc::live
