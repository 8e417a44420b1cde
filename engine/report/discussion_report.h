#pragma once

#include "engine/lab/play/moves.h"

namespace edhoc::report {

struct Cell {
    std::string text;
    /// Whether this is bad news for the honest parties.
    bool adverse = false;
    /// The run that the cell reports.
    std::optional<Scenario> scenario = {};
    /// Bytes to hand over with it, by name.
    std::vector<std::pair<std::string, Bytes>> evidence = {};
};

struct Topic {
    std::string title, introduction;
    std::vector<std::string> headings;
    std::vector<std::vector<Cell>> rows;
};

/// The paper's discussion, run for these settings. Throws InputError.
std::vector<Topic> discuss(const Settings& settings);

std::string discussionText(const Settings& settings);

} // namespace edhoc::report
