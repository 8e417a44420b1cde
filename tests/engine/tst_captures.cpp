// Finding EDHOC in captures, logs and key files.

#include "engine/capture/packets/run_packets.h"
#include "engine/capture/sessions/pairing.h"
#include "engine/cbor/diagnostic.h"
#include "engine/cbor/writer.h"
#include "engine/report/analysis_report.h"
#include "tests/support/analysis.h"

#include <QJsonDocument>
#include <QRegularExpression>
#include <QStringEncoder>

using namespace edhoc;
using namespace edhoc::test;
using enum Value;

class CaptureTest : public QObject {
    Q_OBJECT

    static QByteArray sample(const QString& name) {
        return readAll(sourcePath("tests/data/" + name));
    }

    /// A big-endian pcap with times in nanoseconds.
    static QByteArray captureOf(int linkType, const QStringList& frames) {
        QString digits = QString("a1b23c4d00020004%1%2")
                             .arg(0xffff, 24, 16, QChar('0'))
                             .arg(linkType, 8, 16, QChar('0'));
        for (const QString& frame : frames)
            digits +=
                QString(16, '0') + QString("%1%1").arg(frame.size() / 2, 8, 16, QChar('0')) + frame;
        return QByteArray::fromHex(digits.toLatin1());
    }

    /// 56 bytes: a UDP header, a POST and message_1.
    static QString segment() {
        return "c000163300380000"
               "440200010102030"
               "4ff"
               "f5" +
               hex(run({}).messages[0].bytes) + "00";
    }

private slots:
    void captures() {
        const QFileInfoList files =
            QDir(sourcePath("tests/data/captures")).entryInfoList({"*.pcap*"});
        QCOMPARE(files.size(), 15);
        for (const QFileInfo& file : files) {
            const QString name = "captures/" + file.baseName();
            const QJsonArray expected =
                QJsonDocument::fromJson(sample(name + ".expect.json")).array();
            const analysis::Analysis result =
                analysed(readAll(file.filePath()), sample(name + ".keys"));
            QCOMPARE(std::ssize(result.sessions), expected.size());
            for (int i = 0; i < expected.size(); ++i) {
                const analysis::SessionReport& session =
                    result.sessions[static_cast<std::size_t>(i)];
                QCOMPARE(messagesOf(session), expected[i]["messages"].toArray());
                QCOMPARE(hex(session.result.known.at(PRK_out)), expected[i]["PRK_out"].toString());
                QCOMPARE(name + summaryOf(session, capture::Severity::Warning),
                         name + (name.contains("master-salt")
                                     ? "failed, wrong-master-salt in oscore"
                                     : "verified"));
                QCOMPARE(session.oscore.size(), expected[i]["oscore"].toBool() ? 2U : 0U);
                QVERIFY(session.oscore.empty() ||
                        report::describe(session.oscore[1]) == "2.05 /temperature \"21.5 C\"");
            }
        }
    }

    void publicCaptures_data() {
        REQUIRE_REFERENCE_DATA();
        QTest::addColumn<QString>("summary");
        const QString range = "connection-id-out-of-range in message_1, ";
        const QString prefixes = "missing-prefix in message_1, missing-prefix in message_3";
        const QString label = "ead-without-label in message_1, ";
        QTest::newRow("wpan-method3")
            << "partial, wrong-content-format in message_1, wrong-content-format in message_2, "
               "wrong-content-format in message_3";
        QTest::newRow("eth-method3") << "failed, " + range + prefixes;
        QTest::newRow("eth-method0") << "failed, " + range + label + prefixes;
        for (const char* name : {"eth-method4-a", "eth-method4-b", "sll2-method4"})
            QTest::newRow(name) << "failed, unknown-method in message_1, " + range + label +
                                       prefixes;
    }

    void publicCaptures() {
        const analysis::Analysis result = analysed(readAll(
            referencePath(QString("public-captures/%1.pcap").arg(QTest::currentDataTag()))));
        QCOMPARE(result.sessions.size(), 1U);
        QTEST(summaryOf(result.sessions[0], capture::Severity::Warning), "summary");
    }

