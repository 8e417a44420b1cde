#pragma once

// How EDHOC rides on CoAP and hands over to OSCORE, for client, server and probe alike
// (RFC 9528, Appendix A).

#include "engine/capture/sessions/shapes.h"
#include "engine/live/coap_client.h"
#include "engine/oscore/context.h"
#include "engine/protocol/definition/definition.h"

namespace edhoc::live {

inline coap::Options formatOption(std::uint32_t format) {
    return {{coap::Option::ContentFormat, coap::encodeNumber(format)}};
}

inline constexpr std::string_view prefixHint =
    "Some Responders take no f5 or C_R in front of a message, although RFC 9528, A.2 has them; "
    "--no-prefix leaves them out.";

/// f5 for message_1, where `serversId` is absent.
Bytes prefixFor(const std::optional<Bytes>& serversId, const Definition& protocol);

/// `serversId` is absent for message_1. Throws NoResponse.
inline capture::Part postMessage(CoapClient& client, const Target& target,
                                 const std::optional<Bytes>& serversId, ByteView message,
                                 const Definition& protocol = Definition::of(Revision::Rfc9528)) {
    coap::Options options = target.path;
    const bool prefixed = client.link().prefixes;
    options.push_back(
        formatOption(prefixed ? coap::prefixedEdhocFormat : coap::edhocFormat).front());
    if (!prefixed)
        return client.post(options, message);
    return client.post(options, concat({prefixFor(serversId, protocol), message}));
}

/// Each end sends under the identifier that the other chose.
inline oscore::Context contextOf(const Knowledge& known, Role client) {
    return {known.parameters().suite(), known.at(Value::OSCORE_Master_Secret),
            known.at(Value::OSCORE_Master_Salt), known.at(valuesOf(opposite(client)).connectionId),
            known.at(valuesOf(client).connectionId)};
}

inline bool isSuccess(const capture::Part& response) {
    return response.code < coap::badRequest;
}

inline bool carriesError(const capture::Part& response, Revision framing = Revision::Rfc9528) {
    return isErrorMessage(response.payload, framing) &&
           decodeError(response.payload, framing).whole;
}

} // namespace edhoc::live
