#include "engine/protocol/resumption.h"

#include "engine/credentials/id_cred.h"
#include "engine/protocol/definition/content.h"
#include "engine/protocol/exporter.h"

namespace edhoc {
namespace {

// Suggested, not assigned.
constexpr std::uint16_t pskLabel = 2;
constexpr std::uint16_t kidLabel = 3;
constexpr std::size_t kidLength = 2;

} // namespace

std::optional<std::string> whyNotResumable(const Definition& protocol) {
    const Conventions& conventions = protocol.conventions();
    if (conventions != Definition::of(Revision::Rfc9528).conventions())
        return cat("resumption builds on RFC 9528, which ", protocol.title(), " predates");
    if (!protocol.content().functions.contains("EDHOC_Exporter"))
        return cat(protocol.title(), " has no EDHOC_Exporter, which resumption needs");
    return std::nullopt;
}

std::optional<Psk> resumptionPskOf(const Knowledge& session) {
    const Definition& protocol = session.schedule()->definition();
    if (whyNotResumable(protocol))
        return std::nullopt;
    const Hash hash = session.parameters().suite().hash;
    Knowledge known = session;
    known.derive(Value::PRK_exporter, Direction::Reading);
    // A definition that names them has the last word.
    const auto exported = [&](std::string_view name, std::uint16_t label, std::size_t length) {
        const std::optional<Value> own = protocol.find(name);
        return own && known.derive(*own, Direction::Reading) ? known.at(*own)
                                                             : exportKey(known, label, {}, length);
    };
    const auto credential = [&](Value value) {
        return known.has(value) ? known.at(value) : Bytes();
    };
    try {
        return Psk{"",
                   exported("rPSK", pskLabel, traitsOf(hash).length),
                   idCredForKid(exported("rKID", kidLabel, kidLength)),
                   credential(Value::CRED_I),
                   credential(Value::CRED_R),
                   hash};
    } catch (const InputError&) {
        return std::nullopt;
    }
}

} // namespace edhoc
