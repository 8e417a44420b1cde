// edhoc-cli serve, as a process of its own, under load and under loss.

#include "tests/support/loopback.h"

#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <random>

using namespace edhoc;
using namespace edhoc::test;

namespace {

constexpr std::size_t clients = 50;

class ServeProcess {
public:
    ServeProcess() : address_(TestSocket().address()) {
        const std::string keys = BINARY_DIR "/../benchmark-serve.keys";
        // writeFile() replaces no key file.
        std::filesystem::remove(keys);
        writeFile(keys, lock_.secret + phone_.credential, FileAccess::OwnerOnly);
        const std::string program = BINARY_DIR "/edhoc-cli";
        std::vector<std::string> words{program, "serve",    "--json",           "--keys",
                                       keys,    "--listen", address_.describe()};
        std::vector<char*> arguments(words.size() + 1);
        std::ranges::transform(words, arguments.begin(),
                               [](std::string& word) { return word.data(); });
        posix_spawn_file_actions_t silence;
        posix_spawn_file_actions_init(&silence);
        for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
            posix_spawn_file_actions_addopen(&silence, stream, "/dev/null", O_WRONLY, 0);
        if (posix_spawn(&child_, arguments[0], &silence, nullptr, arguments.data(), environ) != 0)
            throw std::runtime_error("cannot start edhoc-cli");
        posix_spawn_file_actions_destroy(&silence);
        for (int tries = 0; tries < 100 && !visit(target()); ++tries)
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    ServeProcess(const ServeProcess&) = delete;
    ServeProcess& operator=(const ServeProcess&) = delete;
    ~ServeProcess() {
        ::kill(child_, SIGTERM);
        ::waitpid(child_, nullptr, 0);
    }

    [[nodiscard]] live::Target target() const { return targetAt(address_); }

    /// A handshake and an OSCORE request.
    [[nodiscard]] bool visit(const live::Target& where) const {
        return !live::connect(where, setup_, {live::Flow::Forward, "/", {std::chrono::seconds(93)}})
                    .trouble;
    }

    [[nodiscard]] double residentMebibytes() const {
        double size = 0;
        double resident = 0;
        std::ifstream(cat("/proc/", child_, "/statm")) >> size >> resident;
        return resident * static_cast<double>(::sysconf(_SC_PAGESIZE)) / (1 << 20);
    }

private:
    KeyPair phone_{{"phone"}}, lock_{{"lock"}};
    live::Setup setup_ = phone_.facing(lock_);
    live::Endpoint address_;
    pid_t child_ = 0;
};

/// Returns how many failed.
std::size_t fromAllClients(std::size_t count, const std::function<bool(std::size_t)>& attempt) {
    std::atomic<std::size_t> next = 0;
    std::atomic<std::size_t> failed = 0;
    std::vector<std::jthread> threads(clients);
    for (std::jthread& thread : threads)
        thread = std::jthread([&] {
            for (std::size_t number = next++; number < count; number = next++)
                failed += attempt(number) ? 0 : 1;
        });
    threads.clear();
    return failed;
}

void thousandsOfHandshakes(benchmark::State& state) {
    const ServeProcess server;
    std::size_t lost = 0;
    for (int round = 1; state.KeepRunning(); ++round) {
        lost += fromAllClients(1000, [&](std::size_t) { return server.visit(server.target()); });
        state.counters[cat("MiB_after_", round, "000")] = server.residentMebibytes();
    }
    state.counters["lost"] = static_cast<double>(lost);
}

void aTenthDropped(benchmark::State& state) {
    const ServeProcess server;
    std::atomic<int> dropped = 0;
    while (state.KeepRunning())
        state.counters["lost_of_100"] =
            static_cast<double>(fromAllClients(100, [&](std::size_t seed) {
                std::mt19937 random(static_cast<unsigned>(seed));
                const Relay relay(server.target().endpoint, [&](std::size_t) {
                    return random() % 10 == 0 && ++dropped > 0 ? Relay::Fate() : Relay::Fate{0};
                });
                return server.visit(relay.target());
            }));
    state.counters["datagrams_dropped"] = dropped.load();
}

} // namespace

BENCHMARK(thousandsOfHandshakes)->Iterations(9)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK(aTenthDropped)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK_MAIN();
