#pragma once

// What the words before a run of bytes say about it.

#include "engine/capture/logs/log_tokens.h"

namespace edhoc::capture {

struct Label {
    std::optional<Value> name = {};
    /// Whether the name stands alone or among words that change nothing, as in "sent msg1".
    /// Otherwise the bytes must bear it out.
    bool plain = false;
    /// It speaks of something that is computed on the way, such as a hash or the input of a KDF.
    bool internal = false;
    /// The name is the one that EDHOC-PSK gives the value.
    bool ofPsk = false;
};

/// The name of a value in a key file or a log.
std::string labelOf(Value value, bool ofPsk);
/// The value that has exactly this name there.
Label labelCalled(std::string_view name);

Label readLabel(std::string_view label);

/// Whether it has only words such as "data" and "bytes", which leave a heading above in force.
bool saysNothing(std::string_view label);

/// Whether these two words are one name, as "Message" and "3".
bool spellOneName(std::string_view first, std::string_view second);

/// Whether a number after this word counts bytes: "len", "size".
bool announcesLength(std::string_view word);
/// Whether a number before this word does: "bytes".
bool isUnitOfLength(std::string_view word);

/// The last N of `N bytes`, `(size N)`, `len=N` and the like.
std::optional<std::size_t> statedLength(std::string_view text);

/// The N of a text that ends in `name[N] =` or `Uint8Array(N)`.
std::optional<std::size_t> declaredLength(std::string_view text);

/// Empty for any value but message_1 to message_4.
std::optional<MessageKind> messageNamed(std::optional<Value> name);

} // namespace edhoc::capture
