// What a party must refuse, with the reason, the field and the offset.

#include "engine/cbor/writer.h"
#include "engine/crypto/symmetric.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/protocol/observer.h"
#include "tests/support/parties.h"
#include "tests/support/support.h"

using namespace edhoc;
using namespace edhoc::test;

class RejectionTest : public QObject {
    Q_OBJECT

    static QString summary(const Party& party) {
        const std::optional<Fault>& fault = party.fault();
        return fault ? text(cat(nameOf(fault->id), " ", fault->field, " ", fault->offset)) : "none";
    }

    /// The Responder's message_2 with another plaintext, encrypted as it should be.
    static Bytes withPlaintext(const Party& responder, const Bytes& plaintext) {
        const Knowledge& real = *responder.knowledge();
        Knowledge other(real.schedule(), std::make_shared<KeyOperations>());
        for (const Value value : {Value::G_Y, Value::PRK_2e, Value::TH_2})
            other.learn(value, {real.at(value)});
        other.learn(Value::PLAINTEXT_2, {plaintext});
        other.derive(Value::message_2, Direction::Composing);
        return other.at(Value::message_2);
    }

private slots:
    void rfc9529_data() {
        REQUIRE_REFERENCE_DATA();
        QTest::addColumn<QJsonObject>("entry");
        QTest::addColumn<QString>("place");
        const QStringList places{"message_1 0",  "C_I 36",       "SUITES_I 1",
                                 "G_X 2",        "message_2 34", "ID_CRED_R 35",
                                 "ID_CRED_R 35", "G_X 5",        "G_X 2",
                                 "G_X 2",        "G_X 2",        "Signature_or_MAC_2 36",
                                 "G_X 2",        "METHOD 0",     "SUITES_I 1"};
        const QJsonArray cases =
            readJson(referencePath("published/rfc9529-invalid.json"))["cases"].toArray();
        QCOMPARE(cases.size(), 15);
        for (int i = 0; i < cases.size(); ++i)
            QTest::addRow("%d", i + 1) << cases[i].toObject() << places[i];
    }

    void rfc9529() {
        QFETCH(const QJsonObject, entry);
        QFETCH(const QString, place);
        const Bytes bytes = fromHex(entry["hex"].toString().toStdString());
        Settings settings;
        if (const auto offered = decodeMessage1(bytes, {}).parameters;
            offered && entry["what"] == "message_1")
            settings.suite = offered->suiteId;
        Pair pair(settings);
        pair.exchange([&](Outgoing& message) {
            if (text(nameOf(message.kind)) == entry["what"].toString())
                message.bytes = bytes;
            else if (message.kind == MessageKind::Message2)
                message.bytes = withPlaintext(pair.responder, bytes);
        });
        const Party& victim =
            entry["what"] == "message_1" ? static_cast<Party&>(pair.responder) : pair.initiator;
        QCOMPARE(summary(victim), entry["finding"].toString() + ' ' + place);
        QCOMPARE(victim.state(), State::Aborted);
        QCOMPARE(pair.sent.back().kind, MessageKind::Error);
    }

    void message1_data() {
        QTest::addColumn<QString>("before");
        QTest::addColumn<QString>("after");
        QTest::addColumn<QString>("fault");
        QTest::newRow("unknown method") << "0802"
                                        << "00"
                                        << "unknown-method METHOD 0";
        QTest::newRow("other method") << "0002"
                                      << "00"
                                      << "unsupported-method METHOD 0";
        QTest::newRow("unknown suite") << "0307"
                                       << "00"
                                       << "unknown-suite SUITES_I 1";
        QTest::newRow("empty suites") << "0380"
                                      << "00"
                                      << "missing-item SUITES_I 1";
        QTest::newRow("no C_I") << "0302"
                                << ""
                                << "missing-item C_I 36";
        QTest::newRow("C_I too large") << "0302"
                                       << "1837"
                                       << "connection-id-out-of-range C_I 36";
        QTest::newRow("EAD without label") << "0302"
                                           << "004100"
                                           << "ead-without-label EAD_1 37";
        QTest::newRow("critical EAD") << "0302"
                                      << "00004021"
                                      << "unknown-critical-ead EAD_1 39";
        QTest::newRow("cut EAD") << "0302"
                                 << "000145aa"
                                 << "malformed-cbor EAD_1 38";
        QTest::newRow("padding") << "0302"
                                 << "00000040"
                                 << "none";
    }

