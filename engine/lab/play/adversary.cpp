#include "engine/lab/play/adversary.h"

#include "engine/lab/judge/deduction.h"
#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/ephemeral.h"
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

/// It could try each credential and identifier in turn; this skips the wrong tries.
void addGuesses(Knowledge& known, const Knowledge& theirs) {
    for (const Value value : theirs.order())
        if (isGuessable(value))
            known.learn(value, {theirs.at(value), Origin::LookedUp});
}

/// Gives the view the keys and plaintexts that follow from guesses and loot, but not the guesses.
void inferFurther(Observer& view, const Knowledge& theirs, const Loot& loot) {
    const Schedule& schedule = *theirs.schedule();
    const std::set<Value>& opaque = schedule.compiled().opaque;
    Knowledge trial = view.knowledge();
    addGuesses(trial, theirs);
    for (const Value value : theirs.order())
        if (!trial.derive(value, Direction::Reading) &&
            !trial.derive(value, Direction::Composing) && opaque.contains(value) &&
            loot.contains(theirs.at(value)))
            trial.learn(value, {theirs.at(value), Origin::Reused});
    for (const Value value : theirs.order()) {
        if (view.knowledge().has(value))
            continue;
        if (opaque.contains(value) && trial.has(value) && trial.at(value) == theirs.at(value))
            view.assume(value, *trial.find(value));
        for (const Rule& rule : schedule.rulesFor(value))
            if (rule.direction == Direction::Reading &&
                std::ranges::all_of(rule.inputs, [&](Value input) { return trial.has(input); }) &&
                trial.compute(rule) == theirs.at(value))
                view.assume(value, {theirs.at(value), Origin::Derived, std::nullopt, &rule});
    }
}

/// Takes from the loot what it cannot compute, as near to the message as it can.
void borrowFor(Value value, Knowledge& known, const Adversary::Lender& lender,
               std::set<Value>& met) {
    if (!met.insert(value).second || !lender.wanted.has(value) ||
        known.derive(value, Direction::Composing))
        return;
    const Bytes& wanted = lender.wanted.at(value);
    if (known.schedule()->compiled().opaque.contains(value) && lender.loot.contains(wanted))
        return known.learn(value, {wanted, Origin::Reused});
    for (const Rule& rule : known.schedule()->rulesFor(value))
        for (const Value input :
             rule.direction != Direction::Reading ? rule.inputs : std::vector<Value>())
            borrowFor(input, known, lender, met);
}

} // namespace

std::string Forgery::describeLacking(Device as) const {
    const Value claimed = valuesOf(valuesOf(kind).sender).privateKey;
    std::vector<std::string> names;
    names.reserve(lacking.size());
    for (const Value key : lacking)
        names.push_back(key == claimed && kind != MessageKind::Message4
                            ? nameOf(as) + "'s key"
                            : cat(key == PSK ? "the " : "", infoOf(key).name));
    return listOf(names, "or");
}

Adversary::Adversary(std::shared_ptr<const Household> household)
    : household_(std::move(household)) {
    for (const SuiteId suite : household_->settings().suitesOf(Role::Initiator))
        for (const Role role : allOf<Role>())
            if (const HeldKey key = ownEphemeralKey(role, suiteById(suite)); !holds(key.privateKey))
                gain(key);
}

HeldKey Adversary::ownEphemeralKey(Role role, const CipherSuite& suite) const {
    HeldKey key =
        heldEphemeralKey(ephemeralKeyFrom(ownKey("ephemeral", suite.dhCurve), role, suite), role,
                         suite, *household_->keys());
    key.origin = Origin::Own;
    return key;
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
    const Knowledge& theirs = *session.knowledge();
    // It has every device's public key and could try each in turn, and so each PSK that has leaked;
    // this skips the wrong tries.
    for (const Value key : {PK_I, PK_R})
        if (const Known* known = theirs.find(key))
            view.assume(key, {known->bytes, Origin::LookedUp});
    if (theirs.has(PSK) && holds(theirs.at(PSK)))
        view.assume(PSK, {theirs.at(PSK), Origin::Revealed});
    view.infer(keys_, household_->credentials());
    if (theirs.has(PSK) && view.knowledge().has(ID_CRED_I) && !view.knowledge().has(CRED_I)) {
        for (const Value credential : {CRED_I, CRED_R})
            view.assume(credential, {theirs.at(credential), Origin::LookedUp, ID_CRED_I});
        view.infer(keys_, household_->credentials());
    }
}

