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
    /// For a request that is not served, what becomes of it and why: "gets 4.05: EDHOC takes POST".
    std::string refusal = {};
    /// Once this says no, the same datagram counts as a new request.
    std::function<bool()> stands = {};

    /// The same, as a refusal.
    [[nodiscard]] Reply because(const std::string& reason) const;
};

/// A request that was not served.
struct Refusal {
    Endpoint peer;
    /// A sentence, safe to print.
    std::string text;
    /// Its last datagram, and the answer.
    Recording recording;
};

/// For how long a datagram can be a retransmission (RFC 7252, 4.8.2).
inline constexpr std::chrono::seconds exchangeLifetime{247};

/// Answers each request once, and its retransmissions from a cache. All its memory is bounded
/// in bytes. It has its own socket, because libcoap from 4.3.2 on drops every OSCORE request that
/// it cannot decrypt itself.
class CoapServer {
public:
    using Handler = std::function<Reply(const Request&)>;

    /// Port 0 takes a free one. Throws InputError, also when the port is in use.
    CoapServer(const Endpoint& address, std::size_t blockSize, Handler handler);
    /// `lifetime` is that of cached responses and of unfinished transfers.
    CoapServer(const Endpoint& address, std::size_t blockSize, std::chrono::milliseconds lifetime,
               Handler handler);

    [[nodiscard]] const Endpoint& address() const { return socket_.address(); }
    /// Handles what has arrived, waiting at most this long for something to.
    void poll(std::chrono::milliseconds wait);

    /// Each datagram that comes or goes.
    std::function<void(const Packet&)> onPacket;
    /// Once for each, not for its retransmissions.
    std::function<void(const Refusal&)> onRefusal;

private:
    struct Upload {
        Bytes body;
        std::vector<Packet> packets;
        std::size_t weight = 0;
    };

    void send(const Packet& packet) const;
    void tellRefusal(std::vector<Packet> packets, const std::string& text) const;
    void rejectMalformed(const Packet& incoming) const;
    void respond(const Packet& incoming, const coap::Message& message);
    Reply answer(const Packet& incoming, const coap::Message& message);
    /// The answer to a block of a request, unless that completes it: then `upload` is the whole.
    std::optional<Reply> collect(const Packet& incoming, const coap::Message& message,
                                 Upload& upload);
    [[nodiscard]] Reply blockOf(const Reply& whole, coap::Block block) const;
    Packet responseTo(const Packet& incoming, const coap::Message& request, const Reply& reply);

    UdpSocket socket_;
    std::size_t blockSize_;
    Handler handler_;
    std::uint16_t nextMessageId_ = 0;
    Recent<std::pair<Endpoint, Bytes>, Reply> responses_;
    /// By sender and Request-Tag.
    Recent<std::pair<Endpoint, Bytes>, Upload> uploads_;
    Recent<Endpoint, Reply> downloads_;
};

} // namespace edhoc::live
