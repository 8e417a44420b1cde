#pragma once

#include "engine/live/coap_client.h"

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
class CoapServer {
public:
    using Handler = std::function<Reply(const Request&)>;

    /// Port 0 takes a free one. Throws InputError, also when the port is in use.
    CoapServer(const Endpoint& address, std::size_t blockSize, Handler handler);
    CoapServer(const CoapServer&) = delete;
    CoapServer& operator=(const CoapServer&) = delete;
    ~CoapServer();

    [[nodiscard]] const Endpoint& address() const { return address_; }
    /// Handles what has arrived, waiting at most this long for something to.
    void poll(std::chrono::milliseconds wait);

private:
    class Resource;

    Endpoint address_;
    std::unique_ptr<Resource> resource_;
};

} // namespace edhoc::live
