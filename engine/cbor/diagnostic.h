#pragma once

#include "engine/cbor/reader.h"

namespace edhoc::cbor {

/// Diagnostic notation (RFC 8949, 8), safe to print.
std::string diagnostic(const Item& item);

/// The items of a sequence, then a comment where the input stops being CBOR.
std::string diagnostic(ByteView sequence);

struct Parsed {
    Bytes encoded;
    /// How much of the text it took.
    std::size_t length = 0;
};

enum class MapOrder { AsWritten, Deterministic };

/// Encodes the items at the start of `text`, as far as commas join them. Takes `/ /` and `#`
/// comments, trailing commas, escapes, tags, `b64''` and `<< >>`. Empty when the text does not
/// start with an item.
std::optional<Parsed> parseDiagnostic(std::string_view text, MapOrder order = MapOrder::AsWritten);

/// The same, with what an error message needs.
struct Notation {
    std::optional<Parsed> parsed;
    /// How far the parser got.
    std::size_t reach = 0;
};
Notation readDiagnostic(std::string_view text, MapOrder order = MapOrder::AsWritten);

} // namespace edhoc::cbor
