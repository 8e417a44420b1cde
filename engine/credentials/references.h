#pragma once

// The ways of naming a credential that peers may use, beyond the four that a scenario offers.

#include "engine/cbor/reader.h"
#include "engine/credentials/id_cred.h"

namespace edhoc {

/// COSE header labels (RFC 9528, 10.6; RFC 9360, 2).
inline constexpr std::int64_t kcwtLabel = 13;
inline constexpr std::int64_t x5bagLabel = 32;

/// Each CRED_x that ID_CRED_x may carry by value: one, or all of a bag, which has no order.
std::vector<Bytes> enclosedIn(ByteView idCred);

/// Whether it has a kid, or an x5t whose hash is computed here.
bool isSupportedReference(ByteView idCred);

/// `{32: certificate}` or `{13: CWT}`.
Bytes idCredForBag(const Credential& certificate);
Bytes idCredForCwt(const Credential& token);

/// The hash that x5t takes with this algorithm (RFC 9054); empty for one that is not computed.
std::optional<Bytes> thumbprint(std::optional<std::int64_t> algorithm, ByteView der);

} // namespace edhoc
