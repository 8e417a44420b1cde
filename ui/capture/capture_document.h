#pragma once

#include "engine/live/recording.h"

#include <QObject>
#include <QTimer>

#include <future>

namespace edhoc::ui {

/// An opened capture or log, its keys and its analysis. Work runs on another thread; what was
/// open stays until that succeeds.
class CaptureDocument : public QObject {
    Q_OBJECT
public:
    struct State {
        QString name;
        std::shared_ptr<const capture::Source> source;
        capture::KeyRing keys;
        std::shared_ptr<const analysis::Analysis> analysis;
        /// Set for a live exchange.
        std::shared_ptr<const std::vector<live::Recording>> recordings = {};
    };

    CaptureDocument();
    ~CaptureDocument() override;

    void openFile(const QString& path, const QStringList& keyFiles = {});
    void addKeyFile(const QString& path);
    /// Of a dropped file or a pasted text: a source if it holds a session or none is open, else
    /// keys.
    void takeFile(const QString& path);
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
    [[nodiscard]] const State& state() const { return state_; }

signals:
    /// In thousandths, while busy.
    void progressed(int done);
    void busyChanged();
    /// `sameSource` after keys were added.
    void analysed(bool sameSource);
    void failed(const QString& reason);

private:
    using Change = std::function<void(State&, capture::Progress&)>;

    void start(const Change& change);
    void take(const QString& name, const std::function<capture::Source(capture::Progress&)>& load,
              const std::function<void(capture::KeyRing&)>& addKeys);
    void poll();
    void finish();

    State state_;
    std::stop_source stop_;
    std::unique_ptr<capture::Progress> progress_;
    std::future<State> running_;
    QTimer timer_;
};

} // namespace edhoc::ui
