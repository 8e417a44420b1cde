// The analysis of EDHOC-PSK and resumption, and of the drafts that it only recognises.

#include "engine/capture/packets/run_packets.h"
#include "engine/report/case_report.h"
#include "engine/report/run_report.h"
#include "tests/support/case_forms.h"

using namespace edhoc;
using namespace edhoc::test;
using enum Value;

class DraftAnalysisTest : public QObject {
    Q_OBJECT

    static QJsonObject pskCase(const QString& name) {
        return readJson(sourcePath("tests/data/psk/" + name + ".json"));
    }
    static QByteArray allOfPsk(const QJsonObject& file) {
        return caseLines(file, {"X", "PSK", "ID_CRED_PSK", "CRED_I", "CRED_R"});
    }
    static analysis::SessionReport sessionOf(const QJsonObject& file, const QByteArray& keys) {
        return analysed(caseCapture({file}), keys).sessions.at(0);
    }
    static Settings pskSettings() {
        Settings settings;
        settings.method = Method::Psk;
        settings.suite = 0;
        return settings;
    }
    static analysis::Analysis analysisOf(const Trace& trace) {
        return analysed(QByteArray::fromStdString(capture::pcapOf(trace)),
                        QByteArray::fromStdString(report::keyLog(trace)));
    }

    /// Both parties of the case make the mistake, so all four messages are sent.
    static QJsonObject remade(QJsonObject file, const Blunder& blunder) {
        const Knowledge proper =
            sessionOf(file, allOfPsk(file) + caseLines(file, {"Y"})).result.known;
        Knowledge faulty(scheduleWith({blunder}, proper.parameters(), {}),
                         std::make_shared<KeyOperations>());
        for (const Value value :
             {message_1, G_X, Y, C_R, EAD_2, EAD_3, EAD_4, PSK, ID_CRED_I, CRED_I, CRED_R})
            faulty.learn(value, {proper.at(value)});
        QJsonArray messages;
        for (const Value value : {message_1, message_2, message_3, message_4})
            if (faulty.derive(value, Direction::Composing))
                messages << hex(faulty.at(value));
        file["messages"] = messages;
        return file;
    }

    static void verifyInEveryForm(const QString& path) {
        const QJsonObject file = readJson(path);
        QCOMPARE(path + summaryOf(analysed(readAll(path)).sessions.at(0)), path + "verified");
        for (const QString& own : QStringList{"X", "Y"})
            for (const QByteArray& content : {caseCapture({file}), caseLog(file)}) {
                const analysis::Analysis result = analysed(
                    content, caseLines(file, {own, "PSK", "ID_CRED_PSK", "CRED_I", "CRED_R"}));
                const analysis::SessionReport& session = result.sessions.at(0);
                QCOMPARE(path + summaryOf(session, capture::Severity::Warning), path + "verified");
                QCOMPARE(hex(session.result.known.at(PRK_out)),
                         file["expect"]["PRK_out"].toString());
                VERIFY_CONTAINS(findingText(session, "unassigned-number"), "edhoc-psk-10");
                QCOMPARE(std::ranges::count(result.keys, true, &capture::Item::used), 5);
            }
    }

private slots:
    void eitherSideVerifies() {
        for (const char* name : {"suite-0", "suite-2", "suite-6", "suite-24", "resumed"})
            verifyInEveryForm(sourcePath(QString("tests/data/psk/%1.json").arg(name)));
    }

    void publishedVectorsVerify() {
        REQUIRE_REFERENCE_DATA();
        const QStringList paths = jsonFilesIn(referencePath("published")).filter("/psk-");
        QCOMPARE(paths.size(), 3);
        for (const QString& path : paths)
            verifyInEveryForm(path);
    }

