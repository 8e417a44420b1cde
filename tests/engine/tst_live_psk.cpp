// Method 4 and resumption between client and server, on loopback.

#include "engine/live/carriage.h"
#include "engine/live/probe.h"
#include "engine/live/resumption_keys.h"
#include "engine/protocol/initiator.h"
#include "tests/support/analysis.h"
#include "tests/support/loopback.h"

#include <QRegularExpression>

using namespace edhoc;
using namespace edhoc::live;
using namespace edhoc::test;

class LivePskTest : public QObject {
    Q_OBJECT

    const KeyPair phone_{{"phone"}};
    const KeyPair lock_{{"lock"}};
    const SharedKey shared_{"door", Bytes{7}};

    static QString told(const std::vector<Recording>& recordings) {
        return outlineOf(analysis::analyse(sourceOf(recordings), {}));
    }

    /// An Initiator that the test moves by hand.
    struct Caller {
        Caller(const live::Target& server, PartyConfig config)
            : target(server), client(server, {}, [](const Packet&) {}),
              party(std::make_shared<const PartyConfig>(std::move(config))) {
            const Bytes first = party.start().reply.value().bytes;
            third = party.receive(postMessage(client, target, std::nullopt, first).payload).reply;
        }

        /// Whether the server accepts message_3.
        bool finish() {
            const capture::Part answer =
                postMessage(client, target, party.knowledge()->at(Value::C_R), third.value().bytes);
            if (!answer.payload.empty())
                party.receive(answer.payload);
            return party.state() == State::Completed && isSuccess(answer);
        }

        void sendFifthMessage() {
            const oscore::Context context = contextOf(*party.knowledge(), Role::Initiator);
            const oscore::Header header{{0}, std::nullopt, context.client};
            QVERIFY(client
                        .post({{coap::Option::Oscore, oscore::encodeHeader(header)}},
                              oscore::protect(context, header, {}, Bytes{coap::get}).value())
                        .oscore);
        }

        live::Target target;
        CoapClient client;
        Initiator party;
        std::optional<Outgoing> third;
    };

    [[nodiscard]] PartyConfig resuming(const Psk& psk) const {
        PartyConfig config = phone_.facing(lock_).configureResumption(Role::Initiator);
        config.psks = {psk};
        return config;
    }

    /// The next resumption key; empty if the server refuses.
    static std::optional<Psk> handshake(const RunningServer& server, PartyConfig config) {
        Caller caller(server.target(), std::move(config));
        return caller.finish() ? resumptionKeyOf(caller.party) : std::nullopt;
    }

private slots:
    void eachFlow_data() {
        QTest::addColumn<int>("flow");
        QTest::addColumn<int>("suite");
        QTest::addColumn<int>("messages");
        QTest::addRow("forward") << 0 << 2 << 4;
        QTest::addRow("combined") << 1 << 0 << 3;
        QTest::addRow("reverse") << 2 << 24 << 4;
    }

    void eachFlow() {
        QFETCH(const int, flow);
        QFETCH(const int, suite);
        QFETCH(const int, messages);
        Choices choices;
        choices.suites = {suite};
        // Another client's key has the same identifier.
        SharedKey both("other", Bytes{7});
        both.text = flow == 2 ? shared_.text + both.text : both.text + shared_.text;
        RunningServer server(both.with(choices));
        const Recording client = live::connect(server.target(), shared_.with(choices),
                                               {static_cast<Flow>(flow), "/", {}});
        const QString expected = QString("4/%1 verified").arg(suite);
        QCOMPARE(told({client}), expected);
        QCOMPARE(told(server.stop()), expected);
        const analysis::Analysis saved = analysed(QByteArray::fromStdString(pcapOf({&client, 1})),
                                                  text(keyLogOf({&client, 1})).toUtf8());
        QCOMPARE(outlineOf(saved), expected);
        QCOMPARE(std::ssize(saved.sessions[0].exchange.messages), messages);
        QCOMPARE(saved.sessions[0].oscore.at(1).payload,
                 bytesOf(flow == 2 ? "Hello, door-R" : "Hello, door-I"));
    }

    void anotherKeyIsRefused() {
        for (const std::uint8_t kid : Bytes{7, 8}) {
            RunningServer server(SharedKey("door", Bytes{kid}).with());
            const Recording client = live::connect(server.target(), shared_.with(), {});
            QCOMPARE(text(client.trouble.value().id), "refused");
            QCOMPARE(text(server.stop().at(0).trouble.value().id),
                     kid == 7 ? "check-failed" : "unknown-credential");
        }
    }

