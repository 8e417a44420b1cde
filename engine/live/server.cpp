#include "engine/live/server.h"

#include "engine/live/carriage.h"
#include "engine/oscore/replay_window.h"
#include "engine/protocol/initiator.h"
#include "engine/protocol/responder.h"

namespace edhoc::live {
namespace {

/// Enough for the longest handshake in the smallest blocks.
constexpr std::size_t maxRecordedBytes = std::size_t{1} << 20U;

Reply refusal(coap::Code code, const std::string& text) {
    return {code, formatOption(coap::edhocFormat),
            encodeError({ErrorCode::Unspecified, text}, Revision::Rfc9528)};
}

Setup usable(Setup setup) {
    if (setup.whyUnable(Role::Responder) && setup.whyUnable(Role::Initiator))
        throw InputError(*setup.whyUnable(Role::Responder));
    return setup;
}

} // namespace

struct Server::Session {
    std::uint64_t number = 0;
    /// The connection identifier that this side chose.
    Bytes id;
    Endpoint peer;
    std::unique_ptr<Party> party;
    Clock::time_point heard;
    /// Gone once it has been reported.
    std::optional<Recording> recording;
    std::size_t recordedBytes = 0;
    oscore::ReplayWindow window = {};
    /// The client answered this side's last message with an error.
    bool refused = false;

