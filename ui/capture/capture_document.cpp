#include "ui/capture/capture_document.h"

#include "ui/strings.h"

#include <QFileInfo>

namespace edhoc::ui {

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

void CaptureDocument::openFile(const QString& path, const QStringList& keyFiles) {
    start([=](OpenCapture& next, capture::Progress& progress) {
        next.replace(QFileInfo(path).fileName(), capture::loadSource(path.toStdString(), progress));
        for (const QString& file : keyFiles)
            next.keys.addFile(file.toStdString());
    });
}

void CaptureDocument::addKeyFiles(const QStringList& paths) {
    enqueue([paths](OpenCapture& next, capture::Progress&) {
        if (!next.source)
            throw InputError("Keys need a capture or a log to go with.");
        for (const QString& path : paths)
            next.keys.addFile(path.toStdString());
    });
}

void CaptureDocument::takeFiles(const QStringList& paths) {
    enqueue([paths](OpenCapture& next, capture::Progress& progress) {
        std::vector<Offer> offers;
        std::ranges::transform(paths, std::back_inserter(offers), offerOfFile);
        takeOffers(next, offers, progress);
    });
}

void CaptureDocument::takeText(const QString& text) {
    enqueue([offer = offerOfText(text)](OpenCapture& next, capture::Progress& progress) {
        takeOffers(next, {offer}, progress);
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

void CaptureDocument::close() {
    cancel();
    state_ = {};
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
    const std::shared_ptr<const capture::Source> before = state_.source;
    state_ = finished.get();
    emit analysed(before == state_.source);
}

} // namespace edhoc::ui