void Adversary::claim(Observer& view, const Psk& psk) const {
    view.assume(ID_CRED_I, {psk.idCred, Origin::LookedUp});
    view.assume(CRED_I, {psk.credI, Origin::LookedUp});
    view.assume(CRED_R, {psk.credR, Origin::LookedUp});
    if (holds(psk.key))
        view.assume(PSK, {psk.key, Origin::Revealed});
}

Observer Adversary::observe(const Party& session) const {
    using enum MessageKind;
    const Knowledge& theirs = *session.knowledge();
    Observer view(theirs.schedule(), household_->keys());
    for (const MessageKind kind : definition::handshakeMessages)
        if (const Known* message = theirs.find(valuesOf(kind).message))
            view.see(kind, message->bytes);
    follow(view, session);
    return view;
}

Loot Adversary::followTogether(std::span<Observer* const> views,
                               std::span<const Party* const> sessions) const {
    Loot loot;
    for (bool progress = true; std::exchange(progress, false);)
        for (std::size_t i = 0; i < views.size(); ++i) {
            if (views[i] == nullptr)
                continue;
            const Knowledge& known = views[i]->knowledge();
            const std::pair before(known.order().size(), loot.size());
            follow(*views[i], *sessions[i]);
            inferFurther(*views[i], *sessions[i]->knowledge(), loot);
            for (const Value value : known.schedule()->compiled().opaque)
                if (known.has(value))
                    loot.emplace(known.at(value), i);
            progress = progress || before != std::pair(known.order().size(), loot.size());
        }
    return loot;
}

Observer Adversary::prepare(const Party& target, Device as, const Observer* given) const {
    const Role role = opposite(target.role());
    Observer view =
        given != nullptr ? *given
        : target.knowledge() != nullptr
            ? observe(target)
            : Observer(Schedule::of(household_->settings().parameters()), household_->keys());
    const Parameters& parameters = view.knowledge().parameters();
    if (parameters.method == Method::Psk) {
        // An Initiator has chosen its PSK already.
        if (const Psk* psk = household_->psk(as, parseName<Device>(target.config().name));
            psk != nullptr && role == Role::Initiator)
            claim(view, *psk);
    } else if (target.expected() != MessageKind::Message4) {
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
    return forgeWith(target, {as, ephemeralKey});
}

Forgery Adversary::forgeWith(const Party& target, const Intent& intent,
                             const Lender* lender) const {
    const MessageKind kind = target.expected().value();
    const Role role = opposite(target.role());
    const RoleValues& own = valuesOf(role);
    Knowledge known =
        prepare(target, intent.as, lender != nullptr ? lender->view : nullptr).knowledge();
    const Parameters& parameters = known.parameters();
    if (target.knowledge() != nullptr && (lender != nullptr || parameters.profile.definition))
        addGuesses(known, *target.knowledge());

    for (const auto& [value, bytes] : intent.chosen)
        known.learn(value, {bytes});
    if (kind == MessageKind::Message1) {
        known.learn(METHOD, {encodeMethod(parameters)});
        known.learn(SUITES_I, {encodeSuitesI({parameters.suiteId}, parameters.profile.revision)});
        known.learn(C_I, {household_->connectionId(role)});
    }
    if (kind == MessageKind::Message2)
        known.learn(C_R, {distinctConnectionId(household_->connectionId(role), known.at(C_I))});
    if (intent.ephemeralKey &&
        whyInvalidEphemeralKey(*intent.ephemeralKey, role, parameters.suite()))
        return {kind, std::nullopt, {}, std::move(known)};
    if (intent.publicKey)
        known.learn(own.ephemeralPublicKey, {*intent.publicKey, Origin::Reused});
    else if (kind == MessageKind::Message1 || kind == MessageKind::Message2)
        known.learn(own.ephemeralKey,
                    {intent.ephemeralKey ? *intent.ephemeralKey
                                         : ownEphemeralKey(role, parameters.suite()).privateKey});
    known.learn(valuesOf(kind).ead, {});

    const Value message = valuesOf(kind).message;
    if (std::set<Value> met; lender != nullptr)
        borrowFor(message, known, *lender, met);
    Forgery forgery{kind, std::nullopt, firstKeysLacking(known, message), std::nullopt};
    const bool isPsk = parameters.method == Method::Psk;
    const Value longTerm = isPsk ? PSK : own.privateKey;
    const bool canPretend =
        (isPsk || kind != MessageKind::Message4) && contains(forgery.lacking, longTerm);
    if (canPretend)
        known.learn(longTerm, {ownKey("long-term", parameters.authenticationCurve(role))});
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
