// Which settings go together.

#include "engine/lab/play/settings.h"

#include "engine/cbor/reader.h"
#include "engine/lab/play/resumed.h"
#include "engine/protocol/conventions.h"
#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/ephemeral.h"
#include "engine/protocol/layout_reader.h"
#include "engine/protocol/resumption.h"

namespace edhoc {
namespace {

using Reason = std::optional<std::string>;

Reason whyBadSuites(const Settings& settings) {
    std::set<SuiteId> seen;
    std::vector<SuiteId> all = settings.preferredSuites;
    all.push_back(settings.suite);
    for (const SuiteId suite : all) {
        if (const CipherSuite* known = findSuite(suite))
            if (Reason reason = whyNoStaticDh(*known, settings.method))
                return reason;
        if (Reason reason = settings.protocol().whyUnusable(suite))
            return reason;
        if (!seen.insert(suite).second)
            return cat("suite ", suite, " stands twice in Phone's order of preference");
    }
    if (settings.attack == Attack::Downgrade && settings.suitesOf(Role::Initiator).size() < 2)
        return "the downgrade needs a suite with a weaker sibling: 3 with 2, or 1 with 0";
    if (settings.attack == Attack::Downgrade && !settings.preferredSuites.empty())
        return "the downgrade sets Phone's order of preference itself";
    for (const SuiteId suite : settings.preferredSuites)
        if (settings.method == Method::Psk &&
            suiteById(suite).hash != suiteById(settings.suite).hash)
            return cat("a PSK belongs to one hash, so Phone cannot offer suite ", suite,
                       " beside suite ", settings.suite);
    Parameters parameters = settings.parameters();
    for (const SuiteId suite : settings.suitesOf(Role::Initiator))
        if (parameters.suiteId = suite; Reason reason = whyUnusable(parameters))
            return reason;
    return std::nullopt;
}

/// Whether the message's EAD lies under a keystream that is no longer than one call of HKDF gives.
bool hasShortKeystream(const definition::Compiled& compiled, MessageKind kind,
                       const Definition& protocol) {
    const std::optional<Value> name = kind == MessageKind::Message2 ? Value::KEYSTREAM_2
                                      : kind == MessageKind::Message3
                                          ? protocol.find("KEYSTREAM_3A")
                                          : std::nullopt;
    return name && compiled.formulas.contains(*name) &&
           compiled.formulas.at(*name).op != definition::Op::Long;
}

Reason whyBadEad(const Settings& settings, MessageKind kind, const Bytes& ead) {
    constexpr std::size_t maxUnderOneKeystream = 7000;
    const Definition& protocol = settings.protocol();
    const std::string name = protocol.nameOf(valuesOf(kind).ead);
    if (kind == MessageKind::Message4 && !settings.sendsMessage4())
        return "EAD_4 needs message_4";
    const auto compiled = definition::compiledFor(settings.parameters());
    if (!ead.empty() && compiled->plans.at(kind).find(PlanStep::Kind::Ead) == nullptr)
        return cat("in ", protocol.title(), ", ", nameOf(kind), " has no place for ", name);
    if (ead.size() > maxUnderOneKeystream && hasShortKeystream(*compiled, kind, protocol))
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
        if (Reason reason = whyInvalidEphemeralKey(*own.ephemeralKey, role, parameters.suite()))
            return cat(name(values.ephemeralKey), ": ", *reason);
    const bool isPsk = settings.method == Method::Psk;
    if (isPsk && own.privateKey)
        return cat("method 4 has no ", name(values.privateKey));
    if (isPsk && role == Role::Responder && (own.idCred || own.kid))
        return "method 4 has no ID_CRED_R; ID_CRED_PSK names both credentials";
    if (own.privateKey)
        if (Reason reason =
                whyInvalidPrivateKey(parameters.authenticationCurve(role), *own.privateKey))
            return cat(name(values.privateKey), ": ", *reason);
    if (own.credential && !own.privateKey && !isPsk)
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

Reason whyBadForMethod(const Settings& settings) {
    const std::string method = cat("method ", static_cast<int>(settings.method));
    const bool isPsk = settings.method == Method::Psk;
    const std::string_view advice = isPsk ? "" : "; method 4 has, and so does a resumed handshake";
    for (const auto& [key, timing] : settings.reveals)
        if (!has(settings, key))
            return cat(method, " has no ", nameOf(key), " to reveal",
                       isPsk ? "; its long-term key is the PSK" : advice);
    for (const Weakening weakening : settings.weakenings)
        if (!has(settings, weakening))
            return cat(method, " has no ", nameOf(weakening), " to leave out", advice);
    if (!isPsk)
        return settings.psk ? Reason(method + " has no PSK") : std::nullopt;
    if (settings.credential != CredentialKind::Kid)
        return "method 4 sends no credential: ID_CRED_PSK is a kid";
    if (settings.stranger == Role::Responder)
        return "in method 4 only the Responder looks anything up, so only the Initiator can be a "
               "stranger";
    if (const auto& credI = settings.initiator.credential;
        credI && credI == settings.responder.credential &&
        !settings.weakenings.contains(Weakening::DistinctCredentials))
        return "CRED_I and CRED_R must differ, against reflection";
    return settings.psk ? whyInvalidPsk(*settings.psk) : std::nullopt;
}

bool canBlunder(const Settings& settings) {
    const Mistake& mistake = *settings.blunder->mistake;
    return mistake.canOccur(
        {settings.parameters(), settings.blunder->role, settings.preferredSuites});
}

/// Drops what only the other kind of authentication has.
void fitToMethod(Settings& settings, const Settings& before) {
    if (settings.method != before.method || settings.resume != before.resume)
        dropForeignOptions(settings);
    if ((settings.method == Method::Psk) == (before.method == Method::Psk))
        return;
    settings.psk.reset();
    settings.credential = CredentialKind::Kid;
    if (settings.stranger == Role::Responder)
        settings.stranger.reset();
    for (const Role role : allOf<Role>()) {
        OwnInputs& own = settings.own(role);
        own = {own.ephemeralKey, {}, own.connectionId, {}, {}, {}};
    }
}

void fitToProtocol(Settings& settings, const Settings& before) {
    const Definition& protocol = settings.protocol();
    if (protocol.conventions().ead != before.protocol().conventions().ead)
        settings.ead.clear();
    settings.message4 = settings.message4 && protocol.hasMessage4();
    settings.resume = settings.resume && !whyNotResumable(protocol);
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
    if (Reason reason = whyBadForMethod(settings))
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
    if (!settings.resume)
        return std::nullopt;
    const Reason reason = whyNotResumable(protocol);
    return reason ? reason : whyImpossible(resumingSettings(settings));
}

Settings reconciled(Settings wanted, const Settings& before) {
    if (&wanted.protocol() != &before.protocol())
        fitToProtocol(wanted, before);
    fitToMethod(wanted, before);
    if (before.sendsMessage4() && !wanted.sendsMessage4())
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

} // namespace edhoc
