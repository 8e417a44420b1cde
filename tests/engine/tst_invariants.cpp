// Seeded property tests: what must be true of any input and any play.

#include "engine/analysis/analysis.h"
#include "engine/cbor/diagnostic.h"
#include "engine/cbor/writer.h"
#include "engine/lab/files/scenario_file.h"
#include "tests/support/parties.h"
#include "tests/support/support.h"

#include <QTemporaryDir>
#include <rapidcheck.h>

using namespace edhoc;
using namespace edhoc::test;

namespace {

std::size_t below(std::size_t limit) {
    return *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, std::max<std::size_t>(limit, 1)));
}

template <typename Enum>
Enum any() {
    return *rc::gen::elementOf(allOf<Enum>());
}

Settings anySettings() {
    Settings settings = allProtocols().at(below(8));
    settings.suite = static_cast<SuiteId>(below(4));
    settings.corr = any<Correlation>();
    settings.message4 = settings.revision == Revision::Rfc9528 && below(2) == 0;
    settings.attack = any<Attack>();
    for (std::size_t count = below(3); count > 0; --count)
        settings.reveals[any<RevealedKey>()] = any<Timing>();
    if (below(2) == 0)
        settings.remedies.insert(any<Remedy>());
    if (below(3) == 0)
        settings.weakenings.insert(any<Weakening>());
    if (settings.attack != Attack::Downgrade && below(5) == 0)
        settings.preferredSuites = {(settings.suite + 2) % 4};
    return settings;
}

Bytes damaged(Bytes bytes) {
    for (std::size_t count = 1 + below(3); count > 0; --count) {
        const auto at = bytes.begin() + static_cast<std::ptrdiff_t>(below(bytes.size()));
        const auto byte = static_cast<std::uint8_t>(below(256));
        if (bytes.empty() || below(4) == 0)
            bytes.insert(at, byte);
        else if (below(4) == 0)
            bytes.erase(at, below(2) == 0 ? at + 1 : bytes.end());
        else
            *at = byte;
    }
    return bytes;
}

Move anyMove(const Network& network) {
    const SessionId session = below(network.sessionCount());
    const Target target = below(3) > 0 ? Target(session) : Target(any<Device>());
    const MessageId message = below(network.trace().messages.size());
    const std::vector<MessageId> flying = network.inFlight();
    switch (below(flying.empty() ? 7 : 12)) {
    case 0:
        return Start{any<Device>(), any<Device>()};
    case 1:
        return Deliver{message, target};
    case 2:
        if (message < network.trace().messages.size())
            return Deliver{message, target, damaged(network.trace().messages[message].bytes)};
        return Drop{message};
    case 3:
    case 4:
        return Forge{target, any<Device>(),
                     below(4) == 0 ? std::optional(below(network.sessionCount())) : std::nullopt};
    case 5:
        return Reveal{target};
    case 6:
        return below(2) == 0 ? Move(Drop{message}) : Move(ForgeError{session, 2});
    default:
        return Deliver{flying.front(), network.addressee(flying.front()).value()};
    }
}

Scenario anyPlay() {
    static const auto keys = std::make_shared<KeyMemo>();
    const Settings settings = anySettings();
    Network network(settings, keys);
    network.play(Start{});
    for (int i = 0; i < 14; ++i)
        if (const Move move = anyMove(network); !network.whyImpossible(move))
            network.play(move);
    return {settings, network.moves()};
}

void assertKnowledgeIsTrue(const Trace& trace) {
    for (const Session& session : trace.sessions)
        for (const auto& [value, known] : session.adversary) {
            RC_ASSERT(known.step < trace.events.size());
            if (session.values.contains(value))
                RC_ASSERT(trace.name(value) + toHex(known.bytes) ==
                          trace.name(value) + toHex(session.values.at(value).bytes));
        }
}

} // namespace

class InvariantTest : public QObject {
    Q_OBJECT

private slots:
    void theAdversaryKnowsOnlyWhatIsTrue() {
        QVERIFY(rc::check([] {
            assertKnowledgeIsTrue(run(anySettings()));
            for (int i = 0; i < 5; ++i)
                assertKnowledgeIsTrue(runScenario(anyPlay()));
        }));
    }

    void revealingMoreNeverShrinksKnowledge() {
        QVERIFY(rc::check([] {
            Scenario scenario = anyPlay();
            const Trace before = runScenario(scenario);
            if (const SessionId session = below(before.sessions.size());
                before.sessions[session].values.contains(
                    valuesOf(before.sessions[session].role).ephemeralKey))
                scenario.moves->emplace_back(Reveal{session});
            scenario.moves->emplace_back(Reveal{any<Device>()});
            const Trace after = runScenario(scenario);
            for (SessionId id = 0; id < before.sessions.size(); ++id)
                for (const auto& [value, known] : before.sessions[id].adversary)
                    RC_ASSERT(after.sessions.at(id).adversary.contains(value));
        }));
    }

