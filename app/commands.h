#pragma once

#include "app/scenario_options.h"

namespace edhoc::app {

// Each command returns what goes to standard output, and throws InputError.

struct RunOptions {
    ScenarioOptions scenario;
    bool json = false;
    std::optional<std::string> keyLog, save, keyUpdate;
    std::vector<std::string> exporters;
};
std::string runCommand(const RunOptions& options);

struct SearchOptions {
    ScenarioOptions scenario;
    bool json = false;
    bool earlyEphemerals = false;
    std::string sessions = "3";
    std::optional<std::string> saveTo;
};
std::string searchCommand(const SearchOptions& options);

} // namespace edhoc::app
