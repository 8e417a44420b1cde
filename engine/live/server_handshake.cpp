// EDHOC over CoAP, as the server (RFC 9528, Appendix A.2).

#include "engine/live/server_session.h"
#include "engine/protocol/conventions.h"
#include "engine/protocol/initiator.h"
#include "engine/protocol/layout_reader.h"
#include "engine/protocol/responder.h"

namespace edhoc::live {
namespace {

/// Of the sessions that share an identifier, on how many a message is tried.
constexpr std::size_t maxTried = 16;

Reply replyWith(const std::optional<Outgoing>& message) {
    if (!message)
        return {};
    return {message->kind == MessageKind::Error ? coap::badRequest : coap::changed,
            formatOption(coap::edhocFormat), message->bytes};
}

capture::Unprefixed partsOf(const Bytes& payload, const Definition& protocol) {
    // The first drafts have their identifiers inside the messages.
    if (protocol.revision() == Revision::Draft00)
        return {std::nullopt, payload};
    capture::Unprefixed parts = capture::removePrefix(payload);
    // Behind a one-byte identifier, an edited message may have any shape.
    if (!parts.identifier && !protocol.isBundled() && payload.size() > 1 &&
        encodeIdentifier(Bytes{payload[0]}, protocol.conventions()).size() == 1)
        return {Bytes{payload[0]}, {payload.begin() + 1, payload.end()}};
    return parts;
}

/// Whether the message that it has just read can only be from its peer in this session.
bool wasAuthentic(const Party& party, MessageKind kind) {
    if (!party.fault())
        return true;
    // Only a tag tells, and a keystream has none.
    const Knowledge& known = *party.knowledge();
    return std::ranges::any_of(known.schedule()->planFor(kind).steps, [&](const PlanStep& step) {
        return step.kind == PlanStep::Kind::Decrypt && step.proves && known.has(*step.other);
    });
}

} // namespace

Reply Server::errorReply(coap::Code code, const std::string& text) const {
    return Reply{
        code, formatOption(coap::edhocFormat),
        encodeError({ErrorCode::Unspecified, text}, setup_.choices().protocol().conventions())}
        .because(text);
}

Reply Server::handle(const Request& request) {
    if (request.oscore)
        return serveProtected(request);
    // RFC 9668, 3.3.1
    if (request.combined)
        return Reply{coap::badRequest}.because("it has the EDHOC option without the OSCORE option");
    if (!request.toEdhoc)
        return Reply{
            coap::unauthorized, {}, bytesOf("Run EDHOC at /.well-known/edhoc, then use OSCORE")}
            .because("it is neither for the EDHOC resource nor under OSCORE");
    if (request.code != coap::post)
        return Reply{coap::methodNotAllowed}.because("EDHOC takes POST");
    if (request.payload.empty())
        return startAsInitiator(request);
    // A missing prefix is a finding, not a reason to leave its author guessing.
    const bool prefixed = request.payload.front() == capture::message1Prefix;
    const ByteView message = ByteView(request.payload).subspan(prefixed ? 1 : 0);
    if (capture::mayBeMessage1(message, setup_.choices().profile().definition) ||
        (prefixed && setup_.choices().readOffer(message).selected))
        return startAsResponder(request, message);
    return prefixed ? errorReply(coap::badRequest, "this is no message_1") : proceed(request);
}

Reply Server::open(const Request& request, std::unique_ptr<Party> party, const Reaction& reaction) {
    const Bytes id = party->config().connectionId;
    const auto session = sessions_.emplace_back(std::make_shared<Session>(
        Session{.number = opened_++, .id = id, .peer = request.peer, .party = std::move(party)}));
    Recording& recording = session->tape->recording;
    recording.addParty(*session->party);
    // That is negotiation, not failure.
    if (reaction.fault && reaction.fault->id == FaultId::UnsupportedSuite)
        recording.trouble.reset();
    Reply reply = fromClient(session, request, replyWith(reaction.reply));
    // A device that starts anew with the same bytes has no use for a session that is gone.
    if (session->is(State::Waiting))
        reply.stands = [weak = std::weak_ptr(session)] { return !weak.expired(); };
    return reply;
}

Reply Server::startAsResponder(const Request& request, ByteView message1) {
    if (setup_.whyUnable(Role::Responder))
        return errorReply(coap::badRequest, "this server has keys for the reverse flow only");
    if (!makeRoom())
        return errorReply(coap::unavailable, "too many sessions");
    const DecodedMessage1 offer = setup_.choices().readOffer(message1);
    const Field* initiators = findField(offer.fields, Value::C_I);
    const std::optional<Method> method =
        offer.parameters ? std::optional(offer.parameters->method) : std::nullopt;
    const auto config =
        std::make_shared<PartyConfig>(method == Method::Psk && !resumptionKeys_->empty()
                                          ? setup_.configureResumption(Role::Responder)
                                          : setup_.configure(Role::Responder, method));
    config->connectionId =
        idFor(Role::Responder, initiators != nullptr ? initiators->content : Bytes());
    auto responder = std::make_unique<Responder>(config);
    const Reaction reaction = responder->receive(message1);
    Reply reply = open(request, std::move(responder), reaction);
    if (method == Method::Psk)
        sessions_.back()->pskConfig = config;
    return reply;
}

Reply Server::startAsInitiator(const Request& request) {
    if (setup_.whyUnable(Role::Initiator))
        return errorReply(coap::badRequest, "this server has keys for the forward flow only");
    if (!makeRoom())
        return errorReply(coap::unavailable, "too many sessions");
    PartyConfig config = setup_.configure(Role::Initiator);
    config.connectionId = idFor(Role::Initiator, std::nullopt);
    // In the reverse flow it is message_3 that answers a request (draft-00, 7.1).
    config.corr = Correlation::Message3;
    auto initiator =
        std::make_unique<Initiator>(std::make_shared<const PartyConfig>(std::move(config)));
    const SuiteId* wish = wishes_.find(request.peer.address);
    const Reaction reaction =
        initiator->start(wish != nullptr ? std::optional(*wish) : std::nullopt);
    return open(request, std::move(initiator), reaction);
}

Reply Server::proceed(const Request& request) {
    const auto [id, message] = partsOf(request.payload, setup_.choices().protocol());
    Sessions named = id || setup_.choices().definition || capture::looksLikeLaterMessage(message)
                         ? find(id, request.peer)
                         : Sessions();
    if (named.empty())
        return errorReply(coap::badRequest, "no session has this connection identifier");
    const Party& party = *named.front()->party;
    const bool isError =
        party.knowledge() != nullptr
            ? isErrorInPlaceOf(party.expected().value_or(proofMessageOf(opposite(party.role()))),
                               message, party.knowledge()->parameters())
            : isErrorMessage(message, setup_.choices().protocol().revision());
    // A repeated message gets the same answer, and is not processed again (RFC 9528, 7).
    for (const std::shared_ptr<Session>& session : named)
        if (!isError && session->lastMessage == message)
            return replyWith(session->lastAnswer);

    const std::shared_ptr<Session> likeliest = named.front();
    if (isError && likeliest->is(State::Completed))
        return takeLateError(likeliest, request);
    std::erase_if(named, [](const auto& session) { return !session->is(State::Waiting); });
    if (!named.empty())
        return deliver(request, named, message);
    const Reply reply = errorReply(coap::badRequest, "this session expects no message");
    return request.peer == likeliest->peer ? fromClient(likeliest, request, reply) : reply;
}

// An error is not protected (RFC 9528, 6), so it ends nothing that has been seen to work.
Reply Server::takeLateError(const std::shared_ptr<Session>& session, const Request& request) {
    Reply ignored;
    ignored.refusal = "is ignored: it is an unprotected EDHOC error for a completed session";
    if (session->confirmed)
        return ignored;
    if (request.peer != session->peer)
        return session->lastAnswer ? unproven(session, request, ignored) : ignored;
    session->refused = true;
    return fromClient(session, request, {});
}

std::pair<std::unique_ptr<Party>, Reaction> Server::tryOn(const Session& session,
                                                          ByteView message) const {
    std::unique_ptr<Party> copy = session.party->clone();
    if (!session.pskConfig) {
        Reaction reaction = copy->receive(message);
        return {std::move(copy), std::move(reaction)};
    }
    std::vector<Psk> psks = resumptionKeys_->all();
    std::ranges::copy(session.pskConfig->psks, std::back_inserter(psks));
    std::swap(psks, session.pskConfig->psks);
    Reaction reaction = copy->receive(message);
    std::swap(psks, session.pskConfig->psks);
    return {std::move(copy), std::move(reaction)};
}

Reply Server::deliver(const Request& request, const Sessions& waiting, ByteView message) {
    // Each try is on a copy, so that a message which is not the session's leaves it as it was.
    std::shared_ptr<Session> session;
    std::unique_ptr<Party> party;
    std::optional<Outgoing> answer;
    bool authentic = false;
    for (std::size_t i = 0; i < std::min(waiting.size(), maxTried) && !authentic; ++i) {
        auto [copy, reaction] = tryOn(*waiting[i], message);
        authentic = wasAuthentic(*copy, waiting[i]->party->expected().value());
        if (authentic || i == 0) {
            session = waiting[i];
            party = std::move(copy);
            answer = std::move(reaction.reply);
        }
    }
    const auto* initiator = dynamic_cast<const Initiator*>(party.get());
    const std::optional<SuiteId> wish =
        initiator != nullptr ? initiator->suiteForRetry() : std::nullopt;
    if (wish)
        wishes_.put(request.peer.address, *wish, 1, Rank::Valued);
    const auto noteOutcome = [&](Recording& recording) {
        recording.addParty(*party);
        if (wish)
            recording.trouble.reset();
    };

    Reply reply = replyWith(answer);
    if (!authentic && request.peer != session->peer) {
        reply.refusal = cat("does not end the session of ", session->peer.describe(),
                            ", since it may be a stranger's: ", party->fault().value().describe());
        const bool isFirst = !session->doubtful || !session->doubtful->recording.trouble;
        if (isFirst)
            reply = unproven(session, request, std::move(reply));
        if (isFirst && session->doubtful) {
            Recording& recording = session->doubtful->recording;
            noteOutcome(recording);
            // Only the analysis can tell that it was the client's, by a mistake that opens it.
            if (recording.trouble)
                recording.trouble->severity = capture::Severity::Warning;
        }
        return reply;
    }
    if (session->tape)
        noteOutcome(session->tape->recording);
    if (party->state() == State::Completed && count(State::Completed) >= limits_.sessions)
        forgetQuietest(State::Completed);
    if (party->state() == State::Completed && party->role() == Role::Responder)
        resumptionKeys_->afterMessage3(*party);
    session->party = std::move(party);
    session->lastMessage = toBytes(message);
    session->lastAnswer = std::move(answer);
    return fromClient(session, request, std::move(reply));
}

} // namespace edhoc::live
