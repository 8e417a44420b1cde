#include "engine/protocol/rules.h"

#include "engine/cbor/writer.h"
#include "engine/crypto/symmetric.h"
#include "engine/protocol/definition/compiled.h"

namespace edhoc {

std::optional<Bytes> edhocKdf(Hash hash, ByteView prk, std::int64_t label, ByteView context,
                              std::size_t length) {
    const Bytes info = cbor::Writer().integer(label).bytes(context).unsignedInteger(length).take();
    return expand(hash, prk, info, length);
}

std::optional<Bytes> draftKdf(const CipherSuite& suite, ByteView prk, ByteView transcriptHash,
                              std::string_view label, std::size_t length) {
    cbor::Writer info;
    info.array(4).integer(static_cast<std::int64_t>(suite.aead)).bytes(transcriptHash);
    return expand(suite.hash, prk, info.text(label).unsignedInteger(length).take(), length);
}

std::vector<Rule> rfc9528Rules(const Parameters& parameters, Kdf kdf) {
    // The diagnosis asks for the same few again and again.
    static std::mutex mutex;
    static std::map<std::pair<Parameters, Kdf>, std::vector<Rule>> built;
    Parameters own = parameters;
    own.profile.revision = Revision::Rfc9528;
    own.profile.definition.reset();
    const std::scoped_lock lock(mutex);
    std::vector<Rule>& rules = built[{own, kdf}];
    if (rules.empty())
        rules = definition::compile(definitionOf(own).content(), own, {}, kdf).rules;
    return rules;
}

std::vector<Rule> draft00Rules(const Parameters& parameters) {
    Parameters own = parameters;
    own.profile.revision = Revision::Draft00;
    own.profile.definition.reset();
    return definition::compiledFor(own)->rules;
}

} // namespace edhoc
