// Protocols from definition files: their bytes, their verdicts, and the refusal of bad ones.

#include "engine/capture/packets/run_packets.h"
#include "engine/cbor/writer.h"
#include "engine/crypto/symmetric.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/protocol/exporter.h"
#include "engine/report/run_report.h"
#include "engine/trace/redaction.h"
#include "tests/support/analysis.h"
#include "tests/support/cases.h"
#include "tests/support/edits.h"
#include "tests/support/loopback.h"

#include <QJsonDocument>
#include <QTemporaryDir>

using namespace edhoc;
using namespace edhoc::test;
using enum Value;

class DefinitionTest : public QObject {
    Q_OBJECT

    static Bytes valueIn(const Trace& trace, const std::string& name, Role role = Role::Initiator) {
        return trace.lastSession(role)->values.at(trace.definition().find(name).value()).bytes;
    }

    static void runAndAnalyse(const QString& path,
                              const std::shared_ptr<const Definition>& protocol) {
        compareWithCase(path, 8, protocol);
        QCOMPARE(summaryOf(analysed(readAll(path), {}, protocol).sessions.back()), "verified");
    }

private slots:
    void bundledOnesPassTheChecksForUsers() {
        for (const std::string& name : Definition::bundledNames()) {
            const auto copy = Definition::parse(
                DefinitionFile{"copy.edhoc", Definition::bundled(name)->files().front().text});
            QCOMPARE(join(copy->notes(), " "), std::string());
            // EDHOC-PSK adds the PSK, three values of message_3 and two for resumption.
            QCOMPARE(copy->values().size(), valueCount + (copy->hasPsk() ? 6 : 0));
        }
    }

    void generated_data() {
        QTest::addColumn<QString>("path");
        const QStringList paths = jsonFilesIn(sourcePath("tests/data/definitions"));
        QCOMPARE(paths.size(), 10);
        for (const QString& path : paths)
            QTest::newRow(qPrintable(QFileInfo(path).baseName())) << path;
    }
    void generated() {
        QFETCH(const QString, path);
        runAndAnalyse(path, Definition::load(path.chopped(4).toStdString() + "edhoc"));
    }

    void drafts_data() {
        REQUIRE_REFERENCE_DATA();
        QTest::addColumn<QString>("path");
        const QStringList paths = jsonFilesIn(referencePath("published")).filter("-vector-");
        QCOMPARE(paths.size(), 9);
        for (const QString& path : paths)
            QTest::newRow(qPrintable(QFileInfo(path).baseName())) << path;
    }
    void drafts() {
        QFETCH(const QString, path);
        runAndAnalyse(path, nullptr);
        QJsonObject file = readJson(path);
        if (QJsonObject update = file["key_update"].toObject(); !update.isEmpty()) {
            const Network network =
                playScenario(loadScenario(path.toStdString()), std::make_shared<KeyMemo>());
            const Knowledge updated =
                updateKeys(*network.party(0).knowledge(),
                           fromHex(update.take("context").toString().toStdString()));
            for (const QString& name : update.keys())
                QCOMPARE(
                    hex(updated.at(network.trace().definition().find(name.toStdString()).value())),
                    update[name].toString());
        }

        const QString draft = file.take("revision").toString();
        const analysis::SessionReport session =
            analysed(QJsonDocument(file).toJson()).sessions.back();
        const QString finding = draft == "draft-05"   ? "draft-05-keystream"
                                : draft == "draft-19" ? "draft-19-message-2"
                                                      : "speaks-" + draft;
        QCOMPARE(summaryOf(session), "failed, " + finding + " in message_2");
        VERIFY_CONTAINS(text(session.summary()), "This peer speaks " + draft);
        QCOMPARE(text(session.definition().name()), draft);
    }

    void aPeerThatIgnoresTheEditIsNamed() {
        const Trace trace = run({});
        const auto result = analysed(QByteArray::fromStdString(capture::pcapOf(trace)),
                                     keyLines(trace, Role::Initiator, {X, SK_I, CRED_I, CRED_R}),
                                     edited("TH_3 = H(TH_2, message_2)"));
        QCOMPARE(summaryOf(result.sessions.at(0)), "failed, speaks-rfc9528 in message_3");
    }

