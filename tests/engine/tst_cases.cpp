// Inputs in the shapes that stacks and people produce, each with its right answer.

#include "engine/report/analysis_report.h"
#include "tests/support/analysis.h"

#include <QJsonDocument>

#include <sstream>

using namespace edhoc;
using namespace edhoc::test;

class CaseTest : public QObject {
    Q_OBJECT

    /// `files` are the input and its keys. The answer has each session's status, its errors and its
    /// warnings; `words` are in the printed report.
    static void row(const QString& folder, const QString& files, const QString& answer,
                    const QString& words = {}) {
        QTest::newRow(qPrintable(files)) << folder << answer << words;
    }

    static void addColumns() {
        for (const char* name : {"folder", "answer", "words"})
            QTest::addColumn<QString>(name);
    }

    static analysis::Analysis analysisOf(const QString& folder, const QStringList& files) {
        capture::KeyRing ring;
        for (const QString& file : files.mid(1))
            ring.addFile((folder + '/' + file).toStdString());
        capture::Progress progress;
        return analysis::analyse(
            capture::loadSource((folder + '/' + files.front()).toStdString(), progress), ring);
    }

    static QString printed(const analysis::Analysis& result) {
        std::ostringstream out;
        report::writeAnalysisText(out, result);
        return text(out.str()).simplified();
    }

    static void check() {
        QFETCH(QString, folder);
        QFETCH(QString, words);
        const analysis::Analysis result =
            analysisOf(folder, QString(QTest::currentDataTag()).split(' '));
        QStringList sessions;
        for (const analysis::SessionReport& session : result.sessions) {
            QStringList parts{text(nameOf(session.status))};
            for (const capture::Finding& finding : session.findings)
                if (finding.severity != capture::Severity::Note || finding.id == "value-differs")
                    parts << text(finding.id);
            parts.removeDuplicates();
            sessions << parts.join(' ');
        }
        QTEST(sessions.join(", "), "answer");
        VERIFY_CONTAINS(printed(result), words);
    }

private slots:
    void field_data() {
        addColumns();
        const auto add = std::bind_front(row, sourcePath("tests/data/field-cases"));
        const auto pair = [](const QString& name) {
            return name + "/capture.pcap " + name + "/initiator.keys";
        };
        add("same-message-1.json", "verified, failed c-r-missing-from-context-2", "");
        add("logged-salt-differs.log", "failed wrong-master-salt", "line 9");
        add(pair("unanswered-message-3"), "verified no-response", "sent 5 times");
        add(pair("wrong-prefix-refused"), "failed wrong-prefix coap-error", "puts C_I in front");
        add("hash-of-message-1.log", "verified", "");
        add("joined-strings.txt", "verified", "");
        add(pair("key-update") + " key-update/updated.keys", "verified", "EDHOC_KeyUpdate");
        add("message-1-variants.txt", "verified, partial", "");
        add("draft-05.log", "failed draft-05-keystream", "KEYSTREAM_2");
        add(pair("edhoc-option-encrypted"), "failed missing-edhoc-option coap-error", "4.01");
        add("tagged-rows/serial.log tagged-rows/initiator.keys", "verified", "");
        add("ciphertext-3-only.log", "verified", "");
        add("x5bag.log", "verified", "");
        add("oscore-conf/capture.pcap oscore-conf/oscore.conf", "partial", "21.5 C");
        add("key-file-named/handshake.log key-file-named/sensor.diag", "partial",
            "keeps its key in sensor.cosekey");
        add("no-bytes.log", "", "has no message's bytes");
    }
    void field() { check(); }

    void specification_data() {
        addColumns();
        const auto add = [](const QString& name, const QString& answer, const QString& words = {}) {
            row(sourcePath("tests/data/spec-cases"), name + ".pcap " + name + ".keys", answer,
                words);
        };
        for (const char* name : {"late-duplicate-response", "notation-escape",
                                 "certificate-never-expires", "notation-comment-in-bytes", "x5bag",
                                 "pkcs8-version-2", "lowpan-ip-in-ip", "lowpan-6lorh", "zep"})
            add(name, "verified");
        add("internal-server-error", "partial coap-error", "Internal Server Error");
        add("shared-kid", "partial", "it takes CRED_R");
        add("bad-fcs-then-retry", "verified", "frame 3: with a wrong FCS");
        add("message-3-of-unseen-session", "partial", "No message_1 was found for 1 later");
        add("credential-sorted-by-peer", "partial error-received", "credential-key-order");
        add("x5t-wrong-hash-refused", "failed wrong-thumbprint error-received", "Responder's x5t");
        add("private-suite-refused", "partial", "offers 2");
        add("equal-ids-without-oscore", "verified equal-connection-ids");
        add("agreed-salt-length", "verified", "agreed-length");
        add("id-context-sent-once", "verified", "frame 8");
        add("error-code-with-text", "partial error-received", "RFC 9528, method 3");
        add("oscore-refused", "failed oscore-refused", "Decryption failed");
        add("oscore-answered-in-clear", "failed oscore-answered-in-clear");
        add("oscore-nonce-reused", "failed oscore-nonce-reused");
        add("observe-bad-tags", "failed check-failed");
        add("oscore-no-partial-iv", "failed oscore-malformed", "Partial IV");
        add("x5t-wrong-hash", "failed wrong-thumbprint");
        add("id-cred-empty", "failed empty-id-cred");
        add("eddsa-large-s", "failed check-failed");
        add("x5chain-in-pem", "failed certificate-not-der");
        add("x5chain-array-of-one", "failed single-certificate-as-array");
        add("static-key-wrong-curve", "failed wrong-credential-type");
        add("static-key-wrong-y", "failed invalid-point");
        add("static-key-low-order", "failed low-order-point");
        add("other-credential-by-value", "verified", "sends another credential");
        add("error-in-2-04", "partial error-in-success-response", "error-received");
        add("observe", "verified", "frame 8");
        add("error-after-message-4", "partial error-received");
    }
    void specification() { check(); }

