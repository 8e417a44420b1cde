#include "tests/fuzz/targets.h"

#include "engine/capture/packets/pcap_writer.h"
#include "engine/capture/packets/run_packets.h"
#include "engine/cbor/diagnostic.h"
#include "engine/crypto/der.h"
#include "engine/ead/extensions.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/lab/play/household.h"
#include "engine/lab/play/lab.h"
#include "engine/lessons/lesson.h"
#include "engine/live/address.h"
#include "engine/oscore/context.h"
#include "engine/protocol/initiator.h"
#include "engine/protocol/responder.h"
#include "engine/report/analysis_report.h"
#include "engine/report/diagram_text.h"
#include "engine/report/html_report.h"
#include "engine/report/run_report.h"

#include <sys/mman.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

namespace edhoc::fuzz {
namespace {

namespace fs = std::filesystem;

const auto memo = std::make_shared<KeyMemo>();

void require(bool condition, const char* what) {
    if (!condition)
        throw std::logic_error(what);
}

/// For the readers that take a path.
std::string asFile(ByteView content) {
    static const int descriptor = ::memfd_create("input", 0);
    require(::ftruncate(descriptor, 0) == 0 &&
                ::pwrite(descriptor, content.data(), content.size(), 0) == std::ssize(content),
            "cannot write");
    return cat("/proc/self/fd/", descriptor);
}

/// Verifying costs a hundred times more than parsing, so only inputs of some sizes get that far.
void examine(const capture::Source& source, ByteView input) {
    if (input.size() % (source.keys.empty() ? 4 : 32) != 0)
        return;
    const analysis::Analysis result = analysis::analyse(source, {});
    std::ostringstream out;
    report::writeAnalysisJson(out, result);
    report::writeAnalysisText(out, result);
    if (!result.sessions.empty())
        report::diagramText(analysis::traceOf(result, 0), report::TextDiagram::Ascii);
}

void consumeCbor(ByteView input) {
    const std::string notation = cbor::diagnostic(input);
    require(printable(notation) == notation, "diagnostic notation must be safe to print");
    cbor::parseDiagnostic(notation, cbor::MapOrder::Deterministic);
    cbor::parseDiagnostic(std::string(input.begin(), input.end()));
}

constexpr std::uint8_t classicChoices = 16;
constexpr std::uint8_t allChoices = 24;

/// After the classic choices come method 4 in suites 0 and 2, and methods 0 and 4 in each
/// post-quantum suite.
Settings settingsFor(std::uint8_t byte) {
    const int choice = byte % allChoices;
    Settings settings;
    if (choice < classicChoices) {
        settings.method = static_cast<Method>(choice % 4);
        settings.revision = choice / 4 % 2 == 0 ? Revision::Rfc9528 : Revision::Draft00;
        settings.suite = choice / 8 % 2 == 0 ? 0 : 2;
        return settings;
    }
    const auto later = static_cast<std::size_t>(choice - classicChoices);
    settings.method = later < 2 || later % 2 == 1 ? Method::Psk : Method::SigSig;
    settings.suite =
        later < 2 ? static_cast<SuiteId>(2 * later) : postQuantumSuites()[later / 2 - 1].id;
    return settings;
}

/// With Botan 2, the post-quantum suites can be read but not run.
bool canRun(const Settings& settings) {
    return !whyUnavailable(suiteById(settings.suite));
}

/// The first byte picks the protocol; the rest is read as each message, plaintext and credential.
void consumeMessage(ByteView input) {
    if (input.empty())
        return;
    const Settings settings = settingsFor(input[0]);
    const ByteView message = input.subspan(1);
    decodeMessage1(message, settings.parameters().profile);
    for (const MessageKind kind : {MessageKind::Message2, MessageKind::Message3}) {
        decodeMessage(kind, message, settings.parameters());
        decodePlaintext(kind, message, 0, settings.parameters());
    }
    credentialOrNone(message);
    if (!canRun(settings))
        return;
    const Household household(settings, memo);
    const auto configFor = [&](Role role) {
        return std::make_shared<const PartyConfig>(household.configure(role, deviceOf(role), 0));
    };
    Responder(configFor(Role::Responder)).receive(message);
    Initiator initiator(configFor(Role::Initiator));
    Responder responder(configFor(Role::Responder));
    responder.receive(initiator.start().reply.value().bytes);
    initiator.receive(message);
    responder.receive(message);
}

/// The first byte picks the message; the rest is its EAD, or an error message.
void consumeEad(ByteView input) {
    if (input.empty())
        return;
    const auto kind = static_cast<MessageKind>(input[0] % 5);
    const ByteView bytes = input.subspan(1);
    const std::vector<Field> fields = kind == MessageKind::Error
                                          ? decodeError(bytes, Revision::Rfc9528).fields
                                          : decodeEad(kind, bytes, Revision::Rfc9528).fields;
    for (const ead::Extension& extension :
         ead::extensionsIn(kind, bytes, fields, Definition::of(Revision::Rfc9528))) {
        const std::string text = extension.title() + extension.describe();
        require(printable(text) == text, "a reading must be safe to print");
        require(extension.span.end() <= bytes.size(), "an item must lie within its message");
    }
}

void consumeCapture(ByteView input) {
    capture::Progress progress;
    examine(capture::loadSource(asFile(input), progress), input);
}

/// Pieces, each after a byte with its length.
void forEachPiece(ByteView input, const std::function<void(ByteView)>& visit) {
    while (!input.empty()) {
        const std::size_t size = std::min<std::size_t>(input[0], input.size() - 1);
        visit(toBytes(input.subspan(1, size)));
        input = input.subspan(1 + size);
    }
}

void consumeLowpan(ByteView input) {
    constexpr std::uint32_t withoutFcs = 230;
    constexpr std::uint32_t withTapHeader = 283;
    capture::Dissector dissector(
        [](const capture::Datagram& datagram) { coap::parse(datagram.payload); });
    forEachPiece(input, [&](ByteView frame) {
        for (const std::uint32_t linkType : {withoutFcs, withTapHeader})
            dissector.add({{}, linkType, frame});
    });
}

void consumeCoap(ByteView input) {
    const std::array ends{capture::Endpoint{{1}, 1}, capture::Endpoint{{2}, 2}};
    capture::TransactionCollector collector;
    std::uint64_t number = 0;
    forEachPiece(input, [&](ByteView datagram) {
        oscore::parseHeader(datagram);
        const std::optional<coap::Message> message = coap::parse(datagram);
        const bool isRequest = message && message->isRequest();
        collector.add(
            {{++number}, ends.at(isRequest ? 0 : 1), ends.at(isRequest ? 1 : 0), datagram});
    });
    capture::Source source;
    source.transactions = collector.take();
    examine(source, input);
}

void consumeLog(ByteView input) {
    examine(capture::sourceFromText(decodeText(input)), input);
}

void consumeKeys(ByteView input) {
    capture::KeyRing().addFile(asFile(input));
}

void consumeScenario(ByteView input) {
    const Scenario scenario = readScenario(decodeText(input));
    const Trace trace = runScenario(scenario, memo);
    require(writeScenario(readScenario(writeScenario(scenario))) == writeScenario(scenario),
            "a saved scenario must open as it was");
    report::htmlReport(trace, report::Secrets::Hidden);
}

/// Whatever passes the checks must complete, and be fit to show.
void consumeDefinition(ByteView input) {
    Settings settings;
    settings.use(Definition::parse(DefinitionFile{"input.edhoc", decodeText(input)}));
    const SuiteId wanted = input.size() % 5 == 0 ? postQuantumSuites().front().id : 0;
    settings.suite =
        settings.protocol().whyUnusable(wanted) ? settings.protocol().usualSuite() : wanted;
    settings.method = settings.methods()[input.size() % settings.methods().size()];
    settings.message4 = settings.protocol().hasMessage4();
    settings.reveals = {{RevealedKey::X, Timing::Late}};
    const Trace trace = runScenario({settings}, memo);
    for (const Session& session : trace.sessions)
        require(session.state == State::Completed ||
                    std::ranges::any_of(trace.sessions,
                                        [](const Session& some) {
                                            return some.fault && some.fault->id == FaultId::TooLong;
                                        }),
                "an honest run must complete");
    report::runText(trace, {});
    report::htmlReport(trace, report::Secrets::Hidden);
}

void consumeLesson(ByteView input) {
    lessons::readLesson(decodeText(input));
}

std::vector<Bytes> filesIn(const fs::path& folder, std::string_view part = "") {
    std::vector<Bytes> all;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder))
        if (entry.path().filename().string().find(part) != std::string::npos) {
            std::ifstream file(entry.path(), std::ios::binary);
            all.emplace_back(std::istreambuf_iterator<char>(file),
                             std::istreambuf_iterator<char>());
        }
    return all;
}

