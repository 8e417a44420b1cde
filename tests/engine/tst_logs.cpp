// Logs and key files as other people's programs write them.

#include "engine/capture/logs/log_tokens.h"
#include "engine/cbor/diagnostic.h"
#include "tests/support/analysis.h"
#include "tests/support/printers.h"

#include <QRandomGenerator>
#include <QTemporaryDir>

using namespace edhoc;
using namespace edhoc::test;

class LogTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    static analysis::Analysis analysedFiles(const QString& folder, const QStringList& files) {
        capture::KeyRing ring;
        for (const QString& file : files.mid(1))
            ring.addFile((folder + '/' + file).toStdString());
        capture::Progress progress;
        return analysis::analyse(
            capture::loadSource((folder + '/' + files[0]).toStdString(), progress), ring);
    }

    /// "verified 3; partial 1": each session with its errors and the number of its messages.
    static QString verdictsOf(const analysis::Analysis& result) {
        QStringList verdicts;
        for (const analysis::SessionReport& session : result.sessions)
            verdicts << summaryOf(session) + ' ' +
                            QString::number(session.exchange.messages.size());
        return verdicts.join("; ");
    }

    static void addRow(const QString& files, const char* verdicts, const char* warning = "") {
        QTest::newRow(qPrintable(files)) << verdicts << warning;
    }

    static void checkRow(const QString& root) {
        QFETCH(const QString, verdicts);
        QFETCH(const QString, warning);
        const QStringList words = QString(QTest::currentDataTag()).split(' ');
        const analysis::Analysis result = analysedFiles(root + '/' + words[0], words.mid(1));
        QCOMPARE(verdictsOf(result), verdicts);
        const QString warnings = text(join(result.warnings, "\n"));
        VERIFY_CONTAINS(warnings, warning);
        QVERIFY2(!warning.isEmpty() || warnings.isEmpty(), qPrintable(warnings));
        // A listing of payloads has no addresses, and none is made up.
        for (const analysis::SessionReport& session : result.sessions)
            QVERIFY(!session.exchange.initiator ||
                    std::ranges::any_of(session.exchange.initiator->address, std::identity()));
        for (const analysis::SessionReport& session : result.sessions)
            QVERIFY(!summaryOf(session, capture::Severity::Note)
                         .contains("value-differs in message_2") ||
                    verdicts.startsWith("failed"));
    }

    /// Sessions in two suites, of which one has message_4.
    static Trace handshake(unsigned seed) {
        Settings settings;
        settings.seed = seed;
        settings.suite = seed % 2 == 0 ? 0 : 2;
        settings.message4 = seed % 3 == 0;
        if (seed % 4 == 1)
            settings.ead[MessageKind::Message1] = encodeEad({{0, Bytes(seed % 40, 0x41)}});
        return run(settings);
    }

    static QByteArray keysOf(const Trace& trace) {
        using enum Value;
        return keyLines(trace, Role::Responder, {Y, SK_R, CRED_I, CRED_R});
    }

    static QString printed(const Trace& trace, const Printer& printer) {
        QString log;
        for (const Message& message : trace.messages)
            log += printer.print(text(nameOf(message.kind)), arrayOf(message.bytes));
        return log;
    }

    /// Whether the log is read as these messages, without keys and without a doubt.
    static bool readsAs(const QString& log, const Trace& trace) {
        const capture::Source source = capture::sourceFromText(log.toStdString());
        return source.exchanges.size() == 1 &&
               std::ranges::equal(source.exchanges[0].messages, trace.messages,
                                  [](const capture::Captured& read, const Message& sent) {
                                      return read.bytes == sent.bytes && read.doubt.empty();
                                  });
    }

    capture::KeyRing ringOf(const QByteArray& content) {
        writeAll(folder_.filePath("given"), content);
        capture::KeyRing ring;
        ring.addFile(folder_.filePath("given").toStdString());
        return ring;
    }

