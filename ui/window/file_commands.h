#pragma once

#include "engine/base/files.h"
#include "ui/capture/capture_document.h"
#include "ui/window/examples.h"
#include "ui/window/export.h"
#include "ui/window/preferences.h"
#include "ui/window/prompts.h"

namespace edhoc::ui {

/// Opening, saving and exporting, with the questions and error messages that go with them.
class FileCommands {
public:
    FileCommands(Document& document, CaptureDocument& capture, QWidget& window,
                 std::shared_ptr<Prompts> prompts, Preferences& preferences);

    /// These return false when the user cancels or is shown an error.
    bool mayDiscard();
    bool open(const Scenario& scenario, const QString& path = {});
    bool save();
    bool reportingErrors(const std::function<void()>& action);

    void open(const Example& example);
    void openFile(const QString& path);
    /// A capture or a log and its keys, in any order.
    void openTogether(const QStringList& paths);
    void paste(const QString& text);
    /// Empty when cancelled.
    QStringList choose(const QString& filter = {});

    void chooseAndAnalyse();
    void chooseKeys();
    void chooseAndWrite(const QString& suggestion, const std::function<std::string()>& content,
                        FileAccess access = FileAccess::OwnerOnly);
    void chooseAndExport(View view);
    /// Of a live exchange, or else of the scenario.
    void exportCapture();
    void exportKeyLog();

    [[nodiscard]] Exportable exportable() const;

private:
    Document& document_;
    CaptureDocument& capture_;
    QWidget& window_;
    std::shared_ptr<Prompts> prompts_;
    Preferences& preferences_;
};

} // namespace edhoc::ui