    void savedByPeople_data() {
        addColumns();
        const auto add = std::bind_front(row, sourcePath("tests/data/input-cases"));
        for (const QString log : {"mail-wrapped.log", "groups-of-four.log", "line-numbers.txt",
                                  "wrapped-at-72.log", "dashes.log"})
            add(log + " initiator.keys", "verified", "");
        for (const QString keys : {"wrapped-at-80.keys", "one-base64.keys", "ligature.keys",
                                   "smart-quotes.keys", "sentences.keys"})
            add("capture.pcap " + keys, "verified", "");
        for (const QString credential : {"smart-quotes.diag", "minus-sign.diag"})
            add("capture.pcap without-cred-r.keys " + credential, "verified", "");
        for (const QString key :
             {"openssl-text.txt", "key.jwk", "raw-key.bin", "quoted.pem", "pem-in-c.txt"})
            add("capture.pcap without-sk-i.keys " + key, "verified", "");
        add("capture.pcap letter-o.keys", "partial", "letter-o.keys, line 1: 'O'");
    }
    void savedByPeople() { check(); }

    void stacks_data() {
        REQUIRE_REFERENCE_DATA();
        addColumns();
        const auto add = std::bind_front(row, referencePath("stack-cases"));
        const auto pair = [](const QString& name, const QString& keys) {
            return name + "/capture.pcap " + name + '/' + keys;
        };
        const QString bstr = "failed c-r-as-bstr-in-context-2 missing-prefix";
        const QString kid = "failed kid-as-int-in-context error-received";
        add(pair("logged-secret", "initiator.log"), bstr, "");
        add(pair("logged-secret", "initiator.log") + " logged-secret/x.keys", bstr, "");
        add(pair("logged-secret-static", "responder.log"), kid, "The Responder puts");
        add(pair("logged-secret-message-3", "shared-secret.keys"),
            "failed bare-th-as-aad error-received", "");
        add("libedhoc-both-sides.log", "verified", "message_4");
        add("wrong-sender-id/wire.pcap wrong-sender-id/responder.keys",
            "failed wrong-oscore-id oscore-refused missing-prefix", "");
        add("tshark-fields/payloads.txt tshark-fields/initiator.keys", "verified", "");
        add("coap-client/client.log coap-client/responder.keys", "verified", "message_4");
        add("libedhoc-responder.log", "", "but no message_1. Give it with --keys");
        add("libedhoc-initiator.log", "partial", "but no message_2. Give it with --keys");
        add(pair("integer-kid-refused", "initiator.log"), kid, "The Initiator refuses a correct");
        add(pair("integer-kid", "initiator.keys"), kid, "The Responder puts");
        add(pair("echoed-message-2", "responder.keys"),
            "failed reflected error-received missing-prefix", "message_2 again, byte for byte");
        add(pair("inner-block2", "initiator.keys"), "verified", "more-blocks");
        add("block1-refused/capture.pcap", "", "refuses Block1 on message_1");
    }
    void stacks() { check(); }

    void nobodyIsBlamedForARefusalThatIsExplained() {
        for (const auto& [folder, files] :
             {std::pair{"field-cases/wrong-prefix-refused", "capture.pcap initiator.keys"},
              {"spec-cases", "credential-sorted-by-peer.pcap credential-sorted-by-peer.keys"},
              {"spec-cases", "x5t-wrong-hash-refused.pcap x5t-wrong-hash-refused.keys"}})
            QVERIFY2(
                !printed(analysisOf(sourcePath("tests/data/") + folder, QString(files).split(' ')))
                     .contains("correct-message-refused"),
                files);
    }

    void anUnusedExportMayFollowAKeyUpdate() {
        VERIFY_CONTAINS(
            printed(analysisOf(sourcePath("tests/data"), {"input-cases/capture.pcap",
                                                          "field-cases/key-update/updated.keys"})),
            "another run's, or follow EDHOC_KeyUpdate");
    }

    void whatIsNotUsedIsListedInJson() {
        std::ostringstream out;
        report::writeAnalysisJson(
            out, analysisOf(sourcePath("tests/data"),
                            {"spec-cases/bad-fcs-then-retry.pcap",
                             "spec-cases/bad-fcs-then-retry.keys", "input-cases/initiator.keys"}));
        const QJsonDocument json = QJsonDocument::fromJson(QByteArray::fromStdString(out.str()));
        QCOMPARE(json["unused"][1]["numbers"].toArray(), QJsonArray{3});
        QCOMPARE(json["unused"][1]["reason"].toString(), "with a wrong FCS");
        QCOMPARE(json["unused"][2]["file"].toString(), "initiator.keys");
        QCOMPARE(json["unused"][2]["reason"].toString(),
                 "its public key is not the G_X of message_1");
        QCOMPARE(json["keys"][0]["used"].toBool(), true);
    }
};

QTEST_GUILESS_MAIN(CaseTest)
#include "tst_cases.moc"
