#pragma once

// Tells EDHOC from other bytes by shape alone, leniently: faulty messages are what people bring.

#include "engine/protocol/parameters.h"

namespace edhoc::capture {

/// Whether an encapsulation key of ML-KEM has this size.
bool isKemKeySized(std::size_t size);

/// CBOR's `true`, which stands before message_1 in a CoAP request (RFC 9528, Appendix A.2).
inline constexpr std::uint8_t message1Prefix = 0xf5;

bool looksLikeMessage1(ByteView bytes);
/// The same, with or without its prefix.
bool looksLikeOpening(ByteView bytes);
/// The same, unless a user has laid the messages out: then it must read as message_1. `protocol`
/// may be null.
bool mayBeMessage1(ByteView bytes, const std::shared_ptr<const Definition>& protocol);

/// A later message or an error of either revision, with or without an identifier in front.
bool looksLikeLaterMessage(ByteView bytes);

/// The size of the first CBOR item; 0 when there is none.
std::size_t firstItemSize(ByteView bytes);

struct Unprefixed {
    std::optional<Bytes> identifier;
    Bytes message;
};

/// Takes the connection identifier off a later message of RFC 9528, if it has one.
Unprefixed removePrefix(ByteView payload);

/// draft-00's message_2 has three or four items, and the RFC's one; their errors differ too.
Revision revisionOf(ByteView message2);

} // namespace edhoc::capture