    void layoutsGiveTheBytesThatTheyDescribe() {
        const Trace trace =
            run(settingsWith("message_1 = (METHOD, SUITES_I, [C_I, \"v2\"], G_X | h'ff', ?EAD_1)\n"
                             "message_2 = (C_R, << G_Y, -25 >>, CIPHERTEXT_2)\n"
                             "TAG = H(C_R, TH_3)\nmessage_3 = [TAG, CIPHERTEXT_3]"));
        QCOMPARE(stateOf(trace, Role::Responder), State::Completed);
        const auto of = [&](const char* name) { return hex(valueIn(trace, name)); };
        QCOMPARE(hex(trace.messages[0].bytes), "0300820a6276325821" + of("G_X") + "ff");
        QCOMPARE(hex(trace.messages[1].bytes),
                 "0b58245820" + of("G_Y") + "38184b" + of("CIPHERTEXT_2"));
        QCOMPARE(of("TAG"), hex(digest(Hash::Sha256,
                                       concat({Bytes{0x0b, 0x58, 0x20}, valueIn(trace, "TH_3")}))));
        QCOMPARE(hex(trace.messages[2].bytes), "825820" + of("TAG") + "52" + of("CIPHERTEXT_3"));
    }

    void aReceiverChecksWhatItCanCompute() {
        Network network(settingsWith("TAG = H(C_R, TH_3)\nmessage_3 = (TAG, CIPHERTEXT_3)"),
                        std::make_shared<KeyMemo>());
        network.play(Start{});
        network.play(Deliver{0, Device::Lock});
        network.play(Deliver{1, SessionId{0}});
        Bytes changed = network.trace().messages.at(2).bytes;
        changed.at(5) ^= 1U;
        network.play(Deliver{2, SessionId{1}, changed});
        QCOMPARE(network.party(1).fault().value().field, "TAG");
    }

    void randomEditsCompleteAndVerify() {
        for (unsigned seed = 0; seed < seedCount(24); ++seed) {
            const std::string lines = randomEdit(seed);
            Settings settings = settingsWith(lines, allOf<Method>()[seed % 4]);
            settings.message4 = seed % 3 == 0;
            settings.credential = seed % 5 == 0 ? CredentialKind::Kccs : CredentialKind::Kid;
            if (seed % 2 == 0)
                settings.ead = {{MessageKind::Message2, {0x01, 0x41, 0x07}},
                                {MessageKind::Message3, {0x02}}};
            const Trace trace = run(settings);
            const std::string which = cat("seed ", seed, "\n", lines);
            QVERIFY2(stateOf(trace, Role::Initiator) == State::Completed &&
                         stateOf(trace, Role::Responder) == State::Completed,
                     which.c_str());
            QCOMPARE(valueIn(trace, "PRK_out"), valueIn(trace, "PRK_out", Role::Responder));
            QByteArray log;
            for (const Message& message : trace.messages)
                log += QByteArray::fromStdString(
                    cat(nameOf(message.kind), ": ", toHex(message.bytes), "\n"));
            for (const Role role : allOf<Role>()) {
                const QByteArray keys = keyLines(
                    trace, role,
                    {valuesOf(role).ephemeralKey, valuesOf(role).privateKey, CRED_I, CRED_R});
                for (const QByteArray& content :
                     {QByteArray::fromStdString(capture::pcapOf(trace)), log}) {
                    const analysis::Analysis result = analysed(content, keys, settings.definition);
                    QVERIFY2(result.sessions.size() == 1, which.c_str());
                    QVERIFY2(summaryOf(result.sessions[0]) == "verified",
                             (which + result.sessions[0].summary()).c_str());
                    QCOMPARE(result.sessions[0].result.known.at(PRK_out),
                             valueIn(trace, "PRK_out"));
                }
            }
        }
    }

    void livePartiesSpeakAnyProtocol() {
        const KeyPair client({.subject = "client", .kid = Bytes{1}});
        const KeyPair server({.subject = "server", .kid = Bytes{2}});
        std::vector protocols{
            edited("message_1 = (METHOD, SUITES_I, C_I, [G_X], ?EAD_1)\n"
                   "message_2 = (C_R, G_Y, CIPHERTEXT_2)\nmessage_3 = [CIPHERTEXT_3]")};
        // tst_live_psk has the one that needs other keys.
        for (const std::string& name : Definition::bundledNames())
            if (!Definition::bundled(name)->hasPsk())
                protocols.push_back(Definition::bundled(name));
        for (unsigned seed = 0; seed < seedCount(3); ++seed)
            protocols.push_back(edited(randomEdit(seed)));
        for (const std::shared_ptr<const Definition>& protocol : protocols) {
            live::Choices choices;
            choices.definition = protocol;
            choices.message4 = protocol->hasMessage4();
            RunningServer running(server.facing(client, choices));
            for (const live::Flow flow : {live::Flow::Forward, live::Flow::Reverse}) {
                const live::Recording recording = live::connect(
                    running.target(), client.facing(server, choices), {flow, "/hello", {}});
                const analysis::SessionReport session =
                    analysis::analyse(live::sourceOf({&recording, 1}), {}).sessions.at(0);
                QVERIFY2(summaryOf(session, capture::Severity::Warning) == "verified" &&
                             session.oscore.size() == 2,
                         (protocol->files().front().text + session.summary()).c_str());
                QCOMPARE(session.definition().name(), protocol->name());
            }
        }
    }

