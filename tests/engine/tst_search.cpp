#include "engine/lab/files/scenario_file.h"
#include "engine/lab/judge/discussion.h"
#include "engine/lab/prose/story.h"
#include "engine/lab/search/search.h"
#include "tests/support/edits.h"
#include "tests/support/support.h"

#include <QRegularExpression>

using namespace edhoc;
using namespace edhoc::test;

class SearchTest : public QObject {
    Q_OBJECT

    static std::vector<SearchResult> find(const SearchRequest& request) {
        SearchProgress progress;
        return searchForAttacks(request, progress);
    }

    /// "pfs 0123, intended-peer 13", of violations that have been saved and played again.
    static QString violationsOf(const SearchRequest& request) {
        std::map<Property, QString> methods;
        for (const SearchResult& result : find(request))
            if (result.violation) {
                const Trace replayed = runScenario(readScenario(writeScenario(*result.violation)));
                methods[result.property] +=
                    outcomeOf(replayed, result.property) == Outcome::Violated
                        ? QString::number(static_cast<int>(result.method))
                        : "(does not replay)";
            }
        QStringList violations;
        for (const auto& [property, list] : methods)
            violations << text(nameOf(property)) + ' ' + list;
        return violations.join(", ");
    }

    static Settings careful(const std::shared_ptr<const Definition>& protocol) {
        Settings settings;
        settings.use(protocol);
        settings.suite = 0;
        settings.remedies = {Remedy::IntendedPeer, Remedy::OwnIdentity};
        return settings;
    }

    static std::optional<Scenario> attackOn(const SearchRequest& request, Property property) {
        const std::vector<SearchResult> results = find(request);
        return std::ranges::find(results, property, &SearchResult::property)->violation;
    }

private slots:
    void table_data() {
        QTest::addColumn<Settings>("settings");
        QTest::addColumn<int>("sessions");
        QTest::addColumn<bool>("early");
        QTest::addColumn<QString>("violations");
        for (const Revision revision : allOf<Revision>()) {
            Settings settings;
            settings.revision = revision;
            const auto row = [&](const char* name, int sessions, bool early,
                                 const char* violations) {
                QTest::addRow("%s %s", nameOf(revision).c_str(), name)
                    << settings << sessions << early << violations;
            };
            row("default", 3, false,
                "full-agreement-i 0123, intended-peer 0123, no-reflection 0123");
            settings.remedies = {Remedy::IntendedPeer, Remedy::OwnIdentity};
            row("remedies", 2, false, "full-agreement-i 0123");
            row("early", 3, true,
                "injective-agreement-i 13, injective-agreement-r 23, full-agreement-i 0123");
            settings.weakenings = {Weakening::PeerProof};
            row("no proof", 1, false,
                "pfs 0123, injective-agreement-i 0123, injective-agreement-r 0123, "
                "full-agreement-i 0123, identity-protection-i 0123");
            settings.weakenings.clear();
            settings.remedies.insert(Remedy::IdentityInMessage1);
            row("identity first", 2, false, "identity-protection-i 0123");
            settings.remedies.erase(Remedy::IdentityInMessage1);
            settings.message4 = true;
            if (revision == Revision::Rfc9528)
                row("message_4", 3, false, "");
        }
    }

    void table() {
        QFETCH(const Settings, settings);
        QFETCH(const int, sessions);
        QFETCH(const bool, early);
        // The basic moves with the row's sessions, and all moves with two.
        QTEST(violationsOf({settings,
                            allOf<Method>(),
                            {static_cast<std::size_t>(sessions), early, {}, search::Moves::Basic}}),
              "violations");
        QTEST(violationsOf({settings,
                            allOf<Method>(),
                            {std::min<std::size_t>(static_cast<std::size_t>(sessions), 2), early}}),
              "violations");
    }

    void editedProtocols_data() {
        QTest::addColumn<QString>("path");
        for (const QString& path : jsonFilesIn(sourcePath("tests/data/definitions")))
            QTest::newRow(qPrintable(QFileInfo(path).baseName())) << path.chopped(4) + "edhoc";
    }
    void editedProtocols() {
        QFETCH(const QString, path);
        const QString found =
            violationsOf({careful(Definition::load(path.toStdString())), allOf<Method>(), {2}});
        // "# Loses pfs in methods 0, 1."
        const QString claim = QString(readAll(path)).section('\n', 0, 0);
        if (claim.startsWith("# Loses"))
            QVERIFY2(found.split(", ").contains(
                         claim.section(' ', 2, 2) + ' ' +
                         claim.section(' ', 5).remove(QRegularExpression("[^0-9]"))),
                     qPrintable(found));
        else
            QCOMPARE(found, "full-agreement-i 0123");
    }

    void aProofIsReused() {
        // Camera gets Phone's signature, which says nothing of the peer, and passes it on to Lock.
        Settings settings =
            settingsWith("Signature_or_MAC_3 = Sign(SK_I, G_X) when I signs", Method::SigSig);
        Allowance allowance;
        addReveals(allowance, "X@early,SK_R@early");
        const Scenario attack =
            attackOn({settings, {Method::SigSig}, {.sessions = 2, .mayReveal = allowance}},
                     Property::InjectiveAgreementR)
                .value();
        VERIFY_CONTAINS(text(plainAccountOf(runScenario(attack), Property::InjectiveAgreementR)),
                        "Signature_or_MAC_3 from Phone's session");
        QVERIFY(!attackOn({settings, {Method::SigSig}, {2, false, allowance, search::Moves::Basic}},
                          Property::InjectiveAgreementR));
    }

