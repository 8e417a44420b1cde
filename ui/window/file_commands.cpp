#include "ui/window/file_commands.h"

#include "engine/lab/scenario_file.h"
#include "ui/strings.h"

namespace edhoc::ui {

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
    return mayDiscard() && reportingErrors([&] { document_.open(scenario, path); });
}

void FileCommands::openFile(const QString& path) {
    reportingErrors([&] { open(loadScenario(path.toStdString()), path); });
}

void FileCommands::chooseAndOpen() {
    const QString path = prompts_->fileToOpen(
        &window_, QObject::tr("Scenarios and case files (*.json);;All files (*)"));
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
