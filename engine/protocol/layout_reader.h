#pragma once

#include "engine/protocol/decoding.h"
#include "engine/protocol/plan.h"

namespace edhoc {

/// Takes a message or a plaintext apart, as a Split step lays it out. `offset` is where the bytes,
/// or those that encrypt them, start in the message.
Decoded decodeLayout(MessageKind kind, const PlanStep& split, ByteView bytes, std::size_t offset,
                     const Parameters& parameters);

/// isErrorMessage(), for a protocol in which the expected message may itself look like an error.
bool isErrorInPlaceOf(MessageKind kind, ByteView message, const Parameters& parameters);

/// decodeEad(), by the definition's convention.
Decoded decodeEad(MessageKind kind, ByteView ead, const Definition& definition);

} // namespace edhoc
