#include "engine/lab/judge/properties.h"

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

/// `run` must have completed.
bool agree(const Run& run, const Run& other, ParameterSet set) {
    if (!sameIdentity(run, other, Role::Responder) || !same(run, other, Value::G_XY) ||
        (set == ParameterSet::SF && !sameIdentity(run, other, Role::Initiator)))
        return false;
    return std::ranges::all_of(valuesIn(set, run.party->knowledge()->parameters()),
                               [&](Value value) { return same(run, other, value); });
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
        return !isInitiator && run.find(Value::message_2) != nullptr;
    default:
        return isInitiator && run.completed();
    }
}

Finding claim(Property property, const Run& run, Runs runs, const Settings& settings) {
    switch (property) {
    case Pfs:
        return {!run.exposure.sessionKey};
    case InjectiveAgreementI:
        return hasPartner(run, runs, ParameterSet::SP, true);
    case InjectiveAgreementR:
        return hasPartner(run, runs, ParameterSet::SF, true);
    case ImplicitAgreementI:
    case ImplicitAgreementR:
        return keyIsSharedWithPeerOnly(run, runs, sessionKeyOf(settings.revision));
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
    return {run.peer != run.device};
}

Excuses excusesFor(Property property, const Run& run) {
    const auto revealed = [&](std::optional<Device> device) {
        return device && run.revealedBefore.test(static_cast<std::size_t>(*device));
    };
    const bool ephemeral = run.exposure.xRevealed || run.exposure.yRevealed;
    // No reveal explains what stood on the wire in clear.
    if (property == IntendedPeer || property == NoReflection ||
        (property == IdentityProtectionI && run.exposure.identityInClear))
        return {};
    if (property == IdentityProtectionR)
        return {.ephemeralKey = ephemeral, .ownMessage1 = run.exposure.ownMessage1};
    return {.ownLongTermKey = property == Pfs && run.peer != run.device && revealed(run.device),
            .peerLongTermKey = revealed(run.peer),
            .ephemeralKey = ephemeral && property != InjectiveAgreementI &&
                            property != InjectiveAgreementR && property != NoDowngrade};
}

} // namespace

Exposure exposureOf(const Knowledge& adversary, Role role) {
    const auto cameBy = [&](Value value, Origin origin) {
        return adversary.has(value) && adversary.find(value)->origin == origin;
    };
    const Known* identity = adversary.find(valuesOf(role).idCred);
    return {adversary.has(sessionKeyOf(adversary.parameters().profile.revision)),
            identity != nullptr,
            identity != nullptr && identity->source == Value::message_1,
            cameBy(Value::X, Origin::Revealed),
            cameBy(Value::Y, Origin::Revealed),
            cameBy(Value::X, Origin::Own)};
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
    std::vector values{Value::C_I, Value::C_R, Value::SUITES_I, Value::G_XY};
    if (!signs(parameters.method, Role::Responder))
        values.push_back(Value::G_RX);
    if (set == ParameterSet::SF && !signs(parameters.method, Role::Initiator) &&
        !parameters.profile.variant.sessionKeyWithoutPI)
        values.push_back(Value::G_IY);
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
        const Excuses excuses = finding.isTrue ? Excuses() : excusesFor(property, runs[i]);
        const Outcome outcome = finding.isTrue         ? Outcome::Holds
                                : excuses != Excuses() ? Outcome::Excused
                                                       : Outcome::Violated;
        if (!worst.run || outcome > worst.outcome)
            worst = {outcome, i, finding.other, excuses};
    }
    return worst;
}

} // namespace edhoc