    void linkLayersAndFragments() {
        const QString hosts4 = "c0000201c0000202";
        const QString hosts6 = QString(31, '0') + "1" + QString(31, '0') + "2";
        const QString ipv4 = "4500004c0001000040110000" + hosts4 + segment();
        const QList<QByteArray> files{
            captureOf(1, {QString(24, '0') +
                          "88a80001"
                          "81000002"
                          "0800" +
                          ipv4}),
            captureOf(113, {QString(28, '0') + "0800" + ipv4}), captureOf(0, {"02000000" + ipv4}),
            captureOf(101, {"450000340001000340110000" + hosts4 + segment().mid(48),
                            "4500002c0001200040110000" + hosts4 + segment().left(48)}),
            captureOf(229, {"6000000000202c40" + hosts6 + "1100000100000007" + segment().left(48),
                            "6000000000282c40" + hosts6 + "1100001800000007" + segment().mid(48)}),
            // Short addresses, a compressed hop-by-hop header and compressed ports.
            captureOf(230, {"418801cdab02000100"
                            "7e33"
                            "e106630400000000"
                            "f712" +
                            segment().mid(16)}),
            // A TAP header with a channel, and with an FCS of two bytes.
            captureOf(283, {"00001400030003000b0000000000010001000000418801cdab020001007e33f712" +
                            segment().mid(16) + "abcd"})};
        for (const QByteArray& file : files)
            QCOMPARE(messagesOf(analysed(file).sessions.at(0)).at(0).toString(),
                     segment().right(76));
    }

    void sessionsOnOnePortAreToldApartByTheirIdentifiers() {
        capture::PcapWriter writer;
        std::vector<Trace> runs;
        QByteArray keys;
        for (const std::uint8_t id : Bytes{1, 2}) {
            Settings settings;
            settings.seed = id;
            settings.responder.connectionId = Bytes{id};
            keys += keyLines(runs.emplace_back(run(settings)), Role::Initiator,
                             {X, SK_I, CRED_I, CRED_R});
            writer.addDatagram(1, 9, 2, 7,
                               coap::encode({}, coap::post, id, Bytes{id}, {},
                                            concat({Bytes{0xf5}, runs.back().messages[0].bytes})));
            writer.addDatagram(
                2, 7, 1, 9,
                coap::encode({}, coap::changed, id, Bytes{id}, {}, runs.back().messages[1].bytes));
        }
        for (const std::uint8_t id : Bytes{1, 2})
            writer.addDatagram(1, 9, 2, 7,
                               coap::encode({}, coap::post, id, {}, {},
                                            concat({Bytes{id}, runs[id - 1U].messages[2].bytes})));
        const analysis::Analysis result = analysed(QByteArray::fromStdString(writer.take()), keys);
        QCOMPARE(summaryOf(result.sessions.at(0)) + ' ' + summaryOf(result.sessions.at(1)),
                 "verified verified");
    }

    void manyOpenSessionsFailNone() {
        constexpr std::size_t count = 3 * capture::maxRivals + 8;
        std::vector<Trace> runs;
        QByteArray keys;
        for (Settings settings; runs.size() < count;) {
            settings.suite = 0;
            settings.seed = runs.size();
            settings.responder.connectionId = Bytes{1};
            settings.initiator.connectionId = Bytes{2};
            keys += keyLines(runs.emplace_back(run(settings)), Role::Initiator,
                             {X, SK_I, CRED_I, CRED_R});
        }
        for (const bool onePort : {false, true}) {
            capture::PcapWriter writer;
            std::uint16_t id = 0;
            const auto post = [&](std::size_t client, const Bytes& request, const Bytes& response) {
                const auto port = static_cast<std::uint16_t>(onePort ? 9 : 9 + client);
                writer.addDatagram(1, port, 2, 7,
                                   coap::encode({}, coap::post, ++id, {}, {}, request));
                writer.addDatagram(
                    2, 7, 1, port,
                    coap::encode(coap::Type::Acknowledgement, coap::changed, id, {}, {}, response));
            };
            for (std::size_t i = 0; i < count; ++i)
                post(i, concat({Bytes{0xf5}, runs[i].messages[0].bytes}),
                     runs[i].messages[1].bytes);
            // A long list is tried from both ends, so from the middle outwards is the worst order:
            // the first messages take the sessions of the last.
            for (std::size_t n = 0; n < count; ++n) {
                const std::size_t i = n % 2 == 0 ? count / 2 + n / 2 : count / 2 - 1 - n / 2;
                post(i, concat({Bytes{1}, runs[i].messages[2].bytes}), {});
            }
            const analysis::Analysis result =
                analysed(QByteArray::fromStdString(writer.take()), keys);
            QCOMPARE(result.sessions.size(), count);
            QVERIFY(!result.foundErrors());
            for (const analysis::SessionReport& session : result.sessions)
                QVERIFY(onePort || session.status == analysis::Status::Verified);
            QCOMPARE(text(join(result.warnings, " ")).contains("That is the limit"), onePort);
        }
    }

