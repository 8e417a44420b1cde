#include "engine/capture/sessions/carriage.h"

#include "engine/capture/sessions/shapes.h"
#include "engine/protocol/decoding.h"

namespace edhoc::capture {
namespace {

using enum MessageKind;

MessageKind takeMessage(Exchange& exchange, const Part& part, Bytes message, Role sender,
                        std::uint32_t properFormat) {
    exchange.append(std::move(message), part.place);
    Captured& taken = exchange.messages.back();
    if (taken.kind == Error)
        taken.sender = sender;
    if (part.mayBeDamaged)
        taken.doubt = cat("frame ", part.place.number, " has a wrong FCS");
    if (part.contentFormat && part.contentFormat != properFormat)
        exchange.findings.push_back({"wrong-content-format", Severity::Warning, taken.kind,
                                     cat("The Content-Format is ", *part.contentFormat, ", not ",
                                         properFormat, " (RFC 9528, Appendix A.2).")});
    else if (!part.contentFormat && taken.kind == Message1)
        exchange.findings.push_back(
            {"no-content-format", Severity::Note, Message1,
             "There is no Content-Format, so Wireshark will not dissect it."});
    return taken.kind;
}

/// An error response has an EDHOC message, or a text for people (RFC 7252, 5.5.2). Such a text may
/// by chance start like CBOR.
bool carriesEdhoc(const Exchange& exchange, const Part& response) {
    const Bytes& payload = response.payload;
    const Revision revision = exchange.revisionWith(payload);
    const bool isText =
        printable({reinterpret_cast<const char*>(payload.data()), payload.size()}).size() ==
            payload.size() ||
        std::ranges::all_of(payload, [](std::uint8_t byte) {
            return std::isprint(byte) != 0 || std::isspace(byte) != 0;
        });
    if (isText)
        return isErrorMessage(payload, revision) && decodeError(payload, revision).faults.empty();
    return looksLikeLaterMessage(payload) || response.contentFormat == coap::edhocFormat ||
           (isErrorMessage(payload, revision) && decodeError(payload, revision).whole);
}

} // namespace

void takeRequest(Exchange& exchange, const Part& part, Bytes message, Role client) {
    const bool prefixed = message.size() < part.payload.size();
    const std::size_t before = exchange.findings.size();
    // Without a prefix, the Content-Format of a bare message tells the truth: that is one fault.
    const bool isCalledBare = !prefixed && part.contentFormat == coap::edhocFormat;
    const MessageKind kind =
        takeMessage(exchange, part, std::move(message), client,
                    isCalledBare ? coap::edhocFormat : coap::prefixedEdhocFormat);
    if (!prefixed)
        exchange.findings.insert(
            exchange.findings.begin() + static_cast<std::ptrdiff_t>(before),
            {"missing-prefix", Severity::Warning, kind,
             cat("The CoAP request lacks the ", kind == Message1 ? "f5" : "connection identifier",
                 " that belongs in front of the message (RFC 9528, Appendix A.2).")});
}

void takeResponse(Exchange& exchange, const Part& response, Role server) {
    const bool refuses = response.code >= coap::badRequest;
    const std::optional<MessageKind> last =
        exchange.messages.empty() ? std::nullopt : std::optional(exchange.messages.back().kind);
    if (last == Error)
        return;
    if (refuses && !carriesEdhoc(exchange, response)) {
        const std::string text(response.payload.begin(), response.payload.end());
        exchange.findings.push_back(
            {.id = "coap-error",
             .severity = Severity::Warning,
             .message = last,
             .text = cat("The server answers ", coap::describe(response.code),
                         " without an EDHOC error",
                         text.empty() ? "." : ": " + printable(text.substr(0, 200))),
             .place = response.place});
    } else if (!response.payload.empty() &&
               takeMessage(exchange, response, response.payload, server, coap::edhocFormat) ==
                   Error &&
               !refuses) {
        exchange.findings.push_back(
            {"error-in-success-response", Severity::Warning, Error,
             cat("The error travels in a ", coap::describe(response.code),
                 " response. It belongs in an error response, such as 4.00 or 5.00 (RFC 9528, "
                 "Appendix A.2.3).")});
    }
}

const Part* decisiveAnswer(const Transaction& transaction) {
    const auto serves = [](const Part& part) {
        return part.oscore || part.code < coap::badRequest;
    };
    if (!transaction.response)
        return nullptr;
    const auto other = std::ranges::find_if(transaction.further, serves);
    return serves(*transaction.response) || other == transaction.further.end()
               ? &*transaction.response
               : &*other;
}

void noteSilence(Exchange& exchange, const Transaction& transaction) {
    const MessageKind kind = exchange.messages.back().kind;
    if (transaction.response || kind == Error)
        return;
    if (transaction.reset)
        exchange.findings.push_back({"coap-error", Severity::Warning, kind,
                                     cat("The server rejects ", nameOf(kind), " with a Reset.")});
    else if (transaction.sendings > 1 && !transaction.acknowledged)
        exchange.findings.push_back(
            {"no-response", Severity::Warning, kind,
             cat(nameOf(kind), " was sent ", transaction.sendings,
                 " times and never answered. Either the network lost it, or the server does not "
                 "answer it; it should, if only with an empty 2.04 (RFC 9528, Appendix A.2).")});
}

} // namespace edhoc::capture