    void ownValuesAreJudgedAndHidden() {
        Settings settings = settingsWith(
            "MIX = H(G_XY, G_X)\nLABEL = H(G_X, G_Y)\nPRK_2e = EDHOC_Extract(LABEL, MIX)");
        const Value mix = settings.definition->find("MIX").value();
        const Value label = settings.definition->find("LABEL").value();
        const Trace trace = run(settings);
        QVERIFY(!trace.sessions[0].adversary.contains(mix));
        QVERIFY(trace.sessions[0].adversary.contains(label));
        const QString hidden = text(report::runJson(withoutSecrets(trace), {}));
        QVERIFY(!hidden.contains(hex(valueIn(trace, "MIX"))));
        VERIFY_CONTAINS(hidden, hex(valueIn(trace, "LABEL")));
        settings.reveals = {{RevealedKey::Y, Timing::Late}};
        QCOMPARE(run(settings).sessions[0].adversary.at(mix).bytes, valueIn(trace, "MIX"));
    }

    void whatCanBeGuessedIsNoSecret_data() {
        QTest::addColumn<QString>("lines");
        QTest::addColumn<QString>("violated");
        QTest::newRow("a key from credentials") << "PRK_out = H(CRED_I, CRED_R, C_R)"
                                                << "pfs";
        QTest::newRow("a hash in clear") << "message_3 = (CIPHERTEXT_3, H(CRED_I, G_Y))"
                                         << "identity-protection-i";
        QTest::newRow("a keyed hash") << "message_3 = (CIPHERTEXT_3, H(CRED_I, G_XY))"
                                      << "";
        QTest::newRow("a signature in clear")
            << "message_2 = (G_Y | CIPHERTEXT_2, Sign(SK_R, G_Y))" + QString(" when R signs")
            << "identity-protection-r";
        QTest::newRow("a pad from a credential")
            << "K_3 = EDHOC_KDF(H(CRED_R), 3, TH_2, key_length)\nIV_3 = EDHOC_KDF(TH_2, 4, h'', "
               "iv_length)\nA_3 = [CRED_R]"
            << "identity-protection-i identity-protection-r";
        QTest::newRow("the credential in clear") << "message_2 = (G_Y | CIPHERTEXT_2, CRED_R)"
                                                 << "identity-protection-r";
    }
    void whatCanBeGuessedIsNoSecret() {
        QFETCH(const QString, lines);
        QStringList violated;
        for (const Verdict& verdict :
             run(settingsWith(lines.toStdString(), Method::SigSig)).verdicts)
            if (verdict.outcome != Outcome::Holds)
                violated << text(nameOf(verdict.property));
        QTEST(violated.join(' '), "violated");
    }

    void aScenarioHoldsItsFiles() {
        const QTemporaryDir folder;
        writeAll(folder.filePath("base.edhoc"), "extends draft-19\nTH_3 = H(TH_2, message_2)\n");
        writeAll(folder.filePath("mine.edhoc"),
                 "extends base\ntitle \"Mine\"\nA_3 = h'00' # no transcript\n");
        Scenario scenario;
        scenario.settings.use(Definition::load(folder.filePath("mine.edhoc").toStdString()));
        const std::string saved = writeScenario(scenario);
        VERIFY_CONTAINS(text(saved), "\"format\": 2");
        const Trace trace = runScenario(readScenario(saved));
        QCOMPARE(trace.definition().title(), "Mine");
        QCOMPARE(trace.messages[2].bytes, runScenario(scenario).messages[2].bytes);
        VERIFY_CONTAINS(text(writeScenario({})), "\"format\": 1");
    }

    void filesAsPeopleSaveThem() {
        const QString clean =
            "# Für alle\nextends rfc9528\nTH_2 = H(G_Y,\n    \"é\", H(message_1))\n";
        const QString windows = QString(clean).replace("\n", "\r\n");
        const QTemporaryDir folder;
        std::set<Bytes> results;
        for (const QByteArray& content :
             {clean.toUtf8(), "\xef\xbb\xbf" + windows.toUtf8(),
              "\xff\xfe" +
                  QByteArray(reinterpret_cast<const char*>(windows.utf16()), 2 * windows.size()),
              QString(clean).replace("extends rfc9528", "Extends RFC9528").toUtf8(),
              ("My proposal, 3 May\n=====\n\n```\n" + clean + "```\n").toUtf8()}) {
            writeAll(folder.filePath("a.edhoc"), content);
            Settings settings;
            settings.use(Definition::load(folder.filePath("a.edhoc").toStdString()));
            results.insert(valueIn(run(settings), "TH_2"));
        }
        QCOMPARE(results.size(), 1U);
        QVERIFY(!results.contains(valueIn(run({}), "TH_2")));
    }

