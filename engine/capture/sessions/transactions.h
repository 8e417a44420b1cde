#pragma once

#include "engine/capture/packets/dissector.h"
#include "engine/coap/coap.h"

namespace edhoc::capture {

/// A request or a response, with its blocks put together.
struct Part {
    Place place;
    Bytes payload;
    std::optional<std::uint32_t> contentFormat = {};
    std::optional<Bytes> oscore = {};
    /// An EDHOC + OSCORE request (RFC 9668).
    bool combined = false;
    coap::Code code = 0;
};

/// With the payload of this one message.
Part partOf(const coap::Message& message, const Place& place = {});

struct Transaction {
    Endpoint client, server;
    Part request;
    std::optional<Part> response = {};
    /// The server asked for it to be sent again.
    bool superseded = false;
};

inline constexpr std::size_t maxProtectedPerHandshake = 64;

/// Keeps those CoAP requests, with their responses, that are EDHOC or OSCORE after it, and each of
/// them once. So its memory grows with the sessions, not with the packets.
class TransactionCollector {
public:
    void add(const Datagram& datagram);

    [[nodiscard]] std::uint64_t datagrams() const { return datagrams_; }
    [[nodiscard]] std::uint64_t coapMessages() const { return coapMessages_; }
    [[nodiscard]] std::uint64_t protectedLeftOut() const { return protectedLeftOut_; }
    std::vector<Transaction> take() { return std::move(transactions_); }

private:
    struct Awaited {
        Bytes token;
        std::size_t transaction;
    };

    /// One client's dealings with one server.
    struct Conversation {
        std::vector<std::pair<std::uint16_t, std::size_t>> recentRequests;
        std::vector<Awaited> awaited;
        /// The transaction whose response is arriving in blocks.
        std::optional<std::size_t> downloading;
    };

    void addRequest(const Datagram& datagram, const coap::Message& message);
    void addResponse(const Datagram& datagram, const coap::Message& message);
    std::optional<Part> assemble(const Datagram& datagram, const coap::Message& message,
                                 const std::optional<coap::Block>& block);
    bool isWanted(const Datagram& datagram, const coap::Body& body, ByteView payload);
    void noteHandshake(const Datagram& datagram);

    std::vector<Transaction> transactions_;
    std::map<std::pair<Endpoint, Endpoint>, Conversation> conversations_;
    /// For each pair of hosts that ran EDHOC: how many more OSCORE requests are kept.
    std::map<std::pair<Address, Address>, std::size_t> allowances_;
    Reassembler blocks_;
    std::uint64_t datagrams_ = 0, coapMessages_ = 0, protectedLeftOut_ = 0;
};

} // namespace edhoc::capture
