#pragma once

#include "engine/protocol/knowledge.h"

namespace edhoc {

/// Whether the exporter's label is a text, as up to draft-13.
bool exportsByText(const Parameters& parameters);

// These take the values of a session that has its session key, and throw InputError when the
// protocol lacks the function or the length is beyond HKDF.

/// EDHOC_Exporter (RFC 9528, 4.2.1).
Bytes exportKey(const Knowledge& session, std::uint16_t label, ByteView context,
                std::size_t length);

/// EDHOC-Exporter (draft-00, 3.8.1).
Bytes exportKey(const Knowledge& session, std::string_view label, std::size_t length);
/// EDHOC-Exporter (draft-12, 4.3).
Bytes exportKey(const Knowledge& session, std::string_view label, ByteView context,
                std::size_t length);

/// EDHOC_KeyUpdate (RFC 9528, Appendix H): the new session key and all that follows from it,
/// without any of the old keys.
Knowledge updateKeys(const Knowledge& session, ByteView context);

} // namespace edhoc
