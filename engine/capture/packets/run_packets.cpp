#include "engine/capture/packets/run_packets.h"

#include "engine/capture/packets/coap_dialogue.h"
#include "engine/capture/sessions/shapes.h"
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

void addSession(CoapDialogue& dialogue, const Trace& trace, SessionId session) {
    const bool isDraft = trace.parameters.isDraft();
    const std::vector<const Message*> messages = messagesOf(trace, session);
    for (std::size_t i = 0; i < messages.size(); ++i) {
        const Message& message = *messages[i];
        const bool isRequest = i % 2 == 0;
        coap::Options options;
        if (!isDraft)
            options.emplace_back(
                coap::Option::ContentFormat,
                coap::encodeNumber(isRequest ? coap::prefixedEdhocFormat : coap::edhocFormat));
        if (isRequest)
            dialogue.post(
                options, concat({prefixOf(trace, trace.sessions[session], i == 0), message.bytes}));
        else
            dialogue.answer(message.kind == MessageKind::Error && !isDraft ? coap::badRequest
                                                                           : coap::changed,
                            options, message.bytes);
    }
}

} // namespace

std::vector<Packet> packetsOf(const Trace& trace) {
    CoapDialogue dialogue;
    std::uint16_t port = 49152;
    for (const Trace* run : {trace.resumes.get(), &trace})
        for (SessionId session = 0; run != nullptr && session < run->sessions.size(); ++session) {
            dialogue.open(exampleHost(1, port++), exampleHost(2, coap::defaultPort),
                          run->parameters.suite().usesKem() ? std::optional(coap::Block().size)
                                                            : std::nullopt);
            if (!isCoveredByPeer(*run, session))
                addSession(dialogue, *run, session);
        }
    return dialogue.take();
}

std::string pcapOf(const Trace& trace) {
    PcapWriter writer;
    for (const Packet& packet : packetsOf(trace))
        writer.add(packet);
    return writer.take();
}

} // namespace edhoc::capture
