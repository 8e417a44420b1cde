// Opening and saving the text of a definition.

#include "ui/editor/proposal.h"
#include "ui/strings.h"
#include "ui/window/file_commands.h"
#include "ui/window/paths.h"

#include <QWidget>

namespace edhoc::ui {

bool FileCommands::mayDiscardText() {
    if (!proposal_.isUnsaved())
        return true;
    const Prompts::Unsaved answer =
        prompts_->askAboutUnsavedText(&window_, qs(printable(proposal_.fileName())));
    return answer == Prompts::Unsaved::Discard ||
           (answer == Prompts::Unsaved::Save && saveProtocol());
}

bool FileCommands::openProtocol(const QString& path) {
    return mayDiscardText() && reportingErrors([&] {
               proposal_.open(path);
               preferences_.addRecentFile(path);
               if (document_.trace().observed && open({document_.settings()}))
                   proposal_.run();
           });
}

bool FileCommands::saveProtocol() {
    return proposal_.ownsFile() ? reportingErrors([&] { proposal_.saveAs(proposal_.path()); })
                                : saveProtocolAs();
}

bool FileCommands::saveProtocolAs() {
    const QString& own = proposal_.path();
    const QString file = prompts_->fileToWrite(
        asker(), {.title = QObject::tr("Save the definition"),
                  .start = own.isEmpty() ? folder() + shownName(qs(proposal_.fileName())) : own,
                  .filter = QObject::tr("Definitions (*.edhoc)")});
    return !file.isEmpty() && reportingErrors([&] {
        std::vector<FileUse> others = inputs();
        std::erase_if(others, [&](const FileUse& use) { return use.path == pathOf(own); });
        requireSafeOutputs(others, {{"the definition", pathOf(file)}});
        if (!isDefinitionFile(file))
            throw InputError(
                cat(shownName(file).toStdString(), ": the name of a definition ends in .edhoc"));
        proposal_.saveAs(file);
        preferences_.addRecentFile(file);
    });
}

} // namespace edhoc::ui
