#include "engine/lab/judge/discussion.h"

#include "engine/lab/judge/configuration.h"
#include "engine/lab/play/lab.h"
#include "engine/protocol/encoding.h"
#include "engine/protocol/ephemeral.h"
#include "engine/protocol/plan.h"
#include "engine/protocol/proof.h"

namespace edhoc {
namespace {

Settings plain(const Settings& given) {
    Settings settings = configurationOf(given);
    settings.message4 = false;
    settings.seed = given.seed;
    return settings;
}

bool adversaryHas(const Trace& trace, Value value) {
    return trace.lastSession(Role::Initiator)->adversary.contains(value);
}

AlternativeResult tryAlternative(Alternative alternative, Settings settings,
                                 const std::shared_ptr<KeyOperations>& keys) {
    if (alternative == Alternative::IdentityInMessage1)
        settings.remedies = {Remedy::IdentityInMessage1};
    if (alternative == Alternative::WithoutPI)
        settings.weakenings = {Weakening::PI};
    settings.message4 = alternative == Alternative::Message4;

    AlternativeResult result;
    result.alternative = alternative;
    result.dropped = result.undisturbed = result.leakedX = {settings};
    result.dropped.settings.attack = Attack::DropMessage3;
    result.leakedX.settings.reveals = {{RevealedKey::X, Timing::Late}};

    const Trace dropped = runScenario(result.dropped, keys);
    const Verdict& verdict = *dropped.verdict(Property::FullAgreementI);
    result.fullAgreement = verdict.outcome;
    for (const AgreementRow& row : verdict.agreement)
        if (row.differs())
            result.disagreements.push_back(row.name);

    const Trace undisturbed = runScenario(result.undisturbed, keys);
    for (const Message& message : undisturbed.messages)
        result.messageSizes.push_back(message.bytes.size());
    result.listenerReadsIdentity = adversaryHas(undisturbed, Value::ID_CRED_I);
    result.xGivesSessionKey =
        adversaryHas(runScenario(result.leakedX, keys), settings.protocol().sessionKey());
    return result;
}

SignedEvidence collectEvidence(Role signer, const Network& network) {
    const RoleValues& values = valuesOf(signer);
    const Knowledge& peer = *network.party(signer == Role::Initiator ? 1 : 0).knowledge();
    const PlanStep* check =
        peer.schedule()->planFor(proofMessageOf(signer)).find(PlanStep::Kind::Verify);
    if (check == nullptr)
        return {};
    SignedEvidence evidence{peer.at(check->other.value()), peer.at(check->value)};
    evidence.verifies = KeyOperations().verify(parseCredential(peer.at(values.cred)).key,
                                               evidence.signedData, evidence.signature);
    return evidence;
}

/// The forger has its own long-term key, public data, and two ephemeral keys of its choosing.
ForgedTranscript forgeTranscript(Role absent, const Household& household) {
    Settings settings = household.settings();
    const Parameters parameters = settings.parameters();
    Knowledge forger(Schedule::of(parameters), household.keys());
    forger.learn(Value::METHOD, {encodeMethod(parameters)});
    forger.learn(Value::SUITES_I, {encodeSuitesI({settings.suite}, settings.revision)});
    forger.learn(Value::EAD_1, {});
    for (const Role role : allOf<Role>()) {
        const RoleValues& values = valuesOf(role);
        const Bytes ephemeral =
            ephemeralKeyFrom(seededPrivateKey(settings.seed, cat("forger as ", nameOf(role)),
                                              parameters.suite().dhCurve),
                             role, parameters.suite());
        settings.own(role).ephemeralKey = ephemeral;
        forger.learn(values.ephemeralKey, {ephemeral});
        forger.learn(values.connectionId, {household.connectionId(role)});
        forger.learn(values.ead, {});
        if (const Psk* psk = household.psk(Device::Phone, Device::Lock)) {
            forger.learn(Value::ID_CRED_I, {psk->idCred});
            learnPsk(forger, *psk);
            continue;
        }
        const Identity& identity = household.identity(deviceOf(role), role, settings.suite);
        forger.learn(values.idCred, {identity.idCred});
        learnCredential(forger, role, identity.credential);
        if (role != absent)
            forger.learn(values.privateKey, {identity.privateKey});
    }
    ForgedTranscript transcript;
    forger.learn(Value::EAD_4, {});
    for (const Value message :
         {Value::message_1, Value::message_2, Value::message_3, Value::message_4})
        if (forger.derive(message, Direction::Composing))
            transcript.messages.push_back(forger.at(message));

    const Trace real = runScenario({settings}, household.keys());
    transcript.indistinguishable =
        real.lastSession(Role::Responder)->state == State::Completed &&
        std::ranges::equal(real.messages, transcript.messages, {}, &Message::bytes);
    return transcript;
}

} // namespace

std::vector<AlternativeResult> compareAlternatives(const Settings& settings) {
    using enum Alternative;
    const auto keys = std::make_shared<KeyMemo>();
    std::vector<AlternativeResult> results;
    for (const Alternative alternative : {AsSpecified, IdentityInMessage1, WithoutPI, Message4})
        if ((alternative != Message4 || settings.protocol().hasMessage4()) &&
            (settings.method != Method::Psk || alternative <= IdentityInMessage1))
            results.push_back(tryAlternative(alternative, plain(settings), keys));
    return results;
}

std::vector<Repudiation> examineRepudiation(const Settings& settings) {
    const Network network = playScenario({plain(settings)}, std::make_shared<KeyMemo>());
    std::vector<Repudiation> results;
    for (const Role role : allOf<Role>()) {
        if (signs(settings.method, role))
            results.push_back({role, collectEvidence(role, network)});
        else
            results.push_back({role, forgeTranscript(role, network.household())});
    }
    return results;
}

std::vector<ModuleBreach> examineSecureModules(const Settings& settings) {
    using enum RevealedKey;
    using Sets = std::vector<std::vector<RevealedKey>>;
    const Sets sets = settings.method == Method::Psk
                          ? Sets{{X}, {Y}, {X, Y}, {Psk}, {X, Psk}, {Y, Psk}}
                          : Sets{{X}, {Y}, {X, Y}, {SK_I, SK_R}, {X, SK_I}, {Y, SK_R}};
    const auto keys = std::make_shared<KeyMemo>();
    std::vector<ModuleBreach> results;
    for (const std::vector<RevealedKey>& set : sets) {
        Scenario scenario{plain(settings)};
        for (const RevealedKey key : set)
            scenario.settings.reveals[key] = Timing::Late;
        results.push_back(
            {set, scenario,
             adversaryHas(runScenario(scenario, keys), settings.protocol().sessionKey())});
    }
    return results;
}

} // namespace edhoc
