// The cost of a toggle and of an edit beside that of a plain repaint, and the time until the window
// is up.

#include "ui/theme/theme.h"
#include "ui/window/main_window.h"

#include <benchmark/benchmark.h>

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QElapsedTimer>
#include <QPlainTextEdit>
#include <QProcess>

namespace {

using namespace edhoc;

class PaintedWindow : public ui::MainWindow {
public:
    using MainWindow::MainWindow;

    /// Runs the event loop until every pending change is on the screen.
    void settle() {
        for (const int before = paints_; paints_ == before;)
            QApplication::processEvents();
        QApplication::processEvents();
    }

    /// QWidget::repaint() would leave out the opaque children, which are most of the window.
    void repaintAll() {
        update();
        for (QWidget* child : findChildren<QWidget*>())
            child->update();
        settle();
    }

protected:
    bool event(QEvent* event) override {
        paints_ += event->type() == QEvent::UpdateRequest || event->type() == QEvent::Paint ? 1 : 0;
        return MainWindow::event(event);
    }

private:
    int paints_ = 0;
};

/// Clicks a check box or button, or picks the next entry of a box that can be picked.
void operate(QWidget& control) {
    auto* box = qobject_cast<QComboBox*>(&control);
    if (box == nullptr) {
        qobject_cast<QAbstractButton*>(&control)->click();
        return;
    }
    int row = box->currentIndex();
    do
        row = (row + 1) % box->count();
    while (!box->model()->index(row, 0).flags().testFlag(Qt::ItemIsEnabled));
    box->setCurrentIndex(row);
}

/// Each round has a new window and seed, so that the toggle finds none of its keys remembered.
void toggle(benchmark::State& state, const char* name) {
    double repaints = 0;
    double toggles = 0;
    while (state.KeepRunning()) {
        Scenario scenario;
        scenario.settings.seed = freshSeed();
        // Making a leak early also tries the attacks that could use the key.
        if (std::string_view(name) == "timingSK_R")
            scenario.settings.reveals[RevealedKey::SK_R] = Timing::Late;
        ui::Document document(scenario);
        PaintedWindow window(document);
        window.show();
        window.settle();
        window.repaintAll();
        QElapsedTimer timer;
        timer.start();
        window.repaintAll();
        repaints += static_cast<double>(timer.nsecsElapsed());
        auto* control = window.findChild<QWidget*>(name);
        timer.start();
        operate(*control);
        window.settle();
        const auto elapsed = static_cast<double>(timer.nsecsElapsed());
        toggles += elapsed;
        state.SetIterationTime(elapsed / 1e9);
    }
    state.counters["repaint_ms"] = repaints / 1e6 / static_cast<double>(state.iterations());
    state.counters["in_repaints"] = toggles / repaints;
}

/// From the last keystroke of a valid edit until the diagrams and its effect are on the screen.
/// Each round gives the new value other inputs, so that the graph has to be routed again.
void edit(benchmark::State& state) {
    const QStringList keys{"PRK_2e", "SALT_3e2m", "G_XY", "G_RX"};
    const QStringList contexts{"TH_2", "G_XY", "PRK_2e", "SALT_3e2m", "G_RX", "G_Y"};
    for (qsizetype round = 0; state.KeepRunning(); ++round) {
        Scenario scenario;
        scenario.settings.seed = freshSeed();
        ui::Document document(scenario);
        PaintedWindow window(document);
        window.show();
        window.showEditor();
        auto* text = window.findChild<QPlainTextEdit*>("protocolText");
        text->insertPlainText(
            QString("PRK_3e2m = EDHOC_Extract(OWN, G_RX) when R static\n"
                    "OWN = H(%1, %2) when R stati")
                .arg(keys[round % keys.size()], contexts[round / keys.size() % contexts.size()]));
        window.settle();
        window.repaintAll();
        QElapsedTimer timer;
        timer.start();
        text->insertPlainText("c");
        QApplication::processEvents();
        window.repaintAll();
        state.SetIterationTime(static_cast<double>(timer.nsecsElapsed()) / 1e9);
        if (document.settings().protocol().isBundled())
            state.SkipWithError("the edit was not run");
    }
}

/// From starting a process to its window's first paint.
void startUp(benchmark::State& state) {
    while (state.KeepRunning()) {
        QProcess child;
        child.start(QApplication::applicationFilePath(), {"--show-once"});
        if (!child.waitForFinished(-1) || child.exitStatus() != QProcess::NormalExit ||
            child.exitCode() != 0)
            state.SkipWithError("the window did not come up");
    }
}

} // namespace

int main(int argc, char** argv) {
    if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY"))
        qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    ui::applyTheme();
    if (QApplication::arguments().contains("--show-once")) {
        ui::Document document({});
        PaintedWindow window(document);
        window.show();
        window.settle();
        return 0;
    }
    for (const char* name :
         {"revealX", "revealSK_R", "timingSK_R", "attack", "intendedPeer", "message4",
          "hideSecretsBox", "seenBy", "method", "protocol", "suite", "credential", "newSeedButton"})
        benchmark::RegisterBenchmark(name, toggle, name)
            ->UseManualTime()
            ->Iterations(30)
            ->Unit(benchmark::kMillisecond);
    benchmark::RegisterBenchmark("edit", edit)
        ->UseManualTime()
        ->Iterations(24)
        ->Unit(benchmark::kMillisecond);
    benchmark::RegisterBenchmark("startUp", startUp)
        ->UseRealTime()
        ->Iterations(10)
        ->Unit(benchmark::kMillisecond);
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
}