    void message1() {
        QFETCH(const QString, before);
        QFETCH(const QString, after);
        Pair pair({});
        const Bytes key = slice(pair.initiator.start().reply->bytes, {2, 34});
        pair.responder.receive(
            concat({fromHex(before.toStdString()), key, fromHex(after.toStdString())}));
        QTEST(summary(pair.responder), "fault");
    }

    void forgedProofsAndTags() {
        const auto flipLast = [](MessageKind kind, Method method) {
            Settings settings;
            settings.method = method;
            settings.message4 = true;
            Pair pair(settings);
            pair.exchange([kind](Outgoing& message) {
                message.bytes.back() ^= message.kind == kind ? 1 : 0;
            });
            return summary(kind == MessageKind::Message3 ? static_cast<Party&>(pair.responder)
                                                         : pair.initiator);
        };
        QCOMPARE(flipLast(MessageKind::Message2, Method::StatStat),
                 "check-failed Signature_or_MAC_2 36");
        QCOMPARE(flipLast(MessageKind::Message2, Method::SigSig),
                 "check-failed Signature_or_MAC_2 36");
        QCOMPARE(flipLast(MessageKind::Message3, Method::StatStat), "check-failed CIPHERTEXT_3 0");
        QCOMPARE(flipLast(MessageKind::Message4, Method::StatStat), "check-failed CIPHERTEXT_4 0");
    }

    void equalConnectionIds() {
        Pair pair({});
        pair.exchange([&](Outgoing& message) {
            if (message.kind != MessageKind::Message2)
                return;
            Bytes plaintext = pair.responder.knowledge()->at(Value::PLAINTEXT_2);
            plaintext[0] = pair.initiator.knowledge()->at(Value::C_I)[0];
            message.bytes = withPlaintext(pair.responder, plaintext);
        });
        QCOMPARE(summary(pair.initiator), "equal-connection-ids C_R 34");
    }

    void anErrorIsNeverAnswered() {
        for (const char* error : {"00f6", "0160", "0202", "03f5", "03f4", "01", "186401"}) {
            Pair pair({});
            pair.initiator.start();
            QVERIFY2(!pair.initiator.receive(fromHex(error)).reply, error);
            QCOMPARE(pair.initiator.state(), State::Aborted);
        }
    }

    void anEndedSessionIgnoresMessages() {
        Pair pair({});
        pair.exchange();
        QVERIFY(!pair.responder.receive(pair.sent[2].bytes).readAs);
        QVERIFY(!pair.initiator.receive(fromHex("0160")).readAs);
        QCOMPARE(pair.initiator.state(), State::Completed);
    }

    void oversizedMessages() {
        Pair pair({});
        pair.responder.receive(Bytes(maxMessageSize + 1));
        QCOMPARE(pair.responder.fault()->id, FaultId::TooLong);

        Settings draft;
        draft.revision = Revision::Draft00;
        Pair old(draft);
        old.exchange([](Outgoing& message) {
            if (message.kind == MessageKind::Message2)
                message.bytes =
                    cbor::Writer().encoded(slice(message.bytes, {0, 35})).bytes(Bytes(9000)).take();
        });
        QCOMPARE(summary(old.initiator), "too-long CIPHERTEXT_2 35");
    }
};

QTEST_GUILESS_MAIN(RejectionTest)
#include "tst_rejections.moc"
