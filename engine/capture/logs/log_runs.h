#pragma once

#include "engine/capture/logs/log_labels.h"

namespace edhoc::capture {

/// One value in a text, in every way that it can be read.
struct Run {
    std::size_t line = 0;
    /// The words that introduce it, and what they say.
    std::string words = {};
    Label label = {};
    /// The likeliest first. Where some make sense, only those. Empty with a problem.
    std::vector<Bytes> readings = {};
    /// A closing bracket or a stated length shows that nothing is missing.
    bool complete = false;
    /// Lines were joined, or a base was chosen, with nothing to confirm it.
    bool guessed = false;
    /// The length that the text states, where it has fewer bytes than that.
    std::optional<std::size_t> cutFrom = {};
    /// Why it cannot be read.
    std::string problem = {};
};

struct Scan {
    std::vector<Run> runs;
    /// Whether it gives the length or the name of bytes that it may not show.
    bool speaksOfBytes = false;
};

/// Throws InputError past the limits of a log.
Scan scanText(std::string_view text);

std::vector<Run> runsOf(const std::vector<LogEntry>& entries);

} // namespace edhoc::capture
