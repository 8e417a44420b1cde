// Post-quantum and symmetric keys in credentials and files, which either Botan must read.

#include "engine/credentials/objections.h"
#include "engine/crypto/certificate.h"
#include "engine/crypto/der.h"
#include "engine/oscore/context.h"
#include "tests/support/support.h"

using namespace edhoc;
using namespace edhoc::test;

class KeyFormTest : public QObject {
    Q_OBJECT

private slots:
    void algorithmKeyPairs() {
        for (const QString& path : jsonFilesIn(sourcePath("tests/data/post-quantum"))) {
            const QJsonObject known = readJson(path);
            const Credential read =
                parseCredential(fromHex(known["CRED_I"].toString().toStdString()));
            QVERIFY(read.key.curve == suiteById(known["suite"].toInt()).signatureCurve);
            QCOMPARE(makeCcs("device-i", {0x23}, read.key), read);
            QVERIFY(objectionsToForm(read).empty() && !objectionToKey(read, read.key.curve));
        }
        const auto errorFor = [](const char* key) {
            return errorOf([&] { parseCredential(concat({fromHex("a108a101"), fromHex(key)})); });
        };
        VERIFY_CONTAINS(errorFor("a3 0107 03382f 204100"), "pub (-1) as 1312 bytes for ML-DSA-44");
        VERIFY_CONTAINS(errorFor("a3 0107 033830 204100"), "names no algorithm (3)");
    }

    void symmetricKeys() {
        const Credential named = parseCredential(makePskCcs("sensor-43", Bytes{0xfb}));
        QCOMPARE(hex(named.encoded), "a2026973656e736f722d343308a101a201040241fb");
        QCOMPARE(named.subject, "sensor-43");
        QVERIFY(!named.hasPublicKey() && !symmetricKeyIn(named) && objectionsToForm(named).empty());
        VERIFY_CONTAINS(text(objectionToKey(named, Curve::P256).value().text), "a symmetric key");
        VERIFY_CONTAINS(errorOf([&] { credentialForKey(named.encoded, {}); }), "is symmetric");

        const Credential holding = parseCredential(fromHex("a108a101 a3 0104 024106 20420102"));
        QCOMPARE(hex(symmetricKeyIn(holding).value()), "0102");
        QCOMPARE(hex(holding.kid.value()), "06");
    }

    void aPointUnderAnotherKeyTypeIsObjectedTo() {
        for (const char* kty : {"04", "07"}) {
            const Credential read = parseCredential(concat(
                {fromHex("a108a101 a3 01"), fromHex(kty), fromHex("2004 215820"), Bytes(32, 9)}));
            VERIFY_CONTAINS(text(objectionsToForm(read).at(0).text), "must be OKP (1)");
        }
    }

    void filesOfOpenSsl() {
        const std::vector<Bytes> blocks =
            pemBlocks(readAll(sourcePath("tests/data/post-quantum/openssl.pem")).toStdString());
        const CertificateContents certificate = readCertificate(blocks.at(0));
        QCOMPARE(certificate.subject, "Meter");
        QVERIFY(certificate.key.curve == Curve::MlDsa44);
        QCOMPARE(certificate.key.x.size(), 1312U);

        const Bytes seed = privateKeyFromDer(blocks.at(1)).value();
        const Bytes written = privateKeyToDer(Curve::MlDsa44, seed);
        QCOMPARE(hex(written), "3034020100300b060960864801650304031104228020" + hex(seed));
        QCOMPARE(privateKeyFromDer(written), seed);
    }

    void anEncapsulationKeyHasOneLength() {
        KeyOperations keys;
        QVERIFY(!keys.defectOf(Curve::MlKem512, Bytes(800)));
        QVERIFY(keys.defectOf(Curve::MlKem512, Bytes(768)) == KeyDefect::WrongLength);
        QCOMPARE(keys.defectOf(Curve::MlKem512, Bytes(800, 0xff)).has_value(),
                 isAvailable(Curve::MlKem512));
    }

    void oscoreTakesTheApplicationHash() {
        const auto protectedIn = [](SuiteId suite) {
            return oscore::protect({suiteById(suite), Bytes(16, 1), Bytes(8, 2), {1}, {2}},
                                   {{0}, {}, Bytes{1}}, {}, Bytes{1})
                .value();
        };
        // Both have AES-CCM-16-64-128 and SHA-256 for the application.
        QCOMPARE(protectedIn(parseSuite("pq1")), protectedIn(0));
    }
};

QTEST_GUILESS_MAIN(KeyFormTest)
#include "tst_keys.moc"
