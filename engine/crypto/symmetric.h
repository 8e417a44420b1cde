#pragma once

#include "engine/crypto/algorithms.h"

#include <optional>

namespace edhoc {

Bytes digest(Hash hash, ByteView input);

/// EDHOC_Extract (RFC 9528, 4.1.1).
Bytes extract(Hash hash, ByteView salt, ByteView ikm);

/// EDHOC_Expand (RFC 9528, 4.1.2). Empty when `length` exceeds maxExpandLength().
std::optional<Bytes> expand(Hash hash, ByteView prk, ByteView info, std::size_t length);
std::size_t maxExpandLength(Hash hash);

struct AeadInput {
    ByteView key;
    ByteView iv;
    ByteView associatedData;
    ByteView text;
};

/// Empty when the input is too long for the algorithm.
std::optional<Bytes> encrypt(Aead aead, const AeadInput& input);

/// Empty when the tag is wrong or missing.
std::optional<Bytes> decrypt(Aead aead, const AeadInput& input);

} // namespace edhoc
