#pragma once

#include "engine/analysis/analysis.h"

namespace edhoc::report {

/// Without private keys, the secrets of each session remain.
enum class Secrets { Shown, Hidden, WithoutPrivateKeys };

/// Draws a trace's diagrams as SVG documents. Without one, a report has the sequence in ASCII.
using Illustrator = std::function<std::vector<std::string>(const Trace&)>;

/// Sessions beyond this number are only counted; those that failed come first.
inline constexpr std::size_t maxReportedSessions = 50;

// One page that needs no other file and runs no script.
std::string htmlReport(const Trace& trace, Secrets secrets, const Illustrator& illustrator = {});
std::string htmlReport(const analysis::Analysis& analysis, Secrets secrets,
                       const Illustrator& illustrator = {});

} // namespace edhoc::report
