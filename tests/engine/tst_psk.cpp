// EDHOC-PSK and resumption in the parties and the lab. tst_traces has the vectors.

#include "engine/cbor/writer.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/lab/prose/property_accounts.h"
#include "engine/lab/prose/story.h"
#include "engine/lab/search/search.h"
#include "engine/report/run_report.h"
#include "engine/trace/redaction.h"
#include "tests/support/parties.h"
#include "tests/support/support.h"

using namespace edhoc;
using namespace edhoc::test;

class PskTest : public QObject {
    Q_OBJECT

    static Settings withPsk(Attack attack = Attack::Eavesdrop, std::string_view reveals = "") {
        Settings settings;
        settings.method = Method::Psk;
        settings.seed = 9528;
        settings.attack = attack;
        if (!reveals.empty())
            addReveals(settings.reveals, reveals);
        return settings;
    }

    static Settings edited(const std::string& lines) {
        Settings settings = withPsk();
        settings.use(Definition::parse({"edit.edhoc", "extends psk\n" + lines}));
        return settings;
    }

    static Settings resuming(Attack attack = Attack::Eavesdrop, std::string_view reveals = "") {
        Settings settings = withPsk(attack, reveals);
        settings.method = Method::StatStat;
        settings.resume = true;
        return settings;
    }

    /// The properties that do not hold; a violated one has "!" in front.
    static QString failures(const Trace& trace) {
        QStringList names;
        for (const Verdict& verdict : trace.verdicts)
            if (verdict.outcome != Outcome::Holds)
                names << text(
                    cat(verdict.outcome == Outcome::Violated ? "!" : "", nameOf(verdict.property)));
        return names.join(' ');
    }

    static QString found(const Settings& settings, std::string_view mayReveal = "") {
        SearchRequest request{settings, {Method::Psk}, {.sessions = 2}};
        if (!mayReveal.empty())
            addReveals(request.bounds.mayReveal.emplace(), mayReveal);
        SearchProgress progress;
        QStringList names;
        for (const SearchResult& result : searchForAttacks(request, progress))
            if (result.violation)
                names << text(nameOf(result.property));
        return names.join(' ');
    }

    static bool adversaryHas(const Trace& trace, Value value) {
        return trace.lastSession(Role::Initiator)->adversary.contains(value);
    }

    static const Bytes& initiators(const Trace& trace, Value value) {
        return trace.lastSession(Role::Initiator)->values.at(value).bytes;
    }

private slots:
    void aListenerDerivesWhatItsKeysGive() {
        for (unsigned set = 0; set < 8; ++set) {
            Settings settings = withPsk();
            const std::array keys{RevealedKey::X, RevealedKey::Y, RevealedKey::Psk};
            for (unsigned i = 0; i < keys.size(); ++i)
                if ((set >> i & 1U) != 0)
                    settings.reveals[keys.at(i)] = Timing::Late;
            const Trace trace = run(settings);
            const bool ephemeral = (set & 3U) != 0;
            QCOMPARE(adversaryHas(trace, Value::ID_CRED_I), ephemeral);
            QCOMPARE(adversaryHas(trace, Value::CRED_I), ephemeral);
            QCOMPARE(adversaryHas(trace, Value::PRK_out), ephemeral && set >= 4);
            QVERIFY(!failures(trace).contains('!'));
        }
    }

    void attacksGiveTheirVerdicts_data() {
        using enum Attack;
        QTest::addColumn<Settings>("settings");
        QTest::addColumn<QString>("expected");
        const auto row = [](Attack attack, const char* reveals, const char* expected) {
            QTest::newRow(cat(nameOf(attack), " ", reveals).c_str())
                << withPsk(attack, reveals) << expected;
        };
        for (const Attack attack : {Eavesdrop, ImpersonateInitiator, DropMessage3, SwapIdentity,
                                    Replay, Reflect, AskIdentity})
            row(attack, "", "");
        row(Eavesdrop, "PSK@early", "");
        row(SubstitutePeer, "", "!identity-protection-i");
        row(ImpersonateResponder, "", "!identity-protection-i");
        row(ImpersonateResponder, "PSK", "!identity-protection-i");
        row(ImpersonateResponder, "PSK@early",
            "pfs injective-agreement-i full-agreement-i !identity-protection-i");
        row(ImpersonateResponder, "X@early", "identity-protection-i");
        row(ImpersonateInitiator, "PSK@early", "pfs injective-agreement-r");
        row(ImpersonateInitiator, "Y@early", "");
    }