    void aLogWithTheDraftsLabels() {
        const QJsonObject file = pskCase("suite-2");
        // The messages are put together from their parts.
        const QByteArray log =
            "MESSAGE_1_PSK " + file["messages"][0].toString().toLatin1() + '\n' +
            caseLines(file, {"G_Y", "G_XY", "PLAINTEXT_2A", "KEYSTREAM_2A", "CIPHERTEXT_2A",
                             "CRED_I", "CRED_R", "PLAINTEXT_3B", "CIPHERTEXT_3B", "KEYSTREAM_3A",
                             "PLAINTEXT_3A", "CIPHERTEXT_3A", "rPSK", "rKID"})
                .replace("CRED_R", "CRED_R_PSK") +
            "message_4 " + file["messages"][3].toString().toLatin1();
        const analysis::Analysis result = analysed(log);
        QCOMPARE(summaryOf(result.sessions.at(0), capture::Severity::Warning), "verified");
        QStringList used;
        for (const capture::Item& key : result.keys)
            used << text(key.used ? key.name : "not " + key.name).section(" of ", 0, 0);
        QCOMPARE(used.join(' '), "G_Y G_XY PLAINTEXT_2A KEYSTREAM_2A CIPHERTEXT_2A CRED_I CRED_R "
                                 "PLAINTEXT_3B CIPHERTEXT_3B KEYSTREAM_3A PLAINTEXT_3A "
                                 "CIPHERTEXT_3A rPSK rKID");
    }

    void labelsThatOnlyMentionThePsk() {
        for (const auto& [label, name] :
             std::initializer_list<std::pair<const char*, std::optional<Value>>>{
                 {"const PSK_TV: [u8; 16] =", PSK},
                 {"device_psk", PSK},
                 {"ID_CRED_PSK_TV", ID_CRED_I},
                 {"H_MESSAGE_1_CBOR_PSK_TV", H_message_1},
                 {"ID_CRED_R_KID", ID_CRED_R},
                 {"EDHOC-PSK message_3:", message_3},
                 {"psk_store_entry", {}},
                 {"resumption PSK", {}}})
            QVERIFY2(capture::valueNamedBy(label) == name, label);
    }

    void withLessItSaysWhatIsMissing() {
        const QJsonObject file = pskCase("suite-0");
        const auto noteWith = [&](const QStringList& names) {
            const analysis::SessionReport session = sessionOf(file, caseLines(file, names));
            return summaryOf(session) + ' ' + findingText(session, "missing-key");
        };
        QCOMPARE(noteWith({"PSK"}), "partial message_2 is not decrypted: it takes X or Y.");
        VERIFY_CONTAINS(noteWith({"X"}),
                        "partial message_3 is not verified: it takes the PSK, "
                        "CRED_I and CRED_R for {4: h'fb'}, or the keys of a session");
        VERIFY_CONTAINS(noteWith({"Y", "CRED_I", "CRED_R"}), "it takes the PSK for {4: h'fb'}");
        QCOMPARE(noteWith({"Y", "PSK", "CRED_R"}),
                 "partial message_3 is not verified: it takes CRED_I for {4: h'fb'}.");
        QCOMPARE(noteWith({"Y", "PSK", "CRED_I", "CRED_R"}), "verified ");
        QCOMPARE(noteWith({"PRK_2e", "PRK_4e3m", "CRED_I", "CRED_R"}), "verified ");
    }

    void credentialsWithoutNamesTakeEitherRole() {
        const QJsonObject file = pskCase("suite-0");
        const QByteArray keys = caseLines(file, {"X", "PSK"}) + "\none " +
                                file["CRED_R"].toString().toLatin1() + "\nother " +
                                file["CRED_I"].toString().toLatin1();
        QCOMPARE(summaryOf(sessionOf(file, keys)), "verified");
    }

