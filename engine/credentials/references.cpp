#include "engine/credentials/references.h"

#include "engine/cbor/lenient.h"
#include "engine/cbor/writer.h"
#include "engine/crypto/other_hashes.h"

namespace edhoc {

std::vector<Bytes> enclosedIn(ByteView idCred) {
    const cbor::Item map = cbor::parseOrNothing(idCred);
    if (const cbor::Item* ccs = map.find(static_cast<std::int64_t>(CredentialKind::Kccs)))
        return {slice(idCred, ccs->span)};
    // CRED_x is the CWT without its tags (RFC 9528, 3.5.2).
    if (const cbor::Item* token = map.find(kcwtLabel))
        return {slice(idCred, cbor::untagged(*token).span)};
    // The end-entity certificate comes first in a chain (RFC 9360, 2).
    if (const cbor::Item* chain = map.find(static_cast<std::int64_t>(CredentialKind::X5chain)))
        return {slice(idCred, (chain->children.empty() ? *chain : chain->children.front()).span)};
    const cbor::Item* bag = map.find(x5bagLabel);
    if (bag == nullptr)
        return {};
    if (bag->children.empty())
        return {slice(idCred, bag->span)};
    std::vector<Bytes> all;
    all.reserve(bag->children.size());
    for (const cbor::Item& certificate : bag->children)
        all.push_back(slice(idCred, certificate.span));
    return all;
}

bool isSupportedReference(ByteView idCred) {
    const cbor::Item map = cbor::parseOrNothing(idCred);
    const cbor::Item* x5t = map.find(static_cast<std::int64_t>(CredentialKind::X5t));
    return kindOf(idCred) == CredentialKind::Kid ||
           (x5t != nullptr && !x5t->children.empty() && thumbprint(x5t->children[0].integer(), {}));
}

Bytes idCredForBag(const Credential& certificate) {
    return cbor::Writer().map(1).integer(x5bagLabel).encoded(certificate.encoded).take();
}

Bytes idCredForCwt(const Credential& token) {
    return cbor::Writer().map(1).integer(kcwtLabel).encoded(token.encoded).take();
}

std::optional<Bytes> thumbprint(std::optional<std::int64_t> algorithm, ByteView der) {
    struct Algorithm {
        std::int64_t number;
        const char* name;
        std::size_t length;
    };
    constexpr std::array<Algorithm, 8> algorithms{{{-14, "SHA-1", 20},
                                                   {-15, "SHA-256", 8},
                                                   {-16, "SHA-256", 32},
                                                   {-17, "SHA-512-256", 32},
                                                   {-18, "SHAKE-128(256)", 32},
                                                   {-43, "SHA-384", 48},
                                                   {-44, "SHA-512", 64},
                                                   {-45, "SHAKE-256(512)", 64}}};
    for (const Algorithm& known : algorithms)
        if (algorithm == known.number)
            return slice(digestNamed(known.name, der), {0, known.length});
    return std::nullopt;
}

} // namespace edhoc
