#pragma once

#include "engine/capture/packets/dissector.h"
#include "engine/coap/coap.h"

#include <deque>
#include <memory>
#include <set>

namespace edhoc::capture {

/// A datagram that has to do with EDHOC, kept to be shown or saved.
struct FrameCopy {
    Place place;
    Endpoint from, to;
    Bytes datagram;
    std::uint32_t linkType = 0;
    /// Empty for a live party's.
    Bytes frame = {};
    /// It only repeats an earlier one.
    bool isRepeat = false;
};

using FrameCopies = std::vector<std::shared_ptr<const FrameCopy>>;

/// A request or a response, with its blocks put together.
struct Part {
    Place place;
    Bytes payload;
    std::optional<std::uint32_t> contentFormat = {};
    std::optional<Bytes> oscore = {};
    /// An EDHOC + OSCORE request (RFC 9668).
    bool combined = false;
    coap::Code code = 0;
    bool mayBeDamaged = false;
};

/// With the payload of this one message.
Part partOf(const coap::Message& message, const Place& place = {});

struct Transaction {
    Endpoint client, server;
    Part request;
    std::optional<Part> response = {};
    /// The server asked for it to be sent again.
    bool superseded = false;
    /// Notifications, or other answers to a request that was sent again.
    std::vector<Part> further = {};
    /// How often the request was seen.
    std::size_t sendings = 1;
    /// The server sent something short of a whole response: an empty ACK, or some blocks.
    bool acknowledged = false;
    /// The server rejected it with a Reset.
    bool reset = false;
    /// OSCORE messages after this one were left out.
    bool moreFollow = false;
    /// For an OSCORE request: why it may be another session's.
    std::string doubt = {};
    FrameCopies frames = {};
};

/// So many OSCORE messages are always kept for a handshake; more, until all of them together reach
/// maxProtectedBytes.
inline constexpr std::size_t maxProtectedPerHandshake = 64;
inline constexpr std::size_t maxProtectedBytes = std::size_t{64} << 20U;

/// Keeps those CoAP requests, with their responses, that are EDHOC or OSCORE after it, and each of
/// them once. So its memory grows with the sessions, not with the packets.
class TransactionCollector {
public:
    void add(const Datagram& datagram);

    [[nodiscard]] std::uint64_t datagrams() const { return datagrams_; }
    [[nodiscard]] std::uint64_t coapMessages() const { return coapMessages_; }
    [[nodiscard]] std::uint64_t protectedLeftOut() const { return protectedLeftOut_; }
    std::vector<Transaction> take();
    /// These two are complete after take().
    [[nodiscard]] const std::vector<Item>& unused() const { return unused_.items(); }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

private:
    /// A client and a server.
    using Ends = std::pair<Endpoint, Endpoint>;

    struct Awaited {
        std::size_t transaction = 0;
        /// A request that is not ours has had the token since.
        bool reused = false;
    };

    struct Conversation {
        std::map<std::uint16_t, std::size_t> byMessageId;
        std::map<Bytes, Awaited> byToken;
        /// The transaction whose response is arriving in blocks.
        std::optional<std::size_t> downloading;
    };

    /// A request that is arriving in blocks.
    struct Upload {
        FrameCopies frames;
        std::uint16_t lastId = 0;
        std::size_t blockSize = 0, held = 0;
        bool hasStart = false, isEdhoc = false, isMessage1 = false;
    };

    /// The hosts that ran EDHOC with each other.
    struct Hosts {
        std::size_t allowance = 0;
        std::optional<std::size_t> lastProtected;
    };

    void addRequest(const Datagram& datagram, const coap::Message& message);
    bool repeatsRequest(const Datagram& datagram, const coap::Message& message);
    bool isWanted(const Datagram& datagram, const coap::Body& body, ByteView payload);
    void setAside(const Datagram& datagram, const coap::Message& message);
    bool admitProtected(const Datagram& datagram);
    void open(Transaction transaction, const coap::Message& message);
    // responses.cpp
    void addResponse(const Datagram& datagram, const coap::Message& message);
    std::optional<std::size_t> requestOf(const Datagram& datagram, const coap::Message& message);
    void attach(std::size_t index, const Datagram& datagram, const coap::Message& message);
    void addStray(const Datagram& datagram, const coap::Message& message);
    void claimEarlyResponses(const Ends& ends);
    // blocks.cpp
    std::optional<Transaction> addBlock(const Datagram& datagram, const coap::Message& message);
    bool answersBlock(const Datagram& datagram, const coap::Message& message);
    std::optional<Bytes> gather(const Bytes& key, const coap::Block& block, ByteView payload);
    bool repeatsBlock(const Datagram& datagram);
    void abandon(const Upload& upload);

    void discard(const Datagram& datagram, std::string_view reason) {
        unused_.add(datagram.place.number, reason);
    }

    std::vector<Transaction> transactions_;
    std::map<Ends, Conversation> conversations_;
    std::map<std::pair<Address, Address>, Hosts> hosts_;
    std::map<Ends, Upload> uploads_;
    /// Hashes of the latest blocks, with their times.
    std::map<std::size_t, double> seenBlocks_;
    std::deque<std::size_t> blockOrder_;
    /// Responses that came before their request, as in captures that were merged.
    FrameCopies early_;
    Reassembler blocks_;
    Discards unused_{ItemKind::Frame};
    std::vector<std::string> warnings_;
    std::uint64_t datagrams_ = 0, coapMessages_ = 0, protectedLeftOut_ = 0;
    std::size_t spareUsed_ = 0;
};

} // namespace edhoc::capture
