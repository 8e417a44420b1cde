// The server's side of OSCORE (RFC 8613, 8.2 and 8.3), and of the combined request (RFC 9668).

#include "engine/cbor/reader.h"
#include "engine/live/server_session.h"

namespace edhoc::live {
namespace {

constexpr std::string_view noContext = "Security context not found";

Reply inClear(coap::Code code, std::string_view diagnostic, const std::string& reason) {
    return Reply{code, {}, bytesOf(diagnostic)}.because(reason);
}

/// The response to a decrypted request, before it is protected.
Reply innerReplyTo(ByteView plaintext, const Party& party) {
    const std::optional<coap::Body> body = coap::parseBody(plaintext.subspan(1));
    if (!body)
        return Reply{coap::badRequest}.because("its inner options are malformed");
    // The EDHOC option belongs outside (RFC 9668, 3.3.1), and OSCORE is not nested.
    if (body->unknownCritical || body->combined || body->oscore)
        return Reply{coap::badOption}.because("it has a critical inner option that is unknown "
                                              "here or belongs outside");
    if (plaintext.front() != coap::get)
        return Reply{coap::methodNotAllowed}.because("only GET is served");
    return {coap::content, formatOption(0), bytesOf(cat("Hello, ", party.peer().value()))};
}

std::string hexOf(ByteView id) {
    constexpr std::size_t shown = 32;
    return cat("h'", toHex(id.first(std::min(id.size(), shown))), id.size() > shown ? "...'" : "'");
}

oscore::Context contextFor(const Party& server) {
    return contextOf(*server.knowledge(), opposite(server.role()));
}

} // namespace

// RFC 9668, 3.3.1
std::optional<Reply> Server::takeMessage3(const Request& request, Sessions named,
                                          ByteView message3) {
    if (std::ranges::any_of(named, [&](const auto& session) {
            return std::ranges::equal(session->lastMessage, message3);
        }))
        return std::nullopt;
    std::erase_if(named, [](const auto& session) {
        return session->party->expected() != MessageKind::Message3;
    });
    if (named.empty())
        return std::nullopt;
    if (setup_.choices().message4)
        return unproven(named.front(), request,
                        errorReply(coap::badRequest,
                                   "this server sends message_4, so it takes no combined request"));
    Reply reply = deliver(request, named, message3);
    if (reply.code == coap::changed)
        return std::nullopt;
    // Here every failure is error 1.
    if (decodeError(reply.payload, Revision::Rfc9528).error.code == ErrorCode::UnknownCredential)
        reply.payload = errorReply(reply.code, nameOf(FaultId::UnknownCredential)).payload;
    return reply;
}

Reply Server::refuseUnnamed(const Request& request, const std::optional<oscore::Header>& header,
                            Reply reply) {
    const Sessions ofHost = find(std::nullopt, request.peer);
    if (ofHost.empty())
        return reply;
    const std::shared_ptr<Session>& session = ofHost.front();
    bool hasItsKeys = false;
    if (header && session->is(State::Completed)) {
        oscore::Context context = contextFor(*session->party);
        context.client = header->kid.value();
        hasItsKeys = oscore::unprotect(context, *header, std::nullopt, request.payload).has_value();
    }
    if (!hasItsKeys && request.peer != session->peer)
        return reply;
    if (header)
        reply.refusal +=
            cat("; this client's Sender ID is ", hexOf(session->id), " (RFC 9528, A.1)");
    return fromClient(session, request, std::move(reply));
}

Reply Server::serveProtected(const Request& request) {
    const std::optional<oscore::Header> header = oscore::parseHeader(request.oscore.value());
    if (!header || !header->kid || header->partialIv.empty() || request.payload.empty())
        return refuseUnnamed(request, std::nullopt,
                             inClear(coap::badOption, "Failed to decode COSE",
                                     !header
                                         ? "its OSCORE option has a reserved flag or a wrong length"
                                         : "it lacks the kid, the Partial IV or the ciphertext"));
    const Sessions named = find(header->kid, request.peer);
    if (named.empty())
        return refuseUnnamed(request, header,
                             inClear(coap::unauthorized, noContext,
                                     "no session has its kid, " + hexOf(*header->kid)));
    const auto refuse = [&](coap::Code code, std::string_view diagnostic,
                            const std::string& reason) {
        return unproven(named.front(), request, inClear(code, diagnostic, reason));
    };
    ByteView ciphertext = request.payload;
    const std::size_t message3Size = request.combined ? capture::firstItemSize(ciphertext) : 0;
    if (request.combined && (message3Size == 0 || message3Size == ciphertext.size() ||
                             cbor::Reader(ciphertext).next().type != cbor::Type::ByteString))
        return refuse(coap::badRequest, "", "its payload is not message_3 and a ciphertext");
    if (header->idContext)
        return refuse(coap::unauthorized, noContext,
                      "it has a kid context, and EDHOC agrees on none");
    if (request.combined)
        if (std::optional<Reply> failure =
                takeMessage3(request, named, ciphertext.first(message3Size)))
            return *failure;
    ciphertext = ciphertext.subspan(message3Size);

    bool hasContext = false;
    for (const std::shared_ptr<Session>& session : named) {
        const Party& party = *session->party;
        if (!session->is(State::Completed) || session->refused)
            continue;
        hasContext = true;
        const oscore::Context context = contextFor(party);
        const std::optional<Bytes> plaintext =
            oscore::unprotect(context, *header, std::nullopt, ciphertext);
        if (!plaintext || plaintext->empty())
            continue;
        if (!session->window.admit(header->partialIv))
            return unproven(session, request,
                            inClear(coap::unauthorized, "Replay detected",
                                    "its Partial IV has been used before"));
        session->confirmed = true;
        // A combined request is sent before any fourth message.
        if (!request.combined)
            resumptionKeys_->afterFifthMessage(party);
        const Reply inner = innerReplyTo(*plaintext, party);
        const Bytes answer =
            concat({Bytes{inner.code}, coap::encodeBody(inner.options, inner.payload)});
        return fromClient(
            session, request,
            {.options = {{coap::Option::Oscore, {}}},
             .payload = oscore::protect(context, *header, oscore::Header(), answer).value(),
             .refusal = inner.refusal});
    }
    return hasContext ? refuse(coap::badRequest, "Decryption failed", "it does not decrypt")
                      : refuse(coap::unauthorized, noContext, "its handshake has not completed");
}

} // namespace edhoc::live
