#pragma once

#include "engine/live/coap_server.h"
#include "engine/report/analysis_report.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <thread>
#include <variant>

namespace edhoc::report {

/// What a server prints. Analysis and output run on a thread of their own, so that neither a long
/// diagnosis nor a slow reader keeps a client waiting.
class ServerLog {
public:
    ServerLog(std::ostream& out, Form form, const live::Endpoint& address);

    // These return at once. What finds no room in the queue is counted, and the count is printed.
    void add(const live::Recording& session);
    void add(const live::Refusal& refusal);

    /// False once the output has failed.
    [[nodiscard]] bool good() const { return good_; }
    /// Prints all that is queued, and the end.
    void close();

private:
    struct Refused {
        std::string from, text;
    };
    using Event = std::variant<live::Recording, Refused>;

    void enqueue(Event event, std::size_t size, std::size_t budget);
    void work(const std::stop_token& stop);
    void print(const live::Recording& session);
    void print(const Refused& refused);

    std::ostream& out_;
    Form form_;
    SessionStream stream_;
    /// For the end of the JSON.
    std::vector<Refused> refusals_;
    std::vector<std::string> warnings_;
    std::size_t unlisted_ = 0;

    std::mutex mutex_;
    std::condition_variable_any arrived_;
    std::deque<std::pair<Event, std::size_t>> queue_;
    std::size_t queuedSize_ = 0;
    std::size_t droppedSessions_ = 0, droppedRefusals_ = 0;
    std::atomic<bool> good_ = true;
    std::jthread thread_;
};

} // namespace edhoc::report
