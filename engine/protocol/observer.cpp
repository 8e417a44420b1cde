#include "engine/protocol/observer.h"

#include "engine/protocol/decoding.h"
#include "engine/protocol/proof.h"

namespace edhoc {
namespace {

void attachPlaintext(std::vector<Field>& fields, MessageKind kind, const Knowledge& session) {
    const Value ciphertext = valuesOf(kind).ciphertext.value();
    const Value plaintext = valuesOf(kind).plaintext.value();
    for (Field& field : fields) {
        if (field.value != ciphertext)
            attachPlaintext(field.children, kind, session);
        else if (session.has(plaintext) && session.at(ciphertext) == field.content)
            field.children =
                decodePlaintext(kind, session.at(plaintext),
                                field.span.end() - field.content.size(), session.parameters())
                    .fields;
    }
}

} // namespace

Observer::Observer(std::shared_ptr<const Schedule> schedule, std::shared_ptr<KeyOperations> keys)
    : known_(std::move(schedule), std::move(keys)) {}

void Observer::see(MessageKind kind, ByteView message) {
    const Value source = valuesOf(kind).message;
    if (known_.has(source))
        return;
    known_.learn(source, {toBytes(message), Origin::Wire});
    if (kind != MessageKind::Message1) {
        known_.learn(decodeMessage(kind, message, known_.parameters()).fields, source);
        return;
    }
    const DecodedMessage1 decoded = decodeMessage1(message, known_.parameters().profile);
    known_.learn(decoded.fields, source);
    if (decoded.whole)
        known_.learn(Value::EAD_1, {{}, Origin::Read, source});
}

void Observer::infer(const std::vector<HeldKey>& keys, const std::vector<Peer>& credentials) {
    std::size_t before = 0;
    do {
        before = known_.order().size();
        for (const Role role : allOf<Role>()) {
            lookUpCredential(role, credentials);
            matchKeys(role, keys);
        }
        known_.deriveAll();
        readPlaintexts();
    } while (known_.order().size() != before);
}

void Observer::readPlaintexts() {
    using enum MessageKind;
    for (const MessageKind kind : {Message2, Message3, Message4}) {
        const Value plaintext = valuesOf(kind).plaintext.value();
        if (!known_.has(plaintext) || contains(plaintextsRead_, kind))
            continue;
        plaintextsRead_.push_back(kind);
        const Decoded decoded = decodePlaintext(kind, known_.at(plaintext), 0, known_.parameters());
        // Noise can start like a plaintext; only one that reads to its end is believed.
        if (!decoded.whole)
            continue;
        known_.learn(decoded.fields, plaintext);
        known_.learn(valuesOf(kind).ead, {{}, Origin::Read, plaintext});
    }
}

void Observer::matchKeys(Role role, const std::vector<HeldKey>& keys) {
    const auto match = [&](Value privateKey, Value publicKey, Curve curve) {
        if (known_.has(privateKey) || !known_.has(publicKey))
            return;
        for (const HeldKey& key : keys)
            if (key.publicKey.curve == curve && key.publicKey.x == known_.at(publicKey))
                known_.learn(privateKey, {key.privateKey, key.origin});
    };
    const RoleValues& values = valuesOf(role);
    const Parameters& parameters = known_.parameters();
    match(values.ephemeralKey, values.ephemeralPublicKey, parameters.suite().dhCurve);
    match(values.privateKey, values.publicKey, parameters.authenticationCurve(role));
}

void Observer::lookUpCredential(Role role, const std::vector<Peer>& credentials) {
    const RoleValues& values = valuesOf(role);
    if (known_.has(values.cred) || !known_.has(values.idCred))
        return;
    for (const Peer* peer : candidatesFor(known_.at(values.idCred), credentials)) {
        const PublicKey& key = peer->credential.key;
        if (key.curve != known_.parameters().authenticationCurve(role) ||
            (known_.has(values.publicKey) && known_.at(values.publicKey) != key.x))
            continue;
        learnCredential(known_, role, peer->credential);
    }
}

std::vector<Field> dissect(MessageKind kind, ByteView message, const Profile& profile,
                           const Knowledge* session) {
    if (kind == MessageKind::Error)
        return decodeError(message, profile.revision).fields;
    if (kind == MessageKind::Message1)
        return decodeMessage1(message, profile).fields;
    if (session == nullptr)
        return {};
    std::vector<Field> fields = decodeMessage(kind, message, session->parameters()).fields;
    attachPlaintext(fields, kind, *session);
    return fields;
}

} // namespace edhoc
