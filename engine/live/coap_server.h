#pragma once

#include "engine/live/coap_client.h"
#include "engine/live/recent.h"
#include "engine/live/udp_socket.h"

namespace edhoc::live {

/// A whole request, its blocks put together.
struct Request : capture::Part {
    Endpoint peer;
    /// Whether the last segment of its path is `edhoc`.
    bool toEdhoc = false;
};

struct Reply {
    coap::Code code = coap::changed;
    coap::Options options = {};
    Bytes payload = {};
    /// Gets the datagrams of the request and the response, later blocks included.
    std::function<void(const Packet&)> observe = {};
};

/// Answers each request once, and its retransmissions from a cache. All its memory is bounded.
/// It has its own socket, because libcoap from 4.3.2 on drops every OSCORE request that it cannot
/// decrypt itself.
class CoapServer {
public:
    using Handler = std::function<Reply(const Request&)>;

    /// Port 0 takes a free one. Throws InputError, also when the port is in use.
    CoapServer(const Endpoint& address, std::size_t blockSize, Handler handler);

    [[nodiscard]] const Endpoint& address() const { return socket_.address(); }
    /// Handles what has arrived, waiting at most this long for something to.
    void poll(std::chrono::milliseconds wait);

private:
    struct Upload {
        Bytes body;
        std::vector<Packet> packets;
    };

    void respond(const Packet& incoming);
    Reply answer(const Packet& incoming, const coap::Message& message);
    /// The answer to a block of a request, unless that completes it.
    std::optional<Reply> collect(const Packet& incoming, const coap::Message& message);
    [[nodiscard]] Reply blockOf(const Reply& whole, coap::Block block) const;
    Packet responseTo(const Packet& incoming, const coap::Message& request, const Reply& reply);

    UdpSocket socket_;
    std::size_t blockSize_;
    Handler handler_;
    std::uint16_t nextMessageId_ = 0;
    Recent<std::pair<Endpoint, Bytes>, Reply> responses_{1024};
    Recent<Endpoint, Upload> uploads_{128};
    Recent<Endpoint, Reply> downloads_{128};
};

} // namespace edhoc::live
