#pragma once

#include "app/scenario_options.h"

namespace edhoc::app {

// Each command returns what goes to standard output, and throws InputError.

struct RunOptions {
    ScenarioOptions scenario;
    bool json = false;
    bool vectors = false;
    bool hideSecrets = false;
    std::optional<std::string> keyLog, pcap, save, keyUpdate, diagram, report;
    std::vector<std::string> exporters;
};
std::string runCommand(const RunOptions& options);

struct SearchOptions {
    ScenarioOptions scenario;
    bool json = false;
    bool earlyEphemerals = false;
    std::string sessions = "3";
    std::optional<std::string> saveTo, moves;
    std::vector<std::string> mayReveal;
};
std::string searchCommand(const SearchOptions& options);

struct ProveOptions {
    ScenarioOptions scenario;
    bool json = false;
    bool earlyEphemerals = false;
    std::size_t sessions = 2;
    unsigned timeout = 60;
    std::optional<std::string> model;
    std::vector<std::string> mayReveal;
};
std::string proveCommand(const ProveOptions& options);

/// The bundled definitions, or the text of one.
std::string protocolsCommand(const std::optional<std::string>& name);

struct AnalyzeOptions {
    std::string file;
    std::vector<std::string> keyFiles;
    bool json = false;
    bool hideSecrets = false;
    ProtocolOption protocol;
    std::optional<std::string> wiresharkSecrets, oscoreContexts, report;
};
/// Writes as it goes, and returns whether it found an error.
bool analyzeCommand(const AnalyzeOptions& options, std::ostream& out);

} // namespace edhoc::app