    void attacksGiveTheirVerdicts() {
        QFETCH(const Settings, settings);
        QFETCH(const QString, expected);
        QCOMPARE(failures(run(settings)), expected);
    }

    void reflectionTakesBothWeakenings() {
        using enum Weakening;
        Settings settings = withPsk(Attack::Reflect);
        for (const Weakening one : {PskPerDirection, DistinctCredentials}) {
            settings.weakenings = {one};
            QCOMPARE(failures(run(settings)), "");
            QCOMPARE(found(settings), "identity-protection-i");
        }
        settings.weakenings = {PskPerDirection, DistinctCredentials};
        VERIFY_CONTAINS(failures(run(settings)), "!no-reflection");
        VERIFY_CONTAINS(failures(run(settings)), "!injective-agreement-r");
        VERIFY_CONTAINS(found(settings), "no-reflection");
    }

    void onlyTheRunsOwnPskExcuses() {
        const Settings settings = edited("PRK_4e3m = PRK_3e2m\n");
        const auto verdictAfter = [&](const Reveal& reveal) {
            return outcomeOf(
                runScenario({settings, std::vector<Move>{reveal, Forge{Device::Lock, Device::Phone},
                                                         Forge{SessionId{0}, Device::Phone}}}),
                Property::InjectiveAgreementR);
        };
        QCOMPARE(verdictAfter({Device::Phone, Secret::Psk, Device::Lock}), Outcome::Excused);
        QCOMPARE(verdictAfter({Device::Lock}), Outcome::Excused);
        QCOMPARE(verdictAfter({Device::Lock, Secret::Psk, Device::Phone}), Outcome::Violated);
        QCOMPARE(verdictAfter({Device::Camera}), Outcome::Violated);
    }

    void theSearchFindsOnlyTheFalseResponder() {
        QCOMPARE(found(withPsk()), "identity-protection-i");
        QCOMPARE(found(withPsk(), "X@early,Y@early,PSK@early,session-key"),
                 "identity-protection-i");
        VERIFY_CONTAINS(errorOf([] { found(withPsk(), "SK_I"); }), "method 4 has no SK_I");
    }

    void withoutMessage4TheInitiatorNeedsNoResponder() {
        QCOMPARE(found(edited("drop message_4\n")),
                 "pfs injective-agreement-i full-agreement-i identity-protection-i");
    }

    void theResponderTriesEachPskOfAnIdentifier() {
        Pair pair(withPsk(), {}, [](PartyConfig& lock) {
            Psk wrongKey = lock.psks.front();
            wrongKey.key.front() ^= 1U;
            Psk swapped = lock.psks.front();
            std::swap(swapped.credI, swapped.credR);
            wrongKey.peer = swapped.peer = "Camera";
            lock.psks.insert(lock.psks.begin(), {wrongKey, swapped});
        });
        pair.exchange();
        QCOMPARE(pair.initiator.state(), State::Completed);
        QCOMPARE(pair.responder.peer(), "Phone");
    }

    void aPskBelongsToOneHash() {
        Pair pair(withPsk(), {}, [](PartyConfig& lock) { lock.psks.front().hash = Hash::Sha384; });
        pair.exchange();
        QCOMPARE(pair.responder.fault().value().id, FaultId::WrongCredentialType);
        QCOMPARE(pair.initiator.state(), State::Aborted);
    }

    void aResponderServesMethod4BesideAnother() {
        Settings usual = withPsk();
        usual.method = Method::StatStat;
        const Household keyed(withPsk(), std::make_shared<KeyMemo>());
        const auto both = [&](PartyConfig& lock) {
            lock.methods.push_back(Method::Psk);
            lock.psks = keyed.configure(Role::Responder, Device::Lock, 0).psks;
        };
        Pair plain(usual, {}, both);
        plain.exchange();
        QCOMPARE(plain.sent.size(), 3U);
        Pair pair(
            usual,
            [&](PartyConfig& phone) { phone = keyed.configure(Role::Initiator, Device::Phone, 0); },
            both);
        pair.exchange();
        QCOMPARE(pair.sent.size(), 4U);
        QCOMPARE(pair.initiator.state(), State::Completed);
    }

