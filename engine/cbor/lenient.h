#pragma once

// For code that only asks what bytes look like.

#include "engine/cbor/reader.h"

namespace edhoc::cbor {

/// An item that is no map and has no children, for bytes that do not parse.
Item parseOrNothing(ByteView encoded);

/// What is left without the CWT and COSE tags in front.
const Item& untagged(const Item& item);

} // namespace edhoc::cbor
