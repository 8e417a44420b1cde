#pragma once

#include "engine/analysis/analysis.h"

#include <iosfwd>

namespace edhoc::report {

// These write session by session, so that a large analysis is never held twice.
void writeAnalysisText(std::ostream& out, const analysis::Analysis& analysis);
void writeAnalysisJson(std::ostream& out, const analysis::Analysis& analysis);

/// Wireshark's tables `edhoc_secrets` and `oscore_contexts`.
std::string wiresharkSecrets(const analysis::Analysis& analysis);
std::string oscoreContexts(const analysis::Analysis& analysis);

/// "GET /temperature", with the payload as text if it is that, or else in hex.
std::string describe(const analysis::Unprotected& message);

} // namespace edhoc::report
