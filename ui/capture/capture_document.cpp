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
    start([=](State& next, capture::Progress& progress) {
        next = {QFileInfo(path).fileName(),
                std::make_shared<const capture::Source>(
                    capture::loadSource(path.toStdString(), progress)),
                {},
                {}};
        for (const QString& file : keyFiles)
            next.keys.addFile(file.toStdString());
    });
}

void CaptureDocument::addKeyFile(const QString& path) {
    wait();
    if (state_.source)
        start([path](State& next, capture::Progress&) { next.keys.addFile(path.toStdString()); });
}

void CaptureDocument::take(const QString& name,
                           const std::function<capture::Source(capture::Progress&)>& load,
                           const std::function<void(capture::KeyRing&)>& addKeys) {
    wait();
    start([=](State& next, capture::Progress& progress) {
        std::optional<capture::Source> source;
        try {
            source = load(progress);
        } catch (const InputError&) {
            if (!next.source || progress.stop.stop_requested())
                throw;
        }
        if (next.source && (!source || (source->isText && source->exchanges.empty())))
            addKeys(next.keys);
        else
            next = {
                name, std::make_shared<const capture::Source>(std::move(source.value())), {}, {}};
    });
}

void CaptureDocument::takeFile(const QString& path) {
    const std::string file = path.toStdString();
    take(
        QFileInfo(path).fileName(),
        [file](capture::Progress& progress) { return capture::loadSource(file, progress); },
        [file](capture::KeyRing& keys) { keys.addFile(file); });
}

void CaptureDocument::takeText(const QString& text) {
    const std::string pasted = text.toStdString();
    const auto addKeys = [pasted](capture::KeyRing& keys) {
        capture::KeyRing more;
        more.addText(pasted);
        if (more.empty())
            throw InputError("The pasted text has no EDHOC message, key or credential.");
        keys.add(more);
    };
    take(
        tr("Pasted text"),
        [pasted](capture::Progress&) {
            return within("The pasted text", [&] { return capture::sourceFromText(pasted); });
        },
        addKeys);
}

void CaptureDocument::show(const QString& name, const std::function<capture::Source()>& make) {
    start([=](State& next, capture::Progress&) {
        next = {name, std::make_shared<const capture::Source>(make()), {}, {}};
    });
}

void CaptureDocument::showLive(const QString& name, std::vector<live::Recording> recordings) {
    start([name, all = std::make_shared<const std::vector<live::Recording>>(std::move(recordings))](
              State& next, capture::Progress&) {
        next = {name, std::make_shared<const capture::Source>(live::sourceOf(*all)), {}, {}, all};
    });
}

void CaptureDocument::close() {
    cancel();
    state_ = {};
}

void CaptureDocument::cancel() {
    stop_.request_stop();
    wait();
}

void CaptureDocument::wait() {
    if (!isBusy())
        return;
    running_.wait();
    poll();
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
}

void CaptureDocument::finish() {
    timer_.stop();
    std::future<State> finished = std::move(running_);
    emit busyChanged();
    if (stop_.stop_requested())
        return;
    const std::shared_ptr<const capture::Source> before = state_.source;
    state_ = finished.get();
    emit analysed(before == state_.source);
}

} // namespace edhoc::ui