    void aWrongPskIsNamedWhereItIsSurelyMeant() {
        const QJsonObject file = pskCase("suite-0");
        const QByteArray wrong = "PSK " + QByteArray(32, 'a') + '\n';
        const QByteArray rest = caseLines(file, {"X", "CRED_I", "CRED_R"});
        const analysis::SessionReport session = sessionOf(file, rest + wrong);
        QCOMPARE(summaryOf(session), "failed, wrong-psk in message_3");
        VERIFY_CONTAINS(text(session.summary()), "or other bytes for CRED_I or CRED_R");
        QCOMPARE(session.findings.at(0).marked(), (Span{4, 8}));
        QCOMPARE(summaryOf(sessionOf(file, rest + wrong + "ID_CRED_PSK a1044101")), "partial");
        QCOMPARE(summaryOf(sessionOf(file, rest + wrong + caseLines(file, {"PSK"})),
                           capture::Severity::Warning),
                 "verified");
        const QJsonObject enclosing = pskCase("suite-2");
        QCOMPARE(
            summaryOf(sessionOf(enclosing, caseLines(enclosing, {"X", "CRED_I", "CRED_R"}) + wrong),
                      capture::Severity::Warning),
            "verified, wrong-psk in message_3");
    }

    void aServersFileHasManyKeys() {
        const QJsonObject file = pskCase("suite-0");
        QByteArray keys = caseLines(file, {"CRED_R"});
        for (int i = 0; i < 200; ++i)
            keys +=
                i == 120
                    ? caseLines(file, {"ID_CRED_PSK", "PSK", "CRED_I"})
                    : QString("ID_CRED_PSK a10442%1\nPSK %2\nCRED_I a202617808a101a201040242%1\n")
                          .arg(i, 4, 16, QChar('0'))
                          .arg(i, 32, 16, QChar('a'))
                          .toLatin1();
        QCOMPARE(summaryOf(sessionOf(file, keys + caseLines(file, {"Y"}))), "verified");
    }

    void swappedNamesCannotBeToldFromSwappedCredentials() {
        const QJsonObject file = pskCase("suite-0");
        const analysis::SessionReport session = sessionOf(file, allOfPsk(file)
                                                                    .replace("CRED_I", "@")
                                                                    .replace("CRED_R", "CRED_I")
                                                                    .replace("@", "CRED_R"));
        QCOMPARE(summaryOf(session), "failed, swapped-credentials in message_3");
        VERIFY_CONTAINS(text(session.summary()), "or else the given keys name the two the wrong");
    }

    void mistakesAreNamedInEachPlace() {
        const QJsonObject file = pskCase("suite-6");
        for (const char* id : {"id-cred-psk-as-map", "swapped-credentials"})
            for (std::size_t form = 0; form < 3; ++form) {
                Blunder blunder = parseBlunder(id);
                blunder.form = form;
                QCOMPARE(summaryOf(sessionOf(remade(file, blunder), allOfPsk(file))),
                         QString("failed, %1 in message_%2").arg(id).arg(form == 2 ? 4 : 3));
            }
        for (const char* id : {"empty-salt", "prefix-in-transcript"})
            VERIFY_CONTAINS(summaryOf(sessionOf(remade(file, parseBlunder(id)), allOfPsk(file))),
                            QString("failed, %1 in").arg(id));
    }

    void theMapIsWhatItsDefinitionGives() {
        const auto protocol = Definition::parse(DefinitionFile{
            "map.edhoc", "extends psk\nA_3 = [\"Encrypt0\", h'', << ID_CRED_PSK, TH_3, CRED_I, "
                         "CRED_R >>]\nTH_4 = H(TH_3, ID_CRED_PSK, PLAINTEXT_3B, CRED_I, CRED_R)"});
        Settings settings = pskSettings();
        settings.use(protocol);
        settings.ead = {{MessageKind::Message3, {0x09}}};
        QCOMPARE(summaryOf(analysisOf(run(settings)).sessions.at(0)),
                 "failed, id-cred-psk-as-map in message_3");
    }