    // Jacomme, Klein, Kremer and Racouchot, 2023
    void theSessionKeyOfDraft12KeysMac3() {
        Allowance allowance;
        addReveals(allowance, "X@early,SK_R@early,session-key");
        const auto attackWith = [&](const std::shared_ptr<const Definition>& protocol) {
            return attackOn(
                {careful(protocol), {Method::StatSig}, {.sessions = 2, .mayReveal = allowance}},
                Property::InjectiveAgreementR);
        };
        const Trace trace = runScenario(
            readScenario(writeScenario(attackWith(Definition::bundled("draft-12")).value())));
        QCOMPARE(trace.lastSession(Role::Responder)->peer, "Phone");
        VERIFY_CONTAINS(text(plainAccountOf(trace, Property::InjectiveAgreementR)),
                        "takes PRK_4x3m from Phone's session");
        for (const Session& session : trace.sessions)
            QVERIFY(!session.adversary.contains(Value::Y) &&
                    !session.adversary.contains(Value::SK_I));
        QVERIFY(!attackWith(Definition::bundled("rfc9528")));
        // Either of the two changes in draft-14 stops it.
        QVERIFY(!attackWith(edited("PRK_out = PRK_4e3m")));
        QVERIFY(!attackWith(Definition::parse(DefinitionFile{
            "a.edhoc", "extends draft-12\nsession_key PRK_out\nPRK_out = H(PRK_4x3m, TH_4)"})));
    }

    void theUnboundIdentifierTakesNoKey() {
        const Settings settings =
            careful(edited("context_2 = << ID_CRED_R, TH_2, CRED_R, ?EAD_2 >>"));
        const Scenario attack =
            attackOn({settings, {Method::SigSig}, {.sessions = 2, .mayReveal = Allowance()}},
                     Property::InjectiveAgreementI)
                .value();
        VERIFY_CONTAINS(text(plainAccountOf(runScenario(attack), Property::InjectiveAgreementI)),
                        "changes C_R in message_2");
    }

    void aSessionKeyExcusesOnlyItsOwnPair() {
        Settings settings;
        settings.reveals = {{RevealedKey::SessionKey, Timing::Late}};
        VERIFY_CONTAINS(text(run(settings).verdict(Property::Pfs)->text),
                        "session key was revealed");
        QCOMPARE(outcomeOf(runScenario(readScenario(writeScenario({settings}))), Property::Pfs),
                 Outcome::Excused);

        Scenario scenario{settingsWith("PRK_out = ECDH(SK_I, PK_R) when I static and R static"),
                          std::vector<Move>{Start{}, Deliver{0, Device::Lock},
                                            Deliver{1, SessionId{0}}, Deliver{2, SessionId{1}},
                                            Reveal{SessionId{0}, Secret::SessionKey}}};
        QCOMPARE(outcomeOf(runScenario(scenario), Property::Pfs), Outcome::Excused);
        scenario.moves->insert(scenario.moves->end(),
                               {Start{}, Deliver{3, Device::Lock}, Deliver{4, SessionId{2}}});
        QCOMPARE(outcomeOf(runScenario(scenario), Property::Pfs), Outcome::Violated);
    }

    void violationsAreShortest() {
        for (const SearchResult& result : find({{}, {Method::StatStat}, {2, false}}))
            if (result.property == Property::IntendedPeer) {
                // Start, reveal and forge; or start and two deliveries, then the drop of message_3.
                QVERIFY(result.violation.value().moves.value().size() <= 4);
                return;
            }
        QFAIL("no result for intended-peer");
    }

    void stopsAndLimits() {
        const std::stop_source stop;
        stop.request_stop();
        SearchProgress progress;
        QVERIFY(
            searchForAttacks({{}, allOf<Method>(), {4, true}}, progress, stop.get_token()).empty());
        VERIFY_CONTAINS(errorOf([] {
                            find({{}, allOf<Method>(), {5, false}});
                        }),
                        "1 to 4 sessions");
    }

    void remediesHaveTheirPrice() {
        const std::vector<AlternativeResult> results = compareAlternatives({});
        QStringList rows;
        for (const AlternativeResult& result : results)
            rows << text(cat(nameOf(result.fullAgreement), " ", result.messageSizes.front(), "x",
                             result.messageSizes.size(),
                             result.listenerReadsIdentity ? " identity" : "",
                             result.xGivesSessionKey ? " X" : ""));
        QCOMPARE(rows, QStringList({"violated 37x3", "holds 38x3 identity", "violated 37x3 X",
                                    "holds 37x4"}));
    }

    void repudiation() {
        for (const Settings& settings : allProtocols())
            for (const Repudiation& result : examineRepudiation(settings)) {
                if (signs(settings.method, result.role)) {
                    QVERIFY(std::get<SignedEvidence>(result.finding).verifies);
                } else {
                    QVERIFY(std::get<ForgedTranscript>(result.finding).indistinguishable);
                    QCOMPARE(std::get<ForgedTranscript>(result.finding).messages.size(), 3U);
                }
            }
    }

    void secureModules() {
        QString answers;
        for (const ModuleBreach& breach : examineSecureModules({}))
            answers += breach.givesSessionKey ? 'y' : 'n';
        QCOMPARE(answers, "nnynyy");
    }
};

QTEST_GUILESS_MAIN(SearchTest)
#include "tst_search.moc"
