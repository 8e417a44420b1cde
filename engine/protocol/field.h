#pragma once

#include "engine/protocol/value.h"

#include <algorithm>

namespace edhoc {

/// One part of a message.
struct Field {
    std::string name;
    /// Its bytes in the message, CBOR head included.
    Span span;
    /// Diagnostic notation, with the meaning where it helps. Safe to print.
    std::string text;
    std::optional<Value> value = {};
    /// What `value` is set to: a raw key or identifier, or the whole ID_CRED_x map.
    Bytes content = {};
    /// Under a ciphertext: the fields of its plaintext.
    std::vector<Field> children = {};
};

/// Searches at every depth; null when absent.
inline const Field* findField(const std::vector<Field>& fields, Value value) {
    for (const Field& field : fields) {
        if (field.value == value)
            return &field;
        if (const Field* inner = findField(field.children, value))
            return inner;
    }
    return nullptr;
}

/// Whether the field's text spells out a value for which `test` holds: its own or, where it only
/// wraps other fields, one of theirs.
template <typename Test>
bool spellsOut(const Field& field, const Test& test) {
    return field.value ? test(*field.value)
                       : std::ranges::any_of(field.children, [&](const Field& inner) {
                             return spellsOut(inner, test);
                         });
}

} // namespace edhoc
