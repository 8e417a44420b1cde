#pragma once

#include "engine/crypto/cipher_suite.h"

namespace edhoc::oscore {

/// The value of the OSCORE option (RFC 8613, 6.1).
struct Header {
    Bytes partialIv;
    std::optional<Bytes> idContext, kid;
};

/// Empty for a reserved flag or length, and for bytes that the flags do not announce.
std::optional<Header> parseHeader(ByteView option);

Bytes encodeHeader(const Header& header);

/// What EDHOC hands to OSCORE (RFC 9528, Appendix A.1).
struct Context {
    CipherSuite suite;
    Bytes masterSecret, masterSalt;
    /// The Sender IDs of the two ends.
    Bytes client, server;
    /// For a request that does not carry it as its kid context (RFC 8613, 5.1).
    std::optional<Bytes> idContext = {};
};

/// Decrypts a request, or the response to it if that one's header is given (RFC 8613, 5 and 8).
/// The plaintext is a code, options and a payload. Empty when the tag is wrong.
std::optional<Bytes> unprotect(const Context& context, const Header& request,
                               const std::optional<Header>& response, ByteView ciphertext);

/// The reverse. Empty when a Sender ID is too long for the nonce.
std::optional<Bytes> protect(const Context& context, const Header& request,
                             const std::optional<Header>& response, ByteView plaintext);

} // namespace edhoc::oscore
