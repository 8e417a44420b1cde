#include "ui/window/file_commands.h"

#include "engine/base/files.h"
#include "engine/lab/scenario_file.h"
#include "ui/strings.h"

#include <QWidget>

namespace edhoc::ui {

FileCommands::FileCommands(Document& document, CaptureDocument& capture, QWidget& window,
                           std::shared_ptr<Prompts> prompts)
    : document_(document), capture_(capture), window_(window), prompts_(std::move(prompts)) {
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
               document_.open(scenario, path);
               capture_.close();
           });
}

void FileCommands::openFile(const QString& path) {
    if (isScenarioFile(path.toStdString()))
        reportingErrors([&] { open(loadScenario(path.toStdString()), path); });
    else if (mayDiscard())
        capture_.takeFile(path);
}

void FileCommands::paste(const QString& text) {
    if (mayDiscard())
        capture_.takeText(text);
}

void FileCommands::chooseAndAnalyse() {
    const QString path = prompts_->fileToOpen(&window_, {});
    if (!path.isEmpty() && mayDiscard())
        capture_.openFile(path);
}

void FileCommands::chooseKeys() {
    if (const QString path = prompts_->fileToOpen(&window_, {}); !path.isEmpty())
        capture_.addKeyFile(path);
}

void FileCommands::chooseAndWrite(const QString& suggestion, const std::string& secrets) {
    if (const QString path = prompts_->fileToWrite(&window_, suggestion, {}); !path.isEmpty())
        reportingErrors([&] { writeFile(path.toStdString(), secrets, FileAccess::OwnerOnly); });
}

void FileCommands::chooseAndOpen() {
    const QString path = prompts_->fileToOpen(&window_, {});
    if (!path.isEmpty())
        openFile(path);
}

bool FileCommands::save() {
    // Always asks, so that a case file that was opened is never overwritten unawares.
    const bool fromScenario = !document_.path().isEmpty() && document_.scenario().moves;
    const QString path =
        prompts_->fileToWrite(&window_, fromScenario ? document_.path() : "scenario.json",
                              QObject::tr("Scenarios (*.json)"));
    return !path.isEmpty() && reportingErrors([&] { document_.save(path); });
}

void FileCommands::chooseAndExport(View view) {
    const QString path =
        prompts_->fileToWrite(&window_, qs(nameOf(view)) + (view == View::Window ? ".png" : ".svg"),
                              QObject::tr("Pictures (*.svg *.png *.pdf)"));
    if (!path.isEmpty())
        reportingErrors([&] { exportView(view, path, window_, document_.lens()); });
}

} // namespace edhoc::ui
