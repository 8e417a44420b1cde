#pragma once

#include "engine/live/coap_client.h"
#include "engine/live/setup.h"

namespace edhoc::live {

enum class Flow {
    /// The client is the Initiator (RFC 9528, Appendix A.2.1).
    Forward,
    /// The same, with message_3 in the first OSCORE request (RFC 9668).
    Combined,
    /// The client is the Responder (RFC 9528, Appendix A.2.2).
    Reverse,
};

struct Errand {
    Flow flow = Flow::Forward;
    /// A path to GET under OSCORE afterwards.
    std::optional<std::string> get;
    Link link;
};

/// Runs a handshake with a server, a second one if that asks for another suite, and the request.
/// What goes wrong on the way is the recording's trouble. `onChange` follows each datagram.
/// Throws InputError before anything is sent.
Recording connect(const Target& target, const Setup& setup, const Errand& errand,
                  const std::function<void(const Recording&)>& onChange = {});

/// The same; and if that succeeds, once more in method 4 with the key that it exports
/// (draft-ietf-lake-edhoc-psk-10, section 6). `onChange` gets the handshake's number, 0 or 1.
std::vector<Recording>
connectAndResume(const Target& target, const Setup& setup, const Errand& errand,
                 const std::function<void(std::size_t, const Recording&)>& onChange = {});

} // namespace edhoc::live
