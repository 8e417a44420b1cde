// The server, facing clients that the test plays datagram by datagram.

#include "engine/cbor/writer.h"
#include "engine/live/carriage.h"
#include "engine/protocol/initiator.h"
#include "engine/report/server_log.h"
#include "tests/support/analysis.h"
#include "tests/support/loopback.h"

#include <QJsonDocument>

#include <future>
#include <sstream>

using namespace edhoc;
using namespace edhoc::live;
using namespace edhoc::test;
using namespace std::chrono_literals;

namespace {

/// A client on a port of its own, which does one step at a time.
class HandClient {
public:
    HandClient(const RunningServer& server, const Setup& setup)
        : server_(server.target().endpoint),
          party_(std::make_shared<const PartyConfig>(setup.configure(Role::Initiator))) {}

    Bytes request(const coap::Options& options, ByteView payload) {
        return coap::encode(coap::Type::Confirmable, coap::post, nextId_++, {}, options, payload);
    }

    Bytes toEdhoc(ByteView payload, coap::Options options = {}) {
        options.emplace_back(coap::Option::UriPath, bytesOf("edhoc"));
        return request(options, payload);
    }

    [[nodiscard]] Bytes answerTo(ByteView datagram) const {
        socket_.sendTo(server_, datagram);
        return socket_.receive(60s).value().datagram;
    }

    [[nodiscard]] QString codeAfter(ByteView datagram) const {
        return text(coap::describe(answerTo(datagram).at(1)));
    }

    [[nodiscard]] Bytes payloadAfter(ByteView datagram) const {
        const Bytes answer = answerTo(datagram);
        return toBytes(coap::parse(answer).value().body.payload);
    }

    Bytes opening() {
        return toEdhoc(concat({Bytes{0xf5}, party_.start(std::nullopt).reply.value().bytes}));
    }

    /// Sends message_1, and returns message_3.
    Bytes open() { return party_.receive(payloadAfter(opening())).reply.value().bytes; }

    [[nodiscard]] Bytes addressed(ByteView message) const {
        return concat(
            {encodeIdentifier(party_.knowledge()->at(Value::C_R), Revision::Rfc9528), message});
    }

    QString complete() { return codeAfter(toEdhoc(addressed(open()))); }

    [[nodiscard]] oscore::Context context() const {
        return contextOf(*party_.knowledge(), Role::Initiator);
    }

    oscore::Header nextHeader() { return {{sequenceNumber_++}, std::nullopt, context().client}; }

    [[nodiscard]] Bytes sealed(const oscore::Header& header,
                               const coap::Options& inner = {}) const {
        return oscore::protect(context(), header, std::nullopt,
                               concat({Bytes{coap::get}, coap::encodeBody(inner, {})}))
            .value();
    }

    /// The code of the answer: the inner one, or "clear" and the outer one.
    QString get(const oscore::Header& header, const coap::Options& inner = {}) {
        const Bytes answer = answerTo(
            request({{coap::Option::Oscore, oscore::encodeHeader(header)}}, sealed(header, inner)));
        const coap::Message message = coap::parse(answer).value();
        if (!message.body.oscore)
            return "clear " + text(coap::describe(message.code));
        return text(coap::describe(
            oscore::unprotect(context(), header, oscore::Header(), message.body.payload)
                .value()
                .at(0)));
    }

    QString get() { return get(nextHeader()); }

private:
    TestSocket socket_;
    Endpoint server_;
    Initiator party_;
    std::uint16_t nextId_ = 1;
    std::uint8_t sequenceNumber_ = 0;
};

/// Takes nothing from other threads until it is opened, like a pipe that nobody reads.
class BlockedOutput : public std::stringbuf {
public:
    void open() { opening_.set_value(); }

protected:
    std::streamsize xsputn(const char* characters, std::streamsize count) override {
        if (std::this_thread::get_id() != owner_)
            opened_.wait();
        return std::stringbuf::xsputn(characters, count);
    }

private:
    std::thread::id owner_ = std::this_thread::get_id();
    std::promise<void> opening_;
    std::future<void> opened_ = opening_.get_future();
};

} // namespace

class ServeTest : public QObject {
    Q_OBJECT

    const KeyPair phone_{{"phone"}};
    const KeyPair lock_{{"lock"}};
    const Setup client_ = phone_.facing(lock_);
    const Setup server_ = lock_.facing(phone_);
    /// No session is reported before the server stops.
    const ServerLimits patient_{.linger = 60s};

    static QString verdictOf(const Recording& recording,
                             capture::Severity least = capture::Severity::Error) {
        return summaryOf(analysis::analyse(sourceOf({&recording, 1}), {}).sessions.at(0), least);
    }

