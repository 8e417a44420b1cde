#pragma once

#include "engine/live/coap_server.h"
#include "engine/live/recent.h"
#include "engine/live/setup.h"
#include "engine/oscore/context.h"

#include <list>

namespace edhoc::live {

struct ServerLimits {
    /// So many handshakes at once, beyond which a new one gets 5.03; and so many completed
    /// sessions, beyond which the quietest is forgotten; and so many resumption keys.
    std::size_t sessions = 256;
    /// A session that hears nothing for this long is forgotten, with its OSCORE context.
    std::chrono::milliseconds timeout = std::chrono::seconds(60);
    /// A session that has ended is reported once it has been quiet for this long.
    std::chrono::milliseconds linger = std::chrono::seconds(2);
    std::size_t blockSize = 1024;
    /// For how long a repeated datagram gets the cached response.
    std::chrono::milliseconds cacheLifetime = exchangeLifetime;
};

class ResumptionKeys;

/// Responder for message_1, Initiator for an empty POST, and afterwards an OSCORE server that
/// greets every GET. A session in which it was the Responder can be resumed.
class Server {
public:
    /// Sessions are numbered from 0.
    using Listener = std::function<void(std::uint64_t number, const Recording&)>;

    /// Throws InputError when the keys do for neither role, or the port cannot be had.
    Server(const Endpoint& address, Setup setup, const ServerLimits& limits);

    [[nodiscard]] const Endpoint& address() const { return coap_.address(); }
    [[nodiscard]] std::size_t sessionCount() const { return sessions_.size(); }
    /// Whether the first session has been quiet for the limits' `linger`.
    [[nodiscard]] bool firstSessionIsOver() const { return firstIsOver_; }

    /// Serves for a moment. The listeners are called from here.
    void poll();
    /// Reports the sessions that have not been.
    void finish();

    /// After each datagram; and once, when the session is over.
    Listener onChange, onEnd;
    /// Each datagram that comes or goes, in the order of the wire.
    std::function<void(const Packet&)> onPacket;
    /// Each request that is not served, but for a handshake's own failure.
    std::function<void(const Refusal&)> onRefusal;

private:
    struct Session;
    struct Tape;
    using Sessions = std::vector<std::shared_ptr<Session>>;
    using Clock = std::chrono::steady_clock;

    Reply handle(const Request& request);
    [[nodiscard]] Reply errorReply(coap::Code code, const std::string& text) const;
    Reply startAsResponder(const Request& request, ByteView message1);
    Reply startAsInitiator(const Request& request);
    Reply open(const Request& request, std::unique_ptr<Party> party, const Reaction& reaction);
    Reply proceed(const Request& request);
    /// What the session's party would be after the message.
    [[nodiscard]] std::pair<std::unique_ptr<Party>, Reaction> tryOn(const Session& session,
                                                                    ByteView message) const;
    Reply deliver(const Request& request, const Sessions& waiting, ByteView message);
    Reply takeLateError(const std::shared_ptr<Session>& session, const Request& request);

    Reply serveProtected(const Request& request);
    /// The answer, if it fails.
    std::optional<Reply> takeMessage3(const Request& request, Sessions named, ByteView message3);
    /// For a request whose kid names no session, or that has none.
    Reply refuseUnnamed(const Request& request, const std::optional<oscore::Header>& header,
                        Reply reply);

    // These make the request and its reply part of the session's recording.
    Reply fromClient(const std::shared_ptr<Session>& session, const Request& request, Reply reply);
    Reply unproven(const std::shared_ptr<Session>& session, const Request& request, Reply reply);
    void record(const Session& session, Tape& tape, const Packet& packet) const;

    /// Those with the identifier, or without one those of the sender's host. The sender's own come
    /// first, and the newer before the older.
    [[nodiscard]] Sessions find(const std::optional<Bytes>& id, const Endpoint& sender) const;
    [[nodiscard]] std::size_t count(State state) const;
    Bytes idFor(Role role, const std::optional<Bytes>& taken);
    bool makeRoom();
    bool forgetQuietest(State state);
    void report(Session& session) const;

    Setup setup_;
    ServerLimits limits_;
    /// Oldest first.
    std::list<std::shared_ptr<Session>> sessions_;
    std::uint64_t opened_ = 0;
    std::size_t nextId_ = 0;
    bool firstIsOver_ = false;
    /// In the reverse flow: the suite that a client has asked for.
    Recent<capture::Address, SuiteId> wishes_;
    std::shared_ptr<ResumptionKeys> resumptionKeys_;
    CoapServer coap_;
};

} // namespace edhoc::live
