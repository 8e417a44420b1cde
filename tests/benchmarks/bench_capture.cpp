// edhoc-cli and tshark on the same generated capture, each as a process of its own.

#include "engine/base/files.h"
#include "engine/base/parallel.h"
#include "engine/capture/packets/pcap_writer.h"
#include "engine/coap/coap.h"
#include "engine/lab/play/lab.h"

#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>

namespace {

using namespace edhoc;
constexpr std::size_t handshakes = 10000;

struct Handshake {
    std::array<Bytes, 3> payloads;
    std::string keys;
};

Handshake makeHandshake(Seed seed) {
    Scenario scenario;
    scenario.settings.seed = seed;
    const Trace trace = runScenario(scenario);
    const ValueTable& values = trace.sessions.front().values;
    Handshake result{{concat({Bytes{0xf5}, trace.messages[0].bytes}), trace.messages[1].bytes,
                      concat({values.at(Value::C_R).bytes, trace.messages[2].bytes})},
                     ""};
    for (const Value value : {Value::X, Value::SK_I, Value::CRED_I, Value::CRED_R})
        result.keys += cat(infoOf(value).name, " ", toHex(values.at(value).bytes), "\n");
    return result;
}

/// Each handshake has four packets and its own client port; the rest is GET and its answer.
void writeCapture(const std::filesystem::path& path, const std::vector<Handshake>& all,
                  std::size_t packets) {
    using namespace coap;
    std::ofstream file(path, std::ios::binary);
    capture::PcapWriter writer;
    std::uint16_t id = 0;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const auto transaction = [&](Code code, const Options& options, ByteView request,
                                     ByteView response) {
            const auto port = static_cast<std::uint16_t>(20000 + i);
            const auto host = static_cast<std::uint8_t>(10 + i % 200);
            const Bytes token{static_cast<std::uint8_t>(++id)};
            writer.addDatagram(host, port, 2, 5683,
                               encode(Type::Confirmable, code, id, token, options, request));
            writer.addDatagram(2, 5683, host, port,
                               encode(Type::Acknowledgement, code == post ? changed : content, id,
                                      token, {}, response));
        };
        const Options edhoc{{Option::UriPath, bytesOf(".well-known")},
                            {Option::UriPath, bytesOf("edhoc")},
                            {Option::ContentFormat, {65}}};
        transaction(post, edhoc, all[i].payloads[0], all[i].payloads[1]);
        transaction(post, edhoc, all[i].payloads[2], {});
        for (std::size_t sent = 4; sent < packets / all.size(); sent += 2)
            transaction(get, {{Option::UriPath, bytesOf("temperature")}}, {}, bytesOf("21.5 C"));
        file << writer.take();
    }
}

void generate(const std::filesystem::path& folder) {
    std::vector<Handshake> all(handshakes);
    forEachInParallel(all.size(), [&](std::size_t i) { all[i] = makeHandshake(i); });
    writeCapture(folder / "1M.pcap", all, 1'000'000);
    writeCapture(folder / "10M.pcap", all, 10'000'000);
    std::ofstream keys(folder / "keys");
    for (const Handshake& handshake : all)
        keys << handshake.keys;
}

void measure(benchmark::State& state, std::vector<std::string> words) {
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (std::string& word : words)
        arguments.push_back(word.data());
    arguments.push_back(nullptr);
    posix_spawn_file_actions_t silence;
    posix_spawn_file_actions_init(&silence);
    posix_spawn_file_actions_addopen(&silence, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    rusage usage{};
    while (state.KeepRunning()) {
        pid_t child = 0;
        int status = 0;
        if (posix_spawnp(&child, arguments[0], &silence, nullptr, arguments.data(), environ) != 0 ||
            wait4(child, &status, 0, &usage) < 0 || status != 0)
            state.SkipWithError("the program failed");
    }
    posix_spawn_file_actions_destroy(&silence);
    state.counters["cpu_s"] =
        static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
        static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    state.counters["peak_MiB"] = static_cast<double>(usage.ru_maxrss) / 1024;
}

} // namespace

int main(int argc, char** argv) try {
    const std::filesystem::path folder = BINARY_DIR "/../benchmark-data";
    std::filesystem::create_directories(folder);
    if (!std::filesystem::exists(folder / "keys"))
        generate(folder);
    const std::string cli = BINARY_DIR "/edhoc-cli";
    const auto add = [](const char* name, const std::vector<std::string>& words) {
        benchmark::RegisterBenchmark(name, measure, words)
            ->Iterations(1)
            ->UseRealTime()
            ->Unit(benchmark::kSecond);
    };
    add("tshark/1M", {"tshark", "-r", folder / "1M.pcap", "-T", "fields", "-e", "frame.number",
                      "-e", "udp.payload", "-Y", "coap"});
    add("analyze/1M", {cli, "analyze", folder / "1M.pcap", "--json"});
    add("analyze/10M", {cli, "analyze", folder / "10M.pcap", "--json"});
    add("analyze/1M/keys",
        {cli, "analyze", folder / "1M.pcap", "--json", "--keys", folder / "keys"});
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
