#include "engine/lab/play/adversary.h"

#include "engine/protocol/responder.h"

namespace edhoc {
namespace {

using enum Value;

/// The private keys of which one is wanted first on the way to `message`.
std::vector<Value> firstKeysLacking(const Knowledge& known, Value message) {
    const auto keysFor = [&](Value stage) {
        std::vector<Value> missing = known.missingFor(stage, Direction::Composing);
        std::erase_if(missing,
                      [](Value value) { return infoOf(value).category != Category::PrivateKey; });
        return missing;
    };
    std::vector<Value> all = keysFor(message);
    std::vector<Value> stages;
    if (message == message_4)
        stages = {G_XY, PRK_3e2m, PRK_4e3m};
    else if (message == message_3)
        stages = {G_XY, PRK_3e2m};
    for (const Value stage : all.empty() ? std::vector<Value>() : stages)
        if (std::vector<Value> missing = keysFor(stage);
            !missing.empty() && known.schedule()->feeds(stage, message))
            return missing;
    return all;
}

} // namespace

std::string Forgery::describeLacking(Device as) const {
    const Value claimed = valuesOf(valuesOf(kind).sender).privateKey;
    std::vector<std::string> names;
    names.reserve(lacking.size());
    for (const Value key : lacking)
        names.push_back(key == claimed && kind != MessageKind::Message4
                            ? nameOf(as) + "'s key"
                            : std::string(infoOf(key).name));
    return listOf(names, "or");
}

Adversary::Adversary(std::shared_ptr<const Household> household)
    : household_(std::move(household)) {
    std::set<Curve> curves;
    for (const SuiteId suite : household_->settings().suitesOf(Role::Initiator))
        curves.insert(suiteById(suite).dhCurve);
    for (const Curve curve : curves) {
        const Bytes key = ownKey("ephemeral", curve);
        gain({key, household_->keys()->publicKey(curve, key), Origin::Own});
    }
}

Bytes Adversary::ownKey(std::string_view purpose, Curve curve) const {
    return seededPrivateKey(household_->settings().seed, cat("Adversary ", purpose), curve);
}

void Adversary::gain(const HeldKey& key) {
    keys_.push_back(key);
}

bool Adversary::holds(const Bytes& privateKey) const {
    return std::ranges::find(keys_, privateKey, &HeldKey::privateKey) != keys_.end();
}

void Adversary::follow(Observer& view, const Party& session) const {
    // It has every device's public key and could try each in turn; this skips the wrong tries.
    for (const Value key : {PK_I, PK_R})
        if (const Known* known = session.knowledge()->find(key))
            view.assume(key, {known->bytes, Origin::LookedUp});
    view.infer(keys_, household_->credentials());
}

Observer Adversary::observe(const Party& session) const {
    using enum MessageKind;
    const Knowledge& theirs = *session.knowledge();
    Observer view(theirs.schedule(), household_->keys());
    for (const MessageKind kind : {Message1, Message2, Message3, Message4})
        if (const Known* message = theirs.find(valuesOf(kind).message))
            view.see(kind, message->bytes);
    follow(view, session);
    return view;
}

Observer Adversary::prepare(const Party& target, Device as) const {
    const Role role = opposite(target.role());
    const bool isNew = target.knowledge() == nullptr;
    Observer view =
        isNew ? Observer(Schedule::of(household_->settings().parameters()), household_->keys())
              : observe(target);
    const Parameters& parameters = view.knowledge().parameters();
    if (target.expected() != MessageKind::Message4) {
        const Identity& claimed = household_->identity(as, role, parameters.suiteId);
        view.assume(valuesOf(role).idCred, {claimed.idCred, Origin::LookedUp});
        view.assume(valuesOf(role).cred, {claimed.credential.encoded, Origin::LookedUp});
        view.assume(valuesOf(role).publicKey, {claimed.credential.key.x, Origin::LookedUp});
        view.infer(keys_, household_->credentials());
    }
    return view;
}

Forgery Adversary::forge(const Party& target, Device as,
                         const std::optional<Bytes>& ephemeralKey) const {
    const MessageKind kind = target.expected().value();
    const Role role = opposite(target.role());
    const RoleValues& own = valuesOf(role);
    Knowledge known = prepare(target, as).knowledge();
    const Parameters& parameters = known.parameters();

    if (kind == MessageKind::Message1) {
        known.learn(METHOD, {encodeMethod(parameters)});
        known.learn(SUITES_I, {encodeSuitesI({parameters.suiteId}, parameters.profile.revision)});
        known.learn(C_I, {household_->connectionId(role)});
    }
    if (kind == MessageKind::Message2)
        known.learn(C_R, {distinctConnectionId(household_->connectionId(role), known.at(C_I))});
    if (kind == MessageKind::Message1 || kind == MessageKind::Message2)
        known.learn(
            own.ephemeralKey,
            {ephemeralKey ? *ephemeralKey : ownKey("ephemeral", parameters.suite().dhCurve)});
    known.learn(valuesOf(kind).ead, {});

    const Value message = valuesOf(kind).message;
    Forgery forgery{kind, std::nullopt, firstKeysLacking(known, message), std::nullopt};
    const bool canPretend =
        kind != MessageKind::Message4 && contains(forgery.lacking, own.privateKey);
    if (canPretend)
        known.learn(own.privateKey, {ownKey("long-term", parameters.authenticationCurve(role))});
    if ((forgery.lacking.empty() || canPretend) && known.derive(message, Direction::Composing))
        forgery.message = known.at(message);
    forgery.knowledge = std::move(known);
    return forgery;
}

std::optional<HeldKey> ephemeralKeyOf(const Party& session) {
    const Knowledge* known = session.knowledge();
    const RoleValues& own = valuesOf(session.role());
    if (known == nullptr || !known->has(own.ephemeralPublicKey))
        return std::nullopt;
    return HeldKey{known->at(own.ephemeralKey),
                   {known->parameters().suite().dhCurve, known->at(own.ephemeralPublicKey), {}}};
}

} // namespace edhoc
