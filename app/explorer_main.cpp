#include "app/scenario_options.h"

#include "engine/base/json_node.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/lab/judge/configuration.h"
#include "ui/editor/editor_pane.h"
#include "ui/teach/lesson_panel.h"
#include "ui/theme/theme.h"
#include "ui/window/main_window.h"
#include "ui/window/paths.h"

#include <CLI/CLI.hpp>

#include <QApplication>
#include <QLibraryInfo>
#include <QLoggingCategory>
#include <QTranslator>

namespace edhoc::app {
namespace {

constexpr const char* examples = R"(Examples:
  edhoc-explorer
  edhoc-explorer --attack substitute-peer
  edhoc-explorer resources/examples/certificates.json
  edhoc-explorer resources/examples/oscore.pcapng --keys resources/examples/oscore.keys
  edhoc-explorer --lesson 1
  edhoc-explorer resources/examples/proposal.edhoc
  edhoc-explorer --reveal X --hide-secrets --export key-schedule=keys.svg)";

struct ExplorerOptions {
    ScenarioOptions scenario;
    std::vector<std::string> exports, keyFiles;
    bool hideSecrets = false;
    std::optional<std::size_t> step;
    std::optional<std::string> seenBy, select, size, lesson, theme, sizes;
};

void addWindowOptions(CLI::App& program, ExplorerOptions& options) {
    program
        .add_option(
            "--export", options.exports,
            "Write window, sequence, key-schedule, properties,\nsizes or values as .png, .svg or "
            ".pdf, or report\nas .html, and exit; needs no display")
        ->type_name("VIEW=OUT")
        ->allow_extra_args(false);
    program
        .add_option("--sizes", options.sizes,
                    "What the size chart compares, such as\n'stat-stat | psk | sig-sig pq1 x5t'")
        ->type_name("LIST");
    program.add_option("--keys", options.keyFiles, "Keys for the capture or log in FILE")
        ->type_name("FILE")
        ->allow_extra_args(false);
    program.add_flag("--hide-secrets", options.hideSecrets, "Mask keys, plaintexts and the seed");
    program.add_option("--step", options.step, "Show the run up to this step")
        ->type_name("N")
        ->check(CLI::Range(1, 9999).description(""));
    program.add_option("--seen-by", options.seenBy, "initiator, responder or adversary")
        ->type_name("WHO");
    program.add_option("--select", options.select, "A value or a property, such as PRK_2e or pfs")
        ->type_name("NAME");
    program
        .add_option("--lesson", options.lesson,
                    "A lesson's number or file; with it, --step\nis its page")
        ->type_name("N|FILE");
    program.add_option("--theme", options.theme, "system, light or dark")->type_name("NAME");
    program.add_option("--size", options.size, "Of the window; default 1280x720")->type_name("WxH");
}

std::vector<std::pair<ui::View, QString>> exportsOf(const ExplorerOptions& options) {
    std::vector<std::pair<ui::View, QString>> exports;
    for (const std::string& request : options.exports)
        within("--export", [&] {
            const std::size_t equals = request.find('=');
            if (equals == std::string::npos)
                throw InputError("expected VIEW=OUT, such as sequence=run.svg");
            exports.emplace_back(parseName<ui::View>(request.substr(0, equals)),
                                 ui::fileOf(request.substr(equals + 1)));
            ui::checkEnding(exports.back().first, exports.back().second);
        });
    std::vector<FileUse> outputs;
    outputs.reserve(exports.size());
    for (const auto& [view, file] : exports)
        outputs.push_back({"--export " + nameOf(view), ui::pathOf(file)});
    const std::optional<std::string>& file = options.scenario.file;
    requireSafeOutputs(options.scenario.protocol.withItsFiles(withKeyFiles(
                           {file == "-" ? standardInput() : FileUse{"the file to open", file},
                            {"--lesson", options.lesson}},
                           options.keyFiles)),
                       outputs);
    return exports;
}

ui::Selection selectionNamed(const std::string& name, const ui::Lens& lens) {
    for (const Value value : lens.trace->values())
        if (lens.schedule()->has(value) && equalIgnoringCase(name, lens.trace->name(value)))
            return {value};
    for (const Property property : allOf<Property>())
        if (equalIgnoringCase(name, nameOf(property)) && !lens.trace->observed)
            return {.property = property};
    throw InputError(cat("--select: this run has no value or property '", printable(name), "'"));
}

QSize sizeOf(const std::string& text) {
    const QStringList sides = QString::fromStdString(text).split('x');
    const QSize size(sides.value(0).toInt(), sides.value(1).toInt());
    if (sides.size() != 2 || size != size.expandedTo({480, 480}).boundedTo({8000, 8000}))
        throw InputError("expected WxH, each from 480 to 8000");
    return size;
}

void lookAt(ui::Document& document, const ExplorerOptions& options) {
    if (options.select)
        document.select(selectionNamed(*options.select, document.lens()));
    if (options.step)
        document.setStep(*options.step - 1);
    if (options.seenBy)
        document.setSeenBy(within("--seen-by", [&] { return parseName<Holder>(*options.seenBy); }));
}

/// An error in the first second, or before an export, is the command's. A longer file goes on
/// loading in the window, with a progress bar.
void openCapture(ui::CaptureDocument& capture, const QString& path,
                 const ExplorerOptions& options) {
    QStringList keys;
    for (const std::string& file : options.keyFiles)
        keys << ui::fileOf(file);
    capture.openFile(path, keys, options.scenario.protocol.definition());
    const bool mustWait =
        !options.exports.empty() || options.select || options.step || options.seenBy;
    capture.waitOrThrow(mustWait ? std::nullopt : std::optional(std::chrono::seconds(1)));
}

void openLesson(ui::LessonPanel& panel, const std::string& lesson,
                std::optional<std::size_t> page) {
    if (!lesson.empty() && lesson.find_first_not_of("0123456789") == std::string::npos)
        within("--lesson", [&] { panel.openBuiltIn(parseNumber(lesson) - 1); });
    else
        panel.openFile(ui::fileOf(lesson));
    if (page)
        panel.skipTo(*page - 1);
}

/// Qt's own strings, and this program's from share/edhoc-explorer/translations.
void installTranslations() {
    const std::array<std::pair<QString, QString>, 2> catalogues{
        {{"qtbase", QLibraryInfo::path(QLibraryInfo::TranslationsPath)},
         {"edhoc-explorer",
          QApplication::applicationDirPath() + "/../share/edhoc-explorer/translations"}}};
    for (const auto& [name, folder] : catalogues)
        if (auto* translator = new QTranslator(qApp);
            translator->load(QLocale(), name, "_", folder))
            QApplication::installTranslator(translator);
}

void place(ui::MainWindow& window, const ExplorerOptions& options) {
    const bool remembered = window.preferences().restoreLayout(window);
    if (options.size)
        window.resize(within("--size", [&] { return sizeOf(*options.size); }));
    else if (options.exports.empty())
        window.fitScreen(remembered);
}

/// A FILE that is a definition stands for --protocol. The editor opens even one with errors.
QString takeDefinitionFile(ExplorerOptions& options) {
    ScenarioOptions& scenario = options.scenario;
    if (!scenario.file || !ui::isDefinitionFile(ui::fileOf(*scenario.file)))
        return {};
    if (scenario.protocol.text)
        throw InputError("--protocol: the file to open is a definition already");
    const std::string file = std::exchange(scenario.file, std::nullopt).value();
    try {
        Definition::load(file);
        scenario.protocol.text = file;
    } catch (const DefinitionError&) {
        if (!options.exports.empty())
            throw;
    }
    return ui::fileOf(file);
}

void choosePlatform(bool exporting) {
    if (exporting) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
        // That platform warns of the window system features that it lacks.
        QLoggingCategory::setFilterRules("default.warning=false");
    } else if (qEnvironmentVariableIsEmpty("DISPLAY") &&
               qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") &&
               qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        throw InputError("there is no display; --export window=OUT.png writes a picture instead");
    }
}

