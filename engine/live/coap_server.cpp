#include "engine/live/coap_server.h"

#include "engine/crypto/symmetric.h"
#include "engine/live/libcoap.h"
#include "engine/live/recent.h"

#include <unistd.h>

#include <system_error>

namespace edhoc::live {
namespace {

using coap::Option;

constexpr std::size_t cachedResponses = 1024;
constexpr std::size_t transfersAtOnce = 128;

/// libcoap would share a port that is taken, so a plain socket tries it first.
Endpoint claim(const Endpoint& wanted) {
    SocketAddress address = socketAddressOf(wanted);
    const int descriptor = ::socket(address.storage.ss_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    const bool bound = descriptor >= 0 && ::bind(descriptor, address.data(), address.size) == 0 &&
                       ::getsockname(descriptor, address.data(), &address.size) == 0;
    const int error = errno;
    if (descriptor >= 0)
        ::close(descriptor);
    if (!bound)
        throw InputError(cat("cannot listen on ", wanted.describe(), ": ",
                             error == EADDRINUSE ? "another program uses that port"
                                                 : std::generic_category().message(error)));
    return endpointOf(*address.data());
}

} // namespace

class CoapServer::Resource {
public:
    Resource(const Endpoint& address, std::size_t blockSize, Handler handler)
        : blockSize_(blockSize), handler_(std::move(handler)) {
        const coap_address_t local = libcoap::addressOf(address);
        if (coap_new_endpoint(context_.get(), &local, COAP_PROTO_UDP) == nullptr)
            throw InputError("cannot listen on " + address.describe());
        coap_context_set_max_idle_sessions(context_.get(), 64);
        coap_resource_t* anyPath = coap_resource_unknown_init(onRequest);
        for (const coap_request_t method :
             {COAP_REQUEST_GET, COAP_REQUEST_POST, COAP_REQUEST_FETCH})
            coap_register_request_handler(anyPath, method, onRequest);
        coap_add_resource(context_.get(), anyPath);
    }

    void poll(std::chrono::milliseconds wait) {
        // For libcoap, 0 means for ever.
        coap_io_process(context_.get(), wait.count() > 0 ? static_cast<std::uint32_t>(wait.count())
                                                         : COAP_IO_NO_WAIT);
        if (failure_)
            std::rethrow_exception(std::exchange(failure_, nullptr));
    }

private:
    struct Upload {
        Bytes body;
        std::vector<Packet> packets;
    };

    static void onRequest(coap_resource_t* /*resource*/, coap_session_t* session,
                          const coap_pdu_t* request, const coap_string_t* /*query*/,
                          coap_pdu_t* response) {
        auto& self = libcoap::ownerOf<Resource>(session);
        // An exception must not pass through C.
        try {
            self.respond(session, request, response);
        } catch (...) {
            self.failure_ = std::current_exception();
        }
    }

    void respond(const coap_session_t* session, const coap_pdu_t* request, coap_pdu_t* response) {
        const Packet incoming = packetOf(libcoap::remoteEnd(session), libcoap::localEnd(session),
                                         libcoap::datagramOf(request));
        const std::optional<coap::Message> message = coap::parse(incoming.datagram);
        if (!message)
            return;
        // A retransmission has the same bytes (RFC 7252, 4.5).
        const std::pair key(incoming.from, digest(Hash::Sha256, incoming.datagram));
        const Reply* cached = responses_.find(key);
        const Reply& reply =
            cached != nullptr ? *cached : responses_[key] = answer(incoming, *message);
        coap_pdu_set_code(response, static_cast<coap_pdu_code_t>(reply.code));
        libcoap::fill(response, reply.options, reply.payload);
        if (reply.observe) {
            reply.observe(incoming);
            reply.observe(packetOf(incoming.to, incoming.from, libcoap::datagramOf(response)));
        }
    }

    Reply answer(const Packet& incoming, const coap::Message& message) {
        const coap::Body& body = message.body;
        const coap::Block wanted = body.block2.value_or(coap::Block());
        if (wanted.offset > 0) {
            const Reply* whole = downloads_.find(incoming.from);
            return whole != nullptr && wanted.offset < whole->payload.size()
                       ? blockOf(*whole, wanted)
                       : Reply{coap::incomplete};
        }
        Request request{capture::partOf(message), incoming.from, body.edhocPath};
        Upload earlier;
        if (body.block1) {
            if (std::optional<Reply> interim = collect(incoming, body))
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

    /// The answer to a block of a request, unless that completes it.
    std::optional<Reply> collect(const Packet& incoming, const coap::Body& body) {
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
        const coap::Message message = coap::parse(incoming.datagram).value();
        Reply interim{coap::proceed, {{Option::Block1, coap::encodeBlock(*body.block1)}}};
        upload.packets.push_back(incoming);
        upload.packets.push_back(
            packetOf(incoming.to, incoming.from,
                     coap::encode(coap::Type::Acknowledgement, interim.code, message.id,
                                  message.token, interim.options, {})));
        return interim;
    }

    [[nodiscard]] Reply blockOf(const Reply& whole, coap::Block block) const {
        block.size = std::min(block.size, blockSize_);
        block.more = block.offset + block.size < whole.payload.size();
        Reply piece{whole.code, whole.options,
                    slice(whole.payload, {block.offset, std::min(block.size, whole.payload.size() -
                                                                                 block.offset)}),
                    whole.observe};
        piece.options.emplace_back(Option::Block2, coap::encodeBlock(block));
        return piece;
    }

    std::size_t blockSize_;
    Handler handler_;
    Recent<std::pair<Endpoint, Bytes>, Reply> responses_{cachedResponses};
    Recent<Endpoint, Upload> uploads_{transfersAtOnce};
    Recent<Endpoint, Reply> downloads_{transfersAtOnce};
    std::exception_ptr failure_;
    libcoap::Context context_ = libcoap::makeContext(this);
};

CoapServer::CoapServer(const Endpoint& address, std::size_t blockSize, Handler handler)
    : address_(claim(address)),
      resource_(std::make_unique<Resource>(address_, blockSize, std::move(handler))) {}

CoapServer::~CoapServer() = default;

void CoapServer::poll(std::chrono::milliseconds wait) {
    resource_->poll(wait);
}

} // namespace edhoc::live
