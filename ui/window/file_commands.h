#pragma once

#include "ui/document/document.h"
#include "ui/window/export.h"
#include "ui/window/prompts.h"

namespace edhoc::ui {

/// Opening, saving and exporting, with the questions and error messages that go with them.
class FileCommands {
public:
    FileCommands(Document& document, QWidget& window, std::shared_ptr<Prompts> prompts)
        : document_(document), window_(window), prompts_(std::move(prompts)) {}

    /// These return false when the user cancels or is shown an error.
    bool mayDiscard();
    bool open(const Scenario& scenario, const QString& path = {});
    bool save();

    void openFile(const QString& path);
    void chooseAndOpen();
    void chooseAndExport(View view);

private:
    bool reportingErrors(const std::function<void()>& action);

    Document& document_;
    QWidget& window_;
    std::shared_ptr<Prompts> prompts_;
};

} // namespace edhoc::ui
