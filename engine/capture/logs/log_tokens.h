#pragma once

#include "engine/protocol/value.h"

namespace edhoc::capture {

/// A run of bytes in a text, with the words that introduce it.
struct LogEntry {
    std::size_t line = 0;
    std::string label;
    Bytes bytes;
    /// The length that the text states, where it has fewer bytes than that.
    std::optional<std::size_t> cutFrom = {};
};

/// The likeliest reading of each run of bytes, in any form that docs/logs-and-keys.md has. Time
/// stamps, colour codes, quoting and ASCII columns are passed over. Throws InputError past its
/// limit.
std::vector<LogEntry> tokenise(std::string_view text);

/// The value that a label such as `msg3`, `EDHOC Message 3` or `TH2` names.
std::optional<Value> valueNamedBy(std::string_view label);

bool mentions(std::string_view label, std::string_view word);

} // namespace edhoc::capture
