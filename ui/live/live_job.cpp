#include "ui/live/live_job.h"

#include "engine/live/server.h"

namespace edhoc::ui {

LiveJob::LiveJob(Order order)
    : thread_([this, order = std::move(order)](const std::stop_token& stop) {
          try {
              run(order, stop);
          } catch (const std::exception& error) {
              report([&](News& news) { news.error = error.what(); });
          }
          report([](News& news) { news.finished = true; });
      }) {}

void LiveJob::report(const std::function<void(News&)>& change) {
    const std::scoped_lock lock(mutex_);
    change(news_);
    changed_ = true;
}

std::optional<LiveJob::News> LiveJob::takeNews() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(changed_, false) ? std::optional(news_) : std::nullopt;
}

void LiveJob::run(Order order, const std::stop_token& stop) {
    capture::KeyRing keys;
    for (const auto* files : {&order.ownFiles, &order.peerFiles})
        for (const std::filesystem::path& file : *files)
            keys.addFile(file);
    // One file may hold both sides' things.
    const bool lacksPeer =
        order.peerFiles.empty() && order.choices.method != Method::Psk &&
        !keys.clues().contains(Value::PSK) &&
        std::ranges::all_of(keys.credentials(), [&](const capture::KeyRing::Listed& listed) {
            return listed.credential.key == keys.credentials().front().credential.key;
        });
    const live::Setup setup(std::move(keys), order.choices);
    if (lacksPeer && setup.whyUnable(order.role))
        throw InputError("Choose the peer's credential too: without it, its proof cannot be "
                         "checked.");
    report([&](News& news) { news.warnings = setup.warnings(order.role); });
    order.errand.link.stop = stop;
    if (order.mode == LiveMode::Serve) {
        serve(order, setup, stop);
    } else if (order.mode == LiveMode::Connect) {
        const live::Target target = live::parseTarget(order.address);
        const auto show = [this](std::size_t number, const live::Recording& recording) {
            report([&](News& news) { news.sessions[number] = recording; });
        };
        if (order.resume)
            live::connectAndResume(target, setup, order.errand, show);
        else
            live::connect(target, setup, order.errand, std::bind_front(show, 0));
    } else {
        order.errand.link.timeout = live::probeTimeout;
        const live::ProbeReport result =
            live::probe(live::parseTarget(order.address), setup, order.errand.link,
                        [this](const live::ProbeRow& row) {
                            report([&](News& news) { news.probe.rows.push_back(row); });
                        });
        report([&](News& news) { news.probe = result; });
    }
}

void LiveJob::serve(const Order& order, const live::Setup& setup, const std::stop_token& stop) {
    live::ServerLimits limits;
    limits.blockSize = order.errand.link.blockSize;
    live::Server server(live::parseListenAddress(order.address), setup, limits);
    server.onChange =
        server.onEnd = [this](std::uint64_t number, const live::Recording& recording) {
            report([&](News& news) {
                news.sessions[number] = recording;
                if (news.sessions.size() > maxKeptSessions)
                    news.sessions.erase(news.sessions.begin());
            });
        };
    server.onRefusal = [this](const live::Refusal& refusal) {
        report([&](News& news) { news.refusal = refusal.text; });
    };
    report([&](News& news) { news.listening = server.address(); });
    while (!stop.stop_requested())
        server.poll();
}

} // namespace edhoc::ui
