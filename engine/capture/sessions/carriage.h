#pragma once

// Taking EDHOC messages out of CoAP, and what is wrong with the way that they travel (RFC 9528,
// Appendix A.2).

#include "engine/capture/sessions/exchange.h"

namespace edhoc::capture {

/// Adds the message in a request, which `part.payload` has behind its prefix.
void takeRequest(Exchange& exchange, const Part& part, Bytes message, Role client);

/// Adds the message in a response, or notes that the server refuses without one.
void takeResponse(Exchange& exchange, const Part& response, Role server);

/// Of the answers to a request that was sent several times, the one that counts: a server that has
/// served the first copy may well refuse the second. Null when there is none.
const Part* decisiveAnswer(const Transaction& transaction);

/// Warns of a request for the exchange's last message that was repeated, or reset, in vain.
void noteSilence(Exchange& exchange, const Transaction& transaction);

} // namespace edhoc::capture
