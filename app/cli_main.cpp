#include "app/commands.h"
#include "app/live_commands.h"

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
  edhoc-cli search --protocol draft-00 --with intended-peer
  edhoc-cli search --method 3 --early-ephemerals --save-to attacks)";

constexpr const char* proveExamples = R"(Examples:
  edhoc-cli prove --method 3
  edhoc-cli prove --protocol proposal.edhoc --may-reveal SK_I@early,SK_R@early,session-key
  edhoc-cli prove --method 0 --model sig-sig.pv)";

constexpr const char* analyzeExamples = R"(Examples:
  edhoc-cli analyze resources/examples/oscore.pcapng
  edhoc-cli analyze resources/examples/oscore.pcapng --keys resources/examples/oscore.keys)";

constexpr const char* liveExamples = R"(Examples:
  edhoc-cli keygen lock
  edhoc-cli keygen phone
  edhoc-cli serve --keys lock.keys --keys phone.cred
  edhoc-cli connect coap://127.0.0.1 --keys phone.keys --keys lock.cred --get /hello
  edhoc-cli probe coap://127.0.0.1 --keys phone.keys --keys lock.cred)";

constexpr const char* programExamples = R"(Examples:
  edhoc-cli run
  edhoc-cli run --attack substitute-peer --json
  edhoc-cli search --early-ephemerals
  edhoc-cli run --help

Exit status: 0 when the job was done, 1 when analyze, connect or probe found an error,
2 when input or options are unusable.)";

template <typename Target>
CLI::Option* add(CLI::App* command, const char* name, const char* type, Target& target,
                 const char* help) {
    return command->add_option(name, target, help)->type_name(type)->allow_extra_args(false);
}

CLI::App* addRun(CLI::App& program, RunOptions& options) {
    CLI::App* command = program.add_subcommand("run", "Run a handshake, under attack if you like");
    addScenarioOptions(*command, options.scenario, OptionSet::All);
    CLI::Option* json = command->add_flag("--json", options.json, "Print JSON, with every value");
    CLI::Option* diagram =
        add(command, "--diagram", "FORM", options.diagram, "Print the sequence as mermaid or ascii")
            ->excludes(json);
    command->add_flag("--vectors", options.vectors, "Print test vectors as RFC 9529 lays them out")
        ->excludes(json, diagram);
    add(command, "--report", "OUT", options.report, "Write a self-contained HTML page");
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
    command
        ->add_flag("--hide-secrets", options.hideSecrets,
                   "Leave secrets out of what is printed and of the report")
        ->excludes("--exporter", "--key-update");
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
    add(command, "--may-reveal", "KEY[@WHEN],...", options.mayReveal, mayRevealHelp);
    add(command, "--moves", "SET", options.moves,
        "basic or all; by default all for up to 3\nsessions, and basic for the fourth");
    command->add_option("--save-to", options.saveTo, "Save each violation as a scenario")
        ->type_name("FOLDER");
    return command->footer(searchExamples);
}

CLI::App* addProve(CLI::App& program, ProveOptions& options) {
    CLI::App* command = program.add_subcommand(
        "prove", "Prove properties with ProVerif, for any number of sessions");
    addScenarioOptions(*command, options.scenario, OptionSet::All);
    command->add_flag("--json", options.json, "Print JSON");
    command->add_flag("--early-ephemerals", options.earlyEphemerals,
                      "Ephemeral keys may leak before their session ends");
    add(command, "--may-reveal", "KEY[@WHEN],...", options.mayReveal, mayRevealHelp);
    add(command, "--model", "OUT.pv", options.model,
        "Only write the model; further methods go\nto OUT-method-N.pv");
    add(command, "--timeout", "SECONDS", options.timeout, "For each query; default 60")
        ->check(CLI::Range(1, 86400).description(""));
    add(command, "--sessions", "N", options.sessions,
        "Of the search beside the proof, 1 to 4; default 2")
        ->check(CLI::Range(1, 4).description(""));
    return command->footer(proveExamples);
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
    add(command, "--protocol,--revision", "NAME|FILE", options.protocol.text, ProtocolOption::help);
    command->add_flag("--json", options.json, "Print JSON, with every value");
    command
        ->add_option("--wireshark-secrets", options.wiresharkSecrets,
                     "Write Wireshark's edhoc_secrets")
        ->type_name("OUT");
    command
        ->add_option("--oscore-contexts", options.oscoreContexts,
                     "Write Wireshark's oscore_contexts")
        ->type_name("OUT");
    CLI::Option* page =
        add(command, "--report", "OUT", options.report, "Write a self-contained HTML page");
    command->add_flag("--hide-secrets", options.hideSecrets, "Leave secrets out of that page")
        ->needs(page);
    return command->footer(analyzeExamples);
}

