#include "engine/capture/pcap_writer.h"
#include "engine/report/run_report.h"
#include "tests/support/analysis.h"

#include <QJsonDocument>

using namespace edhoc;
using namespace edhoc::test;
using enum Value;

class DiagnosisTest : public QObject {
    Q_OBJECT

    static QByteArray pcap(const Trace& trace) {
        return QByteArray::fromStdString(capture::pcapOf(trace));
    }
    static QByteArray keyLog(const Trace& trace) {
        return QByteArray::fromStdString(report::keyLog(trace));
    }

    static void verifyFromEitherSide(const QString& path) {
        const QJsonObject file = readJson(path);
        for (const QStringList& side : {QStringList{"X", "SK_I"}, QStringList{"Y", "SK_R"}}) {
            QJsonObject oneSided = file;
            oneSided["keys"] =
                QJsonObject{{side[0], file["keys"][side[0]]}, {side[1], file["keys"][side[1]]}};
            const analysis::SessionReport session =
                analysed(QJsonDocument(oneSided).toJson()).sessions.back();
            QCOMPARE(path + summaryOf(session, capture::Severity::Warning), path + "verified");
            QCOMPARE(hex(session.result.known.at(OSCORE_Master_Secret)),
                     file["expect"]["OSCORE_Master_Secret"].toString());
        }
    }

private slots:
    void correctHandshakesVerify() {
        for (const QString& path : jsonFilesIn(sourcePath("tests/data/handshakes")))
            verifyFromEitherSide(path);
    }

    void otherStacksVerify() {
        REQUIRE_REFERENCE_DATA();
        for (const QString& path :
             jsonFilesIn(referencePath("peers")) +
                 jsonFilesIn(referencePath("published")).filter("rfc9529-trace"))
            verifyFromEitherSide(path);
        for (const QString& path : jsonFilesIn(referencePath("published")).filter("draft00"))
            QCOMPARE(summaryOf(analysed(readAll(path)).sessions.at(0)), "verified");
    }

    void recordedMistakesAreNamed() {
        const QStringList paths = jsonFilesIn(sourcePath("tests/data/mistakes"));
        QCOMPARE(paths.size(), 29);
        for (const QString& path : paths) {
            const QJsonObject file = readJson(path);
            QCOMPARE(summaryOf(analysed(readAll(path)).sessions.at(0)),
                     "failed, " + file["findings"][0].toString() + " in " +
                         file["message"].toString());
        }
    }

    void everyMistakeCanBePlayedAndIsNamed() {
        for (const Mistake& mistake : allMistakes()) {
            // A simulated device has a chain of one.
            bool named = mistake.leniency == Leniency::LastCertificate;
            for (const Method method : {Method::SigStat, Method::StatSig})
                for (const CredentialKind kind :
                     {CredentialKind::Kid, CredentialKind::Kccs, CredentialKind::X5t})
                    for (const Role role : {Role::Responder, Role::Initiator}) {
                        Settings settings;
                        settings.method = method;
                        settings.credential = kind;
                        settings.preferredSuites = {3};
                        settings.remembersSuite = true;
                        settings.ead = {{MessageKind::Message2, {0x01}}};
                        settings.blunder = {&mistake, role};
                        if (named || whyImpossible(settings))
                            continue;
                        const Trace trace = run(settings);
                        const QString summary =
                            summaryOf(analysed(pcap(trace), keyLog(trace)).sessions.at(0));
                        // Some mistakes change nothing here, or only what their maker accepts.
                        named = summary.startsWith("failed");
                        QVERIFY2(!named || summary.startsWith("failed, " + text(mistake.id)),
                                 qPrintable(text(mistake.id) + ": " + summary));
                        QVERIFY(!named || stateOf(trace, Role::Responder) != State::Completed);
                    }
            QVERIFY2(named, mistake.id.data());
        }
    }

    void twoMistakesAtOnce() {
        const Trace trace = run({});
        const Parameters parameters = Settings().parameters();
        Knowledge faulty(
            scheduleWith({parseBlunder("empty-salt"), parseBlunder("c-r-missing-from-context-2")},
                         parameters, {}),
            std::make_shared<KeyOperations>());
        for (const Value value : {message_1, G_X, Y, C_R, EAD_2, SK_R, CRED_R, ID_CRED_R})
            faulty.learn(value, {trace.sessions[1].values.at(value).bytes});
        QVERIFY(faulty.derive(message_2, Direction::Composing));
        const QByteArray log = (hex(faulty.at(message_1)) + '\n' + hex(faulty.at(message_2)) +
                                "\nPRK_2e " + hex(faulty.at(PRK_2e)))
                                   .toLatin1();
        const analysis::SessionReport session =
            analysed(log, keyLines(trace, Role::Initiator, {X, CRED_R})).sessions.at(0);
        QCOMPARE(summaryOf(session),
                 "failed, empty-salt in message_2, c-r-missing-from-context-2 in message_2");
        VERIFY_CONTAINS(
            text(session.findings.at(0).text),
            "The Responder extracts PRK_2e with an empty salt. From byte 0 of PRK_2e, expected " +
                hex(trace.sessions[1].values.at(PRK_2e).bytes).left(32));
        VERIFY_CONTAINS(text(session.findings.at(2).text), "differs from ours is PRK_2e in line 3");
    }

    void whatNothingExplainsIsNotGuessed() {
        Settings settings;
        settings.attack = Attack::ImpersonateResponder;
        const Trace trace = run(settings);
        const analysis::SessionReport session = analysed(pcap(trace), keyLog(trace)).sessions.at(0);
        QCOMPARE(summaryOf(session), "failed, check-failed in message_2");
        VERIFY_CONTAINS(text(session.findings.at(0).text), "TH_2 and PRK_2e agree");
    }

    void withLessItSaysWhatIsMissing() {
        const Trace trace = run({});
        const auto noteWith = [&](const std::vector<Value>& values) {
            const analysis::SessionReport session =
                analysed(pcap(trace), keyLines(trace, Role::Initiator, values)).sessions.at(0);
            return session.findings.empty() ? text(nameOf(session.status))
                                            : text(session.findings.front().text);
        };
        QCOMPARE(noteWith({}), "message_2 is not decrypted: it takes X or Y.");
        QCOMPARE(noteWith({X}),
                 "message_2 is not verified: it takes CRED_R, the credential with {4: h'02'}.");
        QCOMPARE(noteWith({X, CRED_R, CRED_I}), "message_3 is not verified: it takes SK_I or Y.");
        QCOMPARE(noteWith({G_XY, G_RX, G_IY, CRED_R, CRED_I}), "verified");
        QCOMPARE(noteWith({PRK_2e, PRK_3e2m, PRK_4e3m, CRED_R, CRED_I}), "verified");
    }

    void everyRunSurvivesItsCapture() {
        for (Settings settings : allProtocols()) {
            settings.preferredSuites = {0};
            settings.credential = CredentialKind::X5chain;
            const Trace trace = run(settings);
            const analysis::Analysis result = analysed(pcap(trace), keyLog(trace));
            QCOMPARE(result.sessions.size(), 2U);
            QCOMPARE(summaryOf(result.sessions[1], capture::Severity::Warning), "verified");
            QCOMPARE(result.sessions[1].exchange.revision, settings.revision);
            VERIFY_CONTAINS(text(result.sessions[1].findings.at(0).text), "Home CA");
        }
    }
};

QTEST_GUILESS_MAIN(DiagnosisTest)
#include "tst_diagnosis.moc"
