#include "engine/capture/packets/run_packets.h"

#include "engine/capture/sessions/shapes.h"
#include "engine/coap/coap.h"
#include "engine/protocol/conventions.h"

namespace edhoc::capture {
namespace {

std::vector<const Message*> messagesOf(const Trace& trace, SessionId session) {
    std::vector<const Message*> messages;
    for (const Event& event : trace.events)
        if (event.message && contains(trace.messages[*event.message].sessions, session) &&
            event.session == session && !contains(messages, &trace.messages[*event.message]))
            messages.push_back(&trace.messages[*event.message]);
    return messages;
}

/// Whether its peer saw the same and more, such as an error that came after the Initiator had
/// completed. Of two that saw just the same, the Initiator stands for both.
bool isCoveredByPeer(const Trace& trace, SessionId session) {
    const Role role = trace.sessions[session].role;
    const std::vector<const Message*> own = messagesOf(trace, session);
    for (SessionId other = 0; other < trace.sessions.size(); ++other) {
        const std::vector<const Message*> theirs = messagesOf(trace, other);
        if (trace.sessions[other].role != role &&
            std::ranges::mismatch(own, theirs).in1 == own.end() &&
            (theirs.size() > own.size() || role == Role::Responder))
            return true;
    }
    return false;
}

Bytes prefixOf(const Trace& trace, const Session& session, bool isFirst) {
    if (trace.parameters.isDraft())
        return {};
    const auto id = session.values.find(Value::C_R);
    return isFirst ? Bytes{message1Prefix}
                   : encodeIdentifier(id != session.values.end() ? id->second.bytes : Bytes(),
                                      trace.definition().conventions());
}

} // namespace

std::vector<Packet> packetsOf(const Trace& trace) {
    using coap::Option;
    std::vector<Packet> packets;
    std::uint16_t id = 0;
    for (SessionId index = 0; index < trace.sessions.size(); ++index) {
        const Session& session = trace.sessions[index];
        const std::vector<const Message*> messages = messagesOf(trace, index);
        if (isCoveredByPeer(trace, index))
            continue;
        const Endpoint client = exampleHost(1, static_cast<std::uint16_t>(49152 + index));
        const Endpoint server = exampleHost(2, coap::defaultPort);
        for (std::size_t i = 0; i < messages.size(); ++i) {
            const Message& message = *messages[i];
            const bool isRequest = i % 2 == 0;
            coap::Options options;
            if (isRequest)
                options = {{Option::UriPath, bytesOf(".well-known")},
                           {Option::UriPath, bytesOf("edhoc")}};
            if (!trace.parameters.isDraft())
                options.emplace_back(
                    Option::ContentFormat,
                    Bytes{static_cast<std::uint8_t>(isRequest ? coap::prefixedEdhocFormat
                                                              : coap::edhocFormat)});
            const Bytes token{static_cast<std::uint8_t>(isRequest ? ++id : id)};
            const bool failed = message.kind == MessageKind::Error && !trace.parameters.isDraft();
            const double time = static_cast<double>(packets.size()) / 1000;
            if (isRequest)
                packets.push_back(
                    {time, client, server,
                     coap::encode(coap::Type::Confirmable, coap::post, id, token, options,
                                  concat({prefixOf(trace, session, i == 0), message.bytes}))});
            else
                packets.push_back({time, server, client,
                                   coap::encode(coap::Type::Acknowledgement,
                                                failed ? coap::badRequest : coap::changed, id,
                                                token, options, message.bytes)});
        }
    }
    return packets;
}

std::string pcapOf(const Trace& trace) {
    PcapWriter writer;
    for (const Packet& packet : packetsOf(trace))
        writer.add(packet);
    return writer.take();
}

} // namespace edhoc::capture
