#pragma once

#include "engine/analysis/analysis.h"

#include <iosfwd>

namespace edhoc::report {

// These write session by session, so that a large analysis is never held twice.
void writeAnalysisText(std::ostream& out, const analysis::Analysis& analysis);
void writeAnalysisJson(std::ostream& out, const analysis::Analysis& analysis);

enum class Form { Text, Json };

/// The same output for sessions that come one by one.
class SessionStream {
public:
    SessionStream(std::ostream& out, Form form, const std::string& contents,
                  const std::vector<std::string>& warnings = {});
    void add(const analysis::Analysis& analysis);
    void close();

private:
    std::ostream& out_;
    Form form_;
    std::size_t count_ = 0;
};

std::string sessionText(const analysis::Analysis& analysis, const analysis::SessionReport& session,
                        std::size_t number);
/// On one line.
std::string sessionJson(const analysis::Analysis& analysis, const analysis::SessionReport& session);
/// The members that follow the sessions: what was not used, and every key.
std::string accountJson(const analysis::Analysis& analysis);
/// What was not used, each with the reason; empty when all was.
std::string accountText(const analysis::Analysis& analysis);
/// Up to the first session.
std::string analysisJsonHead(const std::string& contents, const std::vector<std::string>& warnings);

/// Wireshark's tables `edhoc_secrets` and `oscore_contexts`.
std::string wiresharkSecrets(const analysis::Analysis& analysis);
std::string oscoreContexts(const analysis::Analysis& analysis);

/// "GET /temperature", with the payload as text if it is that, or else in hex.
std::string describe(const analysis::Unprotected& message);

} // namespace edhoc::report
