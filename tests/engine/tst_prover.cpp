// The model's generator, and the running of ProVerif with a script in its place.

#include "engine/prover/proof_report.h"
#include "engine/prover/proverif.h"
#include "tests/support/edits.h"
#include "tests/support/support.h"

#include <QDir>
#include <QJsonDocument>
#include <QProcess>
#include <QRegularExpression>
#include <QTemporaryDir>

#include <future>

using namespace edhoc;
using namespace edhoc::test;

class ProverTest : public QObject {
    Q_OBJECT

    std::unique_ptr<QTemporaryDir> folder_;
    QByteArray path_ = qgetenv("PATH");

    static QString modelWith(const std::string& lines, Method method = Method::SigSig) {
        return text(modelOf({settingsWith(lines)}, method));
    }

    static QString withoutComments(QString model) {
        return model.remove(
            QRegularExpression("\\(\\*.*?\\*\\)", QRegularExpression::DotMatchesEverythingOption));
    }

    static ProofRequest oneQuery() {
        return {.settings = {}, .methods = {Method::SigSig}, .properties = {Property::Pfs}};
    }

    /// `honestRun` and `other` are the script's commands for the two kinds of query.
    void mockProVerif(const QByteArray& honestRun, const QByteArray& other) {
        const QString program = folder_->filePath("proverif");
        writeAll(program, "#!/bin/sh\nPATH='" + path_ + "'\ncd '" + folder_->path().toUtf8() +
                              "'\nif grep -q 'An honest run' \"$1\"; then\n" + honestRun +
                              "\nelse\n" + other + "\nfi\n");
        QFile::setPermissions(program, QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
    }

    void mockEndlessProVerif() {
        mockProVerif("echo 'RESULT q is false.'", "sleep 600 & echo $! >new; mv new pid; wait");
    }

    [[nodiscard]] bool mockHasStarted() const { return QFile::exists(folder_->filePath("pid")); }

    [[nodiscard]] bool mockIsRunning() const {
        QFile status("/proc/" + readAll(folder_->filePath("pid")).trimmed() + "/stat");
        return status.open(QIODevice::ReadOnly) && status.readAll().contains("(sleep) S");
    }

    static ProofResult resultOf(const ProofRequest& request) {
        ProofProgress progress;
        return prove(request, progress).at(0);
    }

    void start(QProcess& process, const QString& arguments) const {
        process.setWorkingDirectory(folder_->path());
        process.start(BINARY_DIR "/edhoc-cli", QProcess::splitCommand("prove " + arguments));
    }

    /// What it printed, on either stream, after its exit status.
    [[nodiscard]] QString command(const QString& arguments) const {
        QProcess process;
        process.setProcessChannelMode(QProcess::MergedChannels);
        start(process, arguments);
        process.waitForFinished(-1);
        return QString::number(process.exitCode()) + " " + process.readAll();
    }

private slots:
    void init() {
        folder_ = std::make_unique<QTemporaryDir>();
        qputenv("PATH", folder_->path().toUtf8());
    }

    void cleanup() { qputenv("PATH", path_); }

    void modelsEveryBundledProtocol() {
        for (const std::string& name : Definition::bundledNames())
            for (const Method method : Definition::bundled(name)->methods()) {
                ProofRequest request;
                request.settings.use(Definition::bundled(name));
                request.settings.message4 = request.settings.protocol().hasMessage4();
                const QString model = text(modelOf(request, method));
                VERIFY_CONTAINS(model, "What is idealised");
                const Definition& protocol = request.settings.protocol();
                VERIFY_CONTAINS(model, text("let " + protocol.nameOf(protocol.sessionKey())));
                QCOMPARE(model.contains("out(network, message_4)"), request.settings.message4);
                QCOMPARE(model.contains("if Verify(PK_R"), signs(method, Role::Responder));
                QCOMPARE(model.count("\nquery "), method == Method::Psk ? 10 : 9);
                QCOMPARE(model.count('('), model.count(')'));
            }
    }

    void modelsRandomEditsOrRefusesThemByName() {
        const unsigned seeds = seedCount(20);
        unsigned refused = 0;
        for (unsigned seed = 0; seed < seeds; ++seed) {
            const QString refusal =
                errorOf([seed] { modelWith(randomEdit(seed), static_cast<Method>(seed % 4)); });
            refused += refusal.isEmpty() ? 0U : 1U;
            QVERIFY2(refusal.isEmpty() || refusal.contains("cannot express"), qPrintable(refusal));
        }
        QVERIFY(refused <= seeds / 4);
    }

    void followsTheDefinition() {
        VERIFY_CONTAINS(modelWith(""), "let context_2 = (C_R, ID_CRED_R, TH_2, CRED_R) in");
        VERIFY_CONTAINS(modelWith("context_2 = << ID_CRED_R, TH_2, CRED_R, ?EAD_2 >>"),
                        "let context_2 = (ID_CRED_R, TH_2, CRED_R) in");
        // The same bytes are the same term, however they are grouped.
        VERIFY_CONTAINS(modelWith("PAIR = (G_Y, (G_X))\nTH_2 = H(PAIR, C_I)"),
                        "let TH_2 = H((G_Y, G_X, C_I)) in");
    }

    void leavesIdentifiersUnderXorOpenToEdits() {
        VERIFY_CONTAINS(modelWith(""), "malleable3(C_R, ID_CRED_R, XOR(Signature_or_MAC_2, ");
        VERIFY_CONTAINS(modelWith(""), "fun malleable3(bitstring, bitstring, bitstring): "
                                       "bitstring [data].");
    }

    void leaksOnlyWhatMayLeak() {
        ProofRequest request = oneQuery();
        const auto model = [&] { return withoutComments(text(modelOf(request, Method::SigSig))); };
        QVERIFY(model().indexOf("leak_ephemeral_key(X, G_X)") >
                model().indexOf("out(network, message_3"));
        QVERIFY(!model().contains("leak_session_key"));
        request.mayReveal = {{RevealedKey::X, Timing::Early},
                             {RevealedKey::SessionKey, Timing::Late}};
        VERIFY_CONTAINS(model().section("out(network, message_1", 0, 0),
                        "leak_ephemeral_key(X, G_X)");
        VERIFY_CONTAINS(model(), "leak_session_key(Responder");
        QVERIFY(!model().contains("leak_ephemeral_key(Y"));
        QVERIFY(!model().contains("out(network, private_key"));
    }

    void takesThePskOfThePair() {
        ProofRequest request{.settings = {}, .mayReveal = usualAllowance(false, Method::Psk)};
        const auto model = [&] { return withoutComments(text(modelOf(request, Method::Psk))); };
        VERIFY_CONTAINS(model(), "malleable2(ID_CRED_PSK, XOR(CIPHERTEXT_3B, ");
        VERIFY_CONTAINS(model(), "let CRED_R = CRED(peer, holders) in");
        VERIFY_CONTAINS(model(), "out(network, message_4)");
        VERIFY_CONTAINS(model(), "out(network, pre_shared_key(");
        QVERIFY(!model().contains("private_key") && !model().contains("pair(b, a)"));
        request.mayReveal.erase(RevealedKey::Psk);
        request.settings.weakenings = {Weakening::PskPerDirection, Weakening::DistinctCredentials};
        QVERIFY(!model().contains("out(network, pre_shared_key("));
        VERIFY_CONTAINS(model(), "pair(a, b) = pair(b, a)");
        VERIFY_CONTAINS(model(), "let CRED_R = CRED(household, holders) in");
    }

    void keepsForeignTextInItsPlace() {
        const QString model = withoutComments(
            modelWith("title \"*) escaped (*\"\nevent = H(G_Y, \"*) escaped\")\nS_P = H(event)\n"
                      "TH_2 = H(S_P, H_message_1)"));
        QVERIFY(!model.contains("escaped"));
        QVERIFY(!model.contains('*'));
        VERIFY_CONTAINS(model, "let S_P' = H(sequence1(event')) in");
    }

    void refusesByName_data() {
        QTest::addColumn<QString>("lines");
        QTest::addColumn<QString>("refusal");
        QTest::newRow("XOR of keys") << "PRK_2e = TH_2 XOR G_XY"
                                     << "PRK_2e in method 0: it has XOR";
        QTest::newRow("short MAC") << "mac_length_2 = 1"
                                   << "MAC_2 in method 0: a derived value";
        QTest::newRow("loose join") << "TH_2 = H(G_Y, G_X, C_I | SUITES_I | C_I)"
                                    << "could move";
        QTest::newRow("one keystream")
            << "CIPHERTEXT_3 = PLAINTEXT_3 XOR EDHOC_KDF(PRK_2e, 0, TH_2, length(PLAINTEXT_3))"
            << "its keystream may be that of CIPHERTEXT_3";
        QTest::newRow("keystream as key") << "K_3 = EDHOC_KDF(PRK_2e, 0, TH_2, key_length)"
                                          << "may also be K_3";
        QTest::newRow("one nonce") << "message_3 = (CIPHERTEXT_3, Encrypt(K_3, IV_3, A_3, C_I))"
                                   << "key and nonce";
    }

    void refusesByName() {
        QFETCH(QString, lines);
        QFETCH(QString, refusal);
        VERIFY_CONTAINS(errorOf([&] { modelWith(lines.toStdString()); }), refusal);
    }

    void refusesAKeystreamThatAReplayRepeats() {
        const std::string lines =
            "message_2 = (ID_CRED_R, G_Y | CIPHERTEXT_2)\n"
            "KEYSTREAM_2 = EDHOC_KDF(G_RX, 0, h'', length(PLAINTEXT_2)) when R static";
        VERIFY_CONTAINS(errorOf([&] { modelWith(lines, Method::StatStat); }), "in two sessions");
    }

    void readsTheOutput_data() {
        QTest::addColumn<QString>("output");
        QTest::addColumn<QString>("meaning");
        QTest::newRow("true") << "Completing...\nRESULT event(a) ==> event(b) is true.\n"
                              << "true";
        QTest::newRow("CRLF") << "RESULT not event(a) is false.\r\n"
                              << "false";
        QTest::newRow("long") << "RESULT " + QString(100000, 'x') + " is true."
                              << "true";
        QTest::newRow("open") << "RESULT q cannot be proved.\n"
                              << "neither";
        QTest::newRow("weaker holds") << "RESULT inj-q cannot be proved.\nRESULT (but q is true.)\n"
                                      << "neither";
        QTest::newRow("weaker fails")
            << "RESULT inj-q cannot be proved.\nRESULT (even q is false.)\n"
            << "false";
        QTest::newRow("summary only") << "Query q is true.\n"
                                      << "no clear result";
        QTest::newRow("two") << "RESULT p is false.\nRESULT q is true.\n"
                             << "no clear result";
        QTest::newRow("error") << "Error: \x1b[1mSyntax\nbye\n"
                               << "Error: \\x1b[1mSyntax";
    }

    void readsTheOutput() {
        QFETCH(QString, output);
        QFETCH(QString, meaning);
        prover::OutputReader reader;
        for (qsizetype at = 0; at < output.size(); at += 7)
            reader.read(output.mid(at, 7).toStdString());
        const prover::Answer answer = reader.answer(true);
        VERIFY_CONTAINS(answer.kind == prover::Answer::Kind::True    ? "true"
                        : answer.kind == prover::Answer::Kind::False ? "false"
                                                                     : text(answer.reason),
                        meaning);
    }

    void provesOnlyBesideAnHonestRun() {
        mockProVerif("echo 'RESULT q is false.'", "echo 'RESULT q is true.'");
        QVERIFY(resultOf(oneQuery()).verdict == ProofVerdict::Proved);
        mockProVerif("echo 'RESULT q is true.'", "echo 'RESULT q is true.'");
        QVERIFY(resultOf(oneQuery()).verdict == ProofVerdict::Unknown);
        VERIFY_CONTAINS(text(resultOf(oneQuery()).reason), "vacuous");
        mockProVerif("echo 'RESULT q is false.'", "echo 'RESULT q is true.'; exit 2");
        VERIFY_CONTAINS(text(resultOf(oneQuery()).reason), "ProVerif failed");
    }

    void killsAtTheTimeLimit() {
        mockEndlessProVerif();
        ProofRequest request = oneQuery();
        request.timeLimit = std::chrono::seconds(2);
        const ProofResult result = resultOf(request);
        QVERIFY(result.verdict == ProofVerdict::Unknown);
        VERIFY_CONTAINS(text(result.reason), "within 2 seconds");
        QTRY_VERIFY(!mockIsRunning());
    }

    void killsWhenStopped() {
        mockEndlessProVerif();
        ProofProgress progress;
        std::stop_source stop;
        auto results = std::async(std::launch::async,
                                  [&] { return prove(oneQuery(), progress, stop.get_token()); });
        QTRY_VERIFY(mockHasStarted() && mockIsRunning() && progress.queriesDone == 1);
        QCOMPARE(progress.queries.load(), 2U);
        stop.request_stop();
        QVERIFY(results.get().empty());
        QTRY_VERIFY(!mockIsRunning());
    }

    void commandKillsWhenInterrupted() {
        mockEndlessProVerif();
        QProcess process;
        start(process, "--method 0");
        QTRY_VERIFY_WITH_TIMEOUT(mockHasStarted(), 30000);
        process.terminate();
        QVERIFY(process.waitForFinished());
        QCOMPARE(process.exitStatus(), QProcess::CrashExit);
        QTRY_VERIFY(!mockIsRunning());
    }

    void commandPutsTheSearchBeside() {
        mockProVerif("echo 'RESULT q is false.'", "echo 'RESULT q is true.'");
        const QString table = command("--method 0 --suite 0").simplified();
        VERIFY_CONTAINS(table, "pfs proved none found");
        VERIFY_CONTAINS(table, "intended-peer unknown VIOLATED");
        VERIFY_CONTAINS(table, "identity-protection-r: The model cannot express it");
        const QJsonObject json =
            QJsonDocument::fromJson(command("--method 2 --suite 0 --json").mid(2).toUtf8())
                .object();
        QCOMPARE(json["format"].toInt(), 1);
        const QJsonObject first = json["results"].toArray().first().toObject();
        QCOMPARE(first["method"].toInt(), 2);
        QCOMPARE(first["property"].toString(), "pfs");
        QCOMPARE(first["verdict"].toString(), "proved");
    }

    void commandWritesTheModels() {
        VERIFY_CONTAINS(command("--model m.pv"), "0 Wrote the model of method 0 to m.pv");
        VERIFY_CONTAINS(readAll(folder_->filePath("m.pv")), "method 0 (sig-sig)");
        VERIFY_CONTAINS(readAll(folder_->filePath("m-method-3.pv")), "method 3 (stat-stat)");
        writeAll(folder_->filePath("p.edhoc"), "extends rfc9528\nmac_length_3 = 1 when I static\n");
        QVERIFY(command("--protocol p.edhoc --method 0 --model p.edhoc").startsWith("2 "));
        VERIFY_CONTAINS(readAll(folder_->filePath("p.edhoc")), "extends");
        VERIFY_CONTAINS(command("--protocol p.edhoc --model p.pv"), "cannot express MAC_3");
        QVERIFY(!QFile::exists(folder_->filePath("p.pv")));
        VERIFY_CONTAINS(command("--attack replay"), "takes no --attack");
        VERIFY_CONTAINS(command("--method 4 --may-reveal SK_I"), "method 4 has no SK_I");
        VERIFY_CONTAINS(command("--protocol psk --model k.pv"), "0 Wrote the model of method 4");
    }

    void commandExplainsAMissingProVerif() {
        writeAll(folder_->filePath("rfc9528.pv"), "mine");
        VERIFY_CONTAINS(command("--method 1").simplified(), "opam install proverif");
        QCOMPARE(readAll(folder_->filePath("rfc9528.pv")), "mine");
        VERIFY_CONTAINS(readAll(folder_->filePath("rfc9528-2.pv")), "method 1 (sig-stat)");
    }
};

QTEST_GUILESS_MAIN(ProverTest)
#include "tst_prover.moc"
