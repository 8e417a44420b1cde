// libcoap sends, retransmits and matches messages. Blocks are handled above it, because its own
// reassembly allocates what a peer declares and hides the single datagrams.

#include "engine/live/coap_client.h"

#include "engine/crypto/random.h"

#include <coap3/coap.h>

#include <cstring>
#include <mutex>

namespace edhoc::live {

using coap::Option;

namespace {

using Context = std::unique_ptr<coap_context_t, decltype(&coap_free_context)>;

template <typename Owner>
Owner& ownerOf(const coap_session_t* session) {
    return *static_cast<Owner*>(coap_get_app_data(coap_session_get_context(session)));
}

Context makeContext(void* owner) {
    static std::once_flag started;
    std::call_once(started, [] {
        coap_startup();
        // It would print what peers send.
        coap_set_log_level(coap_log_t{});
    });
    Context context(coap_new_context(nullptr), coap_free_context);
    if (!context)
        throw InputError("cannot set up CoAP");
    coap_set_app_data(context.get(), owner);
    for (const coap::Option option : {coap::Option::Oscore, coap::Option::Edhoc})
        coap_register_option(context.get(), static_cast<std::uint16_t>(option));
    return context;
}

coap_address_t coapAddressOf(const Endpoint& endpoint) {
    const SocketAddress plain = socketAddressOf(endpoint);
    coap_address_t address;
    coap_address_init(&address);
    address.size = plain.size;
    std::memcpy(&address.addr, &plain.storage, plain.size);
    return address;
}

Endpoint localEnd(const coap_session_t* session) {
    return endpointOf(coap_session_get_addr_local(session)->addr.sa);
}

/// The message as it stands in a datagram.
Bytes datagramOf(const coap_pdu_t* pdu) {
    coap::Options options;
    coap_opt_iterator_t walk;
    if (coap_option_iterator_init(pdu, &walk, COAP_OPT_ALL) != nullptr)
        while (const coap_opt_t* option = coap_option_next(&walk))
            options.emplace_back(static_cast<coap::Option>(walk.number),
                                 toBytes({coap_opt_value(option), coap_opt_length(option)}));
    std::size_t size = 0;
    const std::uint8_t* payload = nullptr;
    coap_get_data(pdu, &size, &payload);
    const coap_bin_const_t token = coap_pdu_get_token(pdu);
    return coap::encode(static_cast<coap::Type>(coap_pdu_get_type(pdu)),
                        static_cast<coap::Code>(coap_pdu_get_code(pdu)),
                        static_cast<std::uint16_t>(coap_pdu_get_mid(pdu)), {token.s, token.length},
                        options, {payload, size});
}

/// False when it does not fit.
bool fill(coap_pdu_t* pdu, coap::Options options, ByteView payload) {
    std::ranges::stable_sort(options, {}, &coap::Options::value_type::first);
    for (const auto& [option, value] : options)
        if (coap_add_option(pdu, static_cast<std::uint16_t>(option), value.size(), value.data()) ==
            0)
            return false;
    return payload.empty() || coap_add_data(pdu, payload.size(), payload.data()) != 0;
}

bool asksForEcho(const Bytes& response) {
    const coap::Message message = coap::parse(response).value();
    return message.code == coap::unauthorized && message.body.echo;
}

} // namespace

struct CoapClient::Connection {
    Context context = makeContext(this);
    coap_session_t* session = nullptr;
    Bytes token;
    std::optional<Bytes> response;
    std::optional<coap_nack_reason_t> failure;

    static coap_response_t onResponse(coap_session_t* session, const coap_pdu_t* /*sent*/,
                                      const coap_pdu_t* received, coap_mid_t /*id*/) {
        auto& self = ownerOf<Connection>(session);
        Bytes datagram = datagramOf(received);
        if (const auto message = coap::parse(datagram);
            message && std::ranges::equal(message->token, self.token))
            self.response = std::move(datagram);
        return COAP_RESPONSE_OK;
    }

