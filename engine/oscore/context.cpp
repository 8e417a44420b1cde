#include "engine/oscore/context.h"

#include "engine/cbor/writer.h"
#include "engine/crypto/symmetric.h"

namespace edhoc::oscore {
namespace {

constexpr std::size_t maxPartialIv = 5;

// The first byte of the option (RFC 8613, 6.1).
constexpr unsigned reservedFlags = 0xe0;
constexpr unsigned idContextFlag = 0x10;
constexpr unsigned kidFlag = 0x08;

// RFC 8613, 3.2.1
Bytes derive(const Context& context, const Header& request, ByteView id, std::string_view type,
             std::size_t length) {
    constexpr std::uint8_t null = 0xf6;
    cbor::Writer info;
    info.array(5).bytes(id);
    const std::optional<Bytes>& idContext =
        request.idContext ? request.idContext : context.idContext;
    idContext ? info.bytes(*idContext) : info.encoded(Bytes{null});
    info.integer(static_cast<std::int64_t>(context.suite.applicationAead))
        .text(type)
        .unsignedInteger(length);
    const Hash hash = context.suite.applicationHash();
    return expand(hash, extract(hash, context.masterSalt, context.masterSecret), info.take(),
                  length)
        .value();
}

std::optional<Bytes> transform(decltype(&encrypt) cipher, const Context& context,
                               const Header& request, const std::optional<Header>& response,
                               ByteView text) {
    const Aead aead = context.suite.applicationAead;
    const AeadTraits traits = traitsOf(aead);
    const bool ownNonce = response && !response->partialIv.empty();
    const Bytes& id = ownNonce ? context.server : context.client;
    const Bytes& partialIv = ownNonce ? response->partialIv : request.partialIv;
    const std::size_t idRoom = traits.ivLength - 1 - maxPartialIv;
    if (id.size() > idRoom)
        return std::nullopt;

    const Bytes padded =
        concat({Bytes{static_cast<std::uint8_t>(id.size())}, Bytes(idRoom - id.size()), id,
                Bytes(maxPartialIv - partialIv.size()), partialIv});
    const Bytes nonce = exclusiveOr(padded, derive(context, request, {}, "IV", traits.ivLength));
    const Bytes key = derive(context, request, response ? context.server : context.client, "Key",
                             traits.keyLength);
    cbor::Writer external;
    external.array(5).integer(1).array(1).integer(static_cast<std::int64_t>(aead));
    external.bytes(context.client).bytes(request.partialIv).bytes({});
    const Bytes associated =
        cbor::Writer().array(3).text("Encrypt0").bytes({}).bytes(external.take()).take();
    return cipher(aead, {key, nonce, associated, text});
}

} // namespace

std::optional<Header> parseHeader(ByteView option) {
    Header header;
    if (option.empty())
        return header;
    const std::uint8_t flags = option[0];
    std::size_t at = 1 + flags % 8U;
    // Without any flag, the option must be empty.
    if (flags == 0 || (flags & reservedFlags) != 0 || flags % 8U > maxPartialIv ||
        at > option.size())
        return std::nullopt;
    header.partialIv = slice(option, {1, flags % 8U});
    if ((flags & idContextFlag) != 0) {
        if (at == option.size() || option[at] >= option.size() - at)
            return std::nullopt;
        header.idContext = slice(option, {at + 1, option[at]});
        at += 1U + option[at];
    }
    if ((flags & kidFlag) != 0)
        header.kid = toBytes(option.subspan(at));
    else if (at != option.size())
        return std::nullopt;
    return header;
}

Bytes encodeHeader(const Header& header) {
    const auto flags =
        static_cast<std::uint8_t>(header.partialIv.size() | (header.kid ? kidFlag : 0) |
                                  (header.idContext ? idContextFlag : 0));
    if (flags == 0)
        return {};
    const Bytes idContext =
        header.idContext ? concat({Bytes{static_cast<std::uint8_t>(header.idContext->size())},
                                   *header.idContext})
                         : Bytes();
    return concat({Bytes{flags}, header.partialIv, idContext, header.kid.value_or(Bytes())});
}

std::optional<Bytes> unprotect(const Context& context, const Header& request,
                               const std::optional<Header>& response, ByteView ciphertext) {
    return transform(decrypt, context, request, response, ciphertext);
}

std::optional<Bytes> protect(const Context& context, const Header& request,
                             const std::optional<Header>& response, ByteView plaintext) {
    return transform(encrypt, context, request, response, plaintext);
}

} // namespace edhoc::oscore
