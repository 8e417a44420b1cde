#include "engine/lab/files/scenario_file.h"
#include "engine/lab/judge/discussion.h"
#include "engine/lab/search/search.h"
#include "tests/support/support.h"

using namespace edhoc;
using namespace edhoc::test;

class SearchTest : public QObject {
    Q_OBJECT

    static std::vector<SearchResult> find(const SearchRequest& request) {
        SearchProgress progress;
        return searchForAttacks(request, progress);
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
        std::map<Property, QString> methods;
        for (const SearchResult& result :
             find({settings, allOf<Method>(), {static_cast<std::size_t>(sessions), early}})) {
            QVERIFY(result.states > 0);
            if (!result.violation)
                continue;
            methods[result.property] += QString::number(static_cast<int>(result.method));
            const Trace replayed = runScenario(readScenario(writeScenario(*result.violation)));
            QCOMPARE(outcomeOf(replayed, result.property), Outcome::Violated);
        }
        QStringList violations;
        for (const auto& [property, list] : methods)
            violations << text(nameOf(property)) + ' ' + list;
        QTEST(violations.join(", "), "violations");
    }

    void violationsAreShortest() {
        for (const SearchResult& result : find({{}, {Method::StatStat}, {3, false}}))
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