    static Bytes blockOf(HandClient& client, std::size_t number, std::size_t ballast) {
        constexpr auto elective = static_cast<coap::Option>(65000);
        return client.toEdhoc(Bytes(16),
                              {{coap::Option::Block1, coap::encodeBlock({16 * number, true, 16})},
                               {elective, Bytes(ballast)}});
    }

private slots:
    void oneUploadIsBoundedInBytes() {
        const RunningServer server(server_);
        for (const std::size_t ballast : {std::size_t{60000}, std::size_t{0}}) {
            HandClient client(server, client_);
            std::size_t taken = 0;
            QString code;
            while ((code = client.codeAfter(blockOf(client, taken, ballast))) == "2.31")
                ++taken;
            QCOMPARE(code, "4.13");
            if (ballast == 0)
                QCOMPARE(16 * taken, maxBodySize);
            else
                QVERIFY(taken * ballast < maxRecordingSize + ballast);
            QCOMPARE(client.codeAfter(blockOf(client, taken + 1, ballast)), "4.08");
        }
    }

    void heavyUploadsPushOutOnlyEachOther() {
        const RunningServer server(server_);
        HandClient ordinary(server, client_);
        QCOMPARE(ordinary.codeAfter(blockOf(ordinary, 0, 0)), "2.31");
        std::list<HandClient> heavy;
        constexpr std::size_t blocks = 30;
        for (int i = 0; i < 6; ++i) {
            HandClient& client = heavy.emplace_back(server, client_);
            for (std::size_t number = 0; number < blocks; ++number)
                QCOMPARE(client.codeAfter(blockOf(client, number, 60000)), "2.31");
        }
        QCOMPARE(heavy.front().codeAfter(blockOf(heavy.front(), blocks, 0)), "4.08");
        QCOMPARE(heavy.back().codeAfter(blockOf(heavy.back(), blocks, 0)), "2.31");
        QCOMPARE(ordinary.codeAfter(blockOf(ordinary, 1, 0)), "2.31");
    }

    void theLogKeepsNobodyWaiting() {
        RunningServer server(server_);
        const Recording session = live::connect(server.target(), client_, {});
        BlockedOutput buffer;
        std::ostream out(&buffer);
        report::ServerLog log(out, report::Form::Json, server.target().endpoint);
        log.add(session);
        constexpr int refusals = 100;
        for (int i = 0; i < refusals; ++i)
            log.add(Refusal{server.target().endpoint, std::string(100000, 'x'), {}});
        buffer.open();
        log.close();
        const QJsonDocument json = QJsonDocument::fromJson(QByteArray::fromStdString(buffer.str()));
        QCOMPARE(json["sessions"][0]["status"], "verified");
        const qsizetype listed = json["refused"].toArray().size();
        QVERIFY(listed > 0 && listed < refusals);
        VERIFY_CONTAINS(json["omitted"][0].toString(),
                        QString(" %1 further refusals").arg(refusals - listed));
    }

    void aStrangerEndsNoSession() {
        RunningServer server(server_, patient_);
        HandClient client(server, client_);
        HandClient stranger(server, client_);
        const Bytes error = fromHex("0160");
        const Bytes message3 = client.open();
        const auto interfere = [&] {
            for (const Bytes& message : {error, cbor::Writer().bytes(Bytes(20)).take()})
                std::ignore = stranger.answerTo(stranger.toEdhoc(client.addressed(message)));
        };
        interfere();
        QCOMPARE(client.codeAfter(client.toEdhoc(client.addressed(message3))), "2.04");
        interfere();
        QCOMPARE(client.get(), "2.05");
        interfere();
        // Once the keys have worked, not even from the client's own port.
        std::ignore = client.answerTo(client.toEdhoc(client.addressed(error)));
        QCOMPARE(client.get(), "2.05");
        QCOMPARE(verdictOf(server.stop().at(0), capture::Severity::Warning), "verified");
        QCOMPARE(server.refusals().size(), 7);
    }

    void aStrangersMessageBlamesNobody() {
        RunningServer server(server_, patient_);
        HandClient client(server, client_);
        HandClient stranger(server, client_);
        client.open();
        QCOMPARE(stranger.codeAfter(
                     stranger.toEdhoc(client.addressed(cbor::Writer().bytes(Bytes(20)).take()))),
                 "4.00");
        QCOMPARE(verdictOf(server.stop().at(0)), "partial");
    }

    void aClientMayRefuseTheLastMessage() {
        RunningServer server(server_, patient_);
        HandClient client(server, client_);
        QCOMPARE(client.complete(), "2.04");
        QCOMPARE(client.codeAfter(client.toEdhoc(client.addressed(fromHex("0160")))), "2.04");
        QCOMPARE(client.get(), "clear 4.01");
    }

    void cachedResponsesExpire() {
        const auto isRepeated = [&](const ServerLimits& limits, std::size_t ended) {
            RunningServer server(server_, limits);
            HandClient client(server, client_);
            const Bytes opening = client.opening();
            const Bytes first = client.answerTo(opening);
            while (server.endedCount() < ended)
                std::this_thread::sleep_for(10ms);
            return client.answerTo(opening) == first;
        };
        QVERIFY(isRepeated({}, 0));
        QVERIFY(!isRepeated({.cacheLifetime = 0ms}, 0));
        QVERIFY(!isRepeated({.timeout = 50ms}, 1));
    }

