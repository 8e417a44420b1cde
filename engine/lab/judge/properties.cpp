#include "engine/lab/judge/properties.h"

#include "engine/lab/judge/deduction.h"
#include "engine/protocol/definition/compiled.h"

namespace edhoc {
namespace {

using enum Property;
using Runs = std::span<const Run>;

/// Whether a claim is true of one run, and the run that shows it.
struct Finding {
    bool isTrue;
    std::optional<std::size_t> other = {};
};

bool same(const Run& a, const Run& b, Value value) {
    const Bytes* left = a.find(value);
    const Bytes* right = b.find(value);
    return left != nullptr && right != nullptr && *left == *right;
}

bool sameIdentity(const Run& a, const Run& b, Role role) {
    return a.identityOf(role) && a.identityOf(role) == b.identityOf(role);
}

constexpr std::array alwaysAgreed{Value::C_I, Value::C_R, Value::SUITES_I, Value::G_XY};

bool belongsTo(ParameterSet set, Value secret, const definition::Compiled& compiled) {
    if (secret == Value::PSK)
        return true;
    const std::vector<definition::Formula>& keys = compiled.formulas.at(secret).parts;
    return set == ParameterSet::SF ||
           (keys[0].value != Value::SK_I && keys[1].value != Value::PK_I);
}

/// `run` must have completed.
bool agree(const Run& run, const Run& other, ParameterSet set) {
    if (!sameIdentity(run, other, Role::Responder) || !same(run, other, Value::G_XY) ||
        (set == ParameterSet::SF && !sameIdentity(run, other, Role::Initiator)))
        return false;
    const definition::Compiled& compiled = run.party->knowledge()->schedule()->compiled();
    return std::ranges::all_of(alwaysAgreed,
                               [&](Value value) { return same(run, other, value); }) &&
           std::ranges::all_of(compiled.keySecrets, [&](Value secret) {
               return !belongsTo(set, secret, compiled) || same(run, other, secret);
           });
}

Finding hasPartner(const Run& run, Runs runs, ParameterSet set, bool injective) {
    std::optional<std::size_t> partner;
    std::size_t partners = 0;
    std::size_t claimants = 0;
    for (std::size_t i = 0; i < runs.size(); ++i) {
        if (!agree(run, runs[i], set))
            continue;
        if (runs[i].role() == run.role()) {
            claimants += runs[i].completed() ? 1U : 0U;
        } else if (runs[i].device == run.peer) {
            partner = i;
            ++partners;
        }
    }
    return {partners >= (injective ? claimants : 1), partner};
}

Finding keyIsSharedWithPeerOnly(const Run& run, Runs runs, Value sessionKey) {
    Finding finding{true};
    for (std::size_t i = 0; i < runs.size(); ++i) {
        const Run& other = runs[i];
        if (&other == &run || !other.completed() || !same(run, other, sessionKey))
            continue;
        if (other.role() == run.role() || other.device != run.peer ||
            !agree(run, other, ParameterSet::SF))
            return {false, i};
        finding.other = i;
    }
    return finding;
}

Finding claim(Property property, const Run& run, Runs runs, const Settings& settings) {
    switch (property) {
    case Pfs:
        return {!run.exposure.sessionKey};
    case InjectiveAgreementI:
        return hasPartner(run, runs, initiatorsSet(settings.method), true);
    case InjectiveAgreementR:
        return hasPartner(run, runs, ParameterSet::SF, true);
    case ImplicitAgreementI:
    case ImplicitAgreementR:
        return keyIsSharedWithPeerOnly(run, runs, settings.protocol().sessionKey());
    case FullAgreementI:
        return hasPartner(run, runs, ParameterSet::SF, false);
    case IntendedPeer:
        return {run.peer == run.intended};
    case IdentityProtectionI:
    case IdentityProtectionR:
        return {!run.exposure.identity};
    case NoDowngrade:
        return {run.party->knowledge()->parameters().suiteId == bestCommonSuite(settings)};
    case NoReflection:
        break;
    }
    // A PSK names the peer whoever answers, so there the shared key shows the reflection.
    for (std::size_t i = 0; settings.method == Method::Psk && i < runs.size(); ++i)
        if (runs[i].device == run.device && runs[i].role() != run.role() &&
            same(run, runs[i], settings.protocol().sessionKey()))
            return {false, i};
    return {run.peer != run.device};
}

/// `leaked` has completed. A Responder names itself before it knows to whom, so whom it takes for
/// its peer later has no bearing on its identity.
bool isPartner(const Run& leaked, const Run& run, Property property) {
    return leaked.role() != run.role() && leaked.peer == run.device &&
           (property == IdentityProtectionR || run.peer == leaked.device) &&
           agree(leaked, run, ParameterSet::SP);
}

/// The run itself or its partner, if that one's session key has leaked.
std::optional<std::size_t> leakedPartnerOf(const Run& run, Runs runs, Property property) {
    for (std::size_t i = 0; i < runs.size(); ++i)
        if (runs[i].exposure.keyRevealed && (&runs[i] == &run || isPartner(runs[i], run, property)))
            return i;
    return std::nullopt;
}

} // namespace

bool speaksOf(Property property, const Run& run) {
    const bool isInitiator = run.role() == Role::Initiator;
    switch (property) {
    case Pfs:
    case NoReflection:
        return run.completed();
    case InjectiveAgreementR:
    case ImplicitAgreementR:
        return !isInitiator && run.completed();
    case IdentityProtectionI:
        return isInitiator && (run.find(Value::message_3) != nullptr || run.exposure.identity);
    case IdentityProtectionR:
        return !isInitiator && run.find(Value::message_2) != nullptr &&
               run.party->knowledge()->parameters().method != Method::Psk;
    default:
        return isInitiator && run.completed();
    }
}

Excuses excusesFor(Property property, const Run& run, std::span<const Run> runs) {
    const auto revealed = [&](std::optional<Device> device) {
        return device && run.revealedBefore.test(static_cast<std::size_t>(*device));
    };
    const bool ephemeral = run.exposure.xRevealed || run.exposure.yRevealed;
    const bool ofIdentity = property == IdentityProtectionI || property == IdentityProtectionR;
    // No reveal explains what stood on the wire in clear.
    if (property == IntendedPeer || property == NoReflection ||
        (ofIdentity && run.exposure.identityInClear))
        return {};
    const std::optional<std::size_t> leaked =
        ofIdentity || property == Pfs ? leakedPartnerOf(run, runs, property) : std::nullopt;
    if (property == IdentityProtectionR)
        return {.ephemeralKey = ephemeral,
                .ownMessage1 = run.exposure.ownMessage1,
                .sessionKeyOf = leaked};
    // The Responder reads ID_CRED_PSK before it knows the PSK, so that has no part in hiding it.
    if (ofIdentity && run.party->knowledge()->parameters().method == Method::Psk)
        return {.ephemeralKey = ephemeral, .sessionKeyOf = leaked};
    return {.ownLongTermKey = property == Pfs && run.peer != run.device && revealed(run.device),
            .peerLongTermKey = revealed(run.peer),
            .ephemeralKey = ephemeral && property != InjectiveAgreementI &&
                            property != InjectiveAgreementR && property != NoDowngrade,
            .sessionKeyOf = leaked};
}

Exposure exposureOf(const Knowledge& adversary, Role role) {
    const auto cameBy = [&](Value value, Origin origin) {
        return adversary.has(value) && adversary.find(value)->origin == origin;
    };
    const Known* identity = adversary.find(valuesOf(role).idCred);
    const Definition& protocol = adversary.schedule()->definition();
    const std::optional<Value> betrayer =
        identity != nullptr ? std::nullopt : betrayerOf(adversary, role);
    const auto isMessage = [](std::optional<Value> source) {
        return std::ranges::any_of(definition::handshakeMessages, [&](MessageKind kind) {
            return valuesOf(kind).message == source;
        });
    };
    return {.sessionKey = adversary.has(protocol.sessionKey()),
            .identity = identity != nullptr || betrayer,
            .identityInClear = identity != nullptr && isMessage(identity->source),
            .xRevealed = cameBy(Value::X, Origin::Revealed),
            .yRevealed = cameBy(Value::Y, Origin::Revealed),
            .ownMessage1 = cameBy(Value::X, Origin::Own),
            .betrayer = betrayer};
}

const Bytes* Run::find(Value value) const {
    const Known* known = party->knowledge() != nullptr ? party->knowledge()->find(value) : nullptr;
    return known != nullptr ? &known->bytes : nullptr;
}

std::optional<Device> Run::identityOf(Role which) const {
    return which == role() ? device : peer;
}

std::optional<Device> peerOf(const Party& party) {
    return party.peer() ? std::optional(parseName<Device>(*party.peer())) : std::nullopt;
}

std::vector<Value> valuesIn(ParameterSet set, const Parameters& parameters) {
    const auto compiled = definition::nearestCompiled(parameters);
    std::vector<Value> values(alwaysAgreed.begin(), alwaysAgreed.end());
    for (const Value secret : compiled->keySecrets)
        if (belongsTo(set, secret, *compiled) && !contains(values, secret))
            values.push_back(secret);
    return values;
}

SuiteId bestCommonSuite(const Settings& settings) {
    const std::vector<SuiteId> preferences = settings.suitesOf(Role::Initiator);
    return *std::ranges::find_first_of(preferences, settings.suitesOf(Role::Responder));
}

Judgement judge(Property property, std::span<const Run> runs, const Settings& settings) {
    Judgement worst;
    for (std::size_t i = 0; i < runs.size(); ++i) {
        if (!speaksOf(property, runs[i]))
            continue;
        const Finding finding = claim(property, runs[i], runs, settings);
        const Excuses excuses = finding.isTrue ? Excuses() : excusesFor(property, runs[i], runs);
        const Outcome outcome = finding.isTrue         ? Outcome::Holds
                                : excuses != Excuses() ? Outcome::Excused
                                                       : Outcome::Violated;
        if (!worst.run || outcome > worst.outcome)
            worst = {outcome, i, finding.other, excuses};
    }
    return worst;
}

} // namespace edhoc