    // lakers does this.
    void keysFromBeforeThePskAreNoWrongPsk() {
        Settings settings = pskSettings();
        settings.use(Definition::parse(
            DefinitionFile{"rfc-keys.edhoc", "extends psk\n"
                                             "K_3 = EDHOC_KDF(PRK_3e2m, 3, TH_3, key_length)\n"
                                             "IV_3 = EDHOC_KDF(PRK_3e2m, 4, TH_3, iv_length)"}));
        QCOMPARE(summaryOf(analysisOf(run(settings)).sessions.at(0)),
                 "failed, k-3-without-psk in message_3");
    }

    void aRefusalOfACorrectMessageIsTheResponders() {
        Settings settings = pskSettings();
        settings.blunder = parseBlunder("swapped-credentials@responder");
        VERIFY_CONTAINS(
            findingText(analysisOf(run(settings)).sessions.at(0), "correct-message-refused"),
            "have the credentials swapped");
    }

    void onlyAFourthMessageAuthenticatesTheResponder() {
        QJsonObject file = pskCase("suite-0");
        const Knowledge known = sessionOf(file, allOfPsk(file)).result.known;
        QJsonArray messages = file["messages"].toArray();
        messages.removeLast();
        file["messages"] = messages;
        const oscore::Context context{suiteById(0), known.at(OSCORE_Master_Secret),
                                      known.at(OSCORE_Master_Salt), known.at(C_R), known.at(C_I)};
        const oscore::Header header{{0}, std::nullopt, context.client};
        capture::PcapWriter writer;
        writer.take();
        writer.addDatagram(1, 49152, 2, 5683, oscoreRequest(context));
        QByteArray capture = caseCapture({file}) + QByteArray::fromStdString(writer.take());
        const analysis::SessionReport session = analysed(capture, allOfPsk(file)).sessions.at(0);
        QCOMPARE(session.standing(), "incomplete");
        VERIFY_CONTAINS(text(session.summary()), "but the Responder is not");
        writer.addDatagram(
            2, 5683, 1, 49152,
            coap::encode(
                coap::Type::Acknowledgement, coap::changed, 99, {}, {{coap::Option::Oscore, {}}},
                oscore::protect(context, header, oscore::Header(), Bytes{coap::content}).value()));
        capture += QByteArray::fromStdString(writer.take());
        QCOMPARE(summaryOf(analysed(capture, allOfPsk(file)).sessions.at(0)), "verified");
    }

    void anotherMethod4StaysUnknown() {
        const QString first = pskCase("suite-0")["messages"][0].toString();
        QCOMPARE(summaryOf(analysed(("message_1 " + first).toLatin1()).sessions.at(0)), "partial");
        VERIFY_CONTAINS(
            summaryOf(analysed(("message_1 " + first + "44a1044101").toLatin1()).sessions.at(0)),
            "failed, unknown-method in message_1");
    }

    void aResumedSessionNeedsOnlyItsOwnKey() {
        const QJsonObject first = pskCase("first");
        const QJsonObject second = pskCase("resumed");
        for (const QStringList& side : {QStringList{"X", "SK_I"}, QStringList{"Y", "SK_R"}})
            for (const QByteArray& content :
                 {caseCapture({first, second}), caseLog(first) + caseLog(second)}) {
                const QByteArray own = caseLines(second, {side[0]});
                const analysis::Analysis result = analysed(
                    content, caseLines(first, side + QStringList{"CRED_I", "CRED_R"}) + own);
                QCOMPARE(result.sessions.size(), 2U);
                QCOMPARE(result.sessions[1].summary(),
                         "The handshake resumes session 1 and verifies.");
                QVERIFY(analysis::traceOf(result, 1).resumes != nullptr);
                QCOMPARE(analysed(content, own).sessions.at(1).standing(), "needs keys");
            }
    }