/// Each lesson up to its first page that searches, which would take all of a fuzzer's time.
std::vector<Bytes> lessonSeeds(const fs::path& root) {
    std::vector<Bytes> seeds = filesIn(root / "resources/lessons");
    for (Bytes& seed : seeds) {
        const std::string text(seed.begin(), seed.end());
        if (const std::size_t search = text.find("\nsearch:"); search != std::string::npos)
            seed.resize(text.rfind("\n## ", search));
    }
    return seeds;
}

/// The recorded handshakes in method 0, so that Botan 2 has post-quantum seeds too.
std::vector<Bytes> postQuantumMessages(const fs::path& root) {
    std::vector<Bytes> all;
    for (std::uint8_t number = 1; number <= 3; ++number) {
        capture::Progress progress;
        const capture::Source source = capture::loadSource(
            root / "tests/data/post-quantum" / cat("pq", number, ".json"), progress);
        const auto choice = static_cast<std::uint8_t>(classicChoices + 2 * number);
        for (const capture::Captured& message : source.exchanges.at(0).messages)
            all.push_back(concat({Bytes{choice}, message.bytes}));
    }
    return all;
}

std::vector<Bytes> messageSeeds(const fs::path& root) {
    std::vector<Bytes> all = postQuantumMessages(root);
    for (std::uint8_t choice = 0; choice < allChoices; ++choice) {
        Settings settings = settingsFor(choice);
        if (!canRun(settings))
            continue;
        if (choice % 3 == 1 && settings.method != Method::Psk)
            settings.credential = CredentialKind::X5chain;
        const Trace trace = runScenario({settings}, memo);
        all.push_back(concat({Bytes{choice}, trace.sessions[0].values.at(Value::CRED_I).bytes}));
        for (const Message& message : trace.messages)
            for (const Bytes& bytes : {message.bytes, message.plaintext.value_or(Bytes{2, 2})})
                all.push_back(concat({Bytes{choice}, bytes}));
    }
    return all;
}