    void refusals_data() {
        QTest::addColumn<QString>("lines");
        QTest::addColumn<QString>("error");
        const auto row = [](const char* name, const QString& lines, const char* error) {
            QTest::newRow(name) << lines << QString("edit.edhoc, line ") + error;
        };
        row("unknown name", "TH_2 = H(G_Y, mesage_1)",
            "2, column 15: mesage_1 is unknown; did you mean message_1?");
        row("unknown function", "TH_2 = Hash(G_Y)", "2, column 8: there is no function Hash");
        row("cycle", "TH_2 = H(G_Y, PRK_2e)", "2, column 15: there is a cycle");
        row("recursion", "f(a) = f(a)\nTH_2 = f(G_Y)",
            "2, column 8: there is a cycle: f needs itself");
        row("arguments", "PRK_2e = EDHOC_Extract(G_XY)",
            "2, column 10: EDHOC_Extract takes 2 arguments, not 1");
        row("type", "PRK_2e = EDHOC_Extract(7, G_XY)",
            "2, column 24: bytes are wanted here, not an integer");
        row("too early", "context_2 = << C_R, CRED_I >>",
            "2, column 21: the Responder needs CRED_I for MAC_2, but learns it from message_3");
        row("the peer's key", "TH_3 = H(TH_2, Y)",
            "2, column 16: the Initiator needs Y for TH_3, but only the Responder has it");
        row("two lengths", "message_2 = (G_Y | CIPHERTEXT_2 | C_R)",
            "2, column 35: the Initiator cannot take message_2 apart");
        row("EAD first", "PLAINTEXT_3 = (?EAD_3, ID_CRED_I, Signature_or_MAC_3)",
            "2, column 24: the Responder cannot take message_3 apart: ?EAD_3 must come last");
        row("message_1", "message_1 = (G_X, METHOD, SUITES_I, C_I)",
            "2, column 1: message_1 must begin with METHOD");
        row("both hold", "A_3 = h'' when R static\nA_3 = h'00' when I signs",
            "3, column 1: A_3 is defined in line 2 already");
        row("another method", "TH_3 = H(TH_2, G_RX)",
            "2, column 16: G_RX is not defined in method 0; it has a line only when R static");
        row("mixed", "A_3 = G_X | G_Y XOR G_X", "2, column 17: | and XOR do not mix");
        row("unclosed", "TH_2 = H(G_Y\nA_3 = h''", "2, column 9: this ( is not closed");
        row("nesting", "A_3 = " + QString(30, '[') + QString(30, ']'),
            "2, column 31: brackets are nested deeper than the limit of 24");
        // Suite 25 has KMAC, which gives any length.
        row("length", "A_3 = EDHOC_Expand(TH_3, h'', 90000)\nsuites 0, 2",
            "2, column 31: EDHOC_Expand gives at most 8160 bytes");
    }
    void refusals() {
        QFETCH(const QString, lines);
        QFETCH(const QString, error);
        VERIFY_CONTAINS(errorOf([&] { edited(lines.toStdString()); }), error);
    }

    void whatGrowsIsRefused() {
        std::string values = "V0 = (G_X)\n";
        std::string functions = "f0(a) = H(a)\n";
        for (int i = 1; i < 60; ++i) {
            values += cat("V", i, " = (V", i - 1, ", V", i - 1, ")\n");
            functions += cat("f", i, "(a) = f", i - 1, "(f", i - 1, "(a))\n");
        }
        VERIFY_CONTAINS(errorOf([&] { edited(values + "A_3 = V59"); }),
                        "longer than the limit of 262144 bytes");
        VERIFY_CONTAINS(errorOf([&] { edited(functions + "A_3 = f59(G_X)"); }),
                        "limit of 10000 terms");
        VERIFY_CONTAINS(errorOf([] { edited(std::string(70000, '#')); }),
                        "longer than the limit of 65536 bytes");
    }

    void extendsReachesOnlyBeside() {
        const QTemporaryDir folder;
        const auto errorWith = [&](const QByteArray& content) {
            writeAll(folder.filePath("a.edhoc"), content);
            return errorOf([&] { Definition::load(folder.filePath("a.edhoc").toStdString()); });
        };
        VERIFY_CONTAINS(errorWith("extends ../b"),
                        "a.edhoc, line 1, column 9: a definition can only extend");
        VERIFY_CONTAINS(errorWith("extends a"), "would extend itself");
        VERIFY_CONTAINS(errorWith("extends draft-99"), "is no file beside this one");
        VERIFY_CONTAINS(errorWith("format 2\nextends rfc9528"), "format 1 only");
    }
};

QTEST_GUILESS_MAIN(DefinitionTest)
#include "tst_definitions.moc"