CLI::App* addLive(CLI::App& program, const char* name, const char* about, LiveOptions& options) {
    CLI::App* command = program.add_subcommand(name, about);
    add(command, "--keys", "FILE", options.keyFiles,
        "The own key and credential, and the peers' credentials")
        ->required();
    add(command, "--method", "M", options.method,
        "0 to 3, or 4 or psk (a draft); default: what\nthe keys allow");
    add(command, "--suite", "N", options.suites,
        "A number, or pq1 to pq3 (a draft). Repeat it in\norder of preference; default: what the "
        "keys allow");
    add(command, "--credential", "KIND", options.credential,
        "kccs, kcwt, x5chain or x5bag sends the own\ncredential by value");
    command->add_flag("--message-4", options.message4, "Confirm the key with message_4");
    add(command, "--block-size", "N", options.blockSize, "Of CoAP blocks, 16 to 1024")
        ->check(CLI::IsMember({16, 32, 64, 128, 256, 512, 1024}).description(""));
    add(command, "--timeout", "SECONDS", options.timeout,
        "Of a request (connect 20, probe 8) or\nan idle session (serve 60)")
        ->check(CLI::Range(1, 86400).description(""));
    command->add_flag("--json", options.json, "Print JSON, with every value");
    add(command, "--pcap", "OUT", options.pcap, "Write the exchange as a capture");
    add(command, "--keylog", "OUT", options.keyLog, "Write the keys that open it");
    return command->footer(liveExamples);
}

void addDepartures(CLI::App* command, LiveOptions& options) {
    add(command, "--protocol,--revision", "NAME|FILE", options.protocol.text, ProtocolOption::help);
    add(command, "--set", "NAME=HEX", options.assignments,
        "This side's C_I or C_R; or EAD_1 to EAD_4\nto send, as CBOR");
    add(command, "--mistake", "ID[@ROLE]", options.mistake,
        "Play a faulty implementation; with the peer's\nrole, verify with its mistake");
    add(command, "--without", "NAME", options.weakenings,
        "Skip a check: suite-order or peer-proof");
}

CLI::App* addServe(CLI::App& program, LiveOptions& options) {
    CLI::App* command = addLive(program, "serve", "Answer EDHOC over CoAP", options);
    options.address = "127.0.0.1:5683";
    add(command, "--listen", "HOST:PORT", options.address, "Default 127.0.0.1:5683");
    command->add_flag("--once", options.once, "Exit two seconds after the first session");
    add(command, "--max-sessions", "N", options.maxSessions, "At once; default 256")
        ->check(CLI::Range(1, 4096).description(""));
    addDepartures(command, options);
    return command;
}

CLI::App* addClient(CLI::App& program, const char* name, const char* about, LiveOptions& options) {
    CLI::App* command = addLive(program, name, about, options);
    add(command, "URI", "", options.address, "coap://HOST[:PORT][/PATH]")->required();
    command->add_flag("--no-prefix", options.noPrefix, "Send no f5 or C_R in front of a message");
    return command;
}

CLI::App* addConnect(CLI::App& program, LiveOptions& options) {
    CLI::App* command =
        addClient(program, "connect", "Run a handshake with a CoAP server", options);
    add(command, "--get", "PATH", options.get, "Then GET this under OSCORE");
    command->add_flag("--combined", options.combined,
                      "Send message_3 with that request (RFC 9668)");
    command->add_flag("--reverse", options.reverse, "Be the Responder");
    command->add_flag("--resume", options.resume,
                      "Then a second handshake, in method 4 with\nthe exported rPSK (a draft)");
    addDepartures(command, options);
    return command;
}

