// What the adversary comes to know, and when.

#include "engine/lab/play/network.h"

#include "engine/lab/play/resumed.h"

namespace edhoc {

bool Network::isRevealed(const Target& whose) const {
    if (const auto* device = std::get_if<Device>(&whose))
        return deviceReveals_.contains(*device);
    const std::optional<HeldKey> key = ephemeralKeyOf(party(std::get<SessionId>(whose)));
    return key && adversary_.holds(key->privateKey);
}

DeviceSet Network::revealedDevices(const Seat& session) const {
    DeviceSet devices;
    if (trace().parameters.method == Method::Psk) {
        const Knowledge* known = session.party->knowledge();
        if (known != nullptr && known->has(Value::PSK) && adversary_.holds(known->at(Value::PSK)))
            for (const Device holder :
                 {session.device, peerOf(*session.party).value_or(session.device)})
                devices.set(static_cast<std::size_t>(holder));
        return devices;
    }
    for (const auto& [device, step] : deviceReveals_)
        devices.set(static_cast<std::size_t>(device));
    return devices;
}

void Network::make(const Reveal& move) {
    if (move.what == Secret::SessionKey)
        revealSessionKey(std::get<SessionId>(move.whose));
    else if (move.what == Secret::Psk)
        revealPsk(std::get<Device>(move.whose), move.called, "leaks to the adversary");
    else
        revealPrivateKeys(move);
}

void Network::resume(std::shared_ptr<const Trace> first) {
    if (leaksResumptionPsk(*first))
        revealPsk(Device::Phone, Device::Lock,
                  "is rPSK, which the adversary exports from the session key that it has of the "
                  "first handshake");
    recorder_.trace().seed = first->seed;
    recorder_.trace().resumes = std::move(first);
}

void Network::disclose(Event event, const std::vector<HeldKey>& keys) {
    const Step step = recorder_.addEvent(std::move(event));
    for (const HeldKey& key : keys) {
        adversary_.gain(key);
        secretsSince_.try_emplace({std::nullopt, key.privateKey}, step);
    }
    updateViews();
}

void Network::revealPsk(Device initiator, Device responder, const std::string& how) {
    const Bytes& key = household_->psk(initiator, responder)->key;
    if (adversary_.holds(key))
        return;
    Event event{
        EventKind::Reveal, adversaryActor(),
        cat("gets ", nameOf(initiator), "'s PSK for ", nameOf(responder)),
        cat("The PSK with which ", nameOf(initiator), " calls ", nameOf(responder), " ", how, ".")};
    event.values = {Value::PSK};
    disclose(std::move(event), {{key, {}}});
}

void Network::revealSessionKey(SessionId id) {
    Seat& session = sessions_.at(id);
    if (std::exchange(session.keyRevealed, true))
        return;
    const Value key = trace().definition().sessionKey();
    const Bytes& bytes = session.party->knowledge()->at(key);
    Event event{
        EventKind::Reveal, adversaryActor(),
        cat("gets ", trace().name(key), " of ", trace().label(id)),
        cat(trace().label(id), "'s session key ", trace().name(key), " leaks to the adversary."),
        id};
    event.values = {key};
    secretsSince_.try_emplace({key, bytes}, recorder_.addEvent(std::move(event)));
    session.view.value().assume(key, {bytes, Origin::Revealed});
    updateViews();
}

void Network::revealPrivateKeys(const Reveal& move) {
    const auto* device = std::get_if<Device>(&move.whose);
    std::vector<HeldKey> keys =
        device != nullptr
            ? household_->longTermKeys(*device)
            : std::vector{ephemeralKeyOf(party(std::get<SessionId>(move.whose))).value()};
    const Role role = move.what == Secret::InitiatorKey ? Role::Initiator : Role::Responder;
    const bool isOfOneRole = move.what != Secret::PrivateKeys;
    if (isOfOneRole) {
        const Identity& identity =
            household_->identity(*device, role, household_->settings().suite);
        keys = {{identity.privateKey, identity.credential.key}};
    }
    if (std::ranges::all_of(keys,
                            [&](const HeldKey& key) { return adversary_.holds(key.privateKey); }))
        return;

    Event event{EventKind::Reveal, adversaryActor(), "", ""};
    if (device != nullptr && trace().parameters.method == Method::Psk) {
        deviceReveals_.try_emplace(*device, recorder_.nextStep());
        if (*device != Device::Camera)
            event.values = {Value::PSK};
        event.title = cat("gets ", nameOf(*device), "'s PSKs");
        event.caption = cat("Each PSK that ", nameOf(*device), " holds leaks to the adversary.");
    } else if (device != nullptr) {
        deviceReveals_.try_emplace(*device, recorder_.nextStep());
        for (const Role usual : allOf<Role>())
            if (*device == deviceOf(usual) && (!isOfOneRole || usual == role))
                event.values = {valuesOf(usual).privateKey};
        event.title = cat("gets ", nameOf(*device), "'s key");
        event.caption = cat(nameOf(*device), "'s long-term private key",
                            isOfOneRole ? " as " + nameOf(role) : "", " leaks to the adversary.");
    } else {
        const SessionId session = std::get<SessionId>(move.whose);
        const Value key = valuesOf(party(session).role()).ephemeralKey;
        event.session = session;
        event.values = {key};
        event.title =
            cat("gets ", trace().name(key),
                countOf(party(session).role()) > 1 ? " of " + trace().label(session) : "");
        event.caption = cat(trace().label(session), "'s ephemeral private key ", trace().name(key),
                            " leaks to the adversary.");
    }
    disclose(std::move(event), keys);
}

/// Makes the reveals of the settings with this timing that concern the session, or with no
/// session the long-term ones.
void Network::revealDue(Timing timing, std::optional<SessionId> session) {
    for (const auto& [key, when] : household_->settings().reveals) {
        const Role role =
            key == RevealedKey::X || key == RevealedKey::SK_I ? Role::Initiator : Role::Responder;
        if (when != timing)
            continue;
        if (key == RevealedKey::SessionKey) {
            if (session && (party(*session).state() == State::Completed ||
                            party(*session).expected() == MessageKind::Message4))
                revealSessionKey(*session);
        } else if (key == RevealedKey::Psk) {
            // Both holders have used it once the Initiator is through.
            if (!session || party(*session).role() == Role::Initiator)
                make(Reveal{Device::Phone, Secret::Psk});
        } else if (key == RevealedKey::SK_I || key == RevealedKey::SK_R) {
            if (!session || sessions_[*session].device == deviceOf(role))
                make(Reveal{deviceOf(role)});
        } else if (session && party(*session).role() == role && ephemeralKeyOf(party(*session))) {
            make(Reveal{*session});
        }
    }
}

void Network::overhear(SessionId id, MessageKind kind, MessageId message) {
    Seat& session = sessions_.at(id);
    const Knowledge* theirs = session.party->knowledge();
    if (theirs == nullptr || kind == MessageKind::Error)
        return;
    if (!session.view)
        session.view.emplace(theirs->schedule(), household_->keys());
    session.view->see(kind, trace().messages.at(message).bytes);
}

void Network::followSessions() {
    std::vector<Observer*> views;
    std::vector<const Party*> parties;
    for (Seat& session : sessions_) {
        views.push_back(session.view ? &*session.view : nullptr);
        parties.push_back(session.party.get());
    }
    // In RFC 9528, EDHOC-PSK and draft-00, a secret that two sessions share takes the same private
    // keys in both, and no guess helps. Only a leaked session key changes that.
    if (household_->settings().definition || std::ranges::any_of(sessions_, &Seat::keyRevealed))
        adversary_.followTogether(views, parties);
    else
        for (SessionId id = 0; id < views.size(); ++id)
            if (views[id] != nullptr)
                adversary_.follow(*views[id], *parties[id]);
}

void Network::updateViews() {
    const Step cause = recorder_.nextStep() - 1;
    followSessions();
    for (SessionId id = 0; id < sessions_.size(); ++id) {
        std::optional<Observer>& view = sessions_[id].view;
        if (!view)
            continue;
        const Knowledge& known = view->knowledge();
        ValueTable& table = recorder_.trace().sessions[id].adversary;
        Event event{EventKind::Learn, adversaryActor(), "", "", id};
        for (const Value value : known.order()) {
            if (table.contains(value))
                continue;
            const Known& found = *known.find(value);
            const bool isKey = trace().info(value).category == Category::PrivateKey;
            const bool isNews =
                !isKey &&
                (trace().definition().isSecret(value) || found.source == Value::PLAINTEXT_2 ||
                 found.source == Value::PLAINTEXT_3 || !event.values.empty());
            const auto since =
                secretsSince_.find({isKey ? std::nullopt : std::optional(value), found.bytes});
            table[value] = {found, since != secretsSince_.end() ? since->second : cause};
            if (isNews && since == secretsSince_.end())
                event.values.push_back(value);
        }

        std::vector<std::string> names;
        for (const Value value : highlightsOf(event, trace().definition()))
            names.push_back(trace().name(value));
        const Step step = names.empty() ? recorder_.nextStep() - 1 : recorder_.nextStep();
        for (const Value value : event.values)
            table[value].step = secretsSince_[{value, table[value].bytes}] = step;
        if (names.empty())
            continue;
        event.caption =
            cat("From the wire and its keys, the adversary works out ", listOf(names), ".");
        recorder_.addEvent(std::move(event));
    }
}

} // namespace edhoc
