// Known handshakes, compared at every intermediate value on both sides.

#include "engine/lab/files/scenario_file.h"
#include "engine/protocol/exporter.h"
#include "tests/support/cases.h"

using namespace edhoc;
using namespace edhoc::test;

class TraceTest : public QObject {
    Q_OBJECT

    static void addFiles(const QStringList& paths, qsizetype expectedCount) {
        QTest::addColumn<QString>("path");
        QCOMPARE(paths.size(), expectedCount);
        for (const QString& path : paths)
            QTest::newRow(qPrintable(QFileInfo(path).baseName())) << path;
    }

    static void compareWithFile() {
        QFETCH(const QString, path);
        compareWithCase(path);
    }

private slots:
    void published_data() {
        REQUIRE_REFERENCE_DATA();
        addFiles(jsonFilesIn(referencePath("published")).filter("trace"), 4);
    }
    void published() { compareWithFile(); }

    void generated_data() { addFiles(jsonFilesIn(sourcePath("tests/data/handshakes")), 40); }
    void generated() { compareWithFile(); }

    void preSharedKeys_data() { addFiles(jsonFilesIn(sourcePath("tests/data/psk")), 6); }
    void preSharedKeys() { compareWithFile(); }

    void publishedPreSharedKeys_data() {
        REQUIRE_REFERENCE_DATA();
        addFiles(jsonFilesIn(referencePath("published")).filter("psk-"), 3);
    }
    void publishedPreSharedKeys() { compareWithFile(); }

    void otherStacks_data() {
        REQUIRE_REFERENCE_DATA();
        addFiles(jsonFilesIn(referencePath("peers")), 12);
    }

    // Their ECDSA nonces are random, so each of our parties is fed their messages alone.
    void otherStacks() {
        QFETCH(const QString, path);
        const Scenario scenario = loadScenario(path.toStdString());
        Network network(scenario.settings, std::make_shared<KeyMemo>());
        network.play(Start{});
        QCOMPARE(hex(network.trace().messages[0].bytes), hex(scenario.recorded[0]));
        network.play(Deliver{0, SessionId{0}, scenario.recorded[1]});
        QCOMPARE(network.party(0).peer(), "Lock");
        QCOMPARE(hex(network.party(0).knowledge()->at(Value::TH_3)),
                 readJson(path)["expect"].toObject()["TH_3"].toString());
    }

    void keyUpdate_data() {
        REQUIRE_REFERENCE_DATA();
        addFiles(jsonFilesIn(referencePath("published")).filter("rfc9529-trace"), 2);
    }

    void keyUpdate() {
        QFETCH(const QString, path);
        const QJsonObject expected = readJson(path)["key_update"].toObject();
        const Network network =
            playScenario(loadScenario(path.toStdString()), std::make_shared<KeyMemo>());
        for (const SessionId session : {0U, 1U}) {
            const Knowledge updated =
                updateKeys(*network.party(session).knowledge(),
                           fromHex(expected["context"].toString().toStdString()));
            QCOMPARE(updated.order().size(), 4U);
            for (const Value value : updated.order())
                QCOMPARE(hex(updated.at(value)), expected[text(infoOf(value).name)].toString());
            QCOMPARE(hex(exportKey(updated, 1, {}, 8)), expected["OSCORE_Master_Salt"].toString());
        }
    }

    void messageSizes_data() {
        QTest::addColumn<int>("method");
        QTest::addColumn<QString>("credential");
        QTest::addColumn<QList<std::size_t>>("sizes");
        // RFC 9528, 1.2.
        QTest::newRow("static kid") << 3 << "kid" << QList<std::size_t>{37, 45, 19};
        QTest::newRow("static x5t") << 3 << "x5t" << QList<std::size_t>{37, 58, 33};
        QTest::newRow("signature kid") << 0 << "kid" << QList<std::size_t>{37, 102, 77};
        QTest::newRow("signature x5t") << 0 << "x5t" << QList<std::size_t>{37, 115, 90};
    }

    void messageSizes() {
        QFETCH(const int, method);
        QFETCH(const QString, credential);
        Settings settings;
        settings.method = static_cast<Method>(method);
        settings.credential = parseName<CredentialKind>(credential.toStdString());
        QList<std::size_t> actual;
        for (const Message& message : run(settings).messages)
            actual << message.bytes.size();
        QTEST(actual, "sizes");
    }

    void everySuiteAndCredentialCompletes() {
        int runs = 0;
        for (Settings settings : allProtocols())
            for (const CipherSuite& suite : allSuites())
                for (const CredentialKind kind : allOf<CredentialKind>()) {
                    settings.suite = suite.id;
                    settings.credential = kind;
                    if (whyImpossible(settings))
                        continue;
                    const Trace trace = run(settings);
                    QCOMPARE(stateOf(trace, Role::Responder), State::Completed);
                    QCOMPARE(kindOf(trace.sessions[1].values.at(Value::ID_CRED_I).bytes), kind);
                    QCOMPARE(valuesOfSession(trace, Role::Initiator)["OSCORE_Master_Secret"],
                             valuesOfSession(trace, Role::Responder)["OSCORE_Master_Secret"]);
                    ++runs;
                }
        QCOMPARE(runs, 4 * ((whyUnavailable(suiteById(25)) ? 8 : 9) * 4 + 4 * 3));
    }
};

QTEST_GUILESS_MAIN(TraceTest)
#include "tst_traces.moc"
