#include "engine/lab/play/settings.h"

#include "engine/cbor/reader.h"
#include "engine/protocol/decoding.h"

namespace edhoc {
namespace {

using Reason = std::optional<std::string>;

Reason whyBadSuites(const Settings& settings) {
    std::set<SuiteId> seen;
    std::vector<SuiteId> all = settings.preferredSuites;
    all.push_back(settings.suite);
    for (const SuiteId suite : all) {
        if (Reason reason = whyUnusable(suite, settings.revision))
            return reason;
        if (!seen.insert(suite).second)
            return cat("suite ", suite, " stands twice in Phone's order of preference");
    }
    if (settings.attack == Attack::Downgrade && settings.suite > 3)
        return "the downgrade needs a suite with a weaker sibling: 3 with 2, or 1 with 0";
    if (settings.attack == Attack::Downgrade && !settings.preferredSuites.empty())
        return "the downgrade sets Phone's order of preference itself";
    return std::nullopt;
}

Reason whyBadEad(const Settings& settings, MessageKind kind, const Bytes& ead) {
    const std::string name = nameOf(valuesOf(kind).ead, settings.revision);
    if (kind == MessageKind::Message4 && !settings.message4)
        return "EAD_4 needs message_4";
    if (settings.revision == Revision::Draft00 && kind == MessageKind::Message2 &&
        ead.size() > 7000)
        return "AD_2 is limited to 7000 bytes, because draft-00 has no long keystream";
    if (ead.size() > maxEadSize)
        return cat(name, " is longer than the limit of ", maxEadSize, " bytes");
    const Decoded decoded = decodeEad(kind, ead, settings.revision);
    if (decoded.faults.empty())
        return std::nullopt;
    return cat(name, ", byte ", decoded.faults.front().offset, ": ", decoded.faults.front().reason);
}

Reason whyBadInputs(const Settings& settings, Role role) {
    const OwnInputs& own = settings.own(role);
    const RoleValues& values = valuesOf(role);
    const Parameters parameters = settings.parameters();
    const auto name = [&](Value value) { return nameOf(value, settings.revision); };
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

void fitToDraft00(Settings& settings) {
    settings.message4 = false;
    if (settings.credential == CredentialKind::Kccs)
        settings.credential = CredentialKind::Kid;
    const auto isUnusable = [](SuiteId suite) {
        return whyUnusable(suite, Revision::Draft00).has_value();
    };
    if (isUnusable(settings.suite))
        settings.suite = suiteById(settings.suite).dhCurve == Curve::X25519 ? 0 : 2;
    std::erase_if(settings.preferredSuites, isUnusable);
}

} // namespace

const OwnInputs& Settings::own(Role role) const {
    return role == Role::Initiator ? initiator : responder;
}

OwnInputs& Settings::own(Role role) {
    return role == Role::Initiator ? initiator : responder;
}

Parameters Settings::parameters() const {
    const Variant variant{remedies.contains(Remedy::IdentityInMessage1),
                          weakenings.contains(Weakening::PI)};
    return {{revision, message4, variant},
            method,
            suite,
            revision == Revision::Draft00 ? corr : Correlation::Both};
}

std::vector<SuiteId> Settings::suitesOf(Role role) const {
    // Suites 1 and 3 are 0 and 2 with longer tags.
    if (attack == Attack::Downgrade)
        return {suite / 2 * 2 + 1, suite / 2 * 2};
    std::vector<SuiteId> suites =
        role == Role::Initiator ? preferredSuites : std::vector<SuiteId>();
    suites.push_back(suite);
    return suites;
}

Value valueOf(RevealedKey key) {
    constexpr std::array values{Value::X, Value::Y, Value::SK_I, Value::SK_R};
    return values.at(static_cast<std::size_t>(key));
}

std::optional<std::string> whyImpossible(const Settings& settings) {
    if (settings.revision == Revision::Draft00 && settings.message4)
        return "draft-00 has no message_4";
    if (settings.revision == Revision::Draft00 && settings.credential == CredentialKind::Kccs)
        return "draft-00 has no kccs: it knows no CWT Claims Sets";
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
    if (wanted.revision != before.revision) {
        wanted.ead.clear();
        if (wanted.revision == Revision::Draft00)
            fitToDraft00(wanted);
    }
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
