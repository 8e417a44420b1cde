#include "engine/lab/play/settings.h"

#include "engine/cbor/reader.h"
#include "engine/protocol/conventions.h"
#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/layout_reader.h"

namespace edhoc {
namespace {

using Reason = std::optional<std::string>;

/// Suites 1 and 3 are 0 and 2 with longer tags. The stronger comes first.
std::optional<std::vector<SuiteId>> siblingsOf(SuiteId suite) {
    for (const std::vector<SuiteId>& pair : {std::vector<SuiteId>{1, 0}, {3, 2}})
        if (contains(pair, suite))
            return pair;
    return std::nullopt;
}

Reason whyBadSuites(const Settings& settings) {
    std::set<SuiteId> seen;
    std::vector<SuiteId> all = settings.preferredSuites;
    all.push_back(settings.suite);
    for (const SuiteId suite : all) {
        if (Reason reason = settings.protocol().whyUnusable(suite))
            return reason;
        if (!seen.insert(suite).second)
            return cat("suite ", suite, " stands twice in Phone's order of preference");
    }
    if (settings.attack == Attack::Downgrade && !siblingsOf(settings.suite))
        return "the downgrade needs a suite with a weaker sibling: 3 with 2, or 1 with 0";
    if (settings.attack == Attack::Downgrade && !settings.preferredSuites.empty())
        return "the downgrade sets Phone's order of preference itself";
    Parameters parameters = settings.parameters();
    for (const SuiteId suite : settings.suitesOf(Role::Initiator))
        if (parameters.suiteId = suite; Reason reason = whyUnusable(parameters))
            return reason;
    return std::nullopt;
}

/// Whether the keystream for the message can be longer than one call of HKDF gives.
bool hasLongKeystream(const definition::Compiled& compiled) {
    const auto keystream = compiled.formulas.find(Value::KEYSTREAM_2);
    return keystream == compiled.formulas.end() || keystream->second.op == definition::Op::Long;
}

Reason whyBadEad(const Settings& settings, MessageKind kind, const Bytes& ead) {
    constexpr std::size_t maxUnderOneKeystream = 7000;
    const Definition& protocol = settings.protocol();
    const std::string name = protocol.nameOf(valuesOf(kind).ead);
    if (kind == MessageKind::Message4 && !settings.message4)
        return "EAD_4 needs message_4";
    const auto compiled = definition::compiledFor(settings.parameters());
    if (!ead.empty() && compiled->plans.at(kind).find(PlanStep::Kind::Ead) == nullptr)
        return cat("in ", protocol.title(), ", ", nameOf(kind), " has no place for ", name);
    if (kind == MessageKind::Message2 && ead.size() > maxUnderOneKeystream &&
        !hasLongKeystream(*compiled))
        return cat(name, " is limited to ", maxUnderOneKeystream, " bytes, because ",
                   protocol.title(), " has no long keystream");
    if (ead.size() > maxEadSize)
        return cat(name, " is longer than the limit of ", maxEadSize, " bytes");
    const Decoded decoded = decodeEad(kind, ead, protocol);
    if (decoded.faults.empty())
        return std::nullopt;
    return cat(name, ", byte ", decoded.faults.front().offset, ": ", decoded.faults.front().reason);
}

Reason whyBadInputs(const Settings& settings, Role role) {
    const OwnInputs& own = settings.own(role);
    const RoleValues& values = valuesOf(role);
    const Parameters parameters = settings.parameters();
    const auto name = [&](Value value) { return settings.protocol().nameOf(value); };
    if (own.ephemeralKey)
        if (Reason reason = whyInvalidPrivateKey(parameters.suite().dhCurve, *own.ephemeralKey))
            return cat(name(values.ephemeralKey), ": ", *reason);
    if (own.privateKey)
        if (Reason reason =
                whyInvalidPrivateKey(parameters.authenticationCurve(role), *own.privateKey))
            return cat(name(values.privateKey), ": ", *reason);
    if (own.credential && !own.privateKey)
        return cat(name(values.cred), " needs its private key, ", name(values.privateKey));
    for (const auto* identifier : {&own.connectionId, &own.kid})
        if (*identifier && (*identifier)->size() > maxIdentifierSize)
            return cat("an identifier is limited to ", maxIdentifierSize, " bytes");
    for (const auto* part : {&own.credential, &own.idCred})
        if (*part && (*part)->size() > maxEadSize / 2)
            return cat("a credential is limited to ", maxEadSize / 2, " bytes");
    try {
        if (own.idCred && cbor::parse(*own.idCred).type != cbor::Type::Map)
            return cat(name(values.idCred), " must be the whole CBOR map");
    } catch (const cbor::Malformed& error) {
        return cat(name(values.idCred), ", byte ", error.offset(), ": ", error.what());
    }
    return std::nullopt;
}

bool canBlunder(const Settings& settings) {
    const Mistake& mistake = *settings.blunder->mistake;
    return mistake.canOccur(
        {settings.parameters(), settings.blunder->role, settings.preferredSuites});
}

void fitToProtocol(Settings& settings, const Settings& before) {
    const Definition& protocol = settings.protocol();
    if (protocol.conventions().ead != before.protocol().conventions().ead)
        settings.ead.clear();
    settings.message4 = settings.message4 && protocol.hasMessage4();
    if (settings.revision == Revision::Draft00 && settings.credential == CredentialKind::Kccs)
        settings.credential = CredentialKind::Kid;
    const auto isUnusable = [&](SuiteId suite) { return protocol.whyUnusable(suite).has_value(); };
    if (findSuite(settings.suite) != nullptr && isUnusable(settings.suite)) {
        const SuiteId nearest = suiteById(settings.suite).dhCurve == Curve::X25519 ? 0 : 2;
        settings.suite = isUnusable(nearest) ? protocol.usualSuite() : nearest;
    }
    std::erase_if(settings.preferredSuites, isUnusable);
}

} // namespace

const OwnInputs& Settings::own(Role role) const {
    return role == Role::Initiator ? initiator : responder;
}

OwnInputs& Settings::own(Role role) {
    return role == Role::Initiator ? initiator : responder;
}

const Definition& Settings::protocol() const {
    return definition ? *definition : Definition::of(revision);
}

void Settings::use(std::shared_ptr<const Definition> protocol) {
    revision = protocol->revision();
    definition = unlessRevision(std::move(protocol));
}

Parameters Settings::parameters() const {
    const Variant variant{remedies.contains(Remedy::IdentityInMessage1),
                          weakenings.contains(Weakening::PI)};
    return {{revision, message4, variant, definition},
            method,
            suite,
            revision == Revision::Draft00 ? corr : Correlation::Both};
}

std::vector<SuiteId> Settings::suitesOf(Role role) const {
    if (attack == Attack::Downgrade)
        return siblingsOf(suite).value_or(std::vector{suite});
    std::vector<SuiteId> suites =
        role == Role::Initiator ? preferredSuites : std::vector<SuiteId>();
    suites.push_back(suite);
    return suites;
}

Value valueOf(RevealedKey key) {
    switch (key) {
    case RevealedKey::X:
        return Value::X;
    case RevealedKey::Y:
        return Value::Y;
    case RevealedKey::SK_I:
        return Value::SK_I;
    case RevealedKey::SK_R:
        return Value::SK_R;
    case RevealedKey::SessionKey:
        break;
    }
    return Value::PRK_out;
}

Allowance usualAllowance(bool earlyEphemerals) {
    using enum RevealedKey;
    const Timing ephemeral = earlyEphemerals ? Timing::Early : Timing::Late;
    return {{X, ephemeral}, {Y, ephemeral}, {SK_I, Timing::Early}, {SK_R, Timing::Early}};
}

void addReveals(Allowance& reveals, std::string_view text) {
    for (std::size_t start = 0; start <= text.size();) {
        const std::string_view one = text.substr(start, text.find(',', start) - start);
        const std::size_t at = one.find('@');
        const auto key = parseName<RevealedKey>(one.substr(0, at));
        const Timing timing =
            at == std::string_view::npos ? Timing::Late : parseName<Timing>(one.substr(at + 1));
        reveals[key] = std::max(timing, reveals[key]);
        start += one.size() + 1;
    }
}

std::string describe(const Allowance& reveals) {
    std::vector<std::string> parts;
    for (const auto& [key, timing] : reveals)
        parts.push_back(key == RevealedKey::SessionKey ? nameOf(key)
                                                       : cat(nameOf(key), "@", nameOf(timing)));
    return join(parts, ",");
}

std::optional<std::string> whyImpossible(const Settings& settings) {
    const Definition& protocol = settings.protocol();
    if (settings.revision != protocol.revision())
        return cat(protocol.title(), " does not have the framing of ", titleOf(settings.revision));
    if (settings.message4 && !protocol.hasMessage4())
        return protocol.title() + " has no message_4";
    if (settings.revision == Revision::Draft00 && settings.credential == CredentialKind::Kccs)
        return protocol.title() + " has no kccs: it knows no CWT Claims Sets";
    if (Reason reason = whyBadSuites(settings))
        return reason;
    if (settings.blunder && !canBlunder(settings))
        return cat("the ", nameOf(settings.blunder->role), " cannot make the mistake ",
                   settings.blunder->mistake->id, " with this revision, method and suite");
    for (const auto& [kind, ead] : settings.ead)
        if (Reason reason = whyBadEad(settings, kind, ead))
            return reason;
    for (const Role role : allOf<Role>())
        if (Reason reason = whyBadInputs(settings, role))
            return reason;
    if (settings.initiator.connectionId &&
        settings.initiator.connectionId == settings.responder.connectionId)
        return "C_I and C_R must differ, because they become the two OSCORE Sender IDs";
    return std::nullopt;
}

Settings reconciled(Settings wanted, const Settings& before) {
    if (&wanted.protocol() != &before.protocol())
        fitToProtocol(wanted, before);
    if (before.message4 && !wanted.message4)
        wanted.ead.erase(MessageKind::Message4);
    if (wanted.suite != before.suite)
        std::erase(wanted.preferredSuites, wanted.suite);
    if (wanted.attack == Attack::Downgrade && before.attack != Attack::Downgrade)
        wanted.preferredSuites.clear();
    if (findSuite(wanted.suite) == nullptr)
        return wanted;

    if (wanted.blunder && wanted.blunder == before.blunder && !canBlunder(wanted))
        wanted.blunder.reset();
    const Parameters now = wanted.parameters();
    const Parameters then = before.parameters();
    for (const Role role : allOf<Role>()) {
        OwnInputs& own = wanted.own(role);
        const OwnInputs& old = before.own(role);
        if (now.suite().dhCurve != then.suite().dhCurve)
            own.ephemeralKey.reset();
        if (now.authenticationCurve(role) != then.authenticationCurve(role))
            own.privateKey.reset();
        if (own.privateKey != old.privateKey || own.kid != old.kid ||
            wanted.credential != before.credential || wanted.revision != before.revision) {
            own.credential.reset();
            own.idCred.reset();
        }
    }
    return wanted;
}

std::vector<std::string> departuresOf(const Settings& settings) {
    std::vector<std::string> departures;
    if (const Definition& protocol = settings.protocol(); !protocol.isBundled())
        departures.push_back("edited: " + protocol.title());
    if (settings.weakenings.contains(Weakening::SuiteOrder))
        departures.emplace_back("weakened: the order of suites is not checked");
    if (settings.weakenings.contains(Weakening::PeerProof))
        departures.emplace_back("weakened: signatures and MACs are not checked");
    if (settings.weakenings.contains(Weakening::PI))
        departures.emplace_back("weakened: P_I is left out of the session key");
    if (settings.remedies.contains(Remedy::IdentityInMessage1))
        departures.emplace_back("changed: message_1 carries ID_CRED_I in clear");
    if (settings.blunder)
        departures.push_back(cat("faulty: the ", nameOf(settings.blunder->role), " ",
                                 settings.blunder->mistake->deed));
    return departures;
}

} // namespace edhoc
