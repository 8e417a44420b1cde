// ML-KEM and ML-DSA, against kyber-py, dilithium-py and OpenSSL.

#include "engine/cbor/writer.h"
#include "engine/crypto/der.h"
#include "engine/crypto/random.h"
#include "tests/support/support.h"

using namespace edhoc;
using namespace edhoc::test;

class LatticeKeyTest : public QObject {
    Q_OBJECT

    static Bytes bytesIn(const QJsonValue& text) { return fromHex(text.toString().toStdString()); }

    static QJsonValue currentCase() {
        return readJson(sourcePath("tests/data/post-quantum/") + QTest::currentDataTag() + ".json");
    }

    static void addSuites() {
        QTest::addColumn<int>("unused");
        for (const char* name : {"pq1", "pq2", "pq3"})
            QTest::newRow(name) << 0;
    }

private slots:
    void encapsulation_data() { addSuites(); }

    void encapsulation() {
        const QJsonValue known = currentCase();
        const Curve kem = suiteById(known["suite"].toInt()).dhCurve;
        const Bytes seed = bytesIn(known["keys"]["X"]);
        const Bytes randomness = bytesIn(known["keys"]["Y"]);
        KeyMemo keys;
        const Bytes key = keys.publicKey(kem, seed).x;
        QCOMPARE(key.size(), traitsOf(kem).publicKeyLength);
        QVERIFY(known["messages"][0].toString().contains(hex(key)));
        QVERIFY(!keys.defectOf(kem, key));

        auto [ciphertext, secret] = keys.encapsulate(kem, key, randomness).value();
        QCOMPARE(ciphertext.size(), traitsOf(kem).ciphertextLength);
        QVERIFY(known["messages"][1].toString().contains(hex(ciphertext)));
        QCOMPARE(hex(secret), known["expect"]["G_XY"].toString());
        QCOMPARE(keys.agree(kem, seed, ciphertext), secret);
        QVERIFY(keys.encapsulate(kem, key, Bytes(32)).value().secret != secret);

        // An altered ciphertext is not refused; it gives another secret.
        ciphertext[5] ^= 1U;
        QVERIFY(keys.agree(kem, seed, ciphertext).value() != secret);
        ciphertext.pop_back();
        QVERIFY(!keys.agree(kem, seed, ciphertext));
        QVERIFY(!keys.encapsulate(kem, key, Bytes(31)));
    }

    void theModulusCheck() {
        KeyOperations keys;
        for (const Curve kem : {Curve::MlKem512, Curve::MlKem1024}) {
            Bytes key = keys.publicKey(kem, freshPrivateKey(kem)).x;
            // The first coefficient has 12 bits, and the modulus is 0xd01.
            key[0] = 0x00;
            key[1] = 0x0d;
            QVERIFY(!keys.defectOf(kem, key) && keys.encapsulate(kem, key, Bytes(32)));
            key[0] = 0x01;
            QVERIFY(keys.defectOf(kem, key) == KeyDefect::NotReduced);
            QVERIFY(!keys.encapsulate(kem, key, Bytes(32)));
            key.pop_back();
            QVERIFY(!keys.encapsulate(kem, key, Bytes(32)));
        }
    }

    void signature_data() { addSuites(); }

    void signature() {
        const QJsonValue known = currentCase();
        const Curve dsa = suiteById(known["suite"].toInt()).signatureCurve;
        const Bytes seed = bytesIn(known["keys"]["SK_R"]);
        const Bytes credential = bytesIn(known["CRED_R"]);
        KeyMemo keys;
        const PublicKey key = keys.publicKey(dsa, seed);
        QCOMPARE(key, parseCredential(credential).key);

        // RFC 9528, 5.3.2
        const Bytes external =
            cbor::Writer().bytes(bytesIn(known["expect"]["TH_2"])).encoded(credential).take();
        cbor::Writer structure;
        structure.array(4).text("Signature1").bytes(bytesIn(known["inputs"]["ID_CRED_R"]));
        const Bytes text =
            structure.bytes(external).bytes(bytesIn(known["expect"]["MAC_2"])).take();
        Bytes made = keys.sign(dsa, seed, text);
        QCOMPARE(made.size(), traitsOf(dsa).signatureLength);
        QVERIFY(known["expect"]["PLAINTEXT_2"].toString().endsWith(hex(made)));
        QVERIFY(keys.verify(key, text, made));
        QVERIFY(!keys.verify(key, external, made));
        made[100] ^= 1U;
        QVERIFY(!keys.verify(key, text, made));
        QVERIFY(!keys.verify(key, text, Bytes(3)));
    }

    void certificates() {
        const std::vector<Bytes> blocks =
            pemBlocks(readAll(sourcePath("tests/data/post-quantum/openssl.pem")).toStdString());
        KeyOperations keys;
        const Bytes seed = privateKeyFromDer(blocks.at(1)).value();
        const PublicKey key = keys.publicKey(Curve::MlDsa44, seed);
        QCOMPARE(parseCredential(cbor::Writer().bytes(blocks[0]).take()).key, key);
        QVERIFY(keys.verify(key, toBeSignedOf(blocks[0]), ByteView(blocks[0]).last(2420)));

        const Credential made = makeCertificate("Meter", key, Bytes(32, 1), keys);
        QCOMPARE(parseCredential(made.encoded), made);
    }
};

QTEST_GUILESS_MAIN(LatticeKeyTest)
#include "tst_lattice_keys.moc"
