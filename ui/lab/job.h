#pragma once

#include <functional>
#include <future>
#include <stop_token>

namespace edhoc::ui {

/// Work on another thread. Destroying the job stops it, and waits until it has stopped.
template <typename Result, typename Progress>
class Job {
public:
    using Work = std::function<Result(Progress&, const std::stop_token&)>;

    explicit Job(Work work)
        : result_(std::async(std::launch::async, std::move(work), std::ref(progress_),
                             stop_.get_token())) {}
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;
    ~Job() { stop_.request_stop(); }

    [[nodiscard]] const Progress& progress() const { return progress_; }
    [[nodiscard]] bool isDone() const {
        return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    }
    /// Once only. Throws what the work threw.
    Result take() { return result_.get(); }

private:
    Progress progress_;
    std::stop_source stop_;
    /// Last, so that the thread has ended before the rest goes.
    std::future<Result> result_;
};

} // namespace edhoc::ui
