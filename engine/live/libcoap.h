#pragma once

// Private to engine/live. libcoap sends, retransmits and matches messages; blocks are handled
// above it, because its reassembly allocates what a peer declares and hides the single datagrams.

#include "engine/live/address.h"

#include <coap3/coap.h>

#include <memory>

namespace edhoc::live::libcoap {

using Context = std::unique_ptr<coap_context_t, decltype(&coap_free_context)>;

/// Silent, and letting the OSCORE and EDHOC options through. Throws InputError.
Context makeContext(void* owner);
coap_address_t addressOf(const Endpoint& endpoint);
Endpoint localEnd(const coap_session_t* session);
Endpoint remoteEnd(const coap_session_t* session);
/// The message as it stands in a datagram.
Bytes datagramOf(const coap_pdu_t* pdu);
/// False when it does not fit.
bool fill(coap_pdu_t* pdu, coap::Options options, ByteView payload);

template <typename Owner>
Owner& ownerOf(const coap_session_t* session) {
    return *static_cast<Owner*>(coap_get_app_data(coap_session_get_context(session)));
}

} // namespace edhoc::live::libcoap