std::vector<Bytes> eadSeeds(const fs::path& /*root*/) {
    std::vector<Bytes> all;
    for (const char* notation :
         {R"(0, 0, h'00', 160, 41120, h'01', -1, <<"coap://w", h'0102'>>, 15, 65536)",
          R"(0, -2, <<true, 0, [1, 500], {3: true, 22: [[0, 16]]}>>, 7, <<true>>, 8, <<60, 61>>)",
          R"(1, 1, <<{1: "coap://as"}>>, -1, h'0102030405060708', 9, <<[{4: h'01'}]>>)",
          R"(2, 7, <<258, h'0102030405060708'>>, 8, <<{"selected_verifier": {4: h'01'}}>>)",
          R"(3, 7, <<18([h'', {}, <<{10: h'01'}>>, h'02'])>>, -24, h'83', -5, h'01')",
          R"(4, 2, [160, -41121, 2])", R"(4, 4, 1, h'01')", R"(4, -3, <<"no", 1, {8: [5]}>>)"})
        all.push_back(cbor::parseDiagnostic(notation).value().encoded);
    return all;
}

/// A handshake in method 4 and its resumption; and a post-quantum one, if it can be run.
std::vector<Trace> laterTraces() {
    Settings resumed = settingsFor(classicChoices + 1);
    resumed.resume = true;
    std::vector<Trace> traces{runScenario({resumed}, memo)};
    if (const Settings withKem = settingsFor(classicChoices + 3); canRun(withKem))
        traces.push_back(runScenario({withKem}, memo));
    return traces;
}

