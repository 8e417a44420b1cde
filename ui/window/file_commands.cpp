#include "ui/window/file_commands.h"

#include "engine/capture/packets/run_packets.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/report/run_report.h"
#include "ui/strings.h"

#include <QFileInfo>
#include <QWidget>

namespace edhoc::ui {

FileCommands::FileCommands(Document& document, CaptureDocument& capture, QWidget& window,
                           std::shared_ptr<Prompts> prompts, Preferences& preferences)
    : document_(document), capture_(capture), window_(window), prompts_(std::move(prompts)),
      preferences_(preferences) {
    QObject::connect(&capture, &CaptureDocument::failed, &window,
                     [this](const QString& reason) { prompts_->showError(&window_, reason); });
}

bool FileCommands::reportingErrors(const std::function<void()>& action) {
    try {
        action();
        return true;
    } catch (const InputError& error) {
        prompts_->showError(&window_, qs(error.what()));
        return false;
    }
}

bool FileCommands::mayDiscard() {
    if (!document_.hasUnsavedMoves())
        return true;
    const Prompts::Unsaved answer = prompts_->askAboutUnsavedMoves(&window_);
    return answer == Prompts::Unsaved::Discard || (answer == Prompts::Unsaved::Save && save());
}

bool FileCommands::open(const Scenario& scenario, const QString& path) {
    return mayDiscard() && reportingErrors([&] {
               capture_.cancel();
               document_.open(scenario, path);
               capture_.close();
           });
}

void FileCommands::open(const Example& example) {
    if (example.kind != Example::Kind::Capture) {
        if (open(example.scenario))
            document_.select({.property = example.point});
    } else if (mayDiscard()) {
        capture_.show(example.title, [example] { return captureOf(example); });
    }
}

void FileCommands::openFile(const QString& path) {
    if (QFileInfo(path).isFile())
        preferences_.addRecentFile(path);
    if (isScenarioFile(path.toStdString()))
        reportingErrors([&] { open(loadScenario(path.toStdString()), path); });
    else if (mayDiscard())
        capture_.takeFiles({path});
}

void FileCommands::openTogether(const QStringList& paths) {
    if (mayDiscard())
        capture_.takeFiles(paths);
}

void FileCommands::paste(const QString& text) {
    if (mayDiscard())
        capture_.takeText(text);
}

QStringList FileCommands::choose(const QString& filter) {
    return prompts_->filesToOpen(&window_, filter);
}

void FileCommands::chooseAndAnalyse() {
    const QStringList paths = choose();
    if (paths.size() > 1) {
        openTogether(paths);
    } else if (!paths.isEmpty() && mayDiscard()) {
        preferences_.addRecentFile(paths.front());
        capture_.openFile(paths.front());
    }
}

void FileCommands::chooseKeys() {
    if (const QStringList paths = choose(); !paths.isEmpty())
        capture_.addKeyFiles(paths);
}

void FileCommands::chooseAndWrite(const QString& suggestion,
                                  const std::function<std::string()>& content, FileAccess access) {
    if (const QString path = prompts_->fileToWrite(&window_, suggestion, {}); !path.isEmpty())
        reportingErrors([&] { writeFile(path.toStdString(), content(), access); });
}

void FileCommands::exportCapture() {
    chooseAndWrite(
        "edhoc.pcap",
        [this] {
            const auto& recordings = capture_.state().recordings;
            return recordings ? live::pcapOf(*recordings) : capture::pcapOf(document_.trace());
        },
        FileAccess::Default);
}

void FileCommands::exportKeyLog() {
    chooseAndWrite("edhoc.keys", [this] {
        const auto& recordings = capture_.state().recordings;
        return recordings ? live::keyLogOf(*recordings) : report::keyLog(document_.trace());
    });
}

Exportable FileCommands::exportable() const {
    return {window_, document_,
            document_.trace().observed ? capture_.state().analysis.get() : nullptr};
}

bool FileCommands::save() {
    // Always asks, so that a case file that was opened is never overwritten unawares.
    const bool fromScenario = !document_.path().isEmpty() && document_.scenario().moves;
    const QString path =
        prompts_->fileToWrite(&window_, fromScenario ? document_.path() : "scenario.edhoc.json",
                              QObject::tr("Scenarios (*.json)"));
    return !path.isEmpty() && reportingErrors([&] {
        document_.save(path);
        preferences_.addRecentFile(path);
    });
}

void FileCommands::chooseAndExport(View view) {
    const QString path =
        prompts_->fileToWrite(&window_,
                              qs(nameOf(view)) + (view == View::Report   ? ".html"
                                                  : view == View::Window ? ".png"
                                                                         : ".svg"),
                              view == View::Report ? QObject::tr("Web pages (*.html)")
                                                   : QObject::tr("Pictures (*.svg *.png *.pdf)"));
    if (!path.isEmpty())
        reportingErrors([&] { exportView(view, path, exportable()); });
}

} // namespace edhoc::ui
