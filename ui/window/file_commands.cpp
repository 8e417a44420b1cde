#include "ui/window/file_commands.h"

#include "engine/capture/packets/run_packets.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/report/case_report.h"
#include "engine/report/run_report.h"
#include "ui/capture/capture_history.h"
#include "ui/capture/secrets_dialog.h"
#include "ui/controls/widgets.h"
#include "ui/editor/proposal.h"
#include "ui/strings.h"
#include "ui/window/paths.h"

#include <QApplication>
#include <QFileInfo>
#include <QPointer>
#include <QWidget>

namespace edhoc::ui {
namespace {

std::vector<Offer> offersOf(const QStringList& files) {
    std::vector<Offer> offers;
    offers.reserve(static_cast<std::size_t>(files.size()));
    for (const QString& file : files)
        offers.push_back({file});
    return offers;
}

FileAccess accessFor(report::Secrets secrets) {
    return secrets == report::Secrets::Hidden ? FileAccess::Default : FileAccess::OwnerOnly;
}

} // namespace

FileCommands::FileCommands(Document& document, CaptureDocument& capture, Proposal& proposal,
                           QWidget& window, std::shared_ptr<Prompts> prompts,
                           Preferences& preferences)
    : document_(document), capture_(capture), proposal_(proposal), window_(window),
      prompts_(std::move(prompts)), preferences_(preferences) {
    followCapture(document, capture);
    QObject::connect(&capture, &CaptureDocument::failed, &window,
                     [this](const QString& reason) { prompts_->showError(&window_, reason); });
}

bool FileCommands::reportingErrors(const std::function<void()>& action) {
    // A file chooser that has just closed leaves no window active.
    const QPointer<QWidget> parent = asker();
    try {
        action();
        return true;
    } catch (const InputError& error) {
        prompts_->showError(parent ? parent.data() : &window_, qs(error.what()));
        return false;
    }
}

bool FileCommands::mayDiscard() {
    if (!document_.hasUnsavedMoves())
        return true;
    const Prompts::Unsaved answer = prompts_->askAboutUnsavedMoves(&window_);
    return answer == Prompts::Unsaved::Discard ||
           (answer == Prompts::Unsaved::Save && saveScenario());
}

bool FileCommands::open(const Scenario& scenario, const QString& path) {
    const bool replacesText = proposal_.givesWayTo(scenario.settings);
    return mayDiscard() && (!replacesText || mayDiscardText()) && reportingErrors([&] {
               capture_.cancel();
               document_.open(scenario, path, closingOf(capture_));
               if (replacesText)
                   proposal_.release();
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
    if (isScenarioFile(pathOf(path)))
        reportingErrors([&] { open(loadScenario(pathOf(path)), path); });
    else if (mayDiscard())
        capture_.take(offersOf({path}));
}

void FileCommands::openTogether(QStringList paths) {
    reportingErrors([&] {
        std::shared_ptr<const Definition> protocol;
        if (const auto file = std::ranges::find_if(paths, isDefinitionFile); file != paths.end()) {
            if (std::ranges::count_if(paths, isDefinitionFile) > 1)
                throw InputError(
                    "Open one definition at a time; it finds the files that it extends beside it.");
            protocol = Definition::load(pathOf(*file).string());
            guard(QObject::tr("the capture's definition"), {*file});
            paths.removeIf(isDefinitionFile);
        }
        if (!mayDiscard())
            return;
        std::vector<Offer> offers = offersOf(paths);
        for (Offer& offer : offers)
            offer.protocol = protocol;
        capture_.take(offers);
    });
}

void FileCommands::paste(const QString& text) {
    if (mayDiscard())
        capture_.take({offerOfText(text)});
}

QWidget* FileCommands::asker() const {
    return QApplication::activeWindow() != nullptr ? QApplication::activeWindow() : &window_;
}

QString FileCommands::folder() const {
    const std::optional<Offer>& origin = capture_.state().origin;
    const QString file = origin ? origin->file : document_.path();
    return file.isEmpty() ? file : QFileInfo(file).absolutePath() + '/';
}

QStringList FileCommands::choose(const QString& filter, const QString& title) {
    return prompts_->filesToOpen(asker(), {.title = title, .start = folder(), .filter = filter});
}

QString FileCommands::chooseOutput(const QString& suggestion, const QString& filter) {
    return prompts_->fileToWrite(asker(),
                                 {.title = {}, .start = folder() + suggestion, .filter = filter});
}

void FileCommands::guard(const QString& role, const QStringList& files) {
    guarded_[role] = files;
}

std::vector<FileUse> FileCommands::inputs() const {
    const OpenCapture& open = capture_.state();
    std::map<QString, QStringList> all = guarded_;
    all[QObject::tr("the open scenario")] << document_.path();
    all[QObject::tr("the open capture")] << (open.origin ? open.origin->file : QString());
    all[QObject::tr("a key file of the capture")] << open.keyFiles;
    all[QObject::tr("the open definition")] << proposal_.path();
    all[QObject::tr("a file that the definition extends")] << proposal_.extendedPaths();
    std::vector<FileUse> uses;
    for (const auto& [role, files] : all)
        for (const QString& file : files)
            if (!file.isEmpty())
                uses.push_back({role.toStdString(), pathOf(file)});
    return uses;
}

void FileCommands::chooseAndAnalyse() {
    const QStringList paths = choose({}, QObject::tr("Analyse a capture, log or case file"));
    if (paths.size() > 1) {
        openTogether(paths);
    } else if (!paths.isEmpty() && mayDiscard()) {
        preferences_.addRecentFile(paths.front());
        capture_.openFile(paths.front());
    }
}

bool FileCommands::chooseKeyFiles() {
    const QStringList files = choose({}, QObject::tr("Add keys, credentials or a log with them"));
    if (!files.isEmpty())
        capture_.addKeys(offersOf(files));
    return !files.isEmpty();
}

bool FileCommands::chooseAndWrite(const QString& suggestion, const QString& filter,
                                  const std::function<std::string(const QString&)>& content,
                                  FileAccess access) {
    bool written = false;
    reportingErrors([&] {
        const QString file = chooseOutput(suggestion, filter);
        if (file.isEmpty())
            return;
        requireSafeOutputs(inputs(), {{"the new file", pathOf(file)}});
        writeFile(pathOf(file), content(file), access);
        written = true;
    });
    return written;
}

void FileCommands::exportCapture() {
    const auto recordings = capture_.state().recordings;
    chooseAndWrite(
        "edhoc.pcap", {},
        [&](const QString&) {
            return recordings ? live::pcapOf(*recordings) : capture::pcapOf(document_.trace());
        },
        FileAccess::Default);
}

void FileCommands::exportKeyLog() {
    const auto recordings = capture_.state().recordings;
    chooseAndWrite("edhoc.keys", {}, [&](const QString&) {
        return recordings ? live::keyLogOf(*recordings) : report::keyLog(document_.trace());
    });
}

void FileCommands::exportWindow() {
    chooseAndWrite(
        "window.png", "PNG (*.png);;SVG (*.svg);;PDF (*.pdf)",
        [this](const QString& file) {
            return windowPicture(window_, formatOf(file)).toStdString();
        },
        FileAccess::Default);
}

Exportable FileCommands::exportable() const {
    return {window_, document_, document_.trace().observed ? &capture_.state() : nullptr};
}

void FileCommands::withChosenSecrets(const QString& title, const SecretsWriter& write) {
    using enum report::Secrets;
    const bool hidden = document_.lens().hideSecrets;
    if (!document_.trace().observed) {
        write(hidden ? Hidden : Shown);
        return;
    }
    QWidget* dialog = makeSecretsDialog(title, *capture_.state().analysis,
                                        hidden ? Hidden : WithoutPrivateKeys, write, &window_);
    // A server's analysis grows meanwhile; only one that is closed makes the question moot.
    QObject::connect(&capture_, &CaptureDocument::sessionChanged, dialog, [this, dialog] {
        if (!capture_.state().analysis)
            dialog->close();
    });
    bringUp(dialog);
}

void FileCommands::exportReport() {
    withChosenSecrets(QObject::tr("HTML report"), [this](report::Secrets secrets) {
        return chooseAndWrite(
            "report.html", QObject::tr("Web pages (*.html)"),
            [&](const QString& file) {
                checkEnding(View::Report, file);
                return reportOf(exportable(), secrets);
            },
            accessFor(secrets));
    });
}

bool FileCommands::save() {
    if (!document_.trace().observed)
        return saveScenario();
    withChosenSecrets(QObject::tr("Save case"),
                      [this](report::Secrets secrets) { return saveCase(secrets); });
    return false;
}

bool FileCommands::saveCase(report::Secrets secrets) {
    // Trying the case takes as long as the analysis did.
    constexpr std::size_t maxTriedSessions = 200;
    const OpenCapture open = capture_.state();
    const bool fromFile = open.origin && !open.origin->pasted;
    std::string saved;
    if (!chooseAndWrite((fromFile ? QFileInfo(open.origin->file).completeBaseName() : "handshake") +
                            ".edhoc-case",
                        QObject::tr("Saved cases (*.edhoc-case)"),
                        [&](const QString&) {
                            return saved = report::savedCase(*open.source, open.keys,
                                                             *open.analysis, secrets);
                        },
                        accessFor(secrets)))
        return false;
    if (secrets != report::Secrets::Hidden && open.analysis->sessions.size() <= maxTriedSessions)
        reportingErrors([&] {
            if (const auto loss = report::lossIn(saved, *open.analysis))
                throw InputError(
                    cat("The case is saved, but it is not the whole story. ", *loss,
                        secrets == report::Secrets::Shown ? "" : " It may take the private keys."));
        });
    return true;
}

bool FileCommands::saveScenario() {
    // Always asks, so that a case file that was opened is never overwritten unawares.
    const bool fromScenario = !document_.path().isEmpty() && document_.scenario().moves;
    const QString file =
        chooseOutput(fromScenario ? QFileInfo(document_.path()).fileName() : "scenario.edhoc.json",
                     QObject::tr("Scenarios (*.json)"));
    return !file.isEmpty() && reportingErrors([&] {
        // A saved scenario may be replaced by its successor.
        if (!isSavedScenario(pathOf(file)))
            requireSafeOutputs(inputs(), {{"the new file", pathOf(file)}});
        document_.save(file);
        // The scenario holds the text, and a text without a file of its own needs no other.
        if (proposal_.isRunning() && !proposal_.problem() && proposal_.path().isEmpty())
            proposal_.release();
        preferences_.addRecentFile(file);
    });
}

} // namespace edhoc::ui
