#pragma once

#include "engine/protocol/knowledge.h"
#include "engine/protocol/party_config.h"

namespace edhoc::live {

enum class Expectation {
    MustAccept,
    MustReject,
    /// Invalid, but RFC 9528 leaves it to the receiver whether to notice.
    MayReject,
};

/// One departure from a plain handshake.
struct ProbeCase {
    std::string id, title;
    std::string_view section;
    Expectation expectation = Expectation::MustReject;
    /// The message whose fate is the answer: message_1 or message_3.
    MessageKind message = MessageKind::Message1;
    /// Changes the Initiator. Returns why the case cannot be made, if it cannot.
    std::function<std::optional<std::string>(PartyConfig&)> prepare = {};
    /// Replaces the message that the Initiator made.
    std::function<Bytes(const Knowledge&)> forge = {};
};

/// `working` is a method and suite that the Responder has answered; `taken` are all its suites.
std::vector<ProbeCase> probeCases(const Parameters& working, const std::vector<SuiteId>& taken);

} // namespace edhoc::live
