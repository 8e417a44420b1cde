#pragma once

#include "engine/live/client.h"
#include "engine/live/probe.h"

#include <mutex>
#include <thread>

namespace edhoc::ui {

enum class LiveMode { Connect, Serve, Probe };

/// The window's server keeps this many of its latest sessions.
inline constexpr std::size_t maxKeptSessions = 100;

/// One exchange, server or probe on a thread of its own. Even reading the keys and looking up the
/// host happen there, so the window never waits.
class LiveJob {
public:
    struct Order {
        LiveMode mode = LiveMode::Connect;
        Role role = Role::Initiator;
        std::string address;
        std::vector<std::filesystem::path> ownFiles, peerFiles;
        live::Choices choices;
        live::Errand errand;
        bool resume = false;
    };

    struct News {
        std::map<std::uint64_t, live::Recording> sessions;
        live::ProbeReport probe;
        std::optional<live::Endpoint> listening;
        /// What is odd in the keys, and the latest request that belongs to no session.
        std::vector<std::string> warnings;
        std::optional<std::string> refusal;
        /// Why it could not start.
        std::optional<std::string> error;
        bool finished = false;
    };

    explicit LiveJob(Order order);

    /// Empty when nothing has changed since the last call.
    std::optional<News> takeNews();
    void requestStop() { thread_.request_stop(); }

private:
    void run(Order order, const std::stop_token& stop);
    void serve(const Order& order, const live::Setup& setup, const std::stop_token& stop);
    void report(const std::function<void(News&)>& change);

    std::mutex mutex_;
    News news_;
    bool changed_ = false;
    std::jthread thread_;
};

} // namespace edhoc::ui
