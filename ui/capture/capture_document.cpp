#include "ui/capture/capture_document.h"

#include "ui/strings.h"

namespace edhoc::ui {
namespace {

std::optional<std::size_t> sessionToShow(const OpenCapture& open, const OpenCapture& before) {
    const std::vector<analysis::SessionReport>& all = open.analysis->sessions;
    if (all.empty())
        return std::nullopt;
    // A live exchange shows its newest session, unless the user has gone back to another.
    const bool browsing = open.recordings && before.recordings && before.shown &&
                          *before.shown + 1 < before.analysis->sessions.size() &&
                          all.size() >= before.analysis->sessions.size();
    if (before.shown && (open.source == before.source || browsing))
        return std::min(*before.shown, all.size() - 1);
    if (open.recordings)
        return all.size() - 1;
    // A new file opens on its first failure, which is what it was opened for.
    const auto failed =
        std::ranges::find(all, analysis::Status::Failed, &analysis::SessionReport::status);
    return failed != all.end() ? static_cast<std::size_t>(failed - all.begin()) : 0;
}

} // namespace

CaptureDocument::CaptureDocument() {
    timer_.setInterval(15);
    connect(&timer_, &QTimer::timeout, this, &CaptureDocument::poll);
}

CaptureDocument::~CaptureDocument() {
    stop_.request_stop();
}

void CaptureDocument::start(const Change& change) {
    cancel();
    launch(change);
}

void CaptureDocument::enqueue(const Change& change) {
    isBusy() ? queued_.push_back(change) : launch(change);
}

void CaptureDocument::launch(const Change& change) {
    stop_ = {};
    progress_ = std::make_unique<capture::Progress>();
    progress_->stop = stop_.get_token();
    running_ = std::async(std::launch::async,
                          [change, next = state_, progress = progress_.get()]() mutable {
                              change(next, *progress);
                              next.analysis = std::make_shared<const analysis::Analysis>(
                                  analysis::analyse(*next.source, next.keys, progress->stop));
                              return std::move(next);
                          });
    timer_.start();
    emit busyChanged();
}

void CaptureDocument::openFile(const QString& file, const QStringList& keyFiles,
                               const std::shared_ptr<const Definition>& protocol) {
    start([=](OpenCapture& next, capture::Progress& progress) {
        openOffer(next, {.file = file, .protocol = protocol}, progress);
        for (const QString& keys : keyFiles)
            next.addKeys({keys});
    });
}

void CaptureDocument::readAs(const std::shared_ptr<const Definition>& protocol) {
    enqueue([protocol](OpenCapture& next, capture::Progress& progress) {
        if (!next.source)
            throw InputError("There is no capture or log to read in that protocol.");
        reread(next, protocol, progress);
    });
}

void CaptureDocument::addKeys(const std::vector<Offer>& offers) {
    enqueue([offers](OpenCapture& next, capture::Progress&) {
        if (!next.source)
            throw InputError("Keys need a capture or a log to go with.");
        for (const Offer& offer : offers)
            next.addKeys(offer);
    });
}

void CaptureDocument::take(const std::vector<Offer>& offers) {
    enqueue([offers](OpenCapture& next, capture::Progress& progress) {
        takeOffers(next, offers, progress);
    });
}

void CaptureDocument::show(const QString& name, const std::function<capture::Source()>& make) {
    start([=](OpenCapture& next, capture::Progress&) {
        next = {name, std::make_shared<const capture::Source>(make()), {}, {}};
    });
}

void CaptureDocument::showLive(const QString& name, std::vector<live::Recording> recordings) {
    start([name, all = std::make_shared<const std::vector<live::Recording>>(std::move(recordings))](
              OpenCapture& next, capture::Progress&) {
        next = {name, std::make_shared<const capture::Source>(live::sourceOf(*all)), {}, {}, all};
    });
}

void CaptureDocument::restore(OpenCapture state) {
    cancel();
    if (state.source && !state.analysis)
        state.analysis = std::make_shared<const analysis::Analysis>(
            analysis::analyse(*state.source, state.keys));
    const bool sameSource = state.source == state_.source;
    state_ = std::move(state);
    emit sessionChanged();
    if (state_.source)
        emit analysed(sameSource);
}

void CaptureDocument::showSession(std::size_t index) {
    if (std::exchange(state_.shown, index) != index)
        emit sessionChanged();
}

void CaptureDocument::cancel() {
    queued_.clear();
    stop_.request_stop();
    wait();
}

void CaptureDocument::wait() {
    while (isBusy()) {
        running_.wait();
        poll();
    }
}

void CaptureDocument::waitOrThrow(std::optional<std::chrono::seconds> patience) {
    if (!patience || running_.wait_for(*patience) == std::future_status::ready)
        finish();
}

void CaptureDocument::poll() {
    if (running_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
        emit progressed(
            static_cast<int>(1000 * progress_->done /
                             std::max<std::uint64_t>({progress_->total, progress_->done, 1})));
        return;
    }
    try {
        finish();
    } catch (const std::exception& error) {
        emit failed(qs(error.what()));
    }
    if (!isBusy() && !queued_.empty()) {
        launch(queued_.front());
        queued_.pop_front();
    }
}

void CaptureDocument::finish() {
    timer_.stop();
    std::future<OpenCapture> finished = std::move(running_);
    emit busyChanged();
    if (stop_.stop_requested())
        return;
    const OpenCapture before = std::exchange(state_, finished.get());
    state_.shown = sessionToShow(state_, before);
    emit replaced(before);
    emit sessionChanged();
    emit analysed(before.source == state_.source);
}

} // namespace edhoc::ui
