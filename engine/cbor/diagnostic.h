#pragma once

#include "engine/cbor/reader.h"

namespace edhoc::cbor {

/// Diagnostic notation (RFC 8949, 8), safe to print.
std::string diagnostic(const Item& item);

/// The items of a sequence, then a comment where the input stops being CBOR.
std::string diagnostic(ByteView sequence);

} // namespace edhoc::cbor
