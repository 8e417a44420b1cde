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

    void openFile(const QString& file, const QStringList& keyFiles = {},
                  const std::shared_ptr<const Definition>& protocol = {});
    /// This and the next two wait their turn behind a file that is loading.
    void readAs(const std::shared_ptr<const Definition>& protocol);
    void addKeys(const std::vector<Offer>& offers);
    /// Dropped files or a pasted text: sessions, keys or both.
    void take(const std::vector<Offer>& offers);
    /// A source that is no file. `make` runs on the other thread.
    void show(const QString& name, const std::function<capture::Source()>& make);
    void showLive(const QString& name, std::vector<live::Recording> recordings);
    /// Goes back to an earlier state, at once; an empty one closes the capture.
    void restore(OpenCapture state);
    void showSession(std::size_t index);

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
    /// Just before that, unless an earlier state was restored.
    void replaced(const edhoc::ui::OpenCapture& before);
    /// Another session is shown, or none; also before each analysed().
    void sessionChanged();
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
