#pragma once

#include "app/protocol_option.h"
#include "engine/lab/play/moves.h"

namespace CLI {
class App;
}

namespace edhoc::app {

/// The options that describe a scenario, as they were typed.
struct ScenarioOptions {
    ProtocolOption protocol;
    std::optional<std::string> file, method, suite, credential, seed, attack, corr, stranger,
        mistake;
    std::vector<std::string> reveals, remedies, weakenings, preferred, assignments;
    bool message4 = false;
    bool knownEad = false;
    bool resume = false;

    /// The file's scenario, or the default with a fresh seed, changed by the options.
    /// Throws InputError.
    [[nodiscard]] Scenario resolve() const;
    /// The same for a command that brings its own adversary, and so refuses the options for one.
    /// Also gives the methods to cover: the one that was asked for, or else all.
    [[nodiscard]] std::pair<Settings, std::vector<Method>>
    resolveModel(std::string_view command) const;
};

template <HasNames Enum>
Enum choice(const std::string& option, std::string_view text) {
    return within(option, [&] { return parseName<Enum>(text); });
}

/// `others`, and the files of --keys.
std::vector<FileUse> withKeyFiles(std::vector<FileUse> others,
                                  const std::vector<std::string>& keyFiles);

/// Of --may-reveal; empty when it is not given.
std::optional<Allowance> allowanceOf(const std::vector<std::string>& lists, bool earlyEphemerals);
inline constexpr const char* mayRevealHelp =
    "Exactly these may leak, such as\nX@early,SK_R@early,session-key; or none";

SuiteId suiteOf(const std::string& option, const std::string& text);
/// `assignment` is NAME=HEX.
void assign(Settings& settings, std::string_view assignment);

enum class OptionSet {
    /// What selects the protocol.
    Protocol,
    /// Also a file, the adversary and the parties' own inputs.
    All,
};

void addScenarioOptions(CLI::App& command, ScenarioOptions& options, OptionSet set);

/// Parses the command line. Returns the exit status when there is nothing left to do.
std::optional<int> parseCommandLine(CLI::App& program, int argc, char** argv);

inline constexpr int exitUnusable = 2;

/// Runs a program's main function, and turns what it throws into a message and exitUnusable.
/// So too when what it printed could not be written.
int reportingErrors(const char* name, int (*program)(int, char**), int argc, char** argv);

} // namespace edhoc::app