    void noChangedByteGoesUnnoticed() {
        Pair honest(withPsk());
        honest.exchange();
        for (const Outgoing& message : honest.sent)
            for (std::size_t at = 0; at < message.bytes.size(); ++at) {
                Pair pair(withPsk());
                pair.exchange([&](Outgoing& next) {
                    if (next.kind == message.kind)
                        next.bytes.at(at) ^= 1U;
                });
                QVERIFY2(pair.initiator.state() != State::Completed,
                         cat(nameOf(message.kind), ", byte ", at).c_str());
            }
    }

    void eadTravelsInEveryMessage() {
        Settings settings = withPsk();
        for (const MessageKind kind : allOf<MessageKind>())
            if (kind != MessageKind::Error)
                settings.ead[kind] = cbor::Writer().integer(7).bytes(Bytes(300, 0xab)).take();
        const Trace trace = run(settings);
        for (const auto& [kind, ead] : settings.ead)
            QCOMPARE(trace.lastSession(opposite(valuesOf(kind).sender))
                         ->values.at(valuesOf(kind).ead)
                         .bytes,
                     ead);
    }

    void whatDoesNotFitIsRefused() {
        const auto refusal = [](const std::function<void(Settings&)>& change) {
            Settings settings = withPsk();
            change(settings);
            return text(whyImpossible(settings).value_or(""));
        };
        VERIFY_CONTAINS(refusal([](Settings& s) { s.psk = Bytes(15); }), "16 to 1024 bytes");
        VERIFY_CONTAINS(refusal([](Settings& s) { addReveals(s.reveals, "SK_R"); }), "no SK_R");
        VERIFY_CONTAINS(refusal([](Settings& s) { s.preferredSuites = {24}; }), "one hash");
        VERIFY_CONTAINS(refusal([](Settings& s) { s.weakenings = {Weakening::PI}; }), "no p-i");
        VERIFY_CONTAINS(
            refusal([](Settings& s) { s.initiator.credential = s.responder.credential = {{1}}; }),
            "must differ");
        VERIFY_CONTAINS(
            refusal([](Settings& s) { s.definition = Definition::bundled("draft-19"); }),
            "no method 4");
        VERIFY_CONTAINS(refusal([](Settings& s) {
                            s.use(Definition::bundled("draft-19"));
                            s.resume = true;
                        }),
                        "resumption builds on RFC 9528");
    }

    // With either version of Botan.
    void aKemHasOnlyMethods0And4() {
        Settings settings;
        settings.suite = parseSuite("PQ2");
        QCOMPARE(settings.methods(), std::vector{Method::SigSig});
        VERIFY_CONTAINS(text(whyImpossible(settings).value()),
                        "method 3 needs static Diffie-Hellman, which ML-KEM-512 in suite pq2");
    }

    void aDefinitionIsHeldToMethod4() {
        const auto refusal = [](const std::string& lines) {
            return errorOf([&] { edited(lines); });
        };
        VERIFY_CONTAINS(refusal("TH_2 = H(G_Y, H_message_1, PSK)"),
                        "the Responder needs PSK for TH_2, but learns it from message_3");
        VERIFY_CONTAINS(refusal("TH_3 = H(TH_2, PK_R)"), "line 2, column 16: method 4 has no PK_R");
        VERIFY_CONTAINS(refusal("PRK_3e2m = PRK_2e when R signs"), "never holds");
        VERIFY_CONTAINS(refusal("method 5"), "only method 4");
        QVERIFY(edited("").protocol().notes().empty());
    }

    void anEditCanNameThePskInMessage1() {
        const Settings settings =
            edited("message_1 = (METHOD, SUITES_I, G_X, C_I, compact(ID_CRED_PSK), ?EAD_1)\n"
                   "PRK_3e2m = EDHOC_Extract(PRK_2e, PSK)\n");
        QCOMPARE(failures(run(settings)), "!identity-protection-i");
        QCOMPARE(stateOf(run(settings), Role::Initiator), State::Completed);
        QCOMPARE(found(settings), "identity-protection-i");
    }

    void changingTheMethodDropsWhatItLacks() {
        const Settings before = withPsk(Attack::Eavesdrop, "PSK,X");
        Settings wanted = before;
        wanted.method = Method::SigSig;
        const Settings after = reconciled(wanted, before);
        QCOMPARE(describe(after.reveals), "X@late");
        QCOMPARE(after.protocol().name(), "rfc9528");
        QVERIFY(!after.sendsMessage4());
    }

