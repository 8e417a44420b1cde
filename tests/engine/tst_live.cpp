// Client and server with each other, on loopback.

#include "engine/live/carriage.h"
#include "engine/report/analysis_report.h"
#include "tests/support/analysis.h"
#include "tests/support/loopback.h"

#include <random>

using namespace edhoc;
using namespace edhoc::live;
using namespace edhoc::test;
using namespace std::chrono_literals;

class LiveTest : public QObject {
    Q_OBJECT

    const KeyPair phone_{{"phone"}};
    const KeyPair lock_{{"lock"}};

    /// Each session's summary, with the last OSCORE message if there is one.
    static QString told(const std::vector<Recording>& recordings) {
        QStringList parts;
        for (const analysis::SessionReport& session :
             analysis::analyse(sourceOf(recordings), {}).sessions)
            parts << summaryOf(session) +
                         (session.oscore.empty()
                              ? ""
                              : ": " + text(report::describe(session.oscore.back())));
        return parts.join("; ");
    }

    static Bytes request(std::uint16_t id, ByteView payload, coap::Options options = {}) {
        options.emplace_back(coap::Option::UriPath, bytesOf("edhoc"));
        return coap::encode(coap::Type::Confirmable, coap::post, id, Bytes{1}, options, payload);
    }

    static Bytes opening(std::uint16_t id) {
        return request(id, concat({Bytes{0xf5}, run({}).messages[0].bytes}));
    }

    static QString codeAfter(const TestSocket& socket, const live::Target& target,
                             ByteView datagram) {
        socket.sendTo(target.endpoint, datagram);
        return text(coap::describe(socket.receive(30s).value().datagram.at(1)));
    }

private slots:
    void everyFlow() {
        for (const Flow flow : {Flow::Forward, Flow::Combined, Flow::Reverse})
            for (const bool elaborate : {false, true}) {
                Choices choices;
                choices.byValue = elaborate;
                choices.message4 = elaborate && flow != Flow::Combined;
                const std::size_t blockSize = elaborate ? 16 : 1024;
                RunningServer server(lock_.facing(phone_, choices), {.blockSize = blockSize});
                const Recording client =
                    live::connect(server.target(), phone_.facing(lock_, choices),
                                  {flow, "/a/b", {10s, blockSize}});
                const QString expected = "verified: 2.05 /a/b \"Hello, phone\"";
                QCOMPARE(told({client}), expected);
                QCOMPARE(told(server.stop()), expected);
                QCOMPARE(client.packets.size() > 20, elaborate);
                const analysis::SessionReport saved =
                    analysed(QByteArray::fromStdString(pcapOf({&client, 1})),
                             QByteArray::fromStdString(keyLogOf({&client, 1})))
                        .sessions.at(0);
                QCOMPARE(summaryOf(saved, capture::Severity::Warning), "verified");
                QCOMPARE(saved.exchange.messages.size(), choices.message4 ? 4U : 3U);
            }
    }

    void methodAndSuiteFollowFromTheKeys() {
        using enum Curve;
        const std::vector<std::tuple<KeyRequest, KeyRequest, QString>> cases{
            {{"a", X25519}, {"b", X25519}, "method 3, suite 0"},
            {{"a", Ed25519, true}, {"b", Ed25519, true}, "method 0, suite 0"},
            {{"a", Ed25519}, {"b", X25519}, "method 1, suite 0"},
            {{"a", X25519}, {"b", P256, true}, "method 2, suite 6"},
            {{"a", P384, true}, {"b", P384}, "method 3, suite 24"}};
        for (const auto& [first, second, protocol] : cases) {
            const KeyPair a(first);
            const KeyPair b(second);
            const RunningServer server(b.facing(a));
            const Recording client =
                live::connect(server.target(), a.facing(b), {Flow::Forward, "/", {}});
            QCOMPARE(told({client}), "verified: 2.05  \"Hello, a\"");
            VERIFY_CONTAINS(
                text(analysis::analyse(sourceOf({&client, 1}), {}).sessions.at(0).protocol()),
                protocol);
        }
    }

