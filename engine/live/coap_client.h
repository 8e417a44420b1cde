#pragma once

#include "engine/live/recording.h"

#include <chrono>
#include <stop_token>

namespace edhoc::live {

/// With room for an identifier or an OSCORE request beside the longest EDHOC message.
inline constexpr std::size_t maxBodySize = 66560;

struct Link {
    /// For each datagram's answer, retransmissions included.
    std::chrono::milliseconds timeout = std::chrono::seconds(20);
    /// Longer payloads travel in blocks: a power of two from 16 to 1,024.
    std::size_t blockSize = 1024;
    std::stop_token stop = {};
    /// Whether `f5` or the server's identifier goes in front of a message (RFC 9528, A.2).
    bool prefixes = true;
};

/// No usable response came. The text is a sentence that names the address.
class NoResponse : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The request went out, and nothing at all came back.
class Silence : public NoResponse {
public:
    using NoResponse::NoResponse;
};

/// Confirmable requests to one server, one at a time.
class CoapClient {
public:
    /// `observe` gets each message once, without retransmissions. Throws InputError.
    CoapClient(const Target& target, Link link, std::function<void(Packet)> observe);
    CoapClient(const CoapClient&) = delete;
    CoapClient& operator=(const CoapClient&) = delete;
    ~CoapClient();

    /// Block-wise both ways (RFC 7959), and repeated once if the server wants an Echo (RFC 9175).
    /// Throws NoResponse.
    capture::Part post(const coap::Options& options, ByteView payload);
    [[nodiscard]] const Link& link() const { return link_; }

private:
    struct Connection;

    Bytes upload(const coap::Options& options, ByteView payload);
    void download(const coap::Options& options, coap::Block first, capture::Part& part);
    Bytes exchange(coap::Options options, ByteView payload);

    Target target_;
    Link link_;
    std::function<void(Packet)> observe_;
    /// To go with the next request.
    std::optional<Bytes> echo_;
    std::unique_ptr<Connection> connection_;
};

} // namespace edhoc::live
