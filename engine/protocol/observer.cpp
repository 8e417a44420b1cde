#include "engine/protocol/observer.h"

#include "engine/protocol/ephemeral.h"
#include "engine/protocol/layout_reader.h"
#include "engine/protocol/reader.h"

namespace edhoc {
namespace {

void attachPlaintexts(std::vector<Field>& fields, MessageKind kind, const Knowledge& session) {
    for (Field& field : fields) {
        for (const PlanStep& step : session.schedule()->planFor(kind).steps)
            if (step.kind == PlanStep::Kind::Split && step.other && step.other == field.value &&
                session.has(step.value) && session.has(*step.other) &&
                session.at(*step.other) == field.content)
                field.children =
                    decodeLayout(kind, step, session.at(step.value),
                                 field.span.end() - field.content.size(), session.parameters())
                        .fields;
        attachPlaintexts(field.children, kind, session);
    }
}

} // namespace

/// It takes apart whatever has become known, looks up credentials, and checks nothing.
class Observer::Reading final : public Reader {
public:
    Reading(Observer& observer, const std::vector<Peer>& credentials)
        : Reader(observer.known_), observer_(observer), known_(observer.known_),
          credentials_(credentials) {}

    void readAll(PlanStep::Kind wanted) {
        using enum MessageKind;
        wanted_ = wanted;
        // The Initiator's credential is looked up first.
        for (const MessageKind kind : wanted == PlanStep::Kind::Split
                                          ? std::array{Message1, Message2, Message3, Message4}
                                          : std::array{Message1, Message3, Message2, Message4})
            read(kind);
    }

private:
    bool takes(const PlanStep& step) override {
        return step.kind == wanted_ && known_.has(step.value) &&
               (wanted_ == PlanStep::Kind::Split ? !contains(observer_.split_, step.value)
                                                 : !known_.has(valuesOf(sender()).cred));
    }

    bool split(const PlanStep& step, const Decoded& decoded) override {
        observer_.split_.push_back(step.value);
        // Noise can start like a plaintext; only one that reads to its end is believed.
        return decoded.whole || !step.other;
    }

    bool lookUp(const PlanStep& step) override {
        const Value publicKey = valuesOf(sender()).publicKey;
        for (const Peer* peer : candidatesFor(known_.at(step.value), credentials_))
            if (const PublicKey& key = peer->credential.key;
                key.curve == known_.parameters().authenticationCurve(sender()) &&
                (!known_.has(publicKey) || known_.at(publicKey) == key.x))
                return goOnWith(peer->credential);
        return false;
    }

    Observer& observer_;
    Knowledge& known_;
    const std::vector<Peer>& credentials_;
    PlanStep::Kind wanted_ = PlanStep::Kind::Split;
};

Observer::Observer(std::shared_ptr<const Schedule> schedule, std::shared_ptr<KeyOperations> keys)
    : known_(std::move(schedule), std::move(keys)) {}

void Observer::see(MessageKind kind, ByteView message) {
    const Value source = valuesOf(kind).message;
    if (known_.has(source))
        return;
    known_.learn(source, {toBytes(message), Origin::Wire});
    const std::vector<Peer> none;
    Reading(*this, none).read(kind);
}

void Observer::infer(const std::vector<HeldKey>& keys, const std::vector<Peer>& credentials) {
    Reading reading(*this, credentials);
    std::size_t before = 0;
    do {
        before = known_.order().size();
        reading.readAll(PlanStep::Kind::LookUp);
        for (const Role role : {Role::Initiator, Role::Responder})
            matchKeys(role, keys);
        known_.deriveAll();
        reading.readAll(PlanStep::Kind::Split);
    } while (known_.order().size() != before);
}

void Observer::matchKeys(Role role, const std::vector<HeldKey>& keys) {
    const RoleValues& values = valuesOf(role);
    const Curve curve = known_.parameters().authenticationCurve(role);
    for (const HeldKey& key : keys)
        if (!known_.has(values.ephemeralKey) && isEphemeralKeyOf(known_, role, key))
            known_.learn(values.ephemeralKey, {key.privateKey, key.origin});
    for (const HeldKey& key : keys)
        if (known_.has(values.publicKey) && key.publicKey.curve == curve &&
            key.publicKey.x == known_.at(values.publicKey))
            known_.learn(values.privateKey, {key.privateKey, key.origin});
}

std::vector<Field> dissect(MessageKind kind, ByteView message, const Profile& profile,
                           const Knowledge* session) {
    if (kind == MessageKind::Error)
        return decodeError(message, profile.revision).fields;
    std::vector<Field> fields;
    if (kind == MessageKind::Message1)
        fields =
            decodeMessage1(message, session != nullptr ? session->parameters().profile : profile)
                .fields;
    else if (session != nullptr)
        fields = decodeMessage(kind, message, session->parameters()).fields;
    if (session != nullptr)
        attachPlaintexts(fields, kind, *session);
    return fields;
}

} // namespace edhoc