    void aCombinedRequestFailsWithErrorCode1() {
        const RunningServer server(lock_.facing(KeyPair({.subject = "other", .kid = Bytes(3)})));
        HandClient plain(server, client_);
        QCOMPARE(hex(plain.payloadAfter(plain.toEdhoc(plain.addressed(plain.open())))), "03f5");

        HandClient client(server, client_);
        const Bytes message3 = client.open();
        const oscore::Header header = client.nextHeader();
        const Bytes error = client.payloadAfter(client.request(
            {{coap::Option::Oscore, oscore::encodeHeader(header)}, {coap::Option::Edhoc, {}}},
            concat({message3, client.sealed(header)})));
        QVERIFY(decodeError(error, Revision::Rfc9528).whole);
        QCOMPARE(error.at(0), 1);
    }

    void oscoreIsReadStrictly() {
        RunningServer server(server_, patient_);
        HandClient client(server, client_);
        QCOMPARE(client.complete(), "2.04");
        for (const int flag : {0x20, 0x40, 0x80}) {
            const oscore::Header header = client.nextHeader();
            Bytes option = oscore::encodeHeader(header);
            option.at(0) = static_cast<std::uint8_t>(option.at(0) | flag);
            QCOMPARE(client.codeAfter(
                         client.request({{coap::Option::Oscore, option}}, client.sealed(header))),
                     "4.02");
        }
        oscore::Header header = client.nextHeader();
        header.idContext = Bytes{1, 2};
        QCOMPARE(client.get(header), "clear 4.01");
        QCOMPARE(client.get({{}, std::nullopt, client.context().client}), "clear 4.02");
        for (const auto option :
             {coap::Option::Edhoc, coap::Option::Oscore, static_cast<coap::Option>(65001)})
            QCOMPARE(client.get(client.nextHeader(), {{option, {}}}), "4.02");
        QCOMPARE(client.codeAfter(client.request({{coap::Option::Edhoc, {}}}, Bytes{0})), "4.00");
        QCOMPARE(client.get(), "2.05");
        server.stop();
        QCOMPARE(server.refusals().size(), 9);
    }

    void aMalformedConfirmableMessageGetsAReset() {
        RunningServer server(server_);
        const HandClient client(server, client_);
        // A token that is too long or cut off, a reserved nibble, an option that is cut off, a
        // marker without payload, an empty message with a token, and a reserved class.
        for (const char* digits : {"49021234 000000000000000000", "44021234 00", "40021234 f0",
                                   "40021234 b5 65", "40021234 ff", "41001234 00", "40201234"})
            QCOMPARE(hex(client.answerTo(fromHex(digits))), "70001234");
        // Others get no answer, so the next one is to the ping.
        const TestSocket socket;
        for (const char* digits : {"50020001 f0", "60020002 f0", "80020003", "40", "40000005"})
            socket.sendTo(server.target().endpoint, fromHex(digits));
        QCOMPARE(hex(socket.receive(60s).value().datagram), "70000005");
    }

    void aRefusedRequestIsShownAndRecorded() {
        RunningServer server(server_, patient_);
        HandClient client(server, client_);
        QCOMPARE(client.complete(), "2.04");
        // Its Sender ID is not the C_R that it was given.
        oscore::Context context = client.context();
        context.client = {0x77};
        const oscore::Header header{{0}, std::nullopt, context.client};
        const Bytes request =
            client.request({{coap::Option::Oscore, oscore::encodeHeader(header)}},
                           oscore::protect(context, header, {}, Bytes{coap::get}).value());
        QCOMPARE(client.codeAfter(request), "4.01");
        QCOMPARE(client.codeAfter(request), "4.01");
        VERIFY_CONTAINS(verdictOf(server.stop().at(0)), "failed, wrong-oscore-id");
        QCOMPARE(server.refusals().size(), 1);
        VERIFY_CONTAINS(text(server.refusals().at(0).text), "gets 4.01: no session has its kid");
        QCOMPARE(server.refusals().at(0).recording.packets.at(0).datagram, request);
    }

    void sessionsMayShareAChosenIdentifier() {
        Choices choices;
        choices.connectionIds[Role::Responder] = {0x18};
        RunningServer server(lock_.facing(phone_, choices), patient_);
        HandClient first(server, client_);
        HandClient second(server, client_);
        const Bytes message3 = first.open();
        QCOMPARE(second.complete(), "2.04");
        QCOMPARE(hex(first.addressed({})), "4118");
        // From yet another port, as a client that starts anew for each request does.
        HandClient courier(server, client_);
        QCOMPARE(courier.codeAfter(courier.toEdhoc(first.addressed(message3))), "2.04");
        QCOMPARE(first.get(), "2.05");
        QCOMPARE(second.get(), "2.05");
        for (const Recording& session : server.stop())
            QCOMPARE(verdictOf(session), "verified");
    }
};

QTEST_GUILESS_MAIN(ServeTest)
#include "tst_serve.moc"