std::vector<Bytes> captureSeeds(const fs::path& root) {
    std::vector<Bytes> all = filesIn(root / "tests/data/captures", ".pcap");
    for (const Trace& trace : laterTraces())
        all.push_back(bytesOf(capture::pcapOf(trace)));
    return all;
}

/// Each capture's 802.15.4 frames, or its UDP payloads, as pieces.
auto pieces(bool frames) {
    return [frames](const fs::path& root) {
        std::vector<Bytes> all;
        for (const Bytes& file : captureSeeds(root)) {
            Bytes seed;
            const auto add = [&](ByteView piece) {
                if (piece.size() <= UINT8_MAX)
                    seed = concat({seed, Bytes{static_cast<std::uint8_t>(piece.size())}, piece});
            };
            capture::Dissector dissector(
                [&](const capture::Datagram& datagram) { add(datagram.payload); });
            capture::Progress progress;
            capture::Stream stream(asFile(file), progress);
            capture::readFrames(stream, [&](const capture::Frame& frame) {
                if (!frames)
                    dissector.add(frame);
                else if (frame.linkType == 195 || frame.linkType == 230)
                    add(frame.data.first(frame.data.size() - (frame.linkType == 195 ? 2 : 0)));
            });
            if (!seed.empty())
                all.push_back(seed);
        }
        return all;
    };
}

std::vector<Bytes> logSeeds(const fs::path& root) {
    std::vector<Bytes> all = filesIn(root / "tests/data/logs");
    const Trace trace = runScenario({settingsFor(3)}, memo);
    all.push_back(bytesOf(report::testVectors(trace)));
    for (const Trace& later : laterTraces())
        all.push_back(bytesOf(report::testVectors(later)));
    all.push_back(filesIn(root / "tests/data/post-quantum", "pq1").at(0));
    for (const char* folder : {"tests/data/field-cases", "tests/data/input-cases"})
        for (const char* part : {".log", "line-numbers", "joined-strings", "variants"})
            std::ranges::move(filesIn(root / folder, part), std::back_inserter(all));
    const std::string first = toHex(trace.messages.at(0).bytes);
    std::string elements;
    for (std::size_t at = 0; at < first.size(); at += 2)
        elements += cat("msg1[", at / 2, "] = 0x", first.substr(at, 2), "\n");
    for (const std::string& log :
         {elements,
          cat("{\"log\":\"msg1 b'\\\\x03\\\\x02' ", first, "\\n\",\"stream\":\"stdout\"}"),
          cat("03 # unsigned(3)\n", first.substr(2), " # the rest\n"),
          std::string("0x4020 <m>:\t72 'H'\t-52 '\\314'\nmsg3 0x480x010x020x03\n"
                      "$1 = {buf = \"H\\001\\002\", '\\000' <repeats 90 times>, len = 9}\n")})
        all.push_back(bytesOf(log));
    return all;
}

std::vector<Bytes> keySeeds(const fs::path& root) {
    std::vector<Bytes> all = filesIn(root / "tests/data/captures", "plain.keys");
    all.push_back(filesIn(root / "resources/examples", "certificates").at(0));
    for (const char* part : {".jwk", ".diag", "openssl", "pem", "raw-key", "base64", "sentences"})
        std::ranges::move(filesIn(root / "tests/data/input-cases", part), std::back_inserter(all));
    all.push_back(filesIn(root / "tests/data/field-cases/oscore-conf", "oscore.conf").at(0));
    all.push_back(filesIn(root / "tests/data/spec-cases", "pkcs8-version-2.keys").at(0));
    all.push_back(filesIn(root / "tests/data/post-quantum", "pq1").at(0));
    for (const Trace& trace : laterTraces())
        all.push_back(bytesOf(report::keyLog(trace)));
    for (const Curve curve : {Curve::P256, Curve::Ed25519, Curve::MlDsa44}) {
        if (!isAvailable(curve))
            continue;
        const Bytes key = seededPrivateKey(1, "fuzz", curve);
        const PublicKey point = memo->publicKey(curve, key);
        const Bytes ccs = makeCcs("a", {1}, point).encoded;
        const Bytes certificate =
            cbor::parse(makeCertificate("a", point, Bytes(32), *memo).encoded).content;
        all.insert(all.end(),
                   {ccs, bytesOf(cbor::diagnostic(ccs)), certificate, privateKeyToDer(curve, key),
                    bytesOf(toPem("CERTIFICATE", certificate))});
    }
    const Bytes pem = filesIn(root / "tests/data/post-quantum", "openssl.pem").at(0);
    std::ranges::move(pemBlocks(std::string(pem.begin(), pem.end())), std::back_inserter(all));
    all.insert(all.end(), {privateKeyToDer(Curve::MlDsa44, Bytes(32)),
                           makeCcs("a", {1}, {Curve::MlDsa44, Bytes(1312), {}}).encoded});
    return all;
}

