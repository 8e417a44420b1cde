#include "engine/protocol/exporter.h"

#include "engine/crypto/symmetric.h"
#include "engine/protocol/rules.h"

namespace edhoc {
namespace {

const Bytes& keyOf(const Knowledge& session, Revision revision, Value key) {
    if (session.parameters().profile.revision != revision)
        throw InputError(cat("this function exists in ", titleOf(revision), " only"));
    if (!session.has(key))
        throw InputError(cat("the session has no ", nameOf(key, revision), " yet"));
    return session.at(key);
}

Bytes withinLimit(std::optional<Bytes> key, Hash hash) {
    if (!key)
        throw InputError(cat("at most ", maxExpandLength(hash), " bytes can be exported at once"));
    return std::move(*key);
}

} // namespace

Bytes exportKey(const Knowledge& session, std::uint16_t label, ByteView context,
                std::size_t length) {
    const Hash hash = session.parameters().suite().hash;
    const Bytes& prk = keyOf(session, Revision::Rfc9528, Value::PRK_exporter);
    return withinLimit(edhocKdf(hash, prk, label, context, length), hash);
}

Bytes exportKey(const Knowledge& session, std::string_view label, std::size_t length) {
    const CipherSuite& suite = session.parameters().suite();
    const Bytes& transcript = keyOf(session, Revision::Draft00, Value::TH_4);
    const Bytes& prk = keyOf(session, Revision::Draft00, Value::PRK_4e3m);
    return withinLimit(draftKdf(suite, prk, transcript, label, length), suite.hash);
}

Knowledge updateKeys(const Knowledge& session, ByteView context) {
    const Hash hash = session.parameters().suite().hash;
    const Bytes& old = keyOf(session, Revision::Rfc9528, Value::PRK_out);
    Knowledge updated(session.schedule(), std::make_shared<KeyOperations>());
    updated.learn(Value::PRK_out, {edhocKdf(hash, old, 11, context, old.size()).value()});
    updated.deriveAll();
    return updated;
}

} // namespace edhoc
