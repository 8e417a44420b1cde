#include "app/scenario_options.h"

#include <CLI/CLI.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <csignal>

namespace edhoc::app {
namespace {

/// The next file to be opened would take the number of a closed stream, and get what is printed.
/// Each gets a stand-in that is open the wrong way round, so that its use still fails.
void occupyClosedStreams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        if (::fcntl(stream, F_GETFD) < 0)
            ::open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

} // namespace

void addScenarioOptions(CLI::App& command, ScenarioOptions& options, OptionSet set) {
    std::string group = "Protocol";
    const auto add = [&](const std::string& name, const std::string& type, auto& target,
                         const std::string& help) {
        command.add_option(name, target, help)
            ->type_name(type)
            ->allow_extra_args(false)
            ->group(group);
    };
    add("--protocol,--revision", "NAME|FILE", options.protocol.text, ProtocolOption::help);
    add("--method", "M", options.method,
        "0 or sig-sig, 1 or sig-stat, 2 or stat-sig,\n3 or stat-stat (default), or a draft's 4 or "
        "psk");
    add("--suite", "N", options.suite,
        "0 to 6, 24 or 25, default 2; or a draft's\npost-quantum pq1, pq2 or pq3");
    add("--credential", "KIND", options.credential, "kid (default), kccs, x5t or x5chain");
    command.add_flag("--message-4", options.message4, "Confirm the key with message_4")
        ->group(group);
    add("--corr", "N", options.corr, "draft-00's correlation, 0 to 3; default 1");
    add("--with", "NAME", options.remedies,
        "A remedy: intended-peer, own-identity or\nidentity-in-message-1");
    add("--without", "NAME", options.weakenings,
        "A weakening: suite-order, peer-proof or p-i; in\nmethod 4, psk-per-direction or "
        "distinct-credentials");
    add("--seed", "N", options.seed, "The same seed gives the same bytes; default random");
    if (set == OptionSet::Protocol)
        return;

    command
        .add_option("FILE", options.file,
                    "A saved scenario or a case file; for the window,\nalso a capture, a log or a "
                    "definition")
        ->type_name("");
    command
        .add_flag(
            "--resume", options.resume,
            "Then run method 4 with the exported rPSK; an\nattack is on that second handshake")
        ->group(group);
    group = "Adversary";
    add("--reveal", "KEY[@WHEN]", options.reveals,
        "X, Y, SK_I, SK_R, PSK or session-key,\n@late (default) or @early");
    add("--attack", "NAME", options.attack,
        "eavesdrop (default), substitute-peer,\nimpersonate-responder, impersonate-initiator,\n"
        "drop-message-3, swap-identity, replay, downgrade,\nreflect or ask-identity");
    group = "Inputs";
    add("--set", "NAME=HEX", options.assignments,
        "X, Y, SK_x, CRED_x, ID_CRED_x, KID_x or C_x, with x\nas I or R; PSK or ID_CRED_PSK; or "
        "EAD_1 to\nEAD_4 as CBOR");
    add("--prefer", "N", options.preferred,
        "A suite that the Initiator tries first and the\nResponder lacks");
    command.add_flag("--known-ead", options.knownEad, "The receivers know the critical EAD items")
        ->group(group);
    add("--mistake", "ID[@ROLE]", options.mistake,
        "Play a faulty responder (default) or initiator");
    add("--stranger", "ROLE", options.stranger,
        "initiator or responder: the other side lacks its\ncredential");
}

int reportingErrors(const char* name, int (*program)(int, char**), int argc, char** argv) {
    occupyClosedStreams();
    // Past the limit on file sizes a write then fails, and is reported.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        const int status = program(argc, argv);
        if (!std::cout.flush())
            throw InputError("cannot write to standard output");
        return status;
    } catch (const std::exception& error) {
        std::cerr << name << ": " << error.what() << "\n";
        return exitUnusable;
    }
}

std::optional<int> parseCommandLine(CLI::App& program, int argc, char** argv) {
    program.set_version_flag("--version", program.get_name() + " " EDHOC_VERSION);
    try {
        program.parse(argc, argv);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        if (error.get_exit_code() == 0)
            return program.exit(error);
        std::cerr << program.get_name() << ": " << printable(error.what()) << "\nSee "
                  << program.get_name() << " --help.\n";
        return exitUnusable;
    }
}

} // namespace edhoc::app
