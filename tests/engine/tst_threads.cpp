// What runs on all cores, kept small enough for ThreadSanitizer.

#include "engine/lab/search/search.h"
#include "tests/support/analysis.h"

using namespace edhoc;
using namespace edhoc::test;

class ThreadTest : public QObject {
    Q_OBJECT

private slots:
    void manySessionsAreVerifiedAtOnce() {
        QString log;
        for (Settings settings; settings.seed < 24; ++settings.seed) {
            settings.suite = settings.seed % 2 == 0 ? 0 : 2;
            const Trace trace = run(settings);
            log += keyLines(trace, Role::Initiator,
                            {Value::X, Value::SK_I, Value::CRED_I, Value::CRED_R, Value::message_1,
                             Value::message_2, Value::message_3});
        }
        const analysis::Analysis result = analysed(log.toLatin1());
        QCOMPARE(std::ranges::count(result.sessions, analysis::Status::Verified,
                                    &analysis::SessionReport::status),
                 24);
    }

    void aSearchGivesTheSameEachTime() {
        SearchRequest request{Settings()};
        request.bounds.sessions = 2;
        const auto summary = [&] {
            SearchProgress progress;
            QString all;
            for (const SearchResult& result : searchForAttacks(request, progress))
                all += result.violation ? 'v' : '.';
            return all;
        };
        const QString first = summary();
        QVERIFY(first.contains('v') && first.contains('.'));
        QCOMPARE(summary(), first);
    }
};

QTEST_GUILESS_MAIN(ThreadTest)
#include "tst_threads.moc"
