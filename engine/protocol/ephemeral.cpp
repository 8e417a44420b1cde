#include "engine/protocol/ephemeral.h"

namespace edhoc {

bool encapsulates(Role role, const CipherSuite& suite) {
    return role == Role::Responder && suite.usesKem();
}

std::size_t ephemeralKeyLength(Role role, const CipherSuite& suite) {
    return encapsulates(role, suite) ? kemSecretLength : traitsOf(suite.dhCurve).keyLength;
}

Bytes ephemeralKeyFrom(Bytes privateKey, Role role, const CipherSuite& suite) {
    if (encapsulates(role, suite))
        privateKey.resize(std::min(privateKey.size(), kemSecretLength));
    return privateKey;
}

std::optional<std::string> whyInvalidEphemeralKey(ByteView key, Role role,
                                                  const CipherSuite& suite) {
    if (!encapsulates(role, suite))
        return whyInvalidPrivateKey(suite.dhCurve, key);
    if (key.size() != kemSecretLength)
        return cat("the randomness of an encapsulation has ", kemSecretLength, " bytes, not ",
                   key.size());
    return std::nullopt;
}

HeldKey heldEphemeralKey(Bytes key, Role role, const CipherSuite& suite, KeyOperations& keys) {
    PublicKey publicKey = encapsulates(role, suite) ? PublicKey{suite.dhCurve, {}, {}}
                                                    : keys.publicKey(suite.dhCurve, key);
    return {std::move(key), std::move(publicKey)};
}

bool isEphemeralKeyOf(const Knowledge& session, Role role, const HeldKey& key) {
    const CipherSuite& suite = session.parameters().suite();
    const Known* sent = session.find(valuesOf(role).ephemeralPublicKey);
    if (sent == nullptr || key.publicKey.curve != suite.dhCurve ||
        key.privateKey.size() != ephemeralKeyLength(role, suite))
        return false;
    if (!encapsulates(role, suite))
        return !sent->bytes.empty() && key.publicKey.x == sent->bytes;
    const std::optional<Encapsulation> made =
        session.has(Value::G_X)
            ? session.keys().encapsulate(suite.dhCurve, session.at(Value::G_X), key.privateKey)
            : std::nullopt;
    return made && made->ciphertext == sent->bytes;
}

} // namespace edhoc
