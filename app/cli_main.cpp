#include "app/commands.h"

#include "engine/report/discussion_report.h"

#include <CLI/CLI.hpp>

namespace edhoc::app {
namespace {

constexpr const char* runExamples = R"(Examples:
  edhoc-cli run --method 0 --suite 0 --credential x5t
  edhoc-cli run --reveal Y --reveal SK_R
  edhoc-cli run --attack substitute-peer --with intended-peer
  edhoc-cli run --prefer 6 --set EAD_1=0043000000 --set C_I=
  edhoc-cli run resources/examples/certificates.json --json --keylog keys.txt)";

constexpr const char* searchExamples = R"(Examples:
  edhoc-cli search --revision draft-00 --with intended-peer
  edhoc-cli search --method 3 --early-ephemerals --save-to attacks)";

constexpr const char* analyzeExamples = R"(Examples:
  edhoc-cli analyze resources/examples/oscore.pcapng
  edhoc-cli analyze resources/examples/oscore.pcapng --keys resources/examples/oscore.keys)";

constexpr const char* programExamples = R"(Examples:
  edhoc-cli run
  edhoc-cli run --attack substitute-peer --json
  edhoc-cli search --early-ephemerals
  edhoc-cli run --help

Exit status: 0 when the job was done, 1 when analyze found an error,
2 when input or options are unusable.)";

CLI::App* addRun(CLI::App& program, RunOptions& options) {
    CLI::App* command = program.add_subcommand("run", "Run a handshake, under attack if you like");
    addScenarioOptions(*command, options.scenario, OptionSet::All);
    command->add_flag("--json", options.json, "Print JSON, with every value");
    command->add_option("--keylog", options.keyLog, "Write the keys, one NAME hex a line")
        ->type_name("OUT");
    command->add_option("--pcap", options.pcap, "Write the messages as a capture")
        ->type_name("OUT");
    command->add_option("--save", options.save, "Save the scenario")->type_name("OUT");
    command
        ->add_option("--key-update", options.keyUpdate,
                     "Then call EDHOC_KeyUpdate with this context")
        ->type_name("HEX");
    command->add_option("--exporter", options.exporters, "Then call EDHOC_Exporter")
        ->type_name("LABEL,LENGTH[,HEX]")
        ->allow_extra_args(false);
    return command->footer(runExamples);
}

CLI::App* addSearch(CLI::App& program, SearchOptions& options) {
    CLI::App* command =
        program.add_subcommand("search", "Search for attacks, in all methods unless one is given");
    addScenarioOptions(*command, options.scenario, OptionSet::All);
    command->add_flag("--json", options.json, "Print JSON, with a scenario for each violation");
    command->add_flag("--early-ephemerals", options.earlyEphemerals,
                      "Ephemeral keys may leak before their session ends");
    command->add_option("--sessions", options.sessions, "Honest sessions, 1 to 4; default 3")
        ->type_name("N");
    command->add_option("--save-to", options.saveTo, "Save each violation as a scenario")
        ->type_name("FOLDER");
    return command->footer(searchExamples);
}

CLI::App* addAnalyze(CLI::App& program, AnalyzeOptions& options) {
    CLI::App* command =
        program.add_subcommand("analyze", "Verify a capture or a log, and name the mistake");
    command
        ->add_option("FILE", options.file,
                     "pcap, pcapng, a log or a case file; - for standard input")
        ->required()
        ->type_name("");
    command
        ->add_option("--keys", options.keyFiles,
                     "A key log, log, case file, PEM, DER, COSE_Key or CCS")
        ->type_name("FILE")
        ->allow_extra_args(false);
    command->add_flag("--json", options.json, "Print JSON, with every value");
    command
        ->add_option("--wireshark-secrets", options.wiresharkSecrets,
                     "Write Wireshark's edhoc_secrets")
        ->type_name("OUT");
    command
        ->add_option("--oscore-contexts", options.oscoreContexts,
                     "Write Wireshark's oscore_contexts")
        ->type_name("OUT");
    return command->footer(analyzeExamples);
}

int runProgram(int argc, char** argv) {
    CLI::App program("Runs EDHOC (RFC 9528) and shows every byte and key.", "edhoc-cli");
    program.require_subcommand(0, 1);
    RunOptions runOptions;
    SearchOptions searchOptions;
    ScenarioOptions discussOptions;
    AnalyzeOptions analyzeOptions;
    bool foundErrors = false;
    const CLI::App* run = addRun(program, runOptions);
    const CLI::App* search = addSearch(program, searchOptions);
    const CLI::App* analyze = addAnalyze(program, analyzeOptions);
    CLI::App* discuss =
        program.add_subcommand("discuss", "Compare remedies, repudiation and secure modules");
    addScenarioOptions(*discuss, discussOptions, OptionSet::Protocol);
    program.footer(programExamples);
    if (const auto status = parseCommandLine(program, argc, argv))
        return *status;

    if (run->parsed())
        std::cout << runCommand(runOptions);
    else if (search->parsed())
        std::cout << searchCommand(searchOptions);
    else if (analyze->parsed())
        foundErrors = analyzeCommand(analyzeOptions, std::cout);
    else if (discuss->parsed())
        std::cout << report::discussionText(discussOptions.resolve().settings);
    else
        std::cerr << program.help();
    if (!std::cout.flush())
        throw InputError("cannot write to standard output");
    return program.get_subcommands().empty() ? exitUnusable : foundErrors ? 1 : 0;
}

} // namespace
} // namespace edhoc::app

int main(int argc, char** argv) {
    try {
        return edhoc::app::runProgram(argc, argv);
    } catch (const std::exception& error) {
        std::cerr << "edhoc-cli: " << error.what() << "\n";
        return edhoc::app::exitUnusable;
    }
}
