#pragma once

#include "engine/crypto/cipher_suite.h"

namespace edhoc::oscore {

/// The value of the OSCORE option (RFC 8613, 6.1).
struct Header {
    Bytes partialIv;
    std::optional<Bytes> idContext, kid;
};

std::optional<Header> parseHeader(ByteView option);

/// Without an ID Context, which EDHOC does not use.
Bytes encodeHeader(const Header& header);

/// What EDHOC hands to OSCORE (RFC 9528, Appendix A.1).
struct Context {
    CipherSuite suite;
    Bytes masterSecret, masterSalt;
    /// The Sender IDs of the two ends.
    Bytes client, server;
};

/// Decrypts a request, or the response to it if that one's header is given (RFC 8613, 5 and 8).
/// The plaintext is a code, options and a payload. Empty when the tag is wrong.
std::optional<Bytes> unprotect(const Context& context, const Header& request,
                               const std::optional<Header>& response, ByteView ciphertext);

/// The reverse. Empty when a Sender ID is too long for the nonce.
std::optional<Bytes> protect(const Context& context, const Header& request,
                             const std::optional<Header>& response, ByteView plaintext);

} // namespace edhoc::oscore
