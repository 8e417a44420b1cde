#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace edhoc {

/// Runs `work` on every core at once, and passes on the first exception.
template <typename Work>
void onAllCores(const Work& work) {
    std::vector<std::future<void>> workers(std::max(1U, std::thread::hardware_concurrency()));
    for (std::future<void>& worker : workers)
        worker = std::async(std::launch::async, work);
    for (std::future<void>& worker : workers)
        worker.get();
}

template <typename Work>
void forEachInParallel(std::size_t count, const Work& work) {
    std::atomic<std::size_t> next = 0;
    const auto drain = [&] {
        for (std::size_t index = next++; index < count; index = next++)
            work(index);
    };
    // Starting threads costs more than a few items do.
    count < 8 ? drain() : onAllCores(drain);
}

} // namespace edhoc