std::vector<Bytes> scenarioSeeds(const fs::path& root) {
    std::vector<Bytes> all = filesIn(root / "resources/examples", "certificates");
    for (const Attack attack : allOf<Attack>()) {
        Scenario scenario{settingsFor(3)};
        scenario.settings.attack = attack;
        scenario.settings.reveals = {{RevealedKey::X, Timing::Early}};
        scenario.settings.ead = {{MessageKind::Message2, {1}}};
        scenario.moves = playScenario(scenario, memo).moves();
        all.push_back(bytesOf(writeScenario(scenario)));
    }
    for (const int choice : {classicChoices + 1, classicChoices + 2, classicChoices + 3}) {
        Scenario scenario{settingsFor(static_cast<std::uint8_t>(choice))};
        scenario.settings.resume = true;
        scenario.settings.reveals = {{RevealedKey::Psk, Timing::Early}};
        if (canRun(scenario.settings))
            all.push_back(bytesOf(writeScenario(scenario)));
    }
    Scenario extended{
        settingsFor(2),
        std::vector<Move>{
            Start{}, Deliver{0, Device::Lock}, Reveal{Device::Camera, Secret::ResponderKey},
            Reveal{SessionId{0}},
            Forge{.to = SessionId{0}, .publicKeyOf = 1, .chosen = {{Value::C_R, {1}}}},
            Reveal{SessionId{0}, Secret::SessionKey},
            Forge{.to = SessionId{1}, .as = Device::Phone, .reuses = true}}};
    extended.settings.use(Definition::parse(DefinitionFile{"a.edhoc", "extends draft-12"}));
    all.push_back(bytesOf(writeScenario(extended)));
    return all;
}

std::vector<Bytes> definitionSeeds(const fs::path& root) {
    std::vector<Bytes> all = filesIn(root / "resources/protocols");
    std::ranges::move(filesIn(root / "tests/data/definitions", ".edhoc"), std::back_inserter(all));
    all.push_back(
        bytesOf("extends rfc9528\nT = H(C_R, \"a\") when R signs\nT = h'00' when R static\n"
                "message_3 = [C_R, << T, -1 >>, G_X | CIPHERTEXT_3]\n"));
    return all;
}

} // namespace

bool Target::run(ByteView input) const {
    try {
        consume(input);
        return true;
    } catch (const InputError&) {
        return false;
    }
}

const std::vector<Target>& allTargets() {
    static const std::vector<Target> targets{{"cbor", consumeCbor, keySeeds},
                                             {"messages", consumeMessage, messageSeeds},
                                             {"ead", consumeEad, eadSeeds},
                                             {"captures", consumeCapture, captureSeeds},
                                             {"lowpan", consumeLowpan, pieces(true)},
                                             {"coap", consumeCoap, pieces(false)},
                                             {"logs", consumeLog, logSeeds},
                                             {"keys", consumeKeys, keySeeds},
                                             {"scenarios", consumeScenario, scenarioSeeds},
                                             {"definitions", consumeDefinition, definitionSeeds},
                                             {"lessons", consumeLesson, lessonSeeds}};
    return targets;
}

} // namespace edhoc::fuzz
