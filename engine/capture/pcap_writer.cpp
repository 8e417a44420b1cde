#include "engine/capture/pcap_writer.h"

#include "engine/capture/shapes.h"
#include "engine/oscore/coap.h"

namespace edhoc::capture {
namespace {

constexpr std::uint16_t coapPort = 5683;

void put(std::string& out, std::size_t number, std::size_t size) {
    for (std::size_t i = size; i > 0; --i)
        out += static_cast<char>(number >> (8 * (i - 1)));
}

std::vector<const Message*> messagesOf(const Trace& trace, SessionId session) {
    std::vector<const Message*> messages;
    for (const Event& event : trace.events)
        if (event.message && contains(trace.messages[*event.message].sessions, session) &&
            event.session == session && !contains(messages, &trace.messages[*event.message]))
            messages.push_back(&trace.messages[*event.message]);
    return messages;
}

bool anInitiatorSaw(const Trace& trace, const std::vector<const Message*>& messages) {
    for (SessionId other = 0; other < trace.sessions.size(); ++other)
        if (trace.sessions[other].role == Role::Initiator &&
            std::ranges::mismatch(messages, messagesOf(trace, other)).in1 == messages.end())
            return true;
    return false;
}

Bytes prefixOf(const Trace& trace, const Session& session, bool isFirst) {
    if (trace.parameters.isDraft())
        return {};
    const auto id = session.values.find(Value::C_R);
    return isFirst ? Bytes{message1Prefix}
                   : encodeIdentifier(id != session.values.end() ? id->second.bytes : Bytes(),
                                      Revision::Rfc9528);
}

} // namespace

PcapWriter::PcapWriter() {
    for (const std::size_t word : {0xa1b2c3d4U, 0x00020004U, 0U, 0U, 0x40000U, 1U})
        put(file_, word, 4);
}

void PcapWriter::addDatagram(std::uint8_t fromHost, std::uint16_t fromPort, std::uint8_t toHost,
                             std::uint16_t toPort, ByteView payload) {
    const std::size_t ipLength = 28 + payload.size();
    if (ipLength > UINT16_MAX)
        throw InputError("a message is too long for a UDP datagram");
    for (const std::size_t word : {std::size_t{frames_} / 1000, std::size_t{frames_} % 1000 * 1000,
                                   14 + ipLength, 14 + ipLength})
        put(file_, word, 4);
    ++frames_;
    for (const std::uint8_t host : {toHost, fromHost})
        put(file_, 0x020000000000U + host, 6);
    put(file_, 0x0800, 2);
    std::array<std::size_t, 10> header{
        0x4500, ipLength, 0, 0, 0x4011, 0, 0xc000, 0x0200U + fromHost, 0xc000, 0x0200U + toHost};
    std::size_t sum = 0;
    for (const std::size_t word : header)
        sum += word;
    header[5] = 0xffff - sum % 0xffff;
    for (const std::size_t word : header)
        put(file_, word, 2);
    for (const std::size_t word :
         {std::size_t{fromPort}, std::size_t{toPort}, ipLength - 20, std::size_t{0}})
        put(file_, word, 2);
    file_.append(payload.begin(), payload.end());
}

std::string pcapOf(const Trace& trace) {
    using coap::Option;
    PcapWriter writer;
    std::uint16_t id = 0;
    for (SessionId index = 0; index < trace.sessions.size(); ++index) {
        const Session& session = trace.sessions[index];
        const std::vector<const Message*> messages = messagesOf(trace, index);
        if (session.role == Role::Responder && anInitiatorSaw(trace, messages))
            continue;
        const auto port = static_cast<std::uint16_t>(49152 + index);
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
            if (isRequest)
                writer.addDatagram(
                    1, port, 2, coapPort,
                    coap::encode(coap::Type::Confirmable, coap::post, id, token, options,
                                 concat({prefixOf(trace, session, i == 0), message.bytes})));
            else
                writer.addDatagram(2, coapPort, 1, port,
                                   coap::encode(coap::Type::Acknowledgement,
                                                failed ? coap::badRequest : coap::changed, id,
                                                token, options, message.bytes));
        }
    }
    return writer.take();
}

} // namespace edhoc::capture
