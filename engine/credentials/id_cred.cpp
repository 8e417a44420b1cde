#include "engine/credentials/id_cred.h"

#include "engine/cbor/lenient.h"
#include "engine/cbor/writer.h"
#include "engine/credentials/references.h"

namespace edhoc {
namespace {

// RFC 9054.
constexpr std::int64_t sha256Truncated64 = -15;

const cbor::Item* parameter(const cbor::Item& map, CredentialKind kind) {
    return map.find(static_cast<std::int64_t>(kind));
}

bool hasThumbprintOf(const cbor::Item& map, const Bytes& der) {
    const cbor::Item* hash = parameter(map, CredentialKind::X5t);
    return hash != nullptr && hash->children.size() == 2 &&
           thumbprint(hash->children[0].integer(), der) == hash->children[1].content;
}

} // namespace

Bytes idCredForKid(ByteView kid) {
    const auto label = static_cast<std::int64_t>(CredentialKind::Kid);
    return cbor::Writer().map(1).integer(label).bytes(kid).take();
}

Bytes idCredForChain(const std::vector<Credential>& chain) {
    cbor::Writer out;
    out.map(1).integer(static_cast<std::int64_t>(CredentialKind::X5chain)).array(chain.size());
    for (const Credential& certificate : chain)
        out.encoded(certificate.encoded);
    return out.take();
}

Bytes makeIdCred(CredentialKind kind, const Credential& credential) {
    if (kind == CredentialKind::Kid)
        return idCredForKid(credential.kid.value_or(Bytes()));
    cbor::Writer out;
    out.map(1).integer(static_cast<std::int64_t>(kind));
    if (kind != CredentialKind::X5t)
        return out.encoded(credential.encoded).take();
    const Bytes hash =
        thumbprint(sha256Truncated64, cbor::parse(credential.encoded).content).value();
    return out.array(2).integer(sha256Truncated64).bytes(hash).take();
}

std::optional<CredentialKind> kindOf(ByteView idCred) {
    const cbor::Item map = cbor::parseOrNothing(idCred);
    for (const CredentialKind kind : allOf<CredentialKind>())
        if (parameter(map, kind) != nullptr)
            return kind;
    return std::nullopt;
}

std::optional<Bytes> soleKid(ByteView idCred) {
    const cbor::Item map = cbor::parseOrNothing(idCred);
    const cbor::Item* kid = parameter(map, CredentialKind::Kid);
    if (kid == nullptr || map.children.size() != 2 || kid->type != cbor::Type::ByteString)
        return std::nullopt;
    return kid->content;
}

bool refersTo(ByteView idCred, const Credential& credential) {
    const cbor::Item map = cbor::parseOrNothing(idCred);
    if (const std::vector<Bytes> enclosed = enclosedIn(idCred); !enclosed.empty())
        return contains(enclosed, credential.encoded);
    if (credential.format == CredentialFormat::X509 &&
        hasThumbprintOf(map, cbor::parseOrNothing(credential.encoded).content))
        return true;
    const cbor::Item* kid = parameter(map, CredentialKind::Kid);
    return kid != nullptr && kid->type == cbor::Type::ByteString && kid->content == credential.kid;
}

std::vector<const Peer*> candidatesFor(ByteView idCred, const std::vector<Peer>& peers) {
    std::vector<const Peer*> found;
    for (const Peer& peer : peers)
        if (std::ranges::equal(idCred, peer.idCred) || refersTo(idCred, peer.credential))
            found.push_back(&peer);
    return found;
}

} // namespace edhoc