    void aBareMessageThatSaysSoIsOneFault() {
        const auto summaryWith = [](const Bytes& prefix, std::uint8_t format) {
            capture::PcapWriter writer;
            writer.addDatagram(1, 9, 2, 7,
                               coap::encode({}, coap::post, 1, {},
                                            {{coap::Option::ContentFormat, {format}}},
                                            concat({prefix, run({}).messages[0].bytes})));
            return summaryOf(analysed(QByteArray::fromStdString(writer.take())).sessions.at(0),
                             capture::Severity::Warning);
        };
        QCOMPARE(summaryWith({}, 64), "partial, missing-prefix in message_1");
        QCOMPARE(summaryWith({}, 65), "partial, missing-prefix in message_1");
        QCOMPARE(summaryWith({0xf5}, 64), "partial, wrong-content-format in message_1");
        QCOMPARE(summaryWith({}, 60),
                 "partial, missing-prefix in message_1, wrong-content-format in message_1");
    }

    void identifiersOfAnyLengthComeOffTheRequest() {
        for (const std::size_t length : {0U, 1U, 7U, 8U, 32U, 255U})
            for (const bool refused : {false, true}) {
                Settings settings;
                settings.responder.connectionId = Bytes(length, 0xc5);
                settings.stranger = refused ? std::optional(Role::Responder) : std::nullopt;
                const Trace trace = run(settings);
                const analysis::Analysis result =
                    analysed(QByteArray::fromStdString(capture::pcapOf(trace)));
                QCOMPARE(messagesOf(result.sessions.at(0)).at(2).toString(),
                         hex(trace.messages[2].bytes));
                QCOMPARE(summaryOf(result.sessions.at(0), capture::Severity::Warning),
                         refused ? "partial, error-received in error" : "partial");
            }
    }

    void aRefusedMessage3IsWrittenAsOneSession() {
        Settings settings;
        settings.stranger = Role::Initiator;
        const analysis::Analysis result =
            analysed(QByteArray::fromStdString(capture::pcapOf(run(settings))));
        QCOMPARE(result.sessions.size(), 1U);
        QCOMPARE(result.sessions[0].exchange.messages.size(), 4U);
    }

    void uselessKeyFilesSayWhy() {
        const auto errorFor = [](const QByteArray& content) {
            QTemporaryFile file;
            file.open();
            writeAll(file.fileName(), content);
            return errorOf([&] { capture::KeyRing().addFile(file.fileName().toStdString()); });
        };
        const auto pem = [](const QByteArray& label) -> QByteArray {
            return "-----BEGIN " + label + "-----\nMAMCAQE=\n-----END " + label + "-----\n";
        };
        VERIFY_CONTAINS(errorFor(pem("ENCRYPTED PRIVATE KEY")), "the key in it is encrypted");
        VERIFY_CONTAINS(errorFor(pem("PUBLIC KEY")), "EDHOC hashes the whole credential");
        VERIFY_CONTAINS(errorFor(sample("captures/plain.pcap")), "it is a capture");
    }

    void badCaptures() {
        const analysis::Analysis cut = analysed(sample("captures/oscore.pcapng").chopped(10));
        QCOMPARE(cut.sessions.at(0).exchange.messages.size(), 3U);
        QCOMPARE(text(cut.warnings.at(0)), "The file is cut short after frame 5.");
        VERIFY_CONTAINS(errorOf([] { analysed(captureOf(1, {}) + QByteArray(16, '\xff')); }),
                        "byte 24, after frame 0: a frame's length is absurd");
        VERIFY_CONTAINS(text(analysed(captureOf(230, {"498801cdab0200010000"})).contents),
                        "1 frame link-layer encrypted");
        VERIFY_CONTAINS(errorOf([] { analysed("no bytes here"); }), "no pcap or pcapng");
    }

