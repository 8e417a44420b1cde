#include "engine/lab/play/resumed.h"

#include "engine/protocol/resumption.h"

namespace edhoc {
namespace {

/// Keeps the reveals and weakenings that its own method has.
Settings alone(Settings settings) {
    settings.resume = false;
    dropForeignOptions(settings);
    return settings;
}

std::optional<Psk> exportedFrom(const Session& session, const ValueTable& values) {
    Knowledge known(session.schedule, std::make_shared<KeyOperations>());
    for (const auto& [value, its] : values)
        known.learn(value, its);
    return resumptionPskOf(known);
}

} // namespace

Settings firstSettings(const Settings& settings) {
    Settings first = alone(settings);
    first.attack = Attack::Eavesdrop;
    // The PSK that leaks is the exported one.
    first.reveals.erase(RevealedKey::Psk);
    return first;
}

Settings resumingSettings(const Settings& settings) {
    Settings second = modelSettings(settings, Method::Psk);
    if (!settings.protocol().hasPsk())
        second.use(Definition::psk());
    second.credential = CredentialKind::Kid;
    second.attack = settings.attack;
    second.reveals = settings.reveals;
    // For fresh ephemeral keys.
    second.seed = ~settings.seed;
    return alone(second);
}

std::optional<Settings> resumingSettings(const Settings& settings, const Trace& first) {
    for (const Role role : allOf<Role>())
        if (const Session* last = first.lastSession(role);
            last == nullptr || last->state != State::Completed)
            return std::nullopt;
    const Session& phone = *first.lastSession(Role::Initiator);
    const Session& lock = *first.lastSession(Role::Responder);
    const std::optional<Psk> psk = exportedFrom(phone, phone.values);
    if (!psk || psk != exportedFrom(lock, lock.values))
        return std::nullopt;
    Settings second = resumingSettings(settings);
    second.psk = psk->key;
    second.initiator.idCred = psk->idCred;
    second.initiator.credential = psk->credI;
    second.responder.credential = psk->credR;
    return second;
}

bool leaksResumptionPsk(const Trace& first) {
    const Session& phone = *first.lastSession(Role::Initiator);
    return exportedFrom(phone, phone.adversary).has_value();
}

} // namespace edhoc
