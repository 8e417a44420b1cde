#pragma once

#include "engine/live/coap_server.h"
#include "engine/live/recent.h"
#include "engine/live/setup.h"

#include <list>

namespace edhoc::live {

struct ServerLimits {
    /// Beyond this, a session that has ended makes room, or else a new one gets 5.03.
    std::size_t sessions = 256;
    /// A session that hears nothing for this long is forgotten, with its OSCORE context.
    std::chrono::milliseconds timeout = std::chrono::seconds(60);
    /// A session that has ended is reported once it has been quiet for this long.
    std::chrono::milliseconds linger = std::chrono::seconds(2);
    std::size_t blockSize = 1024;
};

/// Responder for message_1, Initiator for an empty POST, and afterwards an OSCORE server that
/// greets every GET.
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

private:
    struct Session;
    using Clock = std::chrono::steady_clock;

    Reply handle(const Request& request);
    Reply startAsResponder(const Request& request, ByteView message1);
    Reply startAsInitiator(const Request& request);
    Reply proceed(const Request& request);
    Reply serveProtected(const Request& request);
    Reply replyTo(const std::shared_ptr<Session>& session, const std::optional<Outgoing>& message);
    std::shared_ptr<Session> open(const Request& request, const Bytes& id,
                                  std::unique_ptr<Party> party);
    [[nodiscard]] std::shared_ptr<Session> find(const Bytes& id) const;
    Bytes freeId(const Bytes& taken);
    bool makeRoom();
    void report(Session& session) const;

    Setup setup_;
    ServerLimits limits_;
    /// Oldest first.
    std::list<std::shared_ptr<Session>> sessions_;
    std::uint64_t opened_ = 0;
    std::size_t nextId_ = 0;
    bool firstIsOver_ = false;
    /// In the reverse flow: the suite that a client has asked for.
    Recent<capture::Address, SuiteId> wishes_{64};
    CoapServer coap_;
};

} // namespace edhoc::live
