#include "engine/capture/packets/run_packets.h"
#include "engine/report/case_report.h"
#include "engine/report/run_report.h"
#include "tests/support/case_forms.h"

using namespace edhoc;
using namespace edhoc::test;

class PostQuantumAnalysisTest : public QObject {
    Q_OBJECT

    static QJsonObject caseOf(int number) {
        return readJson(sourcePath(QString("tests/data/post-quantum/pq%1.json").arg(number)));
    }

private slots:
    void eitherSideVerifies() {
        for (const int number : {1, 2, 3}) {
            const QJsonObject file = caseOf(number);
            for (const QString& own : QStringList{"X", "Y", "G_XY"})
                for (const QByteArray& content : {caseCapture({file}), caseLog(file)}) {
                    const analysis::Analysis result =
                        analysed(content, caseLines(file, {own, "CRED_I", "CRED_R"}));
                    const analysis::SessionReport& session = result.sessions.at(0);
                    QCOMPARE(own + summaryOf(session, capture::Severity::Warning),
                             own + "verified");
                    QCOMPARE(hex(session.result.known.at(Value::PRK_out)),
                             file["expect"]["PRK_out"].toString());
                    QCOMPARE(std::ranges::count(result.keys, true, &capture::Item::used), 3);
                }
        }
    }

    void aCaseFileSurvivesBeingSaved() {
        const capture::Source source =
            capture::sourceFromText(QJsonDocument(caseOf(1)).toJson().toStdString());
        const analysis::Analysis result = analysis::analyse(source, {});
        QCOMPARE(summaryOf(result.sessions.at(0)), "verified");
        VERIFY_CONTAINS(text(result.keys.at(1).reason), "it is a signing key");
        for (const auto secrets : {report::Secrets::Shown, report::Secrets::WithoutPrivateKeys})
            QVERIFY(!report::lossIn(report::savedCase(source, {}, result, secrets), result));
    }

    void anotherSessionsKeysBlameNobody() {
        const QJsonObject file = caseOf(1);
        const analysis::Analysis result =
            analysed(caseLog(file), "X " + QByteArray(128, 'a') + "\nY " + QByteArray(64, 'b'));
        QCOMPARE(result.sessions.at(0).standing(), "needs keys");
        QCOMPARE(result.keys.at(1).reason, "it does not give the G_Y of any message_2");
    }

    void aChangedSignatureFails() {
        QJsonObject file = caseOf(2);
        Bytes second = bytesAt(file["messages"].toArray()[1]);
        second.back() ^= 1U;
        file["messages"] = QJsonArray{file["messages"].toArray()[0], hex(second)};
        QCOMPARE(summaryOf(analysed(QJsonDocument(file).toJson()).sessions.at(0)),
                 "failed, check-failed in message_2");
    }

    void anotherNumberingIsNamed() {
        const Knowledge proper =
            analysed(QJsonDocument(caseOf(1)).toJson()).sessions.at(0).result.known;
        Parameters other = proper.parameters();
        other.suiteId = -23;
        Knowledge initiator(Schedule::of(other), std::make_shared<KeyOperations>());
        for (const Value value : {Value::PRK_3e2m, Value::TH_3, Value::PLAINTEXT_3})
            initiator.learn(value, {proper.at(value)});
        QVERIFY(initiator.derive(Value::message_3, Direction::Composing));
        QJsonObject file = caseOf(1);
        QJsonArray messages = file["messages"].toArray();
        messages[2] = hex(initiator.at(Value::message_3));
        file["messages"] = messages;
        QCOMPARE(summaryOf(analysed(QJsonDocument(file).toJson()).sessions.at(0)),
                 "failed, other-suite-number in message_3");
    }

    void aSessionIsResumedWithTheRespondersKeys() {
        using enum Value;
        Settings settings;
        settings.method = Method::SigSig;
        settings.suite = -24;
        settings.resume = true;
        const Trace trace = run(settings);
        const analysis::Analysis result =
            analysed(QByteArray::fromStdString(capture::pcapOf(trace)),
                     keyLines(*trace.resumes, Role::Responder, {Y, CRED_I, CRED_R}) +
                         keyLines(trace, Role::Responder, {Y}));
        QCOMPARE(result.sessions.at(1).summary(), "The handshake resumes session 1 and verifies.");
    }
};

QTEST_GUILESS_MAIN(PostQuantumAnalysisTest)
#include "tst_post_quantum_analysis.moc"
