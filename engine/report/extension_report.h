#pragma once

// What engine/ead reads in a message, for the reports of runs and of analyses.

#include "engine/analysis/analysis.h"
#include "engine/ead/extensions.h"

#include <nlohmann/json_fwd.hpp>

namespace edhoc::report {

std::vector<ead::Extension> extensionsOf(const Trace& trace, const Message& message);
/// Nothing is read from a plaintext that may be noise.
std::vector<ead::Extension> extensionsOf(const analysis::SessionReport& session,
                                         std::size_t message);

/// A paragraph for each.
std::string extensionsText(const std::vector<ead::Extension>& extensions, std::size_t indent);
/// As `extensions`, if there are any.
void addExtensions(nlohmann::ordered_json& message, const std::vector<ead::Extension>& extensions);

} // namespace edhoc::report
