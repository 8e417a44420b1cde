#pragma once

#include "engine/protocol/schedule.h"

namespace edhoc {

/// EDHOC_KDF (RFC 9528, 4.1.2). Empty when the length is beyond HKDF.
std::optional<Bytes> edhocKdf(Hash hash, ByteView prk, std::int64_t label, ByteView context,
                              std::size_t length);

using Kdf = decltype(&edhocKdf);

std::vector<Rule> rfc9528Rules(const Parameters& parameters, Kdf kdf = edhocKdf);
std::vector<Rule> draft00Rules(const Parameters& parameters);

/// EDHOC-KDF (draft-00, 3.8).
std::optional<Bytes> draftKdf(const CipherSuite& suite, ByteView prk, ByteView transcriptHash,
                              std::string_view label, std::size_t length);

} // namespace edhoc