int runProgram(int argc, char** argv) {
    CLI::App program("Shows EDHOC (RFC 9528) step by step, with every byte and key.",
                     "edhoc-explorer");
    ExplorerOptions options;
    addWindowOptions(program, options);
    addScenarioOptions(program, options.scenario, OptionSet::All);
    program.footer(examples);
    if (const auto status = parseCommandLine(program, argc, argv))
        return *status;

    const QString toEdit = takeDefinitionFile(options);
    const auto exports = exportsOf(options);
    std::optional<std::string>& file = options.scenario.file;
    if (file && !options.lesson && ui::LessonPanel::isLesson(ui::fileOf(*file)))
        options.lesson = std::exchange(file, std::nullopt);
    const bool analysing = file && (!options.keyFiles.empty() || !isScenarioFile(*file));
    if (!analysing && !options.keyFiles.empty())
        throw InputError("--keys needs a capture or a log to go with");
    const QString capture = ui::fileOf(analysing ? std::exchange(file, std::nullopt).value() : "");
    ui::Document document(options.scenario.resolve(), ui::fileOf(file.value_or("")));
    document.setHideSecrets(options.hideSecrets);
    if (options.sizes)
        document.compareSizes(
            within("--sizes", [&] { return parseConfigurations(*options.sizes); }));

    choosePlatform(!exports.empty());
    int noArguments = 1;
    const QApplication application(noArguments, argv);
    QApplication::setApplicationVersion(EDHOC_VERSION);
    QApplication::setDesktopFileName("edhoc-explorer");
    installTranslations();
    // A picture is the same for everyone, so it neither reads nor writes what the window remembers.
    const ui::Preferences preferences(
        exports.empty() ? std::make_shared<QSettings>("edhoc-explorer", "edhoc-explorer")
                        : nullptr);
    ui::applyTheme(options.theme     ? choice<ui::Appearance>("--theme", *options.theme)
                   : exports.empty() ? preferences.appearance()
                                     : ui::Appearance::Light);
    ui::MainWindow window(document, std::make_shared<ui::Prompts>(), preferences);
    place(window, options);
    if (!toEdit.isEmpty()) {
        window.proposal().open(toEdit);
        window.showEditor().setFocus();
    } else if (const auto& protocol = options.scenario.protocol.text;
               protocol && !Definition::bundled(*protocol)) {
        window.proposal().open(ui::fileOf(*protocol));
    }
    if (analysing)
        openCapture(window.capture(), capture, options);
    if (options.lesson)
        openLesson(window.showLessons(), *options.lesson,
                   std::exchange(options.step, std::nullopt));
    lookAt(document, options);
    window.setAttribute(Qt::WA_DontShowOnScreen, !exports.empty());
    window.show();
    if (exports.empty())
        return QApplication::exec();

    // Twice, since one layout sets off another.
    QApplication::processEvents();
    QApplication::processEvents();
    for (const auto& [view, path] : exports)
        ui::exportView(view, path, window.files().exportable());
    return 0;
}

} // namespace
} // namespace edhoc::app

int main(int argc, char** argv) {
    return edhoc::app::reportingErrors("edhoc-explorer", edhoc::app::runProgram, argc, argv);
}
