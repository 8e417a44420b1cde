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
#include <random>

namespace {

using namespace edhoc;
constexpr std::size_t handshakes = 10000;

struct Handshake {
    std::array<Bytes, 3> payloads;
    std::string keys;
};

/// Every Responder has a credential of its own, under one kid unless `kid` is given.
Handshake makeHandshake(Seed seed, const std::optional<Bytes>& kid = {}) {
    Scenario scenario;
    scenario.settings.seed = seed;
    if (kid)
        scenario.settings.responder.idCred = idCredForKid(*kid);
    const Trace trace = runScenario(scenario);
    const ValueTable& values = trace.sessions.front().values;
    Handshake result{{concat({Bytes{0xf5}, trace.messages[0].bytes}), trace.messages[1].bytes,
                      concat({values.at(Value::C_R).bytes, trace.messages[2].bytes})},
                     ""};
    for (const Value value : {Value::X, Value::SK_I, Value::CRED_I, Value::CRED_R})
        result.keys += cat(infoOf(value).name, " ", toHex(values.at(value).bytes), "\n");
    if (kid)
        result.keys += cat("ID_CRED_R ", toHex(idCredForKid(*kid)), "\n");
    return result;
}

/// A capture in which each handshake has its own client port.
class CaptureFile {
public:
    CaptureFile(const std::filesystem::path& path, std::size_t hosts)
        : file_(path, std::ios::binary), hosts_(hosts) {}

    void post(std::size_t client, ByteView request, ByteView response) {
        using coap::Option;
        add(client, coap::post,
            {{Option::UriPath, bytesOf(".well-known")},
             {Option::UriPath, bytesOf("edhoc")},
             {Option::ContentFormat, {65}}},
            request, response);
    }

    void get(std::size_t client) {
        add(client, coap::get, {{coap::Option::UriPath, bytesOf("temperature")}}, {},
            bytesOf("21.5 C"));
    }

private:
    void add(std::size_t client, coap::Code code, const coap::Options& options, ByteView request,
             ByteView response) {
        const auto port = static_cast<std::uint16_t>(20000 + client);
        const auto host = static_cast<std::uint8_t>(10 + client % hosts_);
        const Bytes token{static_cast<std::uint8_t>(++id_)};
        writer_.addDatagram(
            host, port, 2, 5683,
            coap::encode(coap::Type::Confirmable, code, id_, token, options, request));
        writer_.addDatagram(2, 5683, host, port,
                            coap::encode(coap::Type::Acknowledgement,
                                         code == coap::post ? coap::changed : coap::content, id_,
                                         token, {}, response));
        file_ << writer_.take();
    }

    std::ofstream file_;
    std::size_t hosts_;
    capture::PcapWriter writer_;
    std::uint16_t id_ = 0;
};

/// Each handshake has four packets; the rest is GET and its answer.
void writeInTurn(const std::filesystem::path& path, std::span<const Handshake> all,
                 std::size_t packets) {
    CaptureFile file(path, 200);
    for (std::size_t i = 0; i < all.size(); ++i) {
        file.post(i, all[i].payloads[0], all[i].payloads[1]);
        file.post(i, all[i].payloads[2], {});
        for (std::size_t sent = 4; sent < packets / all.size(); sent += 2)
            file.get(i);
    }
}

/// Between two hosts, no message_3 comes before the last message_2.
void writeOpenAtOnce(const std::filesystem::path& path, std::span<const Handshake> all) {
    CaptureFile file(path, 1);
    for (std::size_t i = 0; i < all.size(); ++i)
        file.post(i, all[i].payloads[0], all[i].payloads[1]);
    for (std::size_t i = 0; i < all.size(); ++i)
        file.post(i, all[i].payloads[2], {});
}

void writeKeys(const std::filesystem::path& path, std::span<const Handshake> all) {
    std::ofstream keys(path);
    for (const Handshake& handshake : all)
        keys << handshake.keys;
}

/// Sessions whose MAC_2 no mistake explains, so that the diagnosis tries all that it has.
void writeUnexplained(const std::filesystem::path& stem, bool shareKid) {
    std::vector<Handshake> all(200);
    forEachInParallel(all.size(), [&](std::size_t i) {
        all[i] = makeHandshake(i, Bytes{0x40, static_cast<std::uint8_t>(shareKid ? 0 : i)});
        all[i].payloads[1].back() ^= 1U;
    });
    writeInTurn(stem.string() + ".pcap", all, 0);
    writeKeys(stem.string() + ".keys", all);
}

/// A megabyte of each kind of text in which much looks like bytes, and nothing is a message.
void writeLogs(const std::filesystem::path& folder) {
    std::mt19937 random(9528);
    const auto word = [&](std::string_view alphabet, std::size_t size) {
        std::string text(size, ' ');
        std::ranges::generate(text, [&] { return alphabet[random() % alphabet.size()]; });
        return text;
    };
    const auto write = [&](const char* name, const std::function<std::string()>& line) {
        for (std::ofstream file(folder / name); file && file.tellp() < 1'000'000;)
            file << line() << '\n';
    };
    const char* base64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    write("hex.log", [&] { return "12:00:01 rx buffer: " + word("0123456789abcdef", 80); });
    write("base64.log", [&] { return cat("token ", word(base64, 42), "A="); });
    write("json.log", [&] { return cat(R"({"a":")", word("abcdef", 1), R"(","b":[1,2]})"); });
}

void generate(const std::filesystem::path& folder) {
    std::vector<Handshake> all(handshakes);
    forEachInParallel(all.size(), [&](std::size_t i) { all[i] = makeHandshake(i); });
    writeInTurn(folder / "1M.pcap", all, 1'000'000);
    writeInTurn(folder / "10M.pcap", all, 10'000'000);
    writeUnexplained(folder / "one-kid", true);
    writeUnexplained(folder / "distinct-kids", false);
    for (const std::size_t count : {handshakes / 10, handshakes}) {
        writeOpenAtOnce(folder / cat("open-", count, ".pcap"), std::span(all).first(count));
        writeKeys(folder / cat("open-", count, ".keys"), std::span(all).first(count));
    }
}

/// How many of the sessions in a JSON report have this status.
double countOf(const std::filesystem::path& report, std::string_view status) {
    const std::string wanted = cat(R"("status":")", status, "\"");
    std::ifstream file(report);
    double count = 0;
    for (std::string line; std::getline(file, line);)
        count += line.find(wanted) != std::string::npos ? 1 : 0;
    return count;
}