    void aChainIsFollowedInAnyOrder() {
        constexpr std::size_t length = 12;
        Settings settings = pskSettings();
        QByteArray keys;
        QByteArrayList logs;
        for (std::size_t i = 0; i < length; ++i) {
            settings.seed = i;
            const Trace trace = run(settings);
            keys += keyLines(trace, Role::Initiator,
                             i == 0 ? std::vector{X, PSK, CRED_I, CRED_R} : std::vector{X});
            logs << "";
            for (const Message& message : trace.messages)
                logs.back() += QByteArray::fromStdString(
                    cat(nameOf(message.kind), " ", toHex(message.bytes), "\n"));
            const ValueTable& values = trace.lastSession(Role::Initiator)->values;
            settings.psk = values.at(trace.definition().find("rPSK").value()).bytes;
            settings.initiator.kid = values.at(trace.definition().find("rKID").value()).bytes;
            settings.initiator.credential = values.at(CRED_I).bytes;
            settings.responder.credential = values.at(CRED_R).bytes;
        }
        for (const bool reversed : {false, true}) {
            if (reversed)
                std::ranges::reverse(logs);
            const analysis::Analysis result = analysed(logs.join(), keys);
            for (std::size_t i = 1; i < length; ++i) {
                const analysis::SessionReport& session = result.sessions.at(reversed ? i - 1 : i);
                QCOMPARE(summaryOf(session, capture::Severity::Warning), "verified");
                QCOMPARE(session.resumes, reversed ? i : i - 1);
            }
        }
    }

    void aResumedRunSurvivesItsCapture() {
        Settings settings;
        settings.resume = true;
        const analysis::Analysis result = analysisOf(run(settings));
        QCOMPARE(result.sessions.size(), 2U);
        QCOMPARE(summaryOf(result.sessions[0], capture::Severity::Warning), "verified");
        QCOMPARE(result.sessions[1].summary(), "The handshake resumes session 1 and verifies.");
    }

    void savedCasesAndReportsKeepThePskToThemselves() {
        using report::Secrets;
        for (const char* name : {"suite-0", "suite-2"})
            for (const bool swapped : {false, true}) {
                QJsonObject file = pskCase(name);
                if (swapped)
                    file = remade(file, parseBlunder("swapped-credentials"));
                const capture::Source source =
                    capture::sourceFromText(QJsonDocument(file).toJson().toStdString());
                const analysis::Analysis result = analysis::analyse(source, {});
                const QString psk = file["keys"].toObject()["PSK"].toString();
                for (const Secrets secrets :
                     {Secrets::Shown, Secrets::WithoutPrivateKeys, Secrets::Hidden}) {
                    const std::string saved = report::savedCase(source, {}, result, secrets);
                    for (const std::string& written : {saved, report::htmlReport(result, secrets)})
                        QCOMPARE(text(written).remove(' ').contains(psk.left(12)),
                                 secrets == Secrets::Shown);
                    // suite-2 has its PSK inside its credentials, which must then stay out.
                    QCOMPARE(!report::lossIn(saved, result),
                             secrets == Secrets::Shown ||
                                 (secrets != Secrets::Hidden && QString(name) == "suite-0"));
                }
            }
    }

    void postQuantumCapturesAreTakenApartInAnyBuild() {
        const QJsonObject file = readJson(sourcePath("tests/data/post-quantum/pq3.json"));
        for (const QByteArray& content : {caseCapture({file}), caseLog(file)}) {
            const analysis::Analysis result = analysed(content);
            const analysis::SessionReport& session = result.sessions.at(0);
            QCOMPARE(messagesOf(session), file["messages"].toArray());
            QCOMPARE(summaryOf(session, capture::Severity::Warning), "partial");
            VERIFY_CONTAINS(findingText(session, "unassigned-number"),
                            "TBD3 of draft-ietf-lake-pqsuites-02");
            VERIFY_CONTAINS(text(session.summary()),
                            whyUnavailable(suiteById(-22)) ? "Botan 3" : "X or Y");
            const Trace trace = analysis::traceOf(result, 0);
            QCOMPARE(findField(trace.messages.at(1).fields, G_Y)->content.size(), 1568U);
        }
    }

