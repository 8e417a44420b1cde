#pragma once

// draft-ietf-lake-edhoc-psk-10, section 6.

#include "engine/credentials/psk.h"
#include "engine/protocol/knowledge.h"

namespace edhoc {

/// Why no session of the protocol can be resumed, if none can.
std::optional<std::string> whyNotResumable(const Definition& protocol);

/// rPSK and { 4: rKID }, with the session's credentials as far as they are known, and without the
/// peer's name. Empty when the protocol, or what is known of the session, does not give them.
std::optional<Psk> resumptionPskOf(const Knowledge& session);

} // namespace edhoc
