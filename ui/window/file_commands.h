#pragma once

#include "ui/capture/capture_document.h"
#include "ui/document/document.h"
#include "ui/window/export.h"
#include "ui/window/prompts.h"

namespace edhoc::ui {

/// Opening, saving and exporting, with the questions and error messages that go with them.
class FileCommands {
public:
    FileCommands(Document& document, CaptureDocument& capture, QWidget& window,
                 std::shared_ptr<Prompts> prompts);

    /// These return false when the user cancels or is shown an error.
    bool mayDiscard();
    bool open(const Scenario& scenario, const QString& path = {});
    bool save();

    void openFile(const QString& path);
    void paste(const QString& text);
    void chooseAndOpen();
    void chooseAndAnalyse();
    void chooseKeys();
    void chooseAndWrite(const QString& suggestion, const std::string& secrets);
    void chooseAndExport(View view);

private:
    bool reportingErrors(const std::function<void()>& action);

    Document& document_;
    CaptureDocument& capture_;
    QWidget& window_;
    std::shared_ptr<Prompts> prompts_;
};

} // namespace edhoc::ui