    void suitesAreNegotiated() {
        for (const Flow flow : {Flow::Forward, Flow::Reverse}) {
            Choices narrow;
            narrow.suites = {5};
            RunningServer server(lock_.facing(phone_, flow == Flow::Forward ? narrow : Choices()));
            const Recording client = live::connect(
                server.target(), phone_.facing(lock_, flow == Flow::Forward ? Choices() : narrow),
                {flow, {}, {}});
            QVERIFY(!client.trouble);
            QCOMPARE(told({client}), "partial; verified");
            QCOMPARE(told(server.stop()), "partial; verified");
        }
    }

    void aFailureIsDiagnosedOnBothSides() {
        Choices faulty;
        faulty.mistake = parseBlunder("empty-salt").mistake;
        const RunningServer faultyServer(lock_.facing(phone_, faulty));
        QCOMPARE(told({live::connect(faultyServer.target(), phone_.facing(lock_), {})}),
                 "failed, empty-salt in message_2");

        faulty.mistake = parseBlunder("compact-kid-in-context").mistake;
        RunningServer server(lock_.facing(phone_));
        QVERIFY(live::connect(server.target(), phone_.facing(lock_, faulty), {}).trouble);
        QCOMPARE(told(server.stop()), "failed, compact-kid-in-context in message_3");
    }

    void onlyGivenCredentialsComplete() {
        // The stranger has the allowed kid, or sends its credential by value.
        const KeyPair allowed({.subject = "phone", .kid = Bytes{7}});
        const KeyPair stranger({.subject = "phone", .kid = Bytes{7}});
        for (const bool byValue : {false, true}) {
            Choices choices;
            choices.byValue = byValue;
            RunningServer server(lock_.facing(allowed));
            const Recording client = live::connect(server.target(), stranger.facing(lock_, choices),
                                                   {Flow::Combined, "/", {}});
            VERIFY_CONTAINS(text(client.trouble.value().text),
                            "The handshake failed: the peer reports");
            QCOMPARE(told(server.stop()), byValue ? "failed, unknown-credential in message_3: GET "
                                                  : "failed, check-failed in message_3");
        }
    }

    void unusableKeysAndAddresses() {
        VERIFY_CONTAINS(errorOf([&] { Server(anyPort(), lock_.facing(lock_), {}); }),
                        "no credential of a peer");
        VERIFY_CONTAINS(errorOf([&] {
                            Server(anyPort(), lock_.facing(KeyPair({"x", Curve::P384})), {});
                        }),
                        "own key is on P-256 and the peer's on P-384");
        const RunningServer first(lock_.facing(phone_));
        VERIFY_CONTAINS(errorOf([&] { Server(first.target().endpoint, lock_.facing(phone_), {}); }),
                        "another program uses that port");
        VERIFY_CONTAINS(errorOf([] { parseTarget("coaps://127.0.0.1"); }), "only coap://");
        VERIFY_CONTAINS(errorOf([] { parseTarget("coap://[ff02::1]"); }), "a group's");
        VERIFY_CONTAINS(errorOf([] { parseTarget("coap://127.0.0.1:70000"); }), "ports go up to");
        VERIFY_CONTAINS(errorOf([] { parseTarget("coap://[::1"); }), "lacks its ]");
        QCOMPARE(text(parseTarget("COAP://[::1]/x").endpoint.describe()), "[::1]:5683");
        QCOMPARE(text(parseListenAddress("99").describe()), "127.0.0.1:99");
        QCOMPARE(hex(coap::encodeBody(pathOptions("/a%20?b"), {})), "b261204162");
    }

    void theServerSpeaksCoap() {
        const RunningServer server(lock_.facing(phone_));
        const TestSocket socket;
        const auto answerTo = [&](const char* digits) {
            socket.sendTo(server.target().endpoint, fromHex(digits));
            return hex(socket.receive(30s).value().datagram).left(8);
        };
        QCOMPARE(answerTo("40001234"), "70001234");
        QCOMPARE(answerTo("40011235 10"), "60821235");
        QCOMPARE(answerTo("50011236 b5 6564686f63").left(4), "5085");
    }

