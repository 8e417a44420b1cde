#pragma once

#include "ui/capture/intake.h"

#include <QObject>
#include <QTimer>

#include <deque>
#include <future>

namespace edhoc::ui {

/// An opened capture or log, its keys and its analysis. Work runs on another thread; what was
/// open stays until that succeeds.
class CaptureDocument : public QObject {
    Q_OBJECT
public:
    CaptureDocument();
    ~CaptureDocument() override;

    void openFile(const QString& path, const QStringList& keyFiles = {});
    /// This and the next two wait their turn behind a file that is loading.
    void addKeyFiles(const QStringList& paths);
    /// Dropped files or a pasted text: sessions, keys or both.
    void takeFiles(const QStringList& paths);
    void takeText(const QString& text);
    /// A source that is no file. `make` runs on the other thread.
    void show(const QString& name, const std::function<capture::Source()>& make);
    void showLive(const QString& name, std::vector<live::Recording> recordings);
    void close();

    void cancel();
    /// Blocks until the work is done and announced.
    void wait();
    /// The same for at most this long, and a failure is an InputError in place of a signal.
    void waitOrThrow(std::optional<std::chrono::seconds> patience);
    [[nodiscard]] bool isBusy() const { return running_.valid(); }
    [[nodiscard]] const OpenCapture& state() const { return state_; }

signals:
    /// In thousandths, while busy.
    void progressed(int done);
    void busyChanged();
    /// `sameSource` after keys were added.
    void analysed(bool sameSource);
    void failed(const QString& reason);

private:
    using Change = std::function<void(OpenCapture&, capture::Progress&)>;

    void start(const Change& change);
    void enqueue(const Change& change);
    void launch(const Change& change);
    void poll();
    void finish();

    OpenCapture state_;
    std::stop_source stop_;
    std::unique_ptr<capture::Progress> progress_;
    std::future<OpenCapture> running_;
    std::deque<Change> queued_;
    QTimer timer_;
};

} // namespace edhoc::ui
