// CBOR, keys and files as they come from outside.

#include "engine/base/files.h"
#include "engine/cbor/diagnostic.h"
#include "engine/lab/files/scenario_file.h"
#include "tests/support/support.h"

#include <QStringEncoder>
#include <QTemporaryDir>

using namespace edhoc;
using namespace edhoc::test;

class InputTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    Scenario load(const QByteArray& content) {
        writeAll(folder_.filePath("input.json"), content);
        return loadScenario(folder_.filePath("input.json").toStdString());
    }

private slots:
    void notation_data() {
        QTest::addColumn<QString>("notation");
        QTest::newRow("3bffffffffffffffff") << "-18446744073709551616";
        QTest::newRow("a201026161820304") << "{1: 2, \"a\": [3, 4]}";
        QTest::newRow("d28140") << "18([h''])";
        QTest::newRow("f4f5f6f7f0f8ff") << "false, true, null, undefined, simple(16), simple(255)";
        QTest::newRow("f93e00fb4000000000000000") << "1.5, 2.0";
        QTest::newRow("9f01ff5f41014102ff") << "[_ 1], h'0102'";
        QTest::newRow("641b22c3a5") << "\"\\x1b\\\"å\"";
        QTest::newRow("9a02000000")
            << "/ byte 0: an array of 33554432 items cannot fit in the 0 bytes left /";
        QTest::newRow("5bffffffffffffffff00")
            << "/ byte 0: a byte string starts here but is cut off after 10 bytes /";
        QTest::newRow("01ff")
            << "1, / byte 1: a break code stands outside an indefinite-length item /";
        QTest::newRow("1c") << "/ byte 0: 0x1c starts no CBOR item /";
    }

    void notation() { QTEST(text(cbor::diagnostic(fromHex(QTest::currentDataTag()))), "notation"); }

    void deepNestingIsRefused() {
        VERIFY_CONTAINS(text(cbor::diagnostic(Bytes(100000, 0x81))), "deeper than 32");
        VERIFY_CONTAINS(errorOf([&] { load(QByteArray(100000, '[')); }), "deeper than 32");
    }

    void hexSpellings() {
        QCOMPARE(hex(fromHex("0xAB, 0xcd:01\r\n02")), "abcd0102");
        VERIFY_CONTAINS(errorOf([] { fromHex("abc"); }), "character 3 stands alone");
        VERIFY_CONTAINS(errorOf([] { fromHex("abzz"); }), "'z' at character 3");
    }

    void privateKeysAreChecked() {
        QVERIFY(whyInvalidPrivateKey(Curve::P256, Bytes(32, 0)));
        QVERIFY(whyInvalidPrivateKey(Curve::P256, Bytes(32, 0xff)));
        QVERIFY(whyInvalidPrivateKey(Curve::P384, Bytes(32, 1)));
        QVERIFY(!whyInvalidPrivateKey(Curve::X25519, Bytes(32, 0xff)));
    }

    void theLowOrderPointsAreThoseThatGiveZero() {
        KeyOperations keys;
        QStringList points{"e0eb7a7c3b41b8ae1656e3faf19fc46ada098deb9c32b1fd866205165f49b800",
                           "5f9c95bca3508c24b1d0b1559c83ef5b04445cc4581c8e86d8224eddd09f11d7"};
        for (int low = 0; low < 3; ++low)
            points << "0" + QString::number(low) + QString(62, '0');
        for (int low = 0xeb; low < 0xf0; ++low)
            points << QString::number(low, 16) + QString(62, 'f');
        int lowOrder = 0;
        for (const QString& point : points) {
            const Bytes x = fromHex(point.toStdString());
            QCOMPARE(keys.defectOf(Curve::X25519, x).has_value(),
                     !keys.agree(Curve::X25519, Bytes(32, 7), x));
            QCOMPARE(keys.defectOf(Curve::P256, x).has_value(), !recoverY(Curve::P256, x, false));
            lowOrder += keys.defectOf(Curve::X25519, x) ? 1 : 0;
        }
        QCOMPARE(lowOrder, 7);
    }

    void aSignBitStandsForY() {
        const PublicKey key = KeyOperations().publicKey(Curve::P256, Bytes(32, 1));
        const Bytes sign = fromHex(key.y.back() % 2 == 1 ? "22f5" : "22f4");
        QCOMPARE(parseCredential(concat({fromHex("a108a101a401022001215820"), key.x, sign})).key,
                 key);
    }

    void filesAsPeopleSaveThem() {
        const QString clean = readAll(sourcePath("resources/examples/certificates.json"));
        const Scenario expected = load(clean.toUtf8());
        QList<QByteArray> variants{
            QString(clean).replace("\n", "\r\n").toUtf8(), clean.toUpper().toUtf8(),
            ("My handshake {1}\n\n```json\n" + clean + "\n```\n").toUtf8(),
            ("// a comment\n" + clean).toUtf8(), QStringEncoder(QStringEncoder::Utf16LE)(clean)};
        for (const auto encoding : {QStringEncoder::Utf8, QStringEncoder::Utf16LE,
                                    QStringEncoder::Utf16BE, QStringEncoder::Utf32LE})
            variants << QStringEncoder(encoding, QStringEncoder::Flag::WriteBom)(clean);
        for (const QByteArray& variant : variants)
            QVERIFY2(load(variant) == expected, variant.left(20).toHex());
    }

    void errors_data() {
        QTest::addColumn<QByteArray>("content");
        QTest::addColumn<QString>("cause");
        const auto row = [](const char* name, const QByteArray& content, const char* cause) {
            QTest::newRow(name) << content << cause;
        };
        row("empty", "", "the file is empty");
        row("cut", "{\n\"format\": 1,\n", "line 3");
        row("array", "[1]", "expected an object, found array");
        row("newer", R"({"format": 3, "novel": 1})", "format: 3 comes from a newer");
        row("typo", R"({"format": 1, "seed": 1, "metod": 0})", "the key 'metod'");
        row("twice", R"({"format": 1, "seed": 1, "seed": 2})", "'seed' is repeated");
        row("method", R"({"format": 1, "seed": 1, "method": 8})", "method: '8' is not one of");
        row("seed", R"({"format": 1, "seed": -1})", "seed: '-1' is not a whole number");
        row("move", R"({"format": 1, "seed": 1, "moves": [{"drop": 3}]})",
            "move 1: there is no message 3");
        row("move key", R"({"format": 1, "seed": 1, "moves": [{"deliver": 1}]})",
            "moves[0]: 'to' is missing");
        row("hex", R"({"method": 3, "suite": 2, "keys": {"X": "0g"}})",
            "keys.X: 'g' at character 2");
        row("key", R"({"method": 3, "suite": 2, "keys": {"X": "01"}})",
            "X: a private key on P-256 has 32 bytes, not 1");
        row("suite", R"({"method": 3, "suite": 26, "keys": {}})", "there is no cipher suite 26");
        row("huge", QByteArray(5 << 20, ' '), "larger than the limit of 4 MiB");
        row("wrong key",
            readAll(sourcePath("resources/examples/certificates.json"))
                .replace("SK_I", "t")
                .replace("SK_R", "SK_I"),
            "CRED_I: its public key does not belong");
    }

    void errors() {
        QFETCH(const QByteArray, content);
        QFETCH(const QString, cause);
        const QString error = errorOf([&] { load(content); });
        VERIFY_CONTAINS(error, "input.json: ");
        VERIFY_CONTAINS(error, cause);
    }

    // Saved scenarios hold a seed, not keys: these bytes may never change.
    void format1() {
        const QStringList files = jsonFilesIn(sourcePath("tests/data/format-1"));
        QCOMPARE(files.size(), 3);
        for (const QString& path : files) {
            QByteArray messages;
            for (const Message& message : runScenario(loadScenario(path.toStdString())).messages)
                messages += hex(message.bytes).toLatin1() + '\n';
            QCOMPARE(messages, readAll(QString(path).replace(".json", ".messages")));
        }
    }

    void savingIsWholeAndPrivate() {
        const QString path = folder_.filePath("keys.json");
        Scenario scenario;
        scenario.settings.initiator.ephemeralKey = Bytes(32, 1);
        saveScenario(path.toStdString(), scenario);
        QCOMPARE(loadScenario(path.toStdString()), scenario);
        QVERIFY(!QFile::permissions(path).testAnyFlags(QFile::ReadGroup | QFile::ReadOther));
        QVERIFY(QDir(folder_.path()).entryList({"*.tmp"}).isEmpty());
        VERIFY_CONTAINS(errorOf([&] { saveScenario((path + "/x").toStdString(), scenario); }),
                        "keys.json/x: cannot write");
    }
};

QTEST_GUILESS_MAIN(InputTest)
#include "tst_input.moc"