    void theExportedPskIsThatOfTheVectors() {
        Scenario scenario = loadScenario(sourcePath("tests/data/psk/first.json").toStdString());
        scenario.settings.resume = true;
        const Trace trace = runScenario(scenario);
        const QJsonObject resumed = readJson(sourcePath("tests/data/psk/resumed.json"));
        QCOMPARE(hex(initiators(trace, Value::PSK)), resumed["keys"][u"PSK"].toString());
        QCOMPARE(hex(initiators(trace, Value::ID_CRED_I)),
                 resumed["inputs"][u"ID_CRED_PSK"].toString());
        QCOMPARE(hex(initiators(trace, Value::CRED_R)), resumed["CRED_R"].toString());
        QCOMPARE(stateOf(trace, Role::Initiator), State::Completed);
        QVERIFY(initiators(trace, Value::X) != initiators(*trace.resumes, Value::X));
    }

    void everyMethodCanBeResumed() {
        for (const Method method : {Method::SigSig, Method::SigStat, Method::Psk}) {
            Settings settings = resuming();
            settings.method = method;
            settings.suite = 24;
            const Trace trace = run(settings);
            QCOMPARE(trace.resumes->parameters.method, method);
            QCOMPARE(initiators(trace, Value::PSK).size(), 48U);
            QCOMPARE(stateOf(trace, Role::Initiator), State::Completed);
        }
    }

    void aLeakedSessionKeyGivesTheNextPsk() {
        QCOMPARE(failures(run(resuming(Attack::ImpersonateInitiator, "X"))), "");
        QCOMPARE(failures(run(resuming(Attack::ImpersonateInitiator, "X,Y"))),
                 "pfs injective-agreement-r");
        // Fresh ephemeral keys shut a listener out again.
        const Trace healed = run(resuming(Attack::Eavesdrop, "PSK@early"));
        QVERIFY(adversaryHas(healed, Value::PSK) && !adversaryHas(healed, Value::PRK_out));
    }

    void aSwappedRkidNamesCamerasPsk() {
        const Trace trace = run(resuming(Attack::SwapIdentity));
        QCOMPARE(trace.lastSession(Role::Responder)->fault.value().id, FaultId::CheckFailed);
    }

    void aResumedRunBlamesTheLeakedPsk() {
        Settings settings = resuming(Attack::Eavesdrop, "PSK@early");
        settings.weakenings = {Weakening::PeerProof};
        const std::vector<Threat> threats =
            threatsTo({settings}, run(settings), std::make_shared<KeyMemo>());
        QVERIFY(threats.at(0).key == RevealedKey::Psk);
    }

    void theAccountsNameTheSessionKeyWhereItExcuses() {
        for (const Method method : {Method::StatStat, Method::Psk}) {
            Settings settings;
            settings.method = method;
            settings.reveals = {{RevealedKey::SessionKey, Timing::Late}};
            QCOMPARE(outcomeOf(run(settings), Property::Pfs), Outcome::Excused);
            VERIFY_CONTAINS(text(accountOf(Property::Pfs, method).excusedBy), "session key");
        }
    }

    void aFailedHandshakeIsNotResumed() {
        Settings settings = resuming();
        settings.stranger = Role::Initiator;
        const Trace trace = run(settings);
        QVERIFY(!trace.resumes);
        VERIFY_CONTAINS(text(trace.notes.back()), "Nothing is resumed");
    }

    void scenariosKeepAllOfIt() {
        Scenario scenario{withPsk(Attack::Eavesdrop, "PSK@early"),
                          std::vector<Move>{Reveal{Device::Camera, Secret::Psk, Device::Phone}}};
        scenario.settings.psk = Bytes(16, 7);
        scenario.settings.resume = true;
        scenario.settings.weakenings = {Weakening::PskPerDirection};
        QCOMPARE(readScenario(writeScenario(scenario)), scenario);
        VERIFY_CONTAINS(text(writeScenario(scenario)), "\"format\": 2");
    }

    // The draft's vectors have the PSK in both credentials.
    void hiddenSecretsIncludeACredentialWithThePsk() {
        Settings settings = withPsk();
        settings.psk = Bytes(16, 0x5a);
        settings.initiator.credential = cbor::Writer().bytes(*settings.psk).take();
        for (const bool resume : {false, true}) {
            settings.resume = resume;
            VERIFY_CONTAINS(text(report::runJson(run(settings))), hex(*settings.psk));
            QVERIFY(
                !text(report::runJson(withoutSecrets(run(settings)))).contains(hex(*settings.psk)));
        }
    }
};

QTEST_GUILESS_MAIN(PskTest)
#include "tst_psk.moc"
