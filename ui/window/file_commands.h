#pragma once

#include "engine/base/files.h"
#include "ui/capture/capture_document.h"
#include "ui/window/examples.h"
#include "ui/window/export.h"
#include "ui/window/preferences.h"
#include "ui/window/prompts.h"

namespace edhoc::ui {

class Proposal;

/// Opening, saving and exporting, with the questions and error messages that go with them.
class FileCommands {
public:
    FileCommands(Document& document, CaptureDocument& capture, Proposal& proposal, QWidget& window,
                 std::shared_ptr<Prompts> prompts, Preferences& preferences);

    /// These return false when the user cancels or is shown an error.
    bool mayDiscard();
    bool open(const Scenario& scenario, const QString& path = {});
    /// A capture is saved as a case, after a question that does not block.
    bool save();
    bool reportingErrors(const std::function<void()>& action);

    // protocol_files.cpp. These too return false when the user cancels or is shown an error.
    bool mayDiscardText();
    bool openProtocol(const QString& path);
    /// Into its own file, if it has one that nobody else has changed.
    bool saveProtocol();
    bool saveProtocolAs();

    void open(const Example& example);
    void openFile(const QString& path);
    /// A capture or a log, its keys, and perhaps a definition to read it in, in any order.
    void openTogether(QStringList paths);
    void paste(const QString& text);
    /// Empty when cancelled. It starts beside what is open.
    QStringList choose(const QString& filter = {}, const QString& title = {});
    QString chooseOutput(const QString& suggestion, const QString& filter);
    /// No output may replace these files, until the next call for the role.
    void guard(const QString& role, const QStringList& files);

    void chooseAndAnalyse();
    bool chooseKeyFiles();
    /// `content` gets the chosen name, and is not called if that must not be written.
    bool chooseAndWrite(const QString& suggestion, const QString& filter,
                        const std::function<std::string(const QString&)>& content,
                        FileAccess access = FileAccess::OwnerOnly);
    void exportWindow();
    void exportReport();
    /// Of a live exchange, or else of the scenario.
    void exportCapture();
    void exportKeyLog();

    [[nodiscard]] Exportable exportable() const;

private:
    using SecretsWriter = std::function<bool(report::Secrets)>;

    /// Asks only for real traffic.
    void withChosenSecrets(const QString& title, const SecretsWriter& write);
    bool saveScenario();
    bool saveCase(report::Secrets secrets);
    [[nodiscard]] std::vector<FileUse> inputs() const;
    [[nodiscard]] QString folder() const;
    [[nodiscard]] QWidget* asker() const;

    Document& document_;
    CaptureDocument& capture_;
    Proposal& proposal_;
    QWidget& window_;
    std::shared_ptr<Prompts> prompts_;
    Preferences& preferences_;
    std::map<QString, QStringList> guarded_;
};

} // namespace edhoc::ui