void measure(benchmark::State& state, std::vector<std::string> words) {
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (std::string& word : words)
        arguments.push_back(word.data());
    arguments.push_back(nullptr);
    posix_spawn_file_actions_t redirection;
    posix_spawn_file_actions_init(&redirection);
    const char* output = BINARY_DIR "/../benchmark-data/output";
    posix_spawn_file_actions_addopen(&redirection, STDOUT_FILENO, output,
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);
    rusage usage{};
    while (state.KeepRunning()) {
        pid_t child = 0;
        int status = 0;
        if (posix_spawnp(&child, arguments[0], &redirection, nullptr, arguments.data(), environ) !=
                0 ||
            wait4(child, &status, 0, &usage) < 0 || !WIFEXITED(status) || WEXITSTATUS(status) > 1)
            state.SkipWithError("the program failed");
    }
    posix_spawn_file_actions_destroy(&redirection);
    state.counters["cpu_s"] =
        static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
        static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    state.counters["peak_MiB"] = static_cast<double>(usage.ru_maxrss) / 1024;
    for (const char* status : {"verified", "partial", "failed"})
        state.counters[status] = countOf(output, status);
}

} // namespace

int main(int argc, char** argv) try {
    const std::filesystem::path folder = BINARY_DIR "/../benchmark-data";
    std::filesystem::create_directories(folder);
    if (!std::filesystem::exists(folder / "open-10000.keys"))
        generate(folder);
    writeLogs(folder);
    const std::string cli = BINARY_DIR "/edhoc-cli";
    const auto add = [](const std::string& name, const std::vector<std::string>& words) {
        benchmark::RegisterBenchmark(name.c_str(), measure, words)
            ->Iterations(1)
            ->UseRealTime()
            ->Unit(benchmark::kSecond);
    };
    add("tshark/1M", {"tshark", "-r", folder / "1M.pcap", "-T", "fields", "-e", "frame.number",
                      "-e", "udp.payload", "-Y", "coap"});
    add("analyze/1M", {cli, "analyze", folder / "1M.pcap", "--json"});
    add("analyze/10M", {cli, "analyze", folder / "10M.pcap", "--json"});
    add("analyze/1M/keys",
        {cli, "analyze", folder / "1M.pcap", "--json", "--keys", folder / "open-10000.keys"});
    for (const std::string name : {"open-1000", "open-10000", "one-kid", "distinct-kids"})
        add("analyze/" + name, {cli, "analyze", folder / (name + ".pcap"), "--json", "--keys",
                                folder / (name + ".keys")});
    for (const std::string name : {"hex.log", "base64.log", "json.log"})
        add("analyze/" + name, {cli, "analyze", folder / name, "--json"});
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