    void aSavedPlayGivesTheSameBytes() {
        QVERIFY(rc::check([] {
            const Scenario scenario = anyPlay();
            RC_ASSERT(readScenario(writeScenario(scenario)) == scenario);
            RC_ASSERT(std::ranges::equal(runScenario(scenario).messages,
                                         runScenario(scenario).messages, {}, &Message::bytes,
                                         &Message::bytes));
        }));
    }

    void noFlippedBitLetsBothComplete() {
        const std::size_t stride = qEnvironmentVariableIsSet("SAMPLE_ONLY") ? 23 : 1;
        for (Settings settings : allProtocols()) {
            settings.suite = settings.method < Method::StatSig ? 0 : 2;
            settings.message4 = settings.revision == Revision::Rfc9528;
            settings.corr = Correlation::None;
            Pair clean(settings);
            clean.exchange();
            for (const Outgoing& original : clean.sent)
                for (std::size_t bit = 0; bit < 8 * original.bytes.size(); bit += stride) {
                    Pair pair(settings);
                    pair.exchange([&](Outgoing& message) {
                        if (message.kind == original.kind)
                            message.bytes.at(bit / 8) ^= static_cast<std::uint8_t>(1U << bit % 8);
                    });
                    QVERIFY2(pair.initiator.state() != State::Completed ||
                                 pair.responder.state() != State::Completed,
                             labelOf(settings) + ' ' + nameOf(original.kind).c_str() + ' ' +
                                 QByteArray::number(qulonglong{bit}));
                }
        }
    }

    void aDamagedMessageAbortsWithAPlace() {
        QVERIFY(rc::check([] {
            for (int i = 0; i < 20; ++i) {
                Settings settings = allProtocols().at(below(8));
                settings.corr = any<Correlation>();
                const auto kind = static_cast<MessageKind>(below(3));
                Pair pair(settings);
                pair.exchange([&](Outgoing& message) {
                    if (message.kind == kind)
                        message.bytes = damaged(message.bytes);
                });
                for (const Party* party :
                     std::initializer_list<const Party*>{&pair.initiator, &pair.responder})
                    if (party->state() == State::Aborted && party->fault()->message == kind) {
                        RC_ASSERT(party->fault()->offset <=
                                  pair.sent.at(static_cast<std::size_t>(kind)).bytes.size());
                        RC_ASSERT(!party->fault()->field.empty() &&
                                  !party->fault()->reason.empty());
                    }
            }
        }));
    }

    void cborRoundTrips() {
        QVERIFY(rc::check([](std::int64_t number, const Bytes& bytes) {
            const cbor::Item item =
                cbor::parse(cbor::Writer().map(1).integer(number).bytes(bytes).take());
            RC_ASSERT(item.find(number)->content == bytes);
            RC_ASSERT(item.firstNonDeterministic() == nullptr);
        }));
    }

    void anyBytesHaveASafeNotation() {
        QVERIFY(rc::check([](const Bytes& bytes) {
            for (const Bytes& input :
                 {bytes, cbor::Writer().text(std::string(bytes.begin(), bytes.end())).take()})
                RC_ASSERT(printable(cbor::diagnostic(input)) == cbor::diagnostic(input));
        }));
    }

    void aDamagedCaptureOrLogIsAnalysedOrRefused() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath("input").toStdString();
        QFileInfoList samples = QDir(sourcePath("tests/data/captures")).entryInfoList({"*.pcap*"});
        samples += QDir(sourcePath("tests/data/logs")).entryInfoList({"*.txt"});
        QVERIFY(rc::check([&] {
            for (const QFileInfo& sample : samples) {
                const Bytes bytes =
                    damaged(damaged(bytesOf(readAll(sample.filePath()).toStdString())));
                writeAll(text(path), QByteArray::fromStdString({bytes.begin(), bytes.end()}));
                const std::string error =
                    errorOf([&] {
                        capture::Progress progress;
                        const analysis::Analysis result =
                            analysis::analyse(capture::loadSource(path, progress), {});
                        for (std::size_t i = 0; i < result.sessions.size(); ++i)
                            RC_ASSERT(traceOf(result, i).messages.size() ==
                                      result.sessions[i].exchange.messages.size());
                    }).toStdString();
                RC_ASSERT(error.empty() || error.starts_with(path));
            }
        }));
    }

    void aDamagedFileRunsOrGetsAnInputError() {
        const QByteArray caseFile = readAll(sourcePath("resources/examples/certificates.json"));
        QVERIFY(rc::check([&] {
            for (const std::string& original : {writeScenario(anyPlay()), caseFile.toStdString()}) {
                const Bytes file = damaged(bytesOf(original));
                const std::string error =
                    errorOf([&] { runScenario(readScenario(decodeText(file))); }).toStdString();
                RC_ASSERT(printable(error) == error);
            }
        }));
    }
};

QTEST_GUILESS_MAIN(InvariantTest)
#include "tst_invariants.moc"
