// The post-quantum suites in the parties, the lab and the search.

#include "engine/lab/search/search.h"
#include "tests/support/cases.h"
#include "tests/support/parties.h"

using namespace edhoc;
using namespace edhoc::test;

class PostQuantumTest : public QObject {
    Q_OBJECT

    static Settings inSuite(SuiteId suite, Method method = Method::SigSig) {
        Settings settings;
        settings.method = method;
        settings.suite = suite;
        settings.seed = 9528;
        return settings;
    }

    static QString outcomesOf(const Trace& trace) {
        QStringList all;
        for (const Verdict& verdict : trace.verdicts)
            all << text(cat(nameOf(verdict.property), ":", nameOf(verdict.outcome)));
        return all.join(' ');
    }

private slots:
    void theVectorsAreReproduced() {
        const QStringList paths = jsonFilesIn(sourcePath("tests/data/post-quantum"));
        QCOMPARE(paths.size(), 3);
        for (const QString& path : paths)
            compareWithCase(path, 13);
    }

    void eachSuiteIsResumedInMethod4() {
        for (const CipherSuite& suite : postQuantumSuites()) {
            Settings settings = inSuite(suite.id);
            settings.resume = true;
            const Trace trace = run(settings);
            QCOMPARE(trace.parameters.method, Method::Psk);
            QCOMPARE(stateOf(trace, Role::Initiator), State::Completed);
            QCOMPARE(readScenario(writeScenario({settings})).settings, settings);
        }
    }

    void theFormulasAreThoseOfAKem() {
        const Trace trace = run(inSuite(-24));
        const auto formula = [&](Role role, Value value) {
            return trace.lastSession(role)->values.at(value).rule->formula;
        };
        QCOMPARE(formula(Role::Responder, Value::G_Y), "the ciphertext of Encaps(G_X, Y)");
        QCOMPARE(formula(Role::Responder, Value::G_XY), "the secret of Encaps(G_X, Y)");
        QCOMPARE(formula(Role::Initiator, Value::G_XY), "Decaps(X, G_Y)");
    }

    void attacksEndAsWithDiffieHellman() {
        for (const Method method : {Method::SigSig, Method::Psk})
            for (const Attack attack : allOf<Attack>())
                for (const char* reveals :
                     {"X", "Y@early", method == Method::Psk ? "PSK@early" : "SK_R@early"}) {
                    if (attack == Attack::Downgrade)
                        continue;
                    Settings settings = inSuite(0, method);
                    settings.attack = attack;
                    addReveals(settings.reveals, reveals);
                    const QString label = text(cat(nameOf(attack), " ", reveals, " "));
                    const QString usual = outcomesOf(run(settings));
                    settings.suite = -24;
                    QCOMPARE(label + outcomesOf(run(settings)), label + usual);
                }
    }

    void theSearchFindsWhatItFindsWithDiffieHellman() {
        const auto found = [](SuiteId suite, Method method) {
            SearchProgress progress;
            QStringList names;
            for (const SearchResult& result :
                 searchForAttacks({inSuite(suite, method), {method}, {2, true}}, progress))
                if (result.violation)
                    names << text(nameOf(result.property));
            return names;
        };
        for (const Method method : {Method::SigSig, Method::Psk}) {
            QVERIFY(!found(0, method).empty());
            QCOMPARE(found(-24, method), found(0, method));
        }
    }

    void aKeyWithALargeCoefficientIsRejected() {
        Pair pair(inSuite(-24));
        // G_X starts after METHOD, SUITES_I and a head of three bytes.
        pair.exchange([](Outgoing& message) {
            if (message.kind == MessageKind::Message1)
                message.bytes.at(5) = message.bytes.at(6) = 0xff;
        });
        QCOMPARE(pair.responder.fault().value().id, FaultId::InvalidPoint);
    }

    void aChangedCiphertextGivesAnotherSecret() {
        Pair pair(inSuite(-22));
        pair.exchange([](Outgoing& message) {
            if (message.kind == MessageKind::Message2)
                message.bytes.at(100) ^= 1U;
        });
        QCOMPARE(pair.initiator.state(), State::Aborted);
        QVERIFY(pair.initiator.knowledge()->at(Value::G_XY) !=
                pair.responder.knowledge()->at(Value::G_XY));
    }

    void aResponderWithoutTheSuiteOffersItsOwn() {
        Settings settings = inSuite(2);
        settings.preferredSuites = {-24};
        const Trace trace = run(settings);
        QCOMPARE(trace.messages.front().bytes.size(), 806U);
        QCOMPARE(stateOf(trace, Role::Responder), State::Completed);
    }
};

QTEST_GUILESS_MAIN(PostQuantumTest)
#include "tst_post_quantum.moc"