    void aSilentPeer() {
        const TestSocket mute;
        QCOMPARE(text(live::connect(targetAt(mute.address()), phone_.facing(lock_),
                                    {Flow::Forward, {}, {200ms}})
                          .trouble.value()
                          .text),
                 "No response came from " + text(mute.address().describe()) + " within 1 second.");
    }

    void lostDatagramsAreMadeUpFor() {
        RunningServer server(lock_.facing(phone_), {.linger = 60s});
        // message_2, and then the answer to message_3: the server must not process either twice.
        const LossyRelay relay(server.target().endpoint,
                               [](std::size_t number) { return number == 1 || number == 5; });
        QCOMPARE(told({live::connect(relay.target(), phone_.facing(lock_), {})}), "verified");
        QCOMPARE(told(server.stop()), "verified");
    }

    void anEchoIsReturned() {
        const RunningServer real(lock_.facing(phone_));
        CoapClient onward(real.target(), {}, [](const Packet&) {});
        bool challenged = false;
        const ScriptedServer guard([&](const Request& incoming) -> Reply {
            if (!std::exchange(challenged, true))
                return {coap::unauthorized, {{coap::Option::Echo, Bytes{1, 2}}}};
            const capture::Part answer = onward.post(real.target().path, incoming.payload);
            return {answer.code, {}, answer.payload};
        });
        const Recording client = live::connect(guard.target(), phone_.facing(lock_), {});
        QCOMPARE(hex(coap::parse(client.packets.at(2).datagram)->body.echo.value()), "0102");
        QCOMPARE(told({client}), "verified");
    }

    void sessionsAreLimitedAndTimeOut() {
        const TestSocket socket;
        const RunningServer full(lock_.facing(phone_), {.sessions = 2});
        for (const char* code : {"2.04", "2.04", "5.03"})
            QCOMPARE(codeAfter(TestSocket(), full.target(), opening(1)), code);

        RunningServer brief(lock_.facing(phone_), {.sessions = 1, .timeout = 100ms});
        QCOMPARE(codeAfter(socket, brief.target(), opening(1)), "2.04");
        QTRY_COMPARE(brief.endedCount(), 1U);
        QCOMPARE(codeAfter(socket, brief.target(), opening(2)), "2.04");
        QCOMPARE(text(brief.stop().at(0).trouble.value().text),
                 "The session timed out: message_3 never came.");
    }

    void aReplayedRequestIsRefused() {
        const RunningServer server(lock_.facing(phone_));
        const Recording client =
            live::connect(server.target(), phone_.facing(lock_), {Flow::Forward, "/", {}});
        QCOMPARE(codeAfter(TestSocket(), server.target(), client.packets.at(4).datagram), "4.01");
    }

    void garbageChangesNothing() {
        const RunningServer server(lock_.facing(phone_), {.sessions = 4096});
        const Recording sample =
            live::connect(server.target(), phone_.facing(lock_), {Flow::Combined, "/", {10s, 32}});
        std::mt19937 random(9528);
        const TestSocket socket;
        for (int round = 0; round < 1500; ++round) {
            Bytes datagram = sample.packets[random() % sample.packets.size()].datagram;
            for (auto flips = random() % 4; flips > 0; --flips)
                datagram[random() % datagram.size()] = static_cast<std::uint8_t>(random());
            datagram.resize(random() % 4 == 0 ? random() % 100 : datagram.size());
            socket.sendTo(server.target().endpoint, datagram);
            if (round % 20 == 0)
                QCOMPARE(codeAfter(TestSocket(), server.target(), request(1, Bytes{0xf5, 0xff})),
                         "4.00");
        }
        const coap::Options lateBlock{
            {coap::Option::Block1, coap::encodeBlock({1U << 20U, false, 16})},
            {coap::Option::Size1, Bytes(4, 0xff)}};
        QCOMPARE(codeAfter(TestSocket(), server.target(), request(2, Bytes(16), lateBlock)),
                 "4.08");
        QCOMPARE(told({live::connect(server.target(), phone_.facing(lock_), {})}), "verified");
    }
};

QTEST_GUILESS_MAIN(LiveTest)
#include "tst_live.moc"
