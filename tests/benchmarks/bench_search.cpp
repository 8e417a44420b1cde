#include "engine/lab/search/search.h"

#include <benchmark/benchmark.h>
#include <sys/resource.h>

namespace {

/// The four methods of RFC 9528, or method 4. Peak memory is the process's, so the cases run from
/// small to large.
void search(benchmark::State& state) {
    const edhoc::SearchRequest request{
        {},
        state.range(3) != 0 ? std::vector{edhoc::Method::Psk} : edhoc::allOf<edhoc::Method>(),
        {.sessions = static_cast<std::size_t>(state.range(0)),
         .earlyEphemerals = state.range(1) != 0,
         .moves = state.range(2) != 0 ? std::optional(edhoc::search::Moves::Basic) : std::nullopt}};
    edhoc::SearchProgress progress;
    while (state.KeepRunning())
        benchmark::DoNotOptimize(edhoc::searchForAttacks(request, progress));
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    state.counters["states"] = static_cast<double>(progress.states);
    state.counters["rate"] = {static_cast<double>(progress.states), benchmark::Counter::kIsRate};
    state.counters["peak_MiB"] = static_cast<double>(usage.ru_maxrss) / 1024;
}

BENCHMARK(search)
    ->ArgNames({"sessions", "early", "basic", "psk"})
    ->Args({2, 0, 0, 0})
    ->Args({3, 0, 0, 1})
    ->Args({3, 0, 0, 0})
    ->Args({3, 1, 0, 0})
    ->Args({4, 0, 1, 0})
    ->Args({4, 0, 0, 0})
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

} // namespace

BENCHMARK_MAIN();
