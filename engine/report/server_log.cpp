#include "engine/report/server_log.h"

#include "engine/report/layout.h"

#include <nlohmann/json.hpp>

#include <ostream>

namespace edhoc::report {
namespace {

/// In bytes. Refusals cost a stranger nothing, so they may fill only a part of the queue.
constexpr std::size_t queueForSessions = std::size_t{16} << 20U;
constexpr std::size_t queueForRefusals = std::size_t{4} << 20U;
constexpr std::size_t maxListed = 1000;

} // namespace

ServerLog::ServerLog(std::ostream& out, Form form, const live::Endpoint& address)
    : out_(out), form_(form),
      stream_(out, form, cat("The sessions of the server at ", address.describe(), ".")),
      good_(out.flush().good()), thread_([this](const std::stop_token& stop) { work(stop); }) {}

void ServerLog::add(const live::Recording& session) {
    enqueue(session, live::memoryOf(session), queueForSessions);
}

void ServerLog::add(const live::Refusal& refusal) {
    enqueue(Refused{refusal.peer.describe(), refusal.text}, sizeof(Event) + refusal.text.size(),
            queueForRefusals);
}

void ServerLog::enqueue(Event event, std::size_t size, std::size_t budget) {
    const std::scoped_lock lock(mutex_);
    if (queuedSize_ >= budget) {
        ++(std::holds_alternative<Refused>(event) ? droppedRefusals_ : droppedSessions_);
        return;
    }
    queuedSize_ += size;
    queue_.emplace_back(std::move(event), size);
    arrived_.notify_one();
}

void ServerLog::work(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (arrived_.wait(lock, stop, [this] { return !queue_.empty(); })) {
        const auto [event, size] = std::move(queue_.front());
        queue_.pop_front();
        queuedSize_ -= size;
        lock.unlock();
        if (good_)
            std::visit([this](const auto& what) { print(what); }, event);
        good_ = out_.flush().good();
        lock.lock();
    }
}

void ServerLog::print(const live::Recording& session) {
    try {
        stream_.add(analysis::analyse(live::sourceOf({&session, 1}), {}));
    } catch (const std::exception& error) {
        if (warnings_.size() < maxListed)
            warnings_.push_back(cat("A session could not be analysed: ", error.what(), "."));
    }
}

void ServerLog::print(const Refused& refused) {
    if (form_ == Form::Text)
        out_ << "\n" << wrapped("refused: ", cat("From ", refused.from, ". ", refused.text));
    else if (refusals_.size() < maxListed)
        refusals_.push_back(refused);
    else
        ++unlisted_;
}

void ServerLog::close() {
    thread_ = {};
    if (droppedSessions_ > 0)
        warnings_.push_back(cat(counted(droppedSessions_, "session"),
                                " came faster than they could be analysed, and are left out."));
    if (unlisted_ + droppedRefusals_ > 0)
        warnings_.push_back(cat("There was no room to list ",
                                counted(unlisted_ + droppedRefusals_, "further refusal"), "."));
    if (form_ == Form::Text) {
        for (const std::string& warning : warnings_)
            out_ << wrapped("warning: ", warning);
        return;
    }
    nlohmann::json refused = nlohmann::json::array();
    for (const Refused& refusal : refusals_)
        refused.push_back({{"from", refusal.from}, {"text", refusal.text}});
    const auto textOf = [](const nlohmann::json& json) {
        return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    };
    // In place of the stream's own end, since these are known only now.
    out_ << "\n],\"refused\":" << textOf(refused) << ",\"omitted\":" << textOf(warnings_) << "}\n";
}

} // namespace edhoc::report
