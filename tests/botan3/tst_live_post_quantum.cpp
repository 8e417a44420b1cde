// The post-quantum suites between client and server, on loopback.

#include "engine/live/probe.h"
#include "tests/support/analysis.h"
#include "tests/support/loopback.h"

using namespace edhoc;
using namespace edhoc::live;
using namespace edhoc::test;

class LivePostQuantumTest : public QObject {
    Q_OBJECT

    static QString told(const std::vector<Recording>& recordings) {
        return outlineOf(analysis::analyse(sourceOf(recordings), {}));
    }

private slots:
    void largeMessagesTravelInBlocks_data() {
        QTest::addColumn<int>("suite");
        QTest::addColumn<bool>("withPsk");
        QTest::addColumn<int>("flow");
        for (const int suite : {-24, -23, -22})
            for (const bool withPsk : {false, true}) {
                const int flow = (suite + 24 + (withPsk ? 1 : 0)) % 3;
                QTest::addRow("%d, method %d, flow %d", suite, withPsk ? 4 : 0, flow)
                    << suite << withPsk << flow;
            }
    }

    void largeMessagesTravelInBlocks() {
        QFETCH(const int, suite);
        QFETCH(const bool, withPsk);
        QFETCH(const int, flow);
        constexpr std::size_t blockSize = 256;
        const Curve curve = suiteById(suite).signatureCurve;
        const KeyPair phone({"phone", curve, true});
        const KeyPair lock({"lock", curve});
        const SharedKey shared("door");
        Choices choices;
        choices.suites = {suite};
        choices.byValue = suite == -23;
        RunningServer server(withPsk ? shared.with(choices) : lock.facing(phone, choices),
                             {.blockSize = blockSize});
        const Recording client = live::connect(
            server.target(), withPsk ? shared.with(choices) : phone.facing(lock, choices),
            {static_cast<Flow>(flow), "/", {.blockSize = blockSize}});
        const QString expected = QString("%1/%2 verified").arg(withPsk ? 4 : 0).arg(suite);
        QCOMPARE(told({client}), expected);
        QCOMPARE(told(server.stop()), expected);
        QCOMPARE(outlineOf(analysed(QByteArray::fromStdString(pcapOf({&client, 1})),
                                    text(keyLogOf({&client, 1})).toUtf8())),
                 expected);
        for (const Packet& packet : client.packets)
            QVERIFY(coap::parse(packet.datagram).value().body.payload.size() <= blockSize);
    }

    void theKeysChooseTheSuiteAndResumptionKeepsIt() {
        const KeyPair phone({"phone", Curve::MlDsa87});
        const KeyPair lock({"lock", Curve::MlDsa87});
        const RunningServer server(lock.facing(phone));
        QCOMPARE(told(connectAndResume(server.target(), phone.facing(lock), {})),
                 "0/-22 verified; 4/-22 verified");
    }

    void staticDiffieHellmanIsRefused() {
        Choices choices;
        choices.suites = {-24};
        choices.method = Method::StatStat;
        QCOMPARE(errorOf([&] { (void)SharedKey("door").with(choices); }),
                 text(whyNoStaticDh(suiteById(-24), Method::StatStat).value()));
    }

    void theProbeFindsNoFault() {
        const KeyPair phone({"phone", Curve::MlDsa44});
        const KeyPair lock({"lock", Curve::MlDsa44});
        const RunningServer server(lock.facing(phone));
        const ProbeReport report = probe(server.target(), phone.facing(lock), {});
        for (const ProbeRow& row : report.rows)
            QVERIFY2(row.id == "unreduced-key" ? row.result == ProbeResult::Pass
                                               : row.result != ProbeResult::Fail,
                     (row.id + ": " + row.text).c_str());
        QCOMPARE(text(describe(report.suites)), text(describe(std::vector<SuiteId>{-24, -23})));
    }
};

QTEST_GUILESS_MAIN(LivePostQuantumTest)
#include "tst_live_post_quantum.moc"
