// What the analysis may say (docs/architecture.md), tried on random conversations.

#include "engine/capture/packets/run_packets.h"
#include "tests/support/analysis.h"
#include "tests/support/edits.h"

#include <random>

using namespace edhoc;
using namespace edhoc::test;
using enum Value;

namespace {

using analysis::Status;
using capture::Packet;
using Packets = std::vector<Packet>;

constexpr std::uint16_t ownPort = 40001;

class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}

    std::size_t below(std::size_t bound) { return engine_() % bound; }
    bool oneIn(std::size_t odds) { return below(odds) == 0; }
    template <typename Range>
    auto among(const Range& range) {
        return range[below(std::size(range))];
    }

private:
    std::mt19937 engine_;
};

/// A handshake between the usual two hosts, from a port of its own, and a request under OSCORE.
struct Conversation {
    Trace trace;
    Packets packets;

    Conversation(Dice& dice, std::uint16_t port, bool faulty) {
        QFETCH_GLOBAL(const bool, psk);
        // Without `psk`, no number is drawn for it, so that each seed keeps its conversations.
        const bool isPsk = psk && (port == ownPort || dice.oneIn(2));
        Settings settings;
        do {
            settings.seed = dice.below(1'000'000);
            settings.method = dice.among(allOf<Method>());
            settings.suite = dice.oneIn(4) ? 2 : 0;
            settings.message4 = dice.oneIn(3);
            settings.credential = dice.oneIn(3) ? CredentialKind::Kccs : CredentialKind::Kid;
            settings.responder.connectionId = Bytes{dice.among(Bytes{0x01, 0x21, 0x77})};
            settings.initiator.connectionId = Bytes{0x02};
            if (faulty)
                settings.blunder = {parseBlunder(
                    dice.among(std::array{"empty-salt", "c-r-missing-from-context-2",
                                          "bare-th-as-aad", "kid-as-int-in-context"}))};
            if (isPsk) {
                settings.method = Method::Psk;
                settings.credential = CredentialKind::Kid;
            }
            if (isPsk && faulty)
                settings.blunder = parseBlunder(
                    dice.among(std::array{"swapped-credentials", "id-cred-psk-as-map"}));
        } while (whyImpossible(settings));
        trace = run(settings);
        packets = capture::packetsOf(trace);
        if (stateOf(trace, Role::Responder) == State::Completed)
            addOscore(settings.suite);
        const capture::Endpoint client = packets.front().from;
        for (Packet& packet : packets)
            (packet.from == client ? packet.from : packet.to).port = port;
    }

    void addOscore(SuiteId suite) {
        const ValueTable& values = trace.sessions[0].values;
        const oscore::Context context{suiteById(suite), values.at(OSCORE_Master_Secret).bytes,
                                      values.at(OSCORE_Master_Salt).bytes, values.at(C_R).bytes,
                                      values.at(C_I).bytes};
        packets.push_back({0, packets.front().from, packets.front().to, oscoreRequest(context)});
    }

    /// Of whichever party has each.
    [[nodiscard]] QByteArray lines(const std::vector<Value>& values) const {
        QByteArray text;
        for (const Value value : values)
            for (const Role role : {Role::Responder, Role::Initiator})
                if (const Session* session = trace.lastSession(role);
                    session != nullptr && session->values.contains(value)) {
                    text += keyLines(trace, role, {value});
                    break;
                }
        return text;
    }

    [[nodiscard]] QByteArray allKeys() const {
        return lines({X, Y, SK_I, SK_R, PSK, CRED_I, CRED_R});
    }
};

std::vector<Value> someValues(Dice& dice) {
    std::vector<Value> values;
    for (const Value value : {X, Y, SK_I, SK_R, CRED_I, CRED_R, G_XY, PRK_2e, G_RX, PRK_3e2m, G_IY,
                              PRK_4e3m, TH_2, TH_3, MAC_2, PRK_out})
        if (dice.oneIn(3))
            values.push_back(value);
    QFETCH_GLOBAL(const bool, psk);
    for (const Value value :
         psk ? std::vector{PSK, ID_CRED_I, CRED_I, CRED_R} : std::vector<Value>())
        if (dice.oneIn(2) && !contains(values, value))
            values.push_back(value);
    return values;
}

