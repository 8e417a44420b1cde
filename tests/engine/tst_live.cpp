// Client and server with each other, on loopback.

#include "engine/cbor/writer.h"
#include "engine/credentials/references.h"
#include "engine/live/carriage.h"
#include "engine/protocol/responder.h"
#include "engine/report/analysis_report.h"
#include "tests/support/analysis.h"
#include "tests/support/loopback.h"

#include <future>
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

    /// The verdicts of client and server, and of a capture beside each, with their warnings.
    [[nodiscard]] QString throughABadNetwork(unsigned seed) const {
        const auto flow = static_cast<Flow>(seed % 3);
        const std::size_t blockSize = seed % 2 == 0 ? 1024 : 32;
        Choices choices;
        choices.message4 = seed % 4 >= 2 && flow != Flow::Combined;
        RunningServer server(lock_.facing(phone_, choices),
                             {.timeout = 600s, .linger = 600s, .blockSize = blockSize});
        // Each loss costs the client's two or three seconds, so there is one.
        std::mt19937 random(seed);
        const std::size_t lost = random() % 6;
        Relay relay(server.target().endpoint, [&](std::size_t number) {
            Relay::Fate fate(number == lost ? 0 : 1 + random() % 3);
            for (std::size_t& delay : fate)
                delay = random() % 8;
            return fate;
        });
        const Recording client = live::connect(relay.target(), phone_.facing(lock_, choices),
                                               {flow, "/", {300s, blockSize}});
        std::vector<Recording> views{client};
        for (Recording& view : relay.stop()) {
            view.keys = client.keys;
            views.push_back(view);
        }
        std::ranges::copy(server.stop(), std::back_inserter(views));
        QStringList verdicts;
        for (const Recording& view : views)
            for (const auto& session : analysis::analyse(sourceOf({&view, 1}), {}).sessions)
                verdicts << summaryOf(session, capture::Severity::Warning) +
                                QString(" %1").arg(session.oscore.size());
        return verdicts.join("; ");
    }

    static Bytes bytesNamed(const std::string& keys, Value name) {
        capture::KeyRing ring;
        ring.addText(keys);
        return name == Value::CRED_I ? ring.credentials().at(0).credential.encoded
                                     : ring.secrets().at(0).bytes;
    }

    static Setup setupOf(const std::string& keys, const Choices& choices = {}) {
        capture::KeyRing ring;
        ring.addText(keys);
        return {ring, choices};
    }

    /// The server's verdict on a client with this credential and ID_CRED_I, and the latter as sent.
    [[nodiscard]] QString served(const KeyPair& owner, const Bytes& credential, const Bytes& idCred,
                                 const Choices& choices = {}, bool serverHasLine = false) const {
        const std::string line = idCred.empty() ? "" : "ID_CRED_I " + toHex(idCred) + "\n";
        const std::string cred = "CRED_I " + toHex(credential) + "\n";
        const std::string key = "SK_I " + toHex(bytesNamed(owner.secret, Value::SK_I)) + "\n";
        RunningServer server(setupOf(lock_.secret + (serverHasLine ? line : "") + cred));
        live::connect(server.target(), setupOf(key + line + cred + lock_.credential, choices), {});
        const analysis::SessionReport session =
            analysis::analyse(sourceOf(server.stop()), {}).sessions.at(0);
        return summaryOf(session, capture::Severity::Warning) + " " +
               hex(session.result.known.at(Value::ID_CRED_I)).left(8);
    }

    /// A Responder whose OSCORE resource answers as the test says: with a code and a body.
    [[nodiscard]] Recording getFrom(const std::function<Bytes(const coap::Body&)>& resource) const {
        Responder party(
            std::make_shared<const PartyConfig>(lock_.facing(phone_).configure(Role::Responder)));
        const ScriptedServer server([&](const Request& incoming) -> Reply {
            if (!incoming.oscore) {
                const auto reply = party.receive(ByteView(incoming.payload).subspan(1)).reply;
                return {coap::changed, {}, reply ? reply->bytes : Bytes()};
            }
            const oscore::Context context = contextOf(*party.knowledge(), Role::Initiator);
            const oscore::Header header = oscore::parseHeader(*incoming.oscore).value();
            const Bytes inner = oscore::unprotect(context, header, {}, incoming.payload).value();
            const Bytes answer = resource(coap::parseBody(ByteView(inner).subspan(1)).value());
            return {coap::changed,
                    {{coap::Option::Oscore, {}}},
                    oscore::protect(context, header, oscore::Header(), answer).value()};
        });
        return live::connect(server.target(), phone_.facing(lock_), {Flow::Forward, "/", {}});
    }

    static Bytes response(coap::Code code, const coap::Options& options, ByteView payload = {}) {
        return concat({Bytes{code}, coap::encodeBody(options, payload)});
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
            VERIFY_CONTAINS(told({client}), "failed, refused in error");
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
        const Recording client = live::connect(targetAt(mute.address()), phone_.facing(lock_),
                                               {Flow::Forward, {}, {200ms}});
        QCOMPARE(text(client.trouble.value().text),
                 "No response came from " + text(mute.address().describe()) + " within 1 second.");
        VERIFY_CONTAINS(text(client.notes.at(0).text), "--no-prefix");
        QCOMPARE(told({client}), "failed, no-response in message_2");
    }

    void lostDatagramsAreMadeUpFor() {
        RunningServer server(lock_.facing(phone_), {.linger = 60s});
        // message_2, and then the answer to message_3: the server must not process either twice.
        const Relay relay(server.target().endpoint, [](std::size_t number) {
            return number == 1 || number == 5 ? Relay::Fate() : Relay::Fate{0};
        });
        QCOMPARE(told({live::connect(relay.target(), phone_.facing(lock_), {})}), "verified");
        QCOMPARE(told(server.stop()), "verified");
    }

    void theNetworkBlamesNobody() {
        constexpr unsigned seeds = 24;
        std::vector<std::future<QString>> runs;
        runs.reserve(seeds);
        for (unsigned seed = 0; seed < seeds; ++seed)
            runs.push_back(
                std::async(std::launch::async, [=, this] { return throughABadNetwork(seed); }));
        QStringList wrong;
        for (unsigned seed = 0; seed < seeds; ++seed)
            if (const QString verdicts = runs[seed].get();
                verdicts != "verified 2; verified 2; verified 2; verified 2")
                wrong << QString("seed %1: %2").arg(seed).arg(verdicts);
        QVERIFY2(wrong.isEmpty(), qPrintable(wrong.join('\n')));
    }

    void everyReferenceToAnAllowedCredential() {
        const KeyPair door({"door", Curve::P256, true});
        const Bytes certificate = bytesNamed(door.credential, Value::CRED_I);
        const Bytes der = cbor::parse(certificate).content;
        Choices whole;
        whole.byValue = whole.inBag = true;
        QCOMPARE(served(door, certificate, {}, whole).left(15), "verified a11820");
        const Bytes other =
            bytesNamed(KeyPair({"root", Curve::P256, true}).credential, Value::CRED_I);
        QCOMPARE(served(door, certificate, concat({fromHex("a1182082"), other, certificate})),
                 "verified a1182082");
        for (const std::int64_t hash : {-15, -16, -17, -43, -44}) {
            const Bytes x5t = cbor::Writer().integer(hash).bytes(*thumbprint(hash, der)).take();
            QCOMPARE(served(door, certificate, concat({fromHex("a1182282"), x5t})),
                     "verified a1182282");
        }

        const Bytes ccs = bytesNamed(phone_.credential, Value::CRED_I);
        const Bytes token =
            concat({fromHex("8443a10126a0"), cbor::Writer().bytes(ccs).bytes(Bytes(64, 1)).take()});
        QCOMPARE(served(phone_, token, {}, whole), "verified a10d8443");

        const PublicKey key = parseCredential(ccs).key;
        const Bytes nameless =
            concat({fromHex("a2026161 08a101 a401022001 215820"), key.x, fromHex("225820"), key.y});
        for (const char* line : {"a1044130", "a10430", "4130"})
            QCOMPARE(served(phone_, nameless, fromHex(line), {}, true), "verified a1044130");
    }

    void aCertificateThatNeverExpires() {
        const QByteArray keys =
            readAll(sourcePath("tests/data/spec-cases/certificate-never-expires.keys"));
        QVERIFY(!setupOf(keys.toStdString()).whyUnable(Role::Initiator));
        const QByteArray certificate =
            keys.mid(keys.indexOf("CRED_R ")).replace("CRED_R", "CRED_I");
        QCOMPARE(text(setupOf(lock_.secret + certificate.toStdString())
                          .configure(Role::Responder)
                          .peers.at(0)
                          .credential.subject),
                 "device");
    }

    void whatACarefulPeerRefusesIsAFinding() {
        const KeyPair door({"door", Curve::P256, true});
        const Bytes certificate = bytesNamed(door.credential, Value::CRED_I);
        VERIFY_CONTAINS(served(door, certificate, concat({fromHex("a1182081"), certificate})),
                        "single-certificate-as-array in message_3");

        Bytes offCurve = bytesNamed(phone_.credential, Value::CRED_I);
        offCurve.back() ^= 1U;
        VERIFY_CONTAINS(served(phone_, offCurve, {}), "invalid-point in message_3");
        VERIFY_CONTAINS(text(setupOf(lock_.secret + "CRED_I " + toHex(offCurve))
                                 .warnings(Role::Responder)
                                 .at(0)),
                        "a careful peer refuses this: the credential has a key that is no point");
    }

    void chosenIdentifiersAndNoPrefixes() {
        Choices choices;
        choices.connectionIds = {{Role::Initiator, {0x37}}, {Role::Responder, {1, 2}}};
        for (const Flow flow : {Flow::Forward, Flow::Reverse}) {
            RunningServer server(lock_.facing(phone_, choices));
            const Recording client = live::connect(server.target(), phone_.facing(lock_, choices),
                                                   {flow, "/", {.prefixes = false}});
            const analysis::SessionReport session =
                analysis::analyse(sourceOf({&client, 1}), {}).sessions.at(0);
            QCOMPARE(told({client}), "verified: 2.05  \"Hello, phone\"");
            QCOMPARE(hex(session.result.known.at(Value::C_I)), "37");
            QCOMPARE(hex(session.result.known.at(Value::C_R)), "0102");
            for (const capture::Captured& message : session.exchange.messages)
                QCOMPARE(hex(coap::parse(client.packets.at(message.place.number - 1).datagram)
                                 ->body.payload),
                         hex(message.bytes));
        }
    }

    void aMistakeOfThePeerIsReckonedWith() {
        Choices faulty;
        faulty.mistake = parseBlunder("c-r-as-bstr-in-context-2").mistake;
        const RunningServer server(lock_.facing(phone_, faulty));
        QVERIFY(live::connect(server.target(), phone_.facing(lock_), {}).trouble);
        const Setup tolerant = phone_.facing(lock_, faulty);
        VERIFY_CONTAINS(text(tolerant.warnings(Role::Initiator).at(0)), "verifies with it");
        const Recording client = live::connect(server.target(), tolerant, {Flow::Forward, "/", {}});
        QVERIFY(!client.trouble);
        QCOMPARE(told({client}),
                 "failed, c-r-as-bstr-in-context-2 in message_2: 2.05  \"Hello, phone\"");
    }

    void anInnerEchoIsReturned() {
        const Bytes challenge = response(coap::unauthorized, {{coap::Option::Echo, Bytes{1, 2}}});
        const Recording client = getFrom([&](const coap::Body& body) {
            return body.echo && hex(*body.echo) == "0102"
                       ? response(coap::content, {}, bytesOf("fresh"))
                       : challenge;
        });
        QCOMPARE(told({client}), "verified: 2.05  \"fresh\"");
        VERIFY_CONTAINS(
            text(getFrom([&](const coap::Body&) { return Bytes(challenge); }).trouble.value().text),
            "asks for an Echo again");
    }

    void innerBlocksAreFetched() {
        const auto blocksUpTo = [&](std::size_t size) {
            return getFrom([=](const coap::Body& body) {
                const std::size_t offset = body.block2.value_or(coap::Block()).offset;
                const Bytes block = coap::encodeBlock({offset, offset + 16 < size, 16});
                return response(coap::content, {{coap::Option::Block2, block}}, Bytes(16, 'a'));
            });
        };
        const Recording whole = blocksUpTo(48);
        QCOMPARE(whole.packets.size(), 10U);
        QVERIFY(!whole.trouble && whole.notes.empty());
        QCOMPARE(text(blocksUpTo(1U << 20U).notes.at(0).id), "more-blocks");
    }

    void refusalsOfTheTransferAreExplained() {
        const auto afterAnswer = [&](const Reply& reply) {
            const ScriptedServer server([&](const Request&) { return reply; });
            return live::connect(server.target(), phone_.facing(lock_),
                                 {Flow::Forward, {}, {60s, 16}});
        };
        VERIFY_CONTAINS(text(afterAnswer({coap::badOption}).trouble.value().text),
                        "with --block-size 64 the message travels whole");
        const Recording broken = afterAnswer({0xa0, {}, bytesOf("Internal Server Error")});
        VERIFY_CONTAINS(text(broken.trouble.value().text), "5.00 and gives no EDHOC error");
        QVERIFY(!told({broken}).contains("message_2"));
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
