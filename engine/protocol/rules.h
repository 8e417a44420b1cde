#pragma once

#include "engine/protocol/schedule.h"

namespace edhoc {

std::vector<Rule> rfc9528Rules(const Parameters& parameters);
std::vector<Rule> draft00Rules(const Parameters& parameters);

/// EDHOC_KDF (RFC 9528, 4.1.2). Empty when the length is beyond HKDF.
std::optional<Bytes> edhocKdf(Hash hash, ByteView prk, std::int64_t label, ByteView context,
                              std::size_t length);

/// EDHOC-KDF (draft-00, 3.8).
std::optional<Bytes> draftKdf(const CipherSuite& suite, ByteView prk, ByteView transcriptHash,
                              std::string_view label, std::size_t length);

} // namespace edhoc
