// What a session comes to, in the words of a headline.

#include "engine/analysis/analysis.h"

namespace edhoc::analysis {
namespace {

/// Why a session is `partial`, most telling first.
constexpr auto obstacles = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"doubtful-reading", "uncertain"},
    {"oscore-unreadable", "uncertain"},
    {"error-received", "refused"},
    {"coap-error", "refused"},
    {"oscore-refused", "refused"},
    {"static-dh-with-kem", "not computed"},
    {"not-computed", "not computed"},
    {"missing-key", "needs keys"},
    {"no-response", "incomplete"},
    {"missing-message", "incomplete"},
    {"oscore-left-out", "incomplete"},
    {"responder-unauthenticated", "incomplete"},
});

} // namespace

const capture::Finding* SessionReport::mainFinding() const {
    if (status == Status::Partial)
        for (const auto& [id, word] : obstacles)
            if (const auto found = std::ranges::find(findings, id, &capture::Finding::id);
                found != findings.end())
                return &*found;
    const bool matters = !findings.empty() && (status != Status::Verified ||
                                               findings[0].severity > capture::Severity::Note);
    return matters ? &findings.front() : nullptr;
}

std::string SessionReport::standing() const {
    if (status != Status::Partial)
        return nameOf(status);
    const capture::Finding* main = mainFinding();
    for (const auto& [id, word] : obstacles)
        if (main != nullptr && main->id == id)
            return std::string(word);
    return "incomplete";
}

std::string SessionReport::summary() const {
    const capture::Finding* main = mainFinding();
    if (status == Status::Verified)
        return cat("The handshake ", resumes ? cat("resumes session ", *resumes + 1, " and ") : "",
                   "verifies", oscore.empty() ? "" : ", and its OSCORE traffic decrypts", ".",
                   main != nullptr ? " " + main->headline() : "");
    if (main == nullptr)
        return "The handshake is not complete.";
    const bool afterHandshake = status == Status::Failed && !main->message &&
                                result.readings.back().standing == Standing::Passed;
    return cat(afterHandshake ? "EDHOC succeeded, but OSCORE did not. " : "", main->headline());
}

} // namespace edhoc::analysis