    static void onFailure(coap_session_t* session, const coap_pdu_t* /*sent*/,
                          coap_nack_reason_t reason, coap_mid_t /*id*/) {
        ownerOf<Connection>(session).failure = reason;
    }
};

CoapClient::CoapClient(const Target& target, Link link, std::function<void(Packet)> observe)
    : target_(target), link_(std::move(link)), observe_(std::move(observe)),
      connection_(std::make_unique<Connection>()) {
    coap_context_t* context = connection_->context.get();
    coap_register_response_handler(context, Connection::onResponse);
    coap_register_nack_handler(context, Connection::onFailure);
    const coap_address_t address = coapAddressOf(target.endpoint);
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
    // RFC 9175, 2.3
    if (echo_)
        options.emplace_back(Option::Echo, *echo_);
    coap_pdu_t* pdu = coap_new_pdu(COAP_MESSAGE_CON, COAP_REQUEST_CODE_POST, connection.session);
    if (pdu == nullptr ||
        coap_add_token(pdu, connection.token.size(), connection.token.data()) == 0 ||
        !fill(pdu, std::move(options), payload)) {
        coap_delete_pdu(pdu);
        throw NoResponse("The request does not fit in a datagram; try a smaller block size.");
    }
    const Endpoint local = localEnd(connection.session);
    observe_(packetOf(local, target_.endpoint, datagramOf(pdu)));
    if (coap_send(connection.session, pdu) == COAP_INVALID_MID)
        throw NoResponse(cat("Nothing can be sent to ", server, "."));

    const auto sent = std::chrono::steady_clock::now();
    while (!connection.response) {
        const auto waited = std::chrono::steady_clock::now() - sent;
        if (link_.stop.stop_requested())
            throw NoResponse("Stopped.");
        // Only a retransmission found the port closed.
        if (connection.failure == COAP_NACK_ICMP_ISSUE && waited > std::chrono::seconds(2))
            throw Silence(
                cat("No response came from ", server, ", and nothing listens there any more."));
        if (connection.failure == COAP_NACK_ICMP_ISSUE)
            throw NoResponse(cat("Nothing listens at ", server, ", or it cannot be reached."));
        if (connection.failure == COAP_NACK_RST)
            throw NoResponse(cat(server, " answers with a CoAP reset."));
        if (connection.failure || waited > link_.timeout)
            throw Silence(cat(
                "No response came from ", server, " within ",
                counted(static_cast<std::size_t>((link_.timeout.count() + 999) / 1000), "second"),
                "."));
        coap_io_process(connection.context.get(), 50);
    }
    observe_(packetOf(target_.endpoint, local, *connection.response));
    const coap::Message answer = coap::parse(*connection.response).value();
    // The server may look for the Echo in the last block only.
    if (answer.body.echo)
        echo_ = toBytes(*answer.body.echo);
    else if (answer.code != coap::proceed)
        echo_.reset();
    return *connection.response;
}

Bytes CoapClient::upload(const coap::Options& options, ByteView payload) {
    for (coap::Block block{0, true, link_.blockSize};;) {
        const ByteView piece =
            payload.subspan(block.offset, std::min(block.size, payload.size() - block.offset));
        block.more = block.offset + piece.size() < payload.size();
        coap::Options all = options;
        if (piece.size() < payload.size()) {
            all.emplace_back(Option::Block1, coap::encodeBlock(block));
            all.emplace_back(Option::Size1, coap::encodeNumber(payload.size()));
        }
        Bytes datagram = exchange(std::move(all), piece);
        const coap::Message answer = coap::parse(datagram).value();
        // The server may ask for smaller blocks, from here on or from the start (RFC 7959, 2.5 and
        // 2.9.3).
        block.size = std::min(block.size, answer.body.block1.value_or(block).size);
        if (answer.code == coap::tooLarge && block.size < piece.size())
            block.offset = 0;
        else if (block.more && answer.code == coap::proceed)
            block.offset += piece.size();
        else
            return datagram;
    }
}

void CoapClient::download(const coap::Options& options, coap::Block first, capture::Part& part) {
    for (coap::Block last = first; last.more;) {
        coap::Options next = options;
        next.emplace_back(Option::Block2,
                          coap::encodeBlock({part.payload.size(), false, last.size}));
        Bytes datagram = exchange(next, {});
        if (asksForEcho(datagram))
            datagram = exchange(next, {});
        const coap::Body body = coap::parse(datagram).value().body;
        if (!body.block2 || body.block2->offset != part.payload.size() || body.payload.empty() ||
            part.payload.size() > maxBodySize)
            throw NoResponse(cat("The blocks of the response from ", target_.endpoint.describe(),
                                 " do not add up to a message of at most ", maxBodySize,
                                 " bytes."));
        part.payload.insert(part.payload.end(), body.payload.begin(), body.payload.end());
        last = *body.block2;
    }
}

capture::Part CoapClient::post(const coap::Options& options, ByteView payload) {
    Bytes datagram = upload(options, payload);
    if (asksForEcho(datagram))
        datagram = upload(options, payload);
    const coap::Message message = coap::parse(datagram).value();
    capture::Part part = capture::partOf(message);
    download(options, message.body.block2.value_or(coap::Block()), part);
    return part;
}

} // namespace edhoc::live