    void whatIsNotComputedBlamesNobody() {
        QJsonObject file = readJson(sourcePath("tests/data/post-quantum/pq1.json"));
        const QJsonArray proper = file["messages"].toArray();
        const auto startingWith = [&](const QString& start, const QJsonArray& more) {
            QJsonArray messages = proper;
            messages[0] = start + proper[0].toString().mid(4);
            for (const auto& message : more)
                messages << message;
            file["messages"] = messages;
            return analysed(QJsonDocument(file).toJson()).sessions.at(0);
        };
        const analysis::SessionReport withStatic = startingWith("0337", {});
        QCOMPARE(summaryOf(withStatic, capture::Severity::Warning),
                 "partial, static-dh-with-kem in message_1");
        VERIFY_CONTAINS(text(withStatic.summary()), "needs static Diffie-Hellman");
        for (const char* start : {"0537", "0507"}) {
            const analysis::SessionReport session =
                startingWith(start, {proper[2], proper[2].toString().chopped(2) + "00"});
            QCOMPARE(summaryOf(session, capture::Severity::Warning), "partial");
            VERIFY_CONTAINS(text(session.summary()), "looks like KEM authentication");
        }
        // The key is too short for TBD3, so -22 is somebody's private suite.
        const analysis::SessionReport foreign = startingWith("0035", {});
        QCOMPARE(summaryOf(foreign, capture::Severity::Warning), "partial");
        QCOMPARE(findingText(foreign, "unassigned-number"), "");
    }

    void aRefusalOfWhatIsNotComputedBlamesNobody() {
        const QByteArray key = "590320" + QByteArray(1600, '1');
        for (const QByteArray& offer :
             QByteArrayList{"0337" + key + "0a", "0502" + key + "0a", "0502" + key + "0aff"}) {
            const analysis::Analysis result = analysed("message_1 " + offer + "\nerror 01626e6f\n");
            QCOMPARE(result.sessions.at(0).standing(), "refused");
            QVERIFY(!summaryOf(result.sessions[0], capture::Severity::Note)
                         .contains("correct-message-refused"));
        }
    }

    void keysBeyondTheLastMessageAreNoStrangers() {
        const Trace trace = run(pskSettings());
        const analysis::Analysis result =
            analysed(QByteArray::fromStdString(cat(toHex(trace.messages[0].bytes), "\n",
                                                   toHex(trace.messages[1].bytes), "\n")),
                     keyLines(trace, Role::Initiator, {X, K_4}));
        QCOMPARE(text(result.keys.at(1).reason), "no session could be read as far as this value");
    }

    void c509IsRecognised() {
        const Trace trace = run({});
        Knowledge responder(Schedule::of(trace.parameters), std::make_shared<KeyOperations>());
        responder.learn(ID_CRED_R, {fromHex("a116822e480102030405060708")});
        for (const Value value : {message_1, G_X, Y, C_R, EAD_2, SK_R, CRED_R})
            responder.learn(value, {trace.sessions[1].values.at(value).bytes});
        QVERIFY(responder.derive(message_2, Direction::Composing));
        const QString log = hex(responder.at(message_1)) + '\n' + hex(responder.at(message_2));
        const analysis::Analysis result = analysed(
            log.toLatin1(), keyLines(trace, Role::Initiator, {X}) +
                                "CRED_R 8b02410100614101026142014100005820" + QByteArray(64, 'a'));
        QCOMPARE(result.sessions.at(0).standing(), "not computed");
        VERIFY_CONTAINS(text(result.sessions[0].summary()),
                        "looks like c5t, for a C509 certificate");
        VERIFY_CONTAINS(text(result.warnings.at(0)), "it looks like a C509 certificate");
    }
};

QTEST_GUILESS_MAIN(DraftAnalysisTest)
#include "tst_draft_analysis.moc"