    void unfitKeysAreNamed() {
        const auto complaint = [this](const QString& pattern, const QString& replacement) {
            SharedKey changed = shared_;
            changed.text =
                text(shared_.text).replace(QRegularExpression(pattern), replacement).toStdString();
            Choices choices;
            choices.method = Method::Psk;
            return text(changed.with(choices).whyUnable(Role::Initiator).value_or(""));
        };
        VERIFY_CONTAINS(complaint("CRED_R.*", ""), "line 2: this PSK is not used: it needs");
        VERIFY_CONTAINS(complaint("CRED_I (.*)\n.*", "CRED_I \\1\nCRED_R \\1"), "must differ");
        VERIFY_CONTAINS(complaint("\nPSK .*", "\nPSK 0102030405060708"), "16");
        Choices choices;
        choices.method = Method::Psk;
        VERIFY_CONTAINS(text(phone_.facing(lock_, choices).whyUnable(Role::Responder).value()),
                        "keygen --method psk");
        choices.definition = Definition::bundled("draft-19");
        VERIFY_CONTAINS(errorOf([&] { (void)shared_.with(choices); }), "has no method 4");
    }

    void aStrangersMessage3EndsNoSession() {
        const RunningServer server(shared_.with());
        Caller caller(server.target(), shared_.with().configure(Role::Initiator));
        CoapClient stranger(server.target(), {}, [](const Packet&) {});
        Bytes forged = caller.third.value().bytes;
        forged.back() ^= 1U;
        QVERIFY(!isSuccess(postMessage(stranger, server.target(),
                                       caller.party.knowledge()->at(Value::C_R), forged)));
        QVERIFY(caller.finish());
    }

    void anyMethodIsResumed() {
        for (const Method method : {Method::SigSig, Method::StatStat, Method::Psk})
            for (const Flow flow : {Flow::Forward, Flow::Combined}) {
                Choices choices;
                choices.method = method;
                choices.suites = {3};
                const bool isPsk = method == Method::Psk;
                RunningServer server(isPsk ? shared_.with(choices) : lock_.facing(phone_, choices));
                const std::vector<Recording> client = connectAndResume(
                    server.target(), isPsk ? shared_.with(choices) : phone_.facing(lock_, choices),
                    {flow, "/", {}});
                const QString expected =
                    QString("%1/3 verified; 4/3 verified").arg(static_cast<int>(method));
                QCOMPARE(told(client), expected);
                QCOMPARE(outlineOf(analysed(QByteArray::fromStdString(pcapOf(client)),
                                            text(keyLogOf(client)).toUtf8())),
                         expected);
                // The server analyses each session alone.
                QCOMPARE(told({server.stop().at(1)}), "4/3 verified");
            }
    }

    void onlyASuccessIsResumed() {
        const RunningServer server(lock_.facing(KeyPair({"stranger"})));
        QCOMPARE(connectAndResume(server.target(), phone_.facing(lock_), {}).size(), 1U);
        VERIFY_CONTAINS(
            errorOf([&] {
                connectAndResume(server.target(), phone_.facing(lock_), {Flow::Reverse, {}, {}});
            }),
            "forward flow");
    }

    void keysGoAsSection6Says() {
        const RunningServer server(lock_.facing(phone_));
        const Psk first =
            handshake(server, phone_.facing(lock_).configure(Role::Initiator)).value();
        // Until the Initiator shows the next key, it may have missed message_4.
        QVERIFY(handshake(server, resuming(first)));
        const Psk second = handshake(server, resuming(first)).value();
        Caller late(server.target(), resuming(first));

        Caller caller(server.target(), resuming(second));
        QVERIFY(caller.finish());
        QVERIFY(!handshake(server, resuming(first)));
        QVERIFY(!late.finish());
        QVERIFY(handshake(server, resuming(second)));

        caller.sendFifthMessage();
        QVERIFY(!handshake(server, resuming(second)));
        QVERIFY(handshake(server, resuming(resumptionKeyOf(caller.party).value())));
    }

    void theOldestKeyMakesRoom() {
        const RunningServer server(lock_.facing(phone_), {.sessions = 2});
        std::array<Psk, 3> keys;
        for (Psk& key : keys)
            key = handshake(server, phone_.facing(lock_).configure(Role::Initiator)).value();
        QVERIFY(!handshake(server, resuming(keys[0])));
        QVERIFY(handshake(server, resuming(keys[1])));
    }

    void aKeyKeepsToItsHash() {
        const RunningServer server(lock_.facing(phone_));
        Psk key = handshake(server, phone_.facing(lock_).configure(Role::Initiator)).value();
        key.hash.reset();
        PartyConfig config = resuming(key);
        config.suites = {24};
        QVERIFY(!handshake(server, config));
        config.suites = {0};
        QVERIFY(handshake(server, config));
    }

    void theProbeTakesAPsk() {
        const RunningServer server(shared_.with());
        const ProbeReport report = probe(server.target(), shared_.with(), {});
        for (const ProbeRow& row : report.rows)
            QVERIFY2(row.result != ProbeResult::Fail, (row.id + ": " + row.text).c_str());
        QVERIFY(report.methods == std::vector{Method::Psk});
        QVERIFY(report.count(ProbeResult::Pass) > 40);
    }
};

QTEST_GUILESS_MAIN(LivePskTest)
#include "tst_live_psk.moc"
