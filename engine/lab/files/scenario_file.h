#pragma once

#include "engine/lab/play/moves.h"

#include <filesystem>

namespace edhoc {

/// The number that saved scenarios carry. docs/scenarios.md describes the format.
inline constexpr std::uint64_t scenarioFormat = 1;
/// For those that a reader of format 1 could not run, such as one with a definition.
inline constexpr std::uint64_t extendedScenarioFormat = 2;

/// JSON with one setting or move to a line.
std::string writeScenario(const Scenario& scenario);

/// In one step; only its owner may read a file that holds private keys. Throws InputError.
void saveScenario(const std::filesystem::path& path, const Scenario& scenario);

/// A saved scenario or a case file. Throws InputError.
Scenario readScenario(std::string_view text);

/// Whether the file is one to run, not to analyse: a saved scenario, a case file with all the
/// keys, or JSON too broken to tell.
bool isScenarioFile(const std::filesystem::path& path);

/// Whether saveScenario() wrote it, so that saving it again loses nothing.
bool isSavedScenario(const std::filesystem::path& path);

/// Also checks that the scenario runs. Throws an InputError that names the file.
Scenario loadScenario(const std::filesystem::path& path);

/// The same in another protocol than the file names, unless `protocol` is null.
Scenario loadScenario(const std::filesystem::path& path,
                      const std::shared_ptr<const Definition>& protocol);

} // namespace edhoc
