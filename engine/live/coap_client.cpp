#include "engine/live/coap_client.h"

#include "engine/crypto/random.h"
#include "engine/live/libcoap.h"

namespace edhoc::live {

using coap::Option;

struct CoapClient::Connection {
    libcoap::Context context = libcoap::makeContext(this);
    coap_session_t* session = nullptr;
    Bytes token;
    std::optional<Bytes> response;
    std::optional<coap_nack_reason_t> failure;

    static coap_response_t onResponse(coap_session_t* session, const coap_pdu_t* /*sent*/,
                                      const coap_pdu_t* received, coap_mid_t /*id*/) {
        auto& self = libcoap::ownerOf<Connection>(session);
        Bytes datagram = libcoap::datagramOf(received);
        if (const auto message = coap::parse(datagram);
            message && std::ranges::equal(message->token, self.token))
            self.response = std::move(datagram);
        return COAP_RESPONSE_OK;
    }

    static void onFailure(coap_session_t* session, const coap_pdu_t* /*sent*/,
                          coap_nack_reason_t reason, coap_mid_t /*id*/) {
        libcoap::ownerOf<Connection>(session).failure = reason;
    }
};

CoapClient::CoapClient(const Target& target, Link link, std::function<void(Packet)> observe)
    : target_(target), link_(std::move(link)), observe_(std::move(observe)),
      connection_(std::make_unique<Connection>()) {
    coap_context_t* context = connection_->context.get();
    coap_register_response_handler(context, Connection::onResponse);
    coap_register_nack_handler(context, Connection::onFailure);
    const coap_address_t address = libcoap::addressOf(target.endpoint);
    connection_->session = coap_new_client_session(context, nullptr, &address, COAP_PROTO_UDP);
    if (connection_->session == nullptr)
        throw InputError(cat("there is no route to ", target.endpoint.describe()));
    // The time-out ends the retransmissions, not their number.
    coap_session_set_max_retransmit(connection_->session, 8);
}

CoapClient::~CoapClient() {
    coap_register_nack_handler(connection_->context.get(), nullptr);
    coap_session_release(connection_->session);
}

Bytes CoapClient::exchange(coap::Options options, ByteView payload) {
    Connection& connection = *connection_;
    const std::string server = target_.endpoint.describe();
    connection.token = freshBytes(4);
    connection.response.reset();
    connection.failure.reset();
    options.insert(options.end(), target_.host.begin(), target_.host.end());
    coap_pdu_t* pdu = coap_new_pdu(COAP_MESSAGE_CON, COAP_REQUEST_CODE_POST, connection.session);
    if (pdu == nullptr ||
        coap_add_token(pdu, connection.token.size(), connection.token.data()) == 0 ||
        !libcoap::fill(pdu, std::move(options), payload)) {
        coap_delete_pdu(pdu);
        throw NoResponse("The request does not fit in a datagram; try a smaller block size.");
    }
    const Endpoint local = libcoap::localEnd(connection.session);
    observe_(packetOf(local, target_.endpoint, libcoap::datagramOf(pdu)));
    if (coap_send(connection.session, pdu) == COAP_INVALID_MID)
        throw NoResponse(cat("Nothing can be sent to ", server, "."));

    const auto deadline = std::chrono::steady_clock::now() + link_.timeout;
    while (!connection.response) {
        if (link_.stop.stop_requested())
            throw NoResponse("Stopped.");
        if (connection.failure == COAP_NACK_ICMP_ISSUE)
            throw NoResponse(cat("Nothing listens at ", server, ", or it cannot be reached."));
        if (connection.failure == COAP_NACK_RST)
            throw NoResponse(cat(server, " answers with a CoAP reset."));
        if (connection.failure || std::chrono::steady_clock::now() > deadline)
            throw NoResponse(cat(
                "No response came from ", server, " within ",
                counted(static_cast<std::size_t>((link_.timeout.count() + 999) / 1000), "second"),
                "."));
        coap_io_process(connection.context.get(), 50);
    }
    observe_(packetOf(target_.endpoint, local, *connection.response));
    return *connection.response;
}

Bytes CoapClient::upload(const coap::Options& options, ByteView payload) {
    if (payload.size() <= link_.blockSize)
        return exchange(options, payload);
    for (coap::Block block{0, true, link_.blockSize};;) {
        const ByteView piece =
            payload.subspan(block.offset, std::min(block.size, payload.size() - block.offset));
        block.more = block.offset + piece.size() < payload.size();
        coap::Options all = options;
        all.emplace_back(Option::Block1, coap::encodeBlock(block));
        all.emplace_back(Option::Size1, coap::encodeNumber(payload.size()));
        Bytes datagram = exchange(std::move(all), piece);
        const coap::Message answer = coap::parse(datagram).value();
        if (!block.more || answer.code != coap::proceed)
            return datagram;
        block.offset += piece.size();
        // The server may ask for smaller blocks (RFC 7959, 2.5).
        block.size = std::min(block.size, answer.body.block1.value_or(block).size);
    }
}

capture::Part CoapClient::post(const coap::Options& options, ByteView payload) {
    Bytes datagram = upload(options, payload);
    if (const coap::Message first = coap::parse(datagram).value();
        first.code == coap::unauthorized && first.body.echo) {
        coap::Options again = options;
        again.emplace_back(Option::Echo, toBytes(*first.body.echo));
        datagram = upload(again, payload);
    }
    coap::Message message = coap::parse(datagram).value();
    capture::Part part = capture::partOf(message);
    while (message.body.block2 && message.body.block2->more) {
        coap::Options next = options;
        next.emplace_back(Option::Block2, coap::encodeBlock({part.payload.size(), false,
                                                             message.body.block2->size}));
        datagram = exchange(std::move(next), {});
        message = coap::parse(datagram).value();
        const coap::Body& body = message.body;
        if (!body.block2 || body.block2->offset != part.payload.size() || body.payload.empty() ||
            part.payload.size() > maxBodySize)
            throw NoResponse(cat("The blocks of the response from ", target_.endpoint.describe(),
                                 " do not add up to a message of at most ", maxBodySize,
                                 " bytes."));
        part.payload.insert(part.payload.end(), body.payload.begin(), body.payload.end());
    }
    return part;
}

} // namespace edhoc::live