    [[nodiscard]] bool isWaiting() const { return party->state() == State::Waiting; }
};

Server::Server(const Endpoint& address, Setup setup, const ServerLimits& limits)
    : setup_(usable(std::move(setup))), limits_(limits),
      coap_(address, limits.blockSize, [this](const Request& request) { return handle(request); }) {
}

void Server::report(Session& session) const {
    if (!session.recording)
        return;
    if (session.isWaiting() && Clock::now() - session.heard >= limits_.timeout)
        session.recording->trouble = {
            "no-response", capture::Severity::Warning, std::nullopt,
            cat("The session timed out: ", nameOf(session.party->expected().value()),
                " never came.")};
    const Recording recording = std::exchange(session.recording, std::nullopt).value();
    if (onEnd)
        onEnd(session.number, recording);
}

void Server::poll() {
    // One report at a time, so that requests never wait behind many.
    const auto quiet = [now = Clock::now()](const std::shared_ptr<Session>& session) {
        return now - session->heard;
    };
    const auto due = std::ranges::find_if(sessions_, [&](const std::shared_ptr<Session>& session) {
        return quiet(session) >= limits_.timeout ||
               (session->recording && !session->isWaiting() && quiet(session) >= limits_.linger);
    });
    const bool busy = due != sessions_.end();
    if (opened_ > 0 && (sessions_.empty() || sessions_.front()->number > 0 ||
                        quiet(sessions_.front()) >= limits_.linger))
        firstIsOver_ = true;
    if (busy) {
        report(**due);
        if (quiet(*due) >= limits_.timeout || (*due)->party->state() == State::Aborted)
            sessions_.erase(due);
    }
    coap_.poll(std::chrono::milliseconds(busy ? 0 : 50));
}

void Server::finish() {
    for (const std::shared_ptr<Session>& session : sessions_)
        report(*session);
}

bool Server::makeRoom() {
    if (sessions_.size() < limits_.sessions)
        return true;
    const auto ended =
        std::ranges::find_if(sessions_, [](const auto& session) { return !session->isWaiting(); });
    if (ended == sessions_.end())
        return false;
    report(**ended);
    sessions_.erase(ended);
    return true;
}

std::shared_ptr<Server::Session> Server::find(const Bytes& id) const {
    const auto found =
        std::ranges::find_if(sessions_, [&](const auto& session) { return session->id == id; });
    return found != sessions_.end() ? *found : nullptr;
}

Bytes Server::freeId(const Bytes& taken) {
    // The 48 that take one byte on the wire, in turn; then longer ones (RFC 9528, 3.3.2).
    constexpr std::size_t compact = 48;
    for (std::size_t tries = 0;; ++tries) {
        const std::size_t number = nextId_++;
        const std::size_t small = number % compact;
        Bytes id =
            tries < compact
                ? Bytes{static_cast<std::uint8_t>(small < 24 ? small : small + 8)}
                : Bytes{static_cast<std::uint8_t>(number >> 8U), static_cast<std::uint8_t>(number)};
        if (id != taken && !find(id))
            return id;
    }
}

std::shared_ptr<Server::Session> Server::open(const Request& request, const Bytes& id,
                                              std::unique_ptr<Party> party) {
    return sessions_.emplace_back(std::make_shared<Session>(
        Session{opened_++, id, request.peer, std::move(party), Clock::now(), Recording()}));
}

Reply Server::replyTo(const std::shared_ptr<Session>& session,
                      const std::optional<Outgoing>& message) {
    Reply reply;
    if (message)
        reply = {message->kind == MessageKind::Error ? coap::badRequest : coap::changed,
                 formatOption(coap::edhocFormat), message->bytes};
    if (session->recording && !session->refused)
        session->recording->addParty(*session->party);
    reply.observe = [this, weak = std::weak_ptr(session)](const Packet& packet) {
        const std::shared_ptr<Session> alive = weak.lock();
        if (!alive)
            return;
        alive->heard = Clock::now();
        if (!alive->recording ||
            (alive->recordedBytes += sizeof(packet) + packet.datagram.size()) > maxRecordedBytes)
            return;
        alive->recording->packets.push_back(packet);
        if (onChange)
            onChange(alive->number, *alive->recording);
    };
    return reply;
}

Reply Server::handle(const Request& request) {
    if (request.oscore)
        return serveProtected(request);
    if (!request.toEdhoc)
        return {
            coap::unauthorized, {}, bytesOf("Run EDHOC at /.well-known/edhoc, then use OSCORE")};
    if (request.code != coap::post)
        return {coap::methodNotAllowed};
    if (request.payload.empty())
        return startAsInitiator(request);
    // A missing prefix is a finding, not a reason to leave its author guessing.
    const bool prefixed = request.payload.front() == capture::message1Prefix;
    const ByteView message = ByteView(request.payload).subspan(prefixed ? 1 : 0);
    if (capture::looksLikeMessage1(message) || (prefixed && decodeMessage1(message, {}).selected))
        return startAsResponder(request, message);
    return prefixed ? refusal(coap::badRequest, "this is no message_1") : proceed(request);
}

Reply Server::startAsResponder(const Request& request, ByteView message1) {
    if (setup_.whyUnable(Role::Responder))
        return refusal(coap::badRequest, "this server has keys for the reverse flow only");
    if (!makeRoom())
        return refusal(coap::unavailable, "too many sessions");
    const DecodedMessage1 offer = decodeMessage1(message1, {});
    const Field* initiators = findField(offer.fields, Value::C_I);
    PartyConfig config = setup_.configure(
        Role::Responder, offer.parameters ? std::optional(offer.parameters->method) : std::nullopt);
    const Bytes id = config.connectionId =
        freeId(initiators != nullptr ? initiators->content : Bytes());
    const auto session =
        open(request, id,
             std::make_unique<Responder>(std::make_shared<const PartyConfig>(std::move(config))));
    const Reaction reaction = session->party->receive(message1);
    Reply reply = replyTo(session, reaction.reply);
    // That is negotiation, not failure.
    if (reaction.fault && reaction.fault->id == FaultId::UnsupportedSuite)
        session->recording->trouble.reset();
    return reply;
}

Reply Server::startAsInitiator(const Request& request) {
    if (setup_.whyUnable(Role::Initiator))
        return refusal(coap::badRequest, "this server has keys for the forward flow only");
    if (!makeRoom())
        return refusal(coap::unavailable, "too many sessions");
    PartyConfig config = setup_.configure(Role::Initiator);
    const Bytes id = config.connectionId = freeId({});
    auto initiator =
        std::make_unique<Initiator>(std::make_shared<const PartyConfig>(std::move(config)));
    const SuiteId* wish = wishes_.find(request.peer.address);
    const Reaction reaction =
        initiator->start(wish != nullptr ? std::optional(*wish) : std::nullopt);
    return replyTo(open(request, id, std::move(initiator)), reaction.reply);
}

Reply Server::proceed(const Request& request) {
    const capture::Unprefixed parts = capture::removePrefix(request.payload);
    std::shared_ptr<Session> session = parts.identifier ? find(*parts.identifier) : nullptr;
    for (const std::shared_ptr<Session>& candidate : sessions_)
        if (!parts.identifier && candidate->peer == request.peer && candidate->isWaiting() &&
            capture::looksLikeLaterMessage(parts.message))
            session = candidate;
    if (!session)
        return refusal(coap::badRequest, "no session has this connection identifier");
    if (session->party->state() == State::Completed &&
        isErrorMessage(parts.message, Revision::Rfc9528)) {
        session->refused = true;
        return replyTo(session, std::nullopt);
    }
    if (!session->isWaiting()) {
        Reply reply = refusal(coap::badRequest, "this session expects no message");
        reply.observe = replyTo(session, std::nullopt).observe;
        return reply;
    }
    Reply reply = replyTo(session, session->party->receive(parts.message).reply);
    if (const auto* initiator = dynamic_cast<const Initiator*>(session->party.get()))
        if (const std::optional<SuiteId> suite = initiator->suiteForRetry()) {
            wishes_[request.peer.address] = *suite;
            session->recording->trouble.reset();
        }
    return reply;
}

Reply Server::serveProtected(const Request& request) {
    const std::optional<oscore::Header> header = oscore::parseHeader(*request.oscore);
    const std::shared_ptr<Session> session =
        header && header->kid && !header->partialIv.empty() ? find(*header->kid) : nullptr;
    const std::size_t message3Size = request.combined ? capture::firstItemSize(request.payload) : 0;
    if (!session || (request.combined && message3Size == 0))
        return {session ? coap::badRequest : coap::unauthorized,
                {},
                bytesOf("Security context not found")};
    const ByteView payload = request.payload;
    Party& party = *session->party;
    Reply reply = replyTo(session, std::nullopt);
    const auto unprotected = [&](coap::Code code, std::string_view text) {
        return Reply{code, {}, bytesOf(text), reply.observe};
    };

    // RFC 9668, 3.3.1
    if (request.combined && party.expected() == MessageKind::Message3) {
        if (party.config().profile.message4)
            return replyTo(
                session,
                Outgoing{MessageKind::Error,
                         refusal({}, "this server sends message_4, so it takes no combined request")
                             .payload});
        reply = replyTo(session, party.receive(payload.first(message3Size)).reply);
        if (party.state() != State::Completed)
            return reply;
    }
    if (party.state() != State::Completed || session->refused)
        return unprotected(coap::unauthorized, "Security context not found");

    // RFC 8613, 8.2 and 8.3
    const oscore::Context context = contextOf(*party.knowledge(), opposite(party.role()));
    const std::optional<Bytes> plaintext =
        oscore::unprotect(context, *header, std::nullopt, payload.subspan(message3Size));
    if (!plaintext || plaintext->empty())
        return unprotected(coap::badRequest, "Decryption failed");
    if (!session->window.admit(header->partialIv))
        return unprotected(coap::unauthorized, "Replay detected");
    const Bytes answer =
        plaintext->front() != coap::get
            ? Bytes{coap::methodNotAllowed}
            : concat({Bytes{coap::content},
                      coap::encodeBody(formatOption(0),
                                       bytesOf(cat("Hello, ", party.peer().value())))});
    reply.options = {{coap::Option::Oscore, {}}};
    reply.payload = oscore::protect(context, *header, oscore::Header(), answer).value();
    return reply;
}

} // namespace edhoc::live