/// Each keeps its own order.
Packets interleaved(Dice& dice, const Packets& one, const Packets& other) {
    Packets all;
    for (std::size_t i = 0, j = 0; i + j < one.size() + other.size();)
        all.push_back(j == other.size() || (i < one.size() && dice.oneIn(2)) ? one[i++]
                                                                             : other[j++]);
    return all;
}

/// With repeats that come at any later time, another session, and what is no EDHOC.
Packets disturbed(Dice& dice, Packets packets, const Conversation& stranger) {
    for (std::size_t repeats = dice.below(4); repeats > 0; --repeats) {
        const std::size_t from = dice.below(packets.size());
        const Packet copy = packets[from];
        packets.insert(packets.end() - static_cast<long>(dice.below(packets.size() - from)), copy);
    }
    const auto start = static_cast<long>(dice.oneIn(2) ? 0 : dice.below(stranger.packets.size()));
    const Packet& first = packets.front();
    const Packets noise{{0, first.from, first.to, coap::encode({}, coap::get, 500, {}, {}, {})},
                        {0, first.to, first.from, bytesOf("no CoAP")}};
    return interleaved(
        dice,
        interleaved(dice, packets, {stranger.packets.begin() + start, stranger.packets.end()}),
        noise);
}

analysis::Analysis analysisOf(Packets packets, const QByteArray& keys) {
    capture::PcapWriter writer;
    double time = 0;
    for (Packet& packet : packets) {
        packet.time = time += 0.01;
        writer.add(packet);
    }
    return analysed(QByteArray::fromStdString(writer.take()), keys);
}

QString verdictOn(const analysis::Analysis& result, const Conversation& conversation) {
    QStringList verdicts;
    for (const analysis::SessionReport& session : result.sessions)
        if (session.exchange.messages.front().bytes == conversation.trace.messages[0].bytes)
            verdicts << summaryOf(session) + (session.oscore.empty() ? "" : ", read");
    return verdicts.join("; ");
}

} // namespace

class RuleTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() {
        QTest::addColumn<unsigned>("seed");
        QTest::addColumn<bool>("psk");
        const unsigned count = seedCount(qEnvironmentVariableIsSet("SAMPLE_ONLY") ? 5 : 40);
        for (unsigned seed = 0; seed < count; ++seed) {
            QTest::addRow("%u", seed) << seed << false;
            if (seed % 2 == 1)
                QTest::addRow("psk %u", seed) << seed << true;
        }
        // In these, a given PRK_out opens traffic beside a session that it is not of.
        for (const unsigned seed : {57U, 77U})
            if (seed >= count)
                QTest::addRow("%u", seed) << seed << false;
    }

    void everythingIsAccountedFor() {
        QFETCH_GLOBAL(unsigned, seed);
        Dice dice(seed);
        const Conversation own(dice, ownPort, dice.oneIn(3));
        const Conversation stranger(dice, 40002, false);
        const Packets packets = disturbed(dice, own.packets, stranger);
        const QByteArray keys = own.lines(someValues(dice)) + stranger.lines(someValues(dice));
        const analysis::Analysis result = analysisOf(packets, keys);
        std::set<std::uint64_t> used;
        for (const analysis::SessionReport& session : result.sessions)
            used.insert(session.exchange.frames.begin(), session.exchange.frames.end());
        std::uint64_t unused = 0;
        for (const capture::Item& item : result.unused) {
            unused += item.count;
            for (const std::uint64_t number : item.numbers)
                QVERIFY(!used.contains(number));
        }
        QCOMPARE(used.size() + unused, packets.size());
        QCOMPARE(std::ssize(result.keys), keys.count('\n'));
        for (const capture::Item& key : result.keys)
            QVERIFY(!key.reason.empty());
    }

    void blameNeedsCertainty() {
        QFETCH_GLOBAL(unsigned, seed);
        Dice dice(seed);
        const Conversation own(dice, ownPort, false);
        const Conversation stranger(dice, 40002, false);
        Packets packets = disturbed(dice, own.packets, stranger);
        std::erase_if(packets, [&](const Packet&) { return dice.oneIn(5); });
        if (const std::size_t at = dice.below(packets.size()); at > 0)
            std::swap(packets[at - 1], packets[at]);
        // All use the same kids, so a credential is tied to its session by the key beside it. One
        // that stood alone in the file would be given for every session.
        const QByteArray keys = own.lines({X}) + own.lines(someValues(dice)) + stranger.allKeys() +
                                Conversation(dice, 40003, false).allKeys();
        for (const analysis::SessionReport& session : analysisOf(packets, keys).sessions)
            QVERIFY2(session.status != Status::Failed, qPrintable(summaryOf(session)));
    }

    void verifiedMeansNothingIsLeftOver() {
        QFETCH_GLOBAL(unsigned, seed);
        Dice dice(seed);
        const Conversation own(dice, ownPort, false);
        QCOMPARE(verdictOn(analysisOf(own.packets, own.allKeys()), own), "verified, read");

        Packets damaged = own.packets;
        const std::size_t last = damaged.size() - 1;
        Bytes& datagram = damaged[dice.among(std::array<std::size_t, 4>{0, 1, 2, last})].datagram;
        datagram[datagram.size() - 2 - dice.below(7)] ^=
            static_cast<std::uint8_t>(1U << dice.below(8));
        Packets answered = own.packets;
        answered.push_back({0, answered[last].to, answered[last].from,
                            coap::encode(coap::Type::Acknowledgement,
                                         dice.oneIn(2) ? coap::badRequest : coap::content, 99, {},
                                         {}, bytesOf("text"))});
        for (const Packets& packets : {damaged, answered})
            for (const analysis::SessionReport& session :
                 analysisOf(packets, own.allKeys()).sessions)
                QVERIFY(session.status != Status::Verified);
    }

    void moreEvidenceNeverGivesLess() {
        QFETCH_GLOBAL(unsigned, seed);
        Dice dice(seed);
        const Conversation own(dice, ownPort, dice.oneIn(2));
        const QByteArray some = own.lines(someValues(dice));
        const QString before = verdictOn(analysisOf(own.packets, some), own);
        const QString after =
            verdictOn(analysisOf(own.packets, some + own.lines(someValues(dice))), own);
        const QString full = verdictOn(analysisOf(own.packets, own.allKeys()), own);
        if (!before.startsWith("partial"))
            QCOMPARE(after, before);
        if (!after.startsWith("partial"))
            QCOMPARE(after, full);
        QVERIFY(!before.endsWith("read") || after.endsWith("read"));
        const QByteArray secrets = own.lines({G_XY, G_RX, G_IY, PSK, CRED_I, CRED_R});
        QCOMPARE(verdictOn(analysisOf(own.packets, secrets), own), full);
    }

    void theNetworkDoesNotMatter() {
        QFETCH_GLOBAL(unsigned, seed);
        Dice dice(seed);
        const Conversation own(dice, ownPort, dice.oneIn(3));
        const Conversation stranger(dice, 40002, dice.oneIn(3));
        const QByteArray keys = dice.oneIn(2) ? own.allKeys() : own.lines(someValues(dice));
        QCOMPARE(verdictOn(analysisOf(disturbed(dice, own.packets, stranger), keys), own),
                 verdictOn(analysisOf(own.packets, keys), own));
    }
};

QTEST_GUILESS_MAIN(RuleTest)
#include "tst_rules.moc"
