// The optional parts of the protocol: identifiers, EAD, negotiation, errors and the exporter.

#include "engine/cbor/writer.h"
#include "engine/crypto/symmetric.h"
#include "engine/protocol/exporter.h"
#include "tests/support/parties.h"
#include "tests/support/support.h"

using namespace edhoc;
using namespace edhoc::test;

class FeatureTest : public QObject {
    Q_OBJECT

    static QStringList messagesOf(const Trace& trace) {
        QStringList messages;
        for (const Message& message : trace.messages)
            messages << hex(message.bytes);
        return messages;
    }

private slots:
    void identifierEncodings() {
        const auto rfc = [](const char* raw) {
            return hex(encodeIdentifier(fromHex(raw), Revision::Rfc9528));
        };
        QCOMPARE(QStringList({rfc("21"), rfc("0d"), rfc("18"), rfc("38"), rfc("abcd"), rfc("")}),
                 QStringList({"21", "0d", "4118", "4138", "42abcd", "40"}));
        QCOMPARE(hex(encodeIdentifier(fromHex("2a"), Revision::Draft00)), "12");
        QCOMPARE(hex(encodeIdentifier(fromHex("ff"), Revision::Draft00)), "18e7");
    }

    void everyFormOfIdentifierArrives() {
        std::vector<Bytes> identifiers{{}, {0x01, 0x02}, Bytes(40, 0xab)};
        for (unsigned byte = 0; byte < 256; ++byte)
            identifiers.push_back({static_cast<std::uint8_t>(byte)});
        for (const Revision revision : allOf<Revision>())
            for (const Bytes& identifier : identifiers) {
                Settings settings;
                settings.revision = revision;
                settings.corr = Correlation::None;
                settings.initiator.connectionId = settings.responder.kid = identifier;
                Pair pair(settings);
                pair.exchange();
                QVERIFY2(pair.responder.state() == State::Completed, qPrintable(hex(identifier)));
                QCOMPARE(pair.initiator.peer(), "Lock");
                QCOMPARE(pair.responder.knowledge()->at(Value::C_I), identifier);
                QCOMPARE(soleKid(pair.initiator.knowledge()->at(Value::ID_CRED_R)), identifier);
            }
    }

    void theResponderAvoidsTheInitiatorsIdentifier() {
        const auto zero = [](PartyConfig& config) { config.connectionId = {0x00}; };
        Pair pair({}, zero, zero);
        pair.exchange();
        QCOMPARE(hex(pair.initiator.knowledge()->at(Value::C_R)), "01");
        QCOMPARE(pair.responder.state(), State::Completed);
    }

    void aCriticalItemMustBeKnown() {
        using enum MessageKind;
        for (const MessageKind kind : {Message1, Message2, Message3, Message4}) {
            Settings settings;
            settings.message4 = true;
            settings.ead[kind] = encodeEad({{0, {}}, {500, Bytes{1}}, {-9, {}}});
            const Role receiver = opposite(valuesOf(kind).sender);
            QCOMPARE(run(settings).lastSession(receiver)->fault.value().id,
                     FaultId::UnknownCriticalEad);
            settings.knownEad = true;
            const Trace trace = run(settings);
            QCOMPARE(stateOf(trace, Role::Initiator), State::Completed);
            QCOMPARE(hex(trace.lastSession(receiver)->values.at(valuesOf(kind).ead).bytes),
                     "001901f4410128");
        }
    }

    void auxiliaryDataInDraft00() {
        Settings settings;
        settings.revision = Revision::Draft00;
        settings.ead = {{MessageKind::Message1, fromHex("4101")},
                        {MessageKind::Message2, fromHex("4102")},
                        {MessageKind::Message3, fromHex("4103")}};
        const Trace trace = run(settings);
        QCOMPARE(stateOf(trace, Role::Responder), State::Completed);
        QCOMPARE(hex(trace.sessions[1].values.at(Value::EAD_1).bytes), "4101");
        QVERIFY(hex(trace.sessions[0].values.at(Value::A_2m).bytes).endsWith("4102"));
        QVERIFY(hex(trace.sessions[1].values.at(Value::A_3m).bytes).endsWith("4103"));
    }

