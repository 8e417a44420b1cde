#pragma once

#include "engine/lab/moves.h"

namespace CLI {
class App;
}

namespace edhoc::app {

/// The options that describe a scenario, as they were typed.
struct ScenarioOptions {
    std::optional<std::string> file, revision, method, suite, credential, seed, attack, corr,
        stranger, mistake;
    std::vector<std::string> reveals, remedies, weakenings, preferred, assignments;
    bool message4 = false;
    bool knownEad = false;

    /// The file's scenario, or the default with a fresh seed, changed by the options.
    /// Throws InputError.
    [[nodiscard]] Scenario resolve() const;
};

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

} // namespace edhoc::app
