#pragma once

// Bytes as programming languages print them. Each reader looks at the start of `text`.

#include "engine/cbor/diagnostic.h"

namespace edhoc::capture {

/// `[48, 28]`, `{0x48, 0x28}` or `[72, 40, 0, 0], len: 2`.
std::optional<cbor::Parsed> readList(std::string_view text);

/// `b'H(\xc9'`.
std::optional<cbor::Parsed> readPythonBytes(std::string_view text);

/// A word that is all bytes: `4828c9`, `0x48` or `48:28:c9:66`.
std::optional<Bytes> readHexWord(std::string_view word);

} // namespace edhoc::capture