    void longPlaintext2() {
        Settings settings;
        settings.ead[MessageKind::Message2] = encodeEad({{0, Bytes(17000)}});
        Pair pair(settings);
        pair.exchange();
        QCOMPARE(pair.responder.state(), State::Completed);

        // RFC 9528, Appendix G, with each info written out: labels 0, -1 and -2.
        const Knowledge& known = *pair.initiator.knowledge();
        const auto part = [&](const char* label, const char* encodedLength, std::size_t length) {
            const Bytes info = concat(
                {fromHex(label), fromHex("5820"), known.at(Value::TH_2), fromHex(encodedLength)});
            return expand(Hash::Sha256, known.at(Value::PRK_2e), info, length).value();
        };
        QCOMPARE(known.at(Value::KEYSTREAM_2),
                 concat({part("00", "191fe0", 8160), part("20", "191fe0", 8160),
                         part("21", "1902b7", 695)}));
    }

    void negotiation() {
        Settings settings;
        settings.preferredSuites = {6, 24};
        const Trace trace = run(settings);
        const QStringList messages = messagesOf(trace);
        QCOMPARE(messages.size(), 5);
        QVERIFY(messages[0].startsWith("03065820"));
        QCOMPARE(messages[1], "0202");
        QVERIFY(messages[2].startsWith("0383061818025820"));
        QCOMPARE(stateOf(trace, Role::Responder), State::Completed);
        QCOMPARE(outcomeOf(trace, Property::NoDowngrade), Outcome::Holds);
    }

    void negotiationInDraft00() {
        Settings settings;
        settings.revision = Revision::Draft00;
        settings.corr = Correlation::None;
        settings.preferredSuites = {0};
        const QStringList messages = messagesOf(run(settings));
        QCOMPARE(messages[1], "2d" + hex(cbor::Writer().text("unsupported-suite").take()) + "02");
        QVERIFY(messages[2].startsWith("0c830200025820"));
        QCOMPARE(messages.size(), 5);
    }

    void unknownCredentials() {
        for (const Role stranger : allOf<Role>())
            for (const CredentialKind kind : allOf<CredentialKind>()) {
                Settings settings;
                settings.stranger = stranger;
                settings.credential = kind;
                const Trace trace = run(settings);
                QCOMPARE(trace.lastSession(opposite(stranger))->fault.value().id,
                         FaultId::UnknownCredential);
                const bool byReference = kind == CredentialKind::Kid || kind == CredentialKind::X5t;
                QCOMPARE(messagesOf(trace).back().left(4), byReference ? "03f5" : "0172");
            }
    }

    void theFirstCertificateOfAChainCounts() {
        Settings settings;
        settings.credential = CredentialKind::X5chain;
        for (const bool ownFirst : {true, false}) {
            Pair pair(settings, {}, [&](PartyConfig& lock) {
                const Bytes& own = lock.identities[0].credential.encoded;
                const Bytes other = fromHex("43300100");
                lock.identities[0].idCred =
                    concat({fromHex("a1182182"), ownFirst ? own : other, ownFirst ? other : own});
            });
            pair.exchange();
            QCOMPARE(pair.initiator.state(), ownFirst ? State::Completed : State::Aborted);
        }
    }

    void exporter() {
        for (const Settings& settings : allProtocols()) {
            Pair pair(settings);
            pair.exchange();
            const Knowledge& known = *pair.initiator.knowledge();
            const bool draft = settings.revision == Revision::Draft00;
            QCOMPARE(draft ? exportKey(known, "OSCORE Master Secret", 16)
                           : exportKey(known, 0, {}, 16),
                     pair.responder.knowledge()->at(Value::OSCORE_Master_Secret));
            VERIFY_CONTAINS(errorOf([&] { exportKey(known, 32768, {}, 8161); }),
                            draft ? "label is a text" : "at most 8160");
        }
    }

    void aToggleChangesOnlyWhatItAffects() {
        Settings settings;
        const QStringList before = messagesOf(run(settings));
        settings.message4 = true;
        settings.reveals[RevealedKey::X] = Timing::Early;
        QCOMPARE(messagesOf(run(settings)).first(3), before);
        settings.seed = 1;
        QVERIFY(messagesOf(run(settings))[0] != before[0]);
    }
};

QTEST_GUILESS_MAIN(FeatureTest)
#include "tst_features.moc"