    void endlessTextIsRefused() {
        VERIFY_CONTAINS(errorOf([] { analysed(QByteArray("aa\n").repeated(500'001)); }),
                        "limit of 500000 lines");
        VERIFY_CONTAINS(errorOf([] { analysed(QByteArray("b''b''b''\n").repeated(170'000)); }),
                        "limit of 500000 runs");
        VERIFY_CONTAINS(errorOf([] { analysed("title\n" + QByteArray(1'100'000, '[')); }),
                        "line 2 is longer than the limit");
    }

    void logs() {
        const QJsonArray expected =
            readJson(sourcePath("tests/data/logs/case.json"))["messages"].toArray();
        const QFileInfoList files = QDir(sourcePath("tests/data/logs")).entryInfoList({"*.txt"});
        QCOMPARE(files.size(), 12);
        for (const QFileInfo& file : files) {
            const QString log = readAll(file.filePath());
            const QList<QByteArray> variants{
                log.toUtf8(), QString("My log\r\n" + QString(log).replace("\n", "\r\n")).toUtf8(),
                QString("> \x1b[0m" + QString(log).replace("\n", "\x1b[0m\n> \x1b[1;32m")).toUtf8(),
                QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom)(log)};
            for (const QByteArray& variant : variants) {
                const analysis::Analysis result = analysed(variant, sample("logs/case.json"));
                QVERIFY2(result.sessions.size() == 1 && messagesOf(result.sessions[0]) == expected,
                         qPrintable(file.fileName()));
                QCOMPARE(summaryOf(result.sessions[0]), "verified");
            }
        }
    }

    void moreShapes() {
        const Trace trace = run({});
        QString notation;
        QString colons;
        QString stamped;
        for (const Message& message : trace.messages) {
            const QByteArray bytes = QByteArray::fromHex(hex(message.bytes).toLatin1());
            notation += "got " + text(cbor::diagnostic(message.bytes)) + '\n';
            colons += "12:00:01 rx " + bytes.toHex(':') + '\n';
            stamped += QString("Dec 21 05:17:13 node: sending %1 (%2 bytes):\n")
                           .arg(text(nameOf(message.kind)))
                           .arg(bytes.size());
            for (qsizetype at = 0; at < bytes.size(); at += 8)
                stamped += "Dec 21 05:17:14 node: 0x" +
                           bytes.mid(at, 8).toHex(' ').replace(" ", " 0x") + '\n';
        }
        const QByteArray keys = keyLines(trace, Role::Responder, {Y, SK_R, CRED_I, CRED_R});
        for (const QString& log : {notation, colons, stamped})
            QCOMPARE(summaryOf(analysed(keys + log.toUtf8()).sessions.at(0)), "verified");
        QCOMPARE(text(analysed("Payload: 52e562097bc417dd5919485ac7891ffd... (19 bytes total)")
                          .warnings.at(0)),
                 "Line 1 has only 16 of 19 bytes.");
    }

    void dumpsAndLevelsDoNotGetInTheWay() {
        // Its ASCII column looks like a literal, and its length like an error message.
        const Bytes tricky = concat({bytesOf(" b'x' [1, 2, 3] h'00' {1: h'00'}"), Bytes(184, 7)});
        for (Settings settings : {allProtocols()[3], allProtocols()[7]}) {
            settings.corr = Correlation::None;
            const Bytes value = cbor::Writer().bytes(tricky).take();
            settings.ead[MessageKind::Message1] =
                settings.revision == Revision::Draft00 ? value : concat({Bytes{7}, value});
            const Trace trace = run(settings);
            std::array<QString, 3> logs;
            for (const Message& message : trace.messages) {
                const QByteArray bytes = QByteArray::fromHex(hex(message.bytes).toLatin1());
                for (qsizetype at = 0; at < bytes.size(); at += 16) {
                    QByteArray row = bytes.mid(at, 16);
                    const QString pairs =
                        QString(row.toHex()).replace(QRegularExpression("(....)"), "\\1 ");
                    const QString singles = row.toHex(' ');
                    std::ranges::replace_if(
                        row, [](char byte) { return byte < ' ' || byte > '~'; }, '.');
                    const QString offset = QString("%1").arg(at, 8, 16, QChar('0'));
                    logs[0] += offset + ": " + pairs.leftJustified(41) + row + '\n';
                    logs[1] += offset + "  " + singles.leftJustified(49) + '|' + row + "|\n";
                }
                logs[1] += QString("%1\n").arg(bytes.size(), 8, 16, QChar('0'));
                logs[2] += "INFO:root:POST " + bytes.toHex() + '\n';
            }
            for (const QString& log : logs)
                QCOMPARE(summaryOf(analysed(log.toLatin1(), keyLines(trace, Role::Responder,
                                                                     {Y, SK_R, CRED_I, CRED_R}))
                                       .sessions.at(0)),
                         "verified");
        }
    }

    void zerosInsideAMessageAreNotABuffersPadding() {
        Settings settings;
        settings.ead[MessageKind::Message1] = encodeEad({{0, Bytes(40)}});
        const Trace trace = run(settings);
        for (const std::size_t unused : {0U, 64U}) {
            QByteArray log = keyLines(trace, Role::Responder, {Y, SK_R, CRED_I, CRED_R});
            for (const Message& message : trace.messages)
                log += "buffer: " + hex(concat({message.bytes, Bytes(unused)})).toLatin1() + '\n';
            QCOMPARE(summaryOf(analysed(log).sessions.at(0)), "verified");
        }
    }

    void wholeFramesInALog() {
        const QByteArray file = QByteArray::fromStdString(capture::pcapOf(run({})));
        QString log;
        for (qsizetype at = 24; at < file.size();) {
            const QByteArray frame = file.mid(at + 16, static_cast<std::uint8_t>(file[at + 11]));
            for (qsizetype row = 0; row < frame.size(); row += 16)
                log += QString("%1  %2   %3\n")
                           .arg(row, 4, 16, QChar('0'))
                           .arg(QString(frame.mid(row, 16).toHex(' ')), -47)
                           .arg(QString(frame.mid(row, 16).size(), '.'));
            log += '\n';
            at += 16 + frame.size();
        }
        QCOMPARE(summaryOf(analysed(log.toLatin1(),
                                    keyLines(run({}), Role::Responder, {Y, SK_R, CRED_I, CRED_R}))
                               .sessions.at(0)),
                 "verified");
    }

    void keyFiles() {
        const Trace trace = run({});
        const ValueTable& values = trace.sessions[0].values;
        const QByteArray key = hex(values.at(X).bytes).toLatin1();
        const QByteArray sec1 =
            QByteArray::fromHex("30310201010420" + key + "a00a06082a8648ce3d030107");
        const QByteArray pkcs8 = QByteArray::fromHex(
            "3041020100301306072a8648ce3d020106082a8648ce3d030107042730250201010420" + key);
        const auto pem = [](const QByteArray& label, const QByteArray& der) -> QByteArray {
            return "-----BEGIN " + label + "-----\r\n" + der.toBase64() + "\r\n-----END " + label +
                   "-----\r\n";
        };
        const QList<QByteArray> forms{
            sec1,
            pkcs8,
            pem("EC PARAMETERS", QByteArray::fromHex("06082a8648ce3d030107")) +
                pem("EC PRIVATE KEY", sec1),
            pem("PRIVATE KEY", pkcs8),
            QByteArray::fromHex("a301022001235820" + key),
            "{1: 2, -1: 1, # P-256\n -4: h'" + key + "',}",
            "secret=" + key.toUpper(),
            "x_cbor: 5820" + key};
        const QByteArray credentials =
            "{\"coap://lock/*\": {\"edhoc-oscore\": {\"suite\": 2, \"method\": 3,\n\"peer_cred\": "
            "{14: " +
            QByteArray::fromStdString(cbor::diagnostic(values.at(CRED_R).bytes)) + "},\n}}}";
        for (const QByteArray& form : forms) {
            QTemporaryFile file;
            QVERIFY(file.open());
            writeAll(file.fileName(), form);
            capture::KeyRing ring;
            ring.addFile(file.fileName().toStdString());
            ring.addText(credentials.toStdString());
            const auto source = capture::sourceFromText(
                cat(toHex(trace.messages[0].bytes), "\n", toHex(trace.messages[1].bytes)));
            QVERIFY2(
                analysis::analyse(source, ring).sessions.at(0).result.readings.at(1).standing ==
                    analysis::Standing::Passed,
                form.toHex());
        }
    }
};

QTEST_GUILESS_MAIN(CaptureTest)
#include "tst_captures.moc"
