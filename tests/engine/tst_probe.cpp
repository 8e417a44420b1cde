// The probe against Responders with and without faults.

#include "engine/live/carriage.h"
#include "engine/live/probe.h"
#include "tests/support/analysis.h"
#include "tests/support/loopback.h"

using namespace edhoc;
using namespace edhoc::live;
using namespace edhoc::test;
using namespace std::chrono_literals;

class ProbeTest : public QObject {
    Q_OBJECT

    const KeyPair phone_{{"phone"}};
    const KeyPair lock_{{"lock"}};

    static QString idsOf(const ProbeReport& report, ProbeResult result) {
        QStringList ids;
        for (const ProbeRow& row : report.rows)
            if (row.result == result)
                ids << text(row.id);
        return ids.join(' ');
    }

    static const ProbeRow& rowOf(const ProbeReport& report, const std::string& id) {
        return *std::ranges::find(report.rows, id, &ProbeRow::id);
    }

    ProbeReport probeWith(const Choices& choices) const {
        const RunningServer server(lock_.facing(phone_, choices));
        return probe(server.target(), phone_.facing(lock_), {});
    }

    /// A correct server behind a front that changes requests, or answers in its place.
    ProbeReport
    probeBehind(const std::function<std::optional<Reply>(Bytes& payload)>& front) const {
        const RunningServer real(lock_.facing(phone_));
        CoapClient onward(real.target(), {}, [](const Packet&) {});
        const ScriptedServer server([&](const Request& request) -> Reply {
            Bytes payload = request.payload;
            if (std::optional<Reply> reply = front(payload))
                return *reply;
            const capture::Part answer = onward.post(real.target().path, payload);
            return {answer.code, {}, answer.payload};
        });
        return probe(server.target(), phone_.facing(lock_), {});
    }

private slots:
    void aCorrectResponderPasses() {
        Choices choices;
        choices.method = Method::SigSig;
        choices.suites = {3, 5};
        const ProbeReport report = probeWith(choices);
        QCOMPARE(idsOf(report, ProbeResult::Fail), "");
        QCOMPARE(idsOf(report, ProbeResult::NotApplicable),
                 "method-1 method-2 method-3 suite-0 suite-1 suite-2 suite-4 suite-6 suite-24 "
                 "suite-25 low-order-point");
        QVERIFY(report.methods == std::vector{Method::SigSig} && report.suites == choices.suites);
        QVERIFY(report.requests < 80);
        // Each request has the fault that its row names, and no other.
        for (const char* id :
             {"message-as-array", "single-suite-as-array", "unknown-method", "surplus-item",
              "wrong-key-length", "invalid-point", "connection-id-as-bstr",
              "kid-as-map-in-plaintext", "kid-as-bstr-in-plaintext"})
            VERIFY_CONTAINS(
                summaryOf(analysis::analyse(sourceOf({&rowOf(report, id).recording, 1}), {})
                              .sessions.at(0)),
                QString("failed, ") + id);
    }

    void otherCurves() {
        const KeyPair a({"a", Curve::X25519});
        const KeyPair b({"b", Curve::X25519});
        const RunningServer server(b.facing(a));
        const ProbeReport report = probe(server.target(), a.facing(b), {});
        QCOMPARE(idsOf(report, ProbeResult::Fail), "");
        VERIFY_CONTAINS(text(rowOf(report, "low-order-point").text), "low-order-point");
    }

    void skippedChecksAreFound() {
        Choices choices;
        choices.policy.checkSuiteOrder = choices.policy.checkPeerProof = false;
        QCOMPARE(idsOf(probeWith(choices), ProbeResult::Fail), "forged-proof wrong-suite-order");
    }

    void lenienceAndStrictnessAreFound() {
        const ProbeReport report = probeBehind([](Bytes& payload) -> std::optional<Reply> {
            if (payload.size() == 39 && (payload[1] == 0x84 || payload[2] == 0x81))
                payload.erase(payload.begin() + (payload[1] == 0x84 ? 1 : 2));
            if (payload.size() == 39 && payload[37] == 0x41 && payload[38] == 0x0a)
                payload.erase(payload.begin() + 37);
            if (payload[0] == 0xf5 && payload[1] == 23)
                payload[1] = 3;
            if (payload[0] == 0xf5 && !decodeMessage1(ByteView(payload).subspan(1), {}).ead.empty())
                return Reply{coap::badRequest};
            return std::nullopt;
        });
        QCOMPARE(idsOf(report, ProbeResult::Fail),
                 "padding-1 non-critical-ead-1 grease-1 grease-values-1 message-as-array "
                 "single-suite-as-array "
                 "unknown-method error-messages");
        VERIFY_CONTAINS(text(rowOf(report, "connection-id-as-bstr").text),
                        "does not require a receiver to notice");
    }

    void aResponderThatRunsOutPassesNothingByDefault() {
        int requests = 0;
        const ProbeReport report = probeBehind([&](Bytes&) {
            return ++requests > 28 ? std::optional(Reply{coap::badRequest}) : std::nullopt;
        });
        QVERIFY(!idsOf(report, ProbeResult::Pass).contains("invalid-point"));
        VERIFY_CONTAINS(idsOf(report, ProbeResult::Fail), "still-serving");
    }

    void aResponderWithOneSession() {
        // It takes whatever follows message_2 for message_3.
        bool halfOpen = false;
        const ProbeReport report = probeBehind([&](Bytes& payload) -> std::optional<Reply> {
            const bool isMessage1 = payload[0] == 0xf5;
            if (std::exchange(halfOpen, false) && isMessage1)
                return Reply{coap::badRequest, {}, fromHex("0160")};
            halfOpen = isMessage1;
            return std::nullopt;
        });
        QCOMPARE(report.methods.size(), 4U);
        QVERIFY(contains(report.suites, 2));
    }

    void silenceWithAHalfOpenSessionFailsNoMethod() {
        const RunningServer server(lock_.facing(phone_));
        // After the plain handshake and the next message_2.
        const Relay relay(server.target().endpoint, [](std::size_t number) {
            return number < 6 ? Relay::Fate{0} : Relay::Fate();
        });
        const ProbeReport report = probe(relay.target(), phone_.facing(lock_), {1500ms});
        QCOMPARE(idsOf(report, ProbeResult::Fail), "still-serving");
        VERIFY_CONTAINS(text(rowOf(report, "method-1").text), "while a session was half open");
        QVERIFY(report.suites == std::vector<SuiteId>{2});
    }

    void silenceEndsIt() {
        const TestSocket mute;
        const ProbeReport report = probe(targetAt(mute.address()), phone_.facing(lock_), {100ms});
        QCOMPARE(idsOf(report, ProbeResult::Fail), "handshake");
        QCOMPARE(report.requests, 1U);
    }
};

QTEST_GUILESS_MAIN(ProbeTest)
#include "tst_probe.moc"