private slots:
    void samples_data() {
        QTest::addColumn<QString>("verdicts");
        QTest::addColumn<QString>("warning");
        addRow("field-cases same-message-1.json",
               "verified 3; failed, c-r-missing-from-context-2 in message_2 3");
        addRow("field-cases message-1-variants.txt", "verified 3; partial 1");
        for (const QString files :
             {"hash-of-message-1.log", "joined-strings.txt", "ciphertext-3-only.log",
              "tagged-rows/serial.log tagged-rows/initiator.keys"})
            addRow("field-cases " + files, "verified 3");
        addRow("field-cases/key-file-named handshake.log sensor.diag", "partial 3",
               "sensor.diag keeps its key in sensor.cosekey");
        addRow("field-cases no-bytes.log", "", "no message's bytes. A capture");
        for (const QString name :
             {"notation-escape", "notation-comment-in-bytes", "pkcs8-version-2"})
            addRow(QString("spec-cases %1.pcap %1.keys").arg(name), "verified 3");
        for (const QString log : {"dashes.log", "groups-of-four.log", "line-numbers.txt",
                                  "mail-wrapped.log", "wrapped-at-72.log"})
            addRow("input-cases " + log + " initiator.keys", "verified 3");
        for (const QString keys :
             {"ligature.keys", "one-base64.keys", "sentences.keys", "smart-quotes.keys",
              "wrapped-at-80.keys", "without-sk-i.keys key.jwk",
              "without-sk-i.keys openssl-text.txt", "without-sk-i.keys pem-in-c.txt",
              "without-sk-i.keys quoted.pem", "without-sk-i.keys raw-key.bin",
              "without-cred-r.keys minus-sign.diag", "without-cred-r.keys smart-quotes.diag"})
            addRow("input-cases capture.pcap " + keys, "verified 3");
        addRow("input-cases capture.pcap letter-o.keys", "partial 3",
               "'O' at character 3 is no hex digit");
    }

    void samples() { checkRow(sourcePath("tests/data")); }

    void stacks_data() {
        QTest::addColumn<QString>("verdicts");
        QTest::addColumn<QString>("warning");
        addRow(". libedhoc-both-sides.log", "verified 4");
        addRow(". libedhoc-initiator.log", "partial 1",
               "message_3 and keys, but no message_2. Give it with --keys");
        addRow(". libedhoc-responder.log", "", "but no message_1. Give it with --keys");
        addRow("tshark-fields payloads.txt initiator.keys", "verified 3");
        addRow("coap-client client.log responder.keys", "verified 4");
        addRow("logged-secret initiator.log x.keys",
               "failed, c-r-as-bstr-in-context-2 in message_2 3");
    }

    void stacks() {
        REQUIRE_REFERENCE_DATA();
        checkRow(referencePath("stack-cases"));
    }

    void labels_data() {
        QTest::addColumn<QString>("name");
        const auto rows = [](const char* name, std::initializer_list<const char*> labels) {
            for (const char* label : labels)
                QTest::newRow(label) << name;
        };
        rows("message_3",
             {"msg3 (size 19):", "EDHOC Message 3", "edhocMessage3 =", "payload of message_3",
              "INFO:root:POST (EdhocState.MSG_3_SENT)", "message_3: EdhocBuffer { content:",
              "[INFO: EDHOC] TX message_3 CBOR (19 bytes):", "const MESSAGE_3_TV: &str ="});
        rows("", {"edhoc_comp_mac: MAC_2 info",
                  "MAC 2/3 (size 32):", "edhoc_message_3_compose: something",
                  "Input to calculate TH_2", "info for KEYSTREAM_2", "message_2 plaintext",
                  "message_1_len", "X25519 key", "at 0x1f", "TH34", "hash of message_3", "pub_x"});
        rows("A_3", {"libedhoc: edhoc_message_3_compose: AAD_3"});
        rows("H_message_1", {"digest_msg1_bytes", "H(message_1)", "Hash of message 1"});
        rows("KEYSTREAM_2", {"const KEYSTREAM_2: [u8; PLAINTEXT_2_SIZE] = hex!("});
        rows("G_Y", {"G_Y from message_2"});
        rows("G_XY", {"G_XY (ECDH shared secret)  (size 32):"});
        rows("OSCORE_Master_Salt", {"master_salt,hex,", "\"salt_hex\":", "byte[] masterSalt ="});
    }

    void labels() {
        const std::optional<Value> value = capture::valueNamedBy(QTest::currentDataTag());
        QTEST(value ? text(infoOf(*value).name) : "", "name");
    }

    void anyPrinterUnderAnyDecoration() {
        QStringList misread;
        unsigned seed = 0;
        for (const Printer& printer : allPrinters())
            for (const Decoration& decoration : allDecorations()) {
                const Trace trace = handshake(++seed % 60);
                const QString log = decoration.apply(printed(trace, printer));
                if (!readsAs(log, trace))
                    misread << printer.name + ", " + decoration.name + '\n' + log;
            }
        QVERIFY2(misread.isEmpty(), qPrintable(misread.value(0)));
    }

    void anyPrinterWrappedAnywhere() {
        QStringList misread;
        unsigned seed = 0;
        for (const Printer& printer : allPrinters())
            for (const int width : {47, 60, 72, 80, 100, 132}) {
                const Trace trace = handshake(++seed % 60);
                const QString log = wrappedAt(width, printed(trace, printer));
                if (!readsAs(log, trace))
                    misread << printer.name + ", " + QString::number(width) + '\n' + log;
            }
        QVERIFY2(misread.isEmpty(), qPrintable(misread.value(0)));
    }

    void keysAreReadFromAnyPrinter() {
        unsigned seed = 0;
        for (const Printer& printer : allPrinters()) {
            const Trace trace = handshake(++seed);
            const ValueTable& values = trace.lastSession(Role::Initiator)->values;
            QString log;
            for (const Value value : {Value::X, Value::CRED_R})
                log += printer.print(text(trace.name(value)), arrayOf(values.at(value).bytes));
            capture::KeyRing ring = ringOf(log.toUtf8());
            const Curve curve = trace.parameters.suite().dhCurve;
            ring.index(curve);
            QVERIFY2(ring.privateKeyFor(curve, values.at(Value::G_X).bytes) != nullptr,
                     qPrintable(log));
            QVERIFY2(!ring.credentials().empty() &&
                         ring.credentials()[0].credential.encoded == values.at(Value::CRED_R).bytes,
                     qPrintable(log));
        }
    }

    void aLineCutShortFailsNobodyAndIsAccountedFor() {
        QRandomGenerator random(9528);
        for (const Printer& printer : allPrinters())
            // Nothing shows the loss in a closed string, or where a line is one number.
            for (int round = 0; round < 3 && printer.name != "C string" && printer.rowLength != 1;
                 ++round) {
                const Trace trace = handshake(4 * random.bounded(1U, 4U));
                QStringList lines = printed(trace, printer).split('\n');
                QString& line = lines[random.bounded(lines.size() - 1)];
                line.truncate(random.bounded(line.size() + 1));
                const QString log = lines.join('\n');
                const analysis::Analysis result = analysed(log.toUtf8(), keysOf(trace));

                QVERIFY2(!result.foundErrors(), qPrintable(verdictsOf(result) + '\n' + log));
            }
    }

    void strangersAndOtherRunsChangeNoVerdict() {
        QRandomGenerator random(9528);
        for (int round = 0; round < 24; ++round) {
            const bool labelled = round % 3 != 0;
            std::vector<Trace> runs{handshake(2), handshake(6), handshake(8)};
            std::vector<std::size_t> next(runs.size());
            QString log;
            QStringList expected;
            while (log.count('\n') < 10)
                if (const std::size_t n = random.bounded(3U); next[n] < runs[n].messages.size()) {
                    const Message& message = runs[n].messages[next[n]++];
                    log += (labelled ? text(nameOf(message.kind)) + ": " : "") +
                           hex(message.bytes) + '\n';
                    if (message.kind == MessageKind::Message1)
                        expected << (n == 2 ? "partial 3" : n == 1 ? "verified 4" : "verified 3");
                }
            const QString verdicts =
                verdictsOf(analysed(log.toLatin1(), keysOf(runs[0]) + keysOf(runs[1])));
            QVERIFY2(verdicts == expected.join("; "), qPrintable(verdicts + '\n' + log));
        }
    }

    void shapesOfOtherProjects_data() {
        QTest::addColumn<QString>("log");
        const auto row = [](const char* name, const char* log) { QTest::newRow(name) << log; };
        row("numbers under a value's name",
            "const uint8_t METHOD = 3;\nint SUITES_I[] = { 0 };\nint8_t C_I[] = { 10 };\n"
            "load(buffer, keys.x, 32);\nload(buffer, keys.sk_r, 32);\n\"offset\": "
            "\"0.000000000\",\n"
            "msg1 <1>\nmsg2 <2>\nmsg3 <3>\n");
        row("a hash's input starts with message_1",
            "message_1 <1>\ninput_th_2 <1><2>\nmessage_2 <2>\nmessage_3 <3>\n");
        row("only a hash's input has message_1",
            "Input to hash: <1>\nmessage_2 <2>\nmessage_3 <3>\n");
        row("the labels are states",
            "POST (State.MSG_1_SENT) <1>\nCHANGED (State.MSG_1_SENT) <2>\nPOST (State.MSG_2_SENT) "
            "<3>\nPOST (State.MSG_3_SENT) <1>\n");
        row("a state's line of another run",
            "msg1 <1>\nmsg2 <2>\nmsg3 <3>\nmsg1 <1>\nmsg2 <2>\nCHANGED (State.MSG_2_SENT) 582b"
            "11111111111111111111111111111111111111111111111111111111111111111111111111111111111111"
            "\n");
        row("the labels follow", "<1>  # message_1\n<2>  # message_2\n<3>  # message_3\n");
        row("a record in notation",
            "{\"message_1\": h'<1>',\n\"message_2\": h'<2>',\n\"message_3\": h'<3>'}");
        row("a notebook",
            "{\"cells\": [\n\"it's h'00'\\n\",\n\"M1 = hex!(\\\"<1>\\\");\\n\",\n\"M2 = "
            "hex!(\\\"<2>\\\");\\n\",\n\"M3 = hex!(\\\"<3>\\\");\\n\"\n]}");
        row("a datagram twice in a line",
            "show=\"40021001ff<f5><1>\" value=\"40021001ff<f5><1>\"\nshow=\"60441001ff<2>\" "
            "value=\"60441001ff<2>\"\nmessage_3 <3>\n");
    }

    void shapesOfOtherProjects() {
        QFETCH(QString, log);
        const Trace trace = handshake(2);
        log.replace("<f5>", "f5");
        for (std::size_t i = 0; i < trace.messages.size(); ++i)
            log.replace(QString("<%1>").arg(i + 1), hex(trace.messages[i].bytes));
        const analysis::Analysis result = analysed(log.toLatin1(), keysOf(trace));
        QCOMPARE(verdictsOf(result), "verified 3");
        QCOMPARE(text(join(result.warnings, "\n")), "");
    }

    void linesOfDebuggersAndCborTools() {
        const auto read = [](const char* lines) {
            return hex(capture::tokenise(lines).at(0).bytes);
        };
        QCOMPARE(read("0x4020 <m>:\t72 'H'\t32 ' '\t-52 '\\314'\t39 '\\''\n0x4024 <m+4>:\t1 "
                      "'\\001'\t2 '\\002'\t3 '\\003'\t4 '\\004'\t5 '\\005'\n"),
                 "4820cc270102030405");
        QCOMPARE(read("0x4020 <m>:\t0xfa0b0c48\t0x0d0e0f01\t0x00000002\n"), "480c0bfa010f0e0d02");
        QCOMPARE(read("$1 = \"H\\001\\002ŋ\\003\\\n004\\005\\006\"\n$2 = "
                      "\"H\\001\\002\\003\\\n004\\005\\006\\007\\b\"\n"),
                 "480102c58b03040506");
        QVERIFY(capture::sourceFromText("0x4038 <msg1+24>:\t50\t98\t115\t109\t79\t5\t100\t54\n")
                    .exchanges.empty());
        QCOMPARE(read("48                  # bytes(8)\n   0102030405060708 # \"........\"\n"),
                 "480102030405060708");
    }

    void aBufferWithOldBytesBehindTheMessageFailsNobody() {
        const Trace trace = handshake(2);
        const QString log = "sent message " + hex(trace.messages[0].bytes) + "\ngot message " +
                            hex(trace.messages[1].bytes) + "68d161\nsent message " +
                            hex(trace.messages[2].bytes);
        QCOMPARE(verdictsOf(analysed(log.toLatin1(), keysOf(trace))), "partial 3");
    }

    void identifiersAndKeysAsNumbers() {
        const auto has = [](const capture::KeyRing& ring, Value value, const char* bytes) {
            return std::ranges::any_of(ring.cluesFor(value, 0), [&](const auto* clue) {
                return clue->bytes == fromHex(bytes);
            });
        };
        // 2 to the power of 255.
        const capture::KeyRing ring = ringOf("d = "
                                             "57896044618658097711785492504343953926634992332820282"
                                             "019728792003956564819968\nC_I = -14\nC_R e8\n");
        QVERIFY(has(ring, Value::C_I, "2d"));
        QVERIFY(has(ring, Value::C_R, "37"));
        QCOMPARE(ring.secrets().at(0).bytes, concat({Bytes{0x80}, Bytes(31)}));
    }

    void twoLogsOneAfterTheOtherAreOneSession() {
        const Trace trace = handshake(6);
        QString log;
        for (const std::size_t index : {1U, 3U, 0U, 2U})
            log += text(nameOf(trace.messages[index].kind)) + ' ' +
                   hex(trace.messages[index].bytes) + '\n';
        QCOMPARE(verdictsOf(analysed(log.toLatin1(), keysOf(trace))), "verified 4");
    }

    void aFaultyMessageThatIsCleanlyPrintedIsStillBlamed() {
        for (const Printer& printer : allPrinters()) {
            Trace trace = handshake(2);
            trace.messages[2].bytes.back() ^= 1U;
            QVERIFY2(verdictsOf(analysed(printed(trace, printer).toUtf8(), keysOf(trace)))
                         .startsWith("failed"),
                     qPrintable(printer.name));
        }
        const Trace trace = handshake(2);
        const QString log = "message_1 " + hex(trace.messages[0].bytes) + "\nmessage_2%1 " +
                            hex(trace.messages[1].bytes).chopped(2);
        QCOMPARE(verdictsOf(analysed(log.arg(" (44 bytes)").toLatin1())),
                 "failed, malformed-cbor in message_2 2");
        QCOMPARE(verdictsOf(analysed(log.arg("").toLatin1())), "partial 2");
    }

    void everyLabelledLineIsAccountedFor() {
        const Trace trace = handshake(2);
        const auto line = [&](const char* label, std::size_t index) {
            return cat(label, " ", toHex(trace.messages[index].bytes), "\n");
        };
        const capture::Source source = capture::sourceFromText(
            line("message_1", 0) + line("got msg1", 0) + line("message_4", 2) +
            "message_2 582b0O112233445566778899\n" + "message_2 (45 bytes): 58 2b 00 11\n" +
            "msg2_checksum: 00112233445566778899\n");
        QStringList unused;
        for (const auto& items : {source.unused, capture::sessionsInText(source, {}).unused})
            for (const capture::Item& item : items)
                unused << text(item.where() + ": " + item.reason);
        unused.sort();
        QCOMPARE(
            unused,
            QStringList({"line 2: it repeats an earlier line",
                         "line 3: no session waits for this message_4",
                         "line 4: it names a message and cannot be read",
                         "line 5: it has fewer bytes than it states",
                         "line 6: its label has a message's name, but its bytes are no message"}));
    }

    void everyLineOfAListingIsAccountedFor() {
        const Trace trace = handshake(2);
        const std::string path = "bb2e77656c6c2d6b6e6f776e056564686f63ff";
        const capture::Source source = capture::sourceFromText(
            cat("datagram: 4102000101", path, "f5", toHex(trace.messages[0].bytes),
                "\ndatagram: 6144000101ff", toHex(trace.messages[1].bytes),
                "\ndatagram: 6144000999ff582b", std::string(86, 'c'), "\n"));
        const std::vector<capture::Item> unused = capture::sessionsInText(source, {}).unused;
        QCOMPARE(unused.size(), 1);
        QCOMPARE(text(unused[0].where()), "line 3");
    }

    void exchangesThatACallerChangedAreTakenAsGiven() {
        capture::Source source =
            capture::sourceFromText(printed(handshake(2), allPrinters().front()).toStdString());
        source.exchanges.at(0).messages.pop_back();
        QCOMPARE(capture::sessionsInText(source, {}).exchanges.at(0).messages.size(), 2U);
    }

    void oscoreContexts_data() {
        QTest::addColumn<QByteArray>("content");
        const auto row = [](const char* name, const QString& content) {
            QTest::newRow(name)
                << content.arg("30313233343536373839616263646566", "73616c7473616c74").toLatin1();
        };
        row("libcoap", "master_secret,hex,\"%1\"\nmaster_salt,hex,\"%2\"\nsender_id,hex,\"0c\"\n");
        row("libcoap in ASCII",
            "# %3\nmaster_secret,ascii,\"0123456789abcdef\"\nmaster_salt,ascii,\"saltsalt\"\n# "
            "%1\n# %2");
        row("aiocoap", R"({"sender-id_hex": "01", "secret_hex": "%1", "salt_hex": "%2"})");
        row("aiocoap in ASCII",
            "{\"secret_ascii\": \"0123456789abcdef\",\n\"salt_hex\": \"%2\"}\n# %1");
        row("Wireshark", R"("0c","06","%1","%2","","AES-CCM-16-64-128")");
        row("Californium", "byte[] master_secret = Hex.decode(\"%1\");\nbyte[] master_salt = { "
                           "0x73, 0x61, (byte) 0x6c, 0x74,\n 0x73, 0x61, 0x6c, 0x74 };\n# %2");
        row("short names", "secret = %1\nsalt = %2\n");
        row("base64",
            "masterSecret: MDEyMzQ1Njc4OWFiY2RlZg==\nmasterSalt: c2FsdHNhbHQ=\n# %1\n# %2");
    }

    void oscoreContexts() {
        QFETCH(const QByteArray, content);
        const capture::KeyRing ring = ringOf(content);
        QCOMPARE(ring.cluesFor(Value::OSCORE_Master_Secret, 0).at(0)->bytes,
                 bytesOf("0123456789abcdef"));
        QCOMPARE(ring.cluesFor(Value::OSCORE_Master_Salt, 0).at(0)->bytes, bytesOf("saltsalt"));
    }

    void keysOfOpenSsh() {
        const auto field = [](const QByteArray& content) -> QByteArray {
            return QByteArray(3, 0) + static_cast<char>(content.size()) + content;
        };
        const Bytes key = seededPrivateKey(1, "ssh", Curve::P256);
        for (const Curve curve : {Curve::Ed25519, Curve::P256}) {
            const PublicKey point = KeyOperations().publicKey(curve, key);
            const QByteArray x = arrayOf(point.x);
            const QByteArray secret =
                curve == Curve::Ed25519
                    ? field("ssh-ed25519") + field(x) + field(arrayOf(key) + x)
                    : field("ecdsa-sha2-nistp256") + field("nistp256") +
                          field('\4' + x + arrayOf(point.y)) + field('\0' + arrayOf(key));
            const QByteArray content = "openssh-key-v1" + QByteArray(1, 0) + field("none") +
                                       field("none") + field("") + QByteArray::fromHex("00000001") +
                                       field(x) + field("12341234" + secret);
            capture::KeyRing ring =
                ringOf("-----BEGIN OPENSSH PRIVATE KEY-----\n" + content.toBase64() +
                       "\n-----END OPENSSH PRIVATE KEY-----\n");
            ring.index(curve);
            QVERIFY(ring.privateKeyFor(curve, point.x) != nullptr);
        }
    }

    void whatCannotBeReadGetsItsLineAndCause() {
        const auto errorFor = [this](const QByteArray& content) {
            return errorOf([&] { ringOf(content); });
        };
        const QByteArray key = QByteArray(32, '\x5a').toHex();
        VERIFY_CONTAINS(errorFor("\nX " + key.chopped(1)),
                        "given: line 2: it has an odd number of hex digits");
        VERIFY_CONTAINS(errorFor("{\n2: gateway,\n8: {1: {1: 1, -1: 4, -2: h'" + key + "'}}}"),
                        "line 2: its diagnostic notation is broken");
        VERIFY_CONTAINS(errorFor("{8: {2: {1: 1, -1: 4, -2: h'" + key + "'}}}"),
                        "line 1: the map is neither");
        VERIFY_CONTAINS(errorFor(QByteArray(R"({"kty": "OKP", "x": "KEY"})")
                                     .replace("KEY", QByteArray::fromHex(key).toBase64())),
                        "a bare public key");
        VERIFY_CONTAINS(errorFor("-----BEGIN PRIVATE KEY-----\nMIGH\n"),
                        "line 1: its PEM block has no END line");
        VERIFY_CONTAINS(text(ringOf("Y " + key + "\nX " + key.chopped(2)).entries().at(1).problem),
                        "no private key has 31 bytes");
    }

    void notationKeepsTheWordsOfACredential() {
        const std::string point = toHex(KeyOperations().publicKey(Curve::X25519, Bytes(32, 1)).x);
        const capture::KeyRing ring = ringOf(QByteArray::fromStdString(
            "{2: \"O’Neil – \\\"K\\u00fcche\\\"\", 8: {1: {1: 1, −1: 4, −2: h’" + point + "’}}}"));
        QCOMPARE(text(ring.credentials().at(0).credential.subject), "O’Neil – \"Küche\"");
        QCOMPARE(hex(cbor::parseDiagnostic("18([b64'AQI', 'a', null, 0x10])").value().encoded),
                 "d2844201024161f610");
    }
};

QTEST_GUILESS_MAIN(LogTest)
#include "tst_logs.moc"