CLI::App* addKeygen(CLI::App& program, KeygenOptions& options) {
    CLI::App* command = program.add_subcommand("keygen", "Make a key and a credential, or a PSK");
    add(command, "NAME", "", options.name, "The start of each file's name")->required();
    add(command, "--method", "M", options.method,
        "4 or psk makes a PSK for both sides; 0 to 3\nchoose the curve, with --suite");
    add(command, "--suite", "N", options.suite, "A number, or pq1 to pq3; default 2");
    add(command, "--curve", "NAME", options.curve,
        "P-256 (default), P-384, X25519, Ed25519, X448,\nEd448, ML-DSA-44 or ML-DSA-87")
        ->excludes("--suite");
    add(command, "--credential", "KIND", options.credential,
        "kid (default) or kccs for a CCS; x5t or\nx5chain for a self-signed certificate");
    add(command, "--subject", "TEXT", options.subject, "Default: NAME");
    add(command, "--kid", "HEX", options.kid, "Default: one byte");
    add(command, "--peer", "FILE", options.peer,
        "Also write aiocoap's credentials file,\nwith this peer's credential");
    add(command, "--uri", "URI", options.uri, "The server in that file; default\ncoap://127.0.0.1");
    return command->footer(liveExamples);
}

int runProgram(int argc, char** argv) {
    CLI::App program("Runs EDHOC (RFC 9528) and shows every byte and key.", "edhoc-cli");
    program.require_subcommand(0, 1);
    RunOptions runOptions;
    SearchOptions searchOptions;
    ProveOptions proveOptions;
    ScenarioOptions discussOptions;
    AnalyzeOptions analyzeOptions;
    bool foundErrors = false;
    const CLI::App* run = addRun(program, runOptions);
    const CLI::App* search = addSearch(program, searchOptions);
    const CLI::App* prove = addProve(program, proveOptions);
    const CLI::App* analyze = addAnalyze(program, analyzeOptions);
    LiveOptions liveOptions;
    KeygenOptions keygenOptions;
    const CLI::App* serve = addServe(program, liveOptions);
    const CLI::App* connect = addConnect(program, liveOptions);
    const CLI::App* probe =
        addClient(program, "probe", "Test what a Responder accepts and rejects", liveOptions);
    const CLI::App* keygen = addKeygen(program, keygenOptions);
    CLI::App* discuss =
        program.add_subcommand("discuss", "Compare remedies, repudiation and secure modules");
    addScenarioOptions(*discuss, discussOptions, OptionSet::Protocol);
    std::optional<std::string> protocolName;
    CLI::App* protocols =
        program.add_subcommand("protocols", "List the bundled definitions, or print one");
    add(protocols, "NAME", "", protocolName, "The one to print");
    program.footer(programExamples);
    if (const auto status = parseCommandLine(program, argc, argv))
        return *status;

    if (run->parsed())
        std::cout << runCommand(runOptions);
    else if (search->parsed())
        std::cout << searchCommand(searchOptions);
    else if (prove->parsed())
        std::cout << proveCommand(proveOptions);
    else if (analyze->parsed())
        foundErrors = analyzeCommand(analyzeOptions, std::cout);
    else if (serve->parsed())
        foundErrors = serveCommand(liveOptions, std::cout);
    else if (connect->parsed())
        foundErrors = connectCommand(liveOptions, std::cout);
    else if (probe->parsed())
        foundErrors = probeCommand(liveOptions, std::cout);
    else if (keygen->parsed())
        std::cout << keygenCommand(keygenOptions);
    else if (protocols->parsed())
        std::cout << protocolsCommand(protocolName);
    else if (discuss->parsed())
        std::cout << report::discussionText(discussOptions.resolve().settings);
    else
        std::cerr << program.help();
    return program.get_subcommands().empty() ? exitUnusable : foundErrors ? 1 : 0;
}

} // namespace
} // namespace edhoc::app

int main(int argc, char** argv) {
    return edhoc::app::reportingErrors("edhoc-cli", edhoc::app::runProgram, argc, argv);
}
