#include "engine/capture/packets/run_packets.h"
#include "engine/crypto/symmetric.h"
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

    static QByteArray withRequest(const Trace& trace, const oscore::Context& context) {
        capture::PcapWriter writer;
        writer.take();
        writer.addDatagram(1, 49152, 2, 5683, oscoreRequest(context));
        return pcap(trace) + QByteArray::fromStdString(writer.take());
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
        Settings search;
        while (run(search).sessions[0].values.at(G_XY).bytes.front() != 0)
            ++search.seed;
        const Seed seedWithLeadingZero = search.seed;
        for (const Mistake& mistake : allMistakes()) {
            bool named = false;
            for (const Method method : {Method::SigStat, Method::StatSig, Method::Psk})
                for (const CredentialKind kind :
                     {CredentialKind::Kid, CredentialKind::Kccs, CredentialKind::X5chain})
                    for (const Role role : {Role::Responder, Role::Initiator}) {
                        Settings settings;
                        settings.method = method;
                        settings.credential = kind;
                        settings.preferredSuites = {3};
                        settings.remembersSuite = true;
                        settings.ead = {{MessageKind::Message2, {0x01}}};
                        settings.blunder = {&mistake, role};
                        settings.seed = seedWithLeadingZero;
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
        QCOMPARE(session.findings.at(0).contrast.value().used, faulty.at(PRK_2e));
    }

    void whatNothingExplainsIsNotGuessed() {
        Settings settings;
        settings.attack = Attack::ImpersonateResponder;
        const Trace trace = run(settings);
        const analysis::SessionReport session = analysed(pcap(trace), keyLog(trace)).sessions.at(0);
        QCOMPARE(summaryOf(session), "failed, check-failed in message_2");
        VERIFY_CONTAINS(text(session.findings.at(0).text), "TH_2 and PRK_2e agree");
    }

    // This takes the diagnosis through every pair of mistakes, for signatures and for MACs.
    void aChangedByteFailsAndIsBlamedOnNoMistake() {
        for (Settings settings : allProtocols()) {
            settings.suite = 0;
            settings.corr = Correlation::None;
            const Trace trace = run(settings);
            for (const std::size_t changed : {1U, 2U})
                for (const bool atEnd : {false, true}) {
                    QByteArray log = keyLines(trace, Role::Responder,
                                              {Y, SK_R, CRED_I, ID_CRED_I, CRED_R, ID_CRED_R});
                    for (std::size_t i = 0; i < trace.messages.size(); ++i) {
                        Bytes bytes = trace.messages[i].bytes;
                        if (i == changed)
                            (atEnd ? bytes.back() : bytes.front()) ^= 1U;
                        log += QByteArray::fromStdString(
                            cat("message_", i + 1, " ", toHex(bytes), "\n"));
                    }
                    const QString summary = summaryOf(analysed(log).sessions.at(0));
                    // A head that now promises more bytes is also how a line looks that was cut.
                    QVERIFY2(summary.startsWith("failed") ||
                                 (!atEnd && summary.startsWith("partial")),
                             labelOf(settings) + ' ' + summary.toUtf8());
                    for (const Mistake& mistake : allMistakes())
                        QVERIFY2(!summary.contains(text(mistake.id)), qPrintable(summary));
                }
        }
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

    void oscoreMistakes() {
        for (const Revision revision : allOf<Revision>()) {
            Settings settings;
            settings.revision = revision;
            settings.responder.connectionId = Bytes{0x37};
            const Trace trace = run(settings);
            const ValueTable& values = trace.sessions[0].values;
            const oscore::Context proper{suiteById(2), values.at(OSCORE_Master_Secret).bytes,
                                         values.at(OSCORE_Master_Salt).bytes, values.at(C_R).bytes,
                                         values.at(C_I).bytes};
            const auto summaryWith = [&](const oscore::Context& context, const QByteArray& keys) {
                const analysis::SessionReport session =
                    analysed(withRequest(trace, context), keys).sessions.at(0);
                return summaryOf(session) + (session.oscore.empty() ? "" : ", read");
            };
            QCOMPARE(summaryWith(proper, keyLog(trace)), "verified, read");
            QCOMPARE(summaryWith(proper, keyLines(trace, Role::Initiator,
                                                  {OSCORE_Master_Secret, OSCORE_Master_Salt})),
                     "partial, read");
            oscore::Context wrong = proper;
            wrong.client = {0xe8};
            QCOMPARE(summaryWith(wrong, keyLog(trace)), "failed, wrong-oscore-id in oscore, read");
            wrong = proper;
            if (revision == Revision::Rfc9528) {
                QCOMPARE(summaryWith(proper, keyLines(trace, Role::Initiator, {PRK_out})),
                         "partial, read");
                wrong.masterSecret.front() ^= 1U;
                QCOMPARE(summaryWith(wrong, keyLog(trace)), "failed, check-failed in oscore");
                continue;
            }
            const auto exported = [&](const Bytes& transcript, const char* label,
                                      std::size_t length) {
                return draftKdf(proper.suite, values.at(PRK_4e3m).bytes, transcript, label, length)
                    .value();
            };
            wrong.masterSalt = exported(values.at(TH_4).bytes, "OSCOREE Master Salt", 8);
            QCOMPARE(summaryWith(wrong, keyLog(trace)),
                     "failed, wrong-master-salt in oscore, read");
            const Bytes again = digest(Hash::Sha256, values.at(TH_4).bytes);
            wrong.masterSecret = exported(again, "OSCORE Master Secret", 16);
            wrong.masterSalt = exported(again, "OSCORE Master Salt", 8);
            QCOMPARE(summaryWith(wrong, keyLog(trace)),
                     "failed, th-4-hashed-twice in oscore, read");
        }
    }

    void aReceiversFaultIsLaidAtItsDoor() {
        Settings settings;
        settings.ead = {{MessageKind::Message3, {0x01, 0x02, 0x41, 0x00}}};
        const Trace trace = run(settings);
        QString log;
        for (const Message& message : trace.messages)
            log += hex(message.bytes) + '\n';
        const analysis::SessionReport session =
            analysed((log + "error: 01626e6f").toLatin1(), keyLog(trace)).sessions.at(0);
        const QString note = text(session.findings.at(1).text);
        for (const char* words : {"cause lies with the Responder", "EAD that is not critical",
                                  "item without a value before", "compact kid at the start"})
            VERIFY_CONTAINS(note, words);
    }

    void whatShowsWithoutKeys() {
        const QString first = hex(run({}).messages[0].bytes);
        const auto findingOf = [](const QString& log) {
            return text(analysed(log.toLatin1()).sessions.at(0).findings.at(0).text);
        };
        VERIFY_CONTAINS(findingOf(first + "a0"), "label 160 is 18 a0");
        VERIFY_CONTAINS(findingOf("0302581f" + first.mid(10)), "a leading 00 must be kept");
        VERIFY_CONTAINS(findingOf(first + "\n5827" + hex(run({}).messages[1].bytes).mid(4, 78)),
                        "takes at least 11 bytes, not 7");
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
