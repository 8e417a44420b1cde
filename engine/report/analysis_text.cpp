#include "engine/report/analysis_report.h"

#include "engine/report/layout.h"

#include <ostream>

namespace edhoc::report {

using analysis::SessionReport;

std::string describe(const analysis::Unprotected& message) {
    const std::string text(message.payload.begin(), message.payload.end());
    return cat(coap::describe(message.code), " ", message.path,
               text.empty()              ? ""
               : printable(text) == text ? cat(" \"", text, "\"")
                                         : " " + toHex(message.payload));
}

void writeAnalysisText(std::ostream& out, const analysis::Analysis& analysis) {
    out << wrapped("", cat(analysis.contents, " ",
                           analysis.sessions.empty() ? "No EDHOC session was"
                           : analysis.sessions.size() == 1
                               ? "One EDHOC session was"
                               : cat(analysis.sessions.size(), " EDHOC sessions were"),
                           " found."));
    for (const std::string& warning : analysis.warnings)
        out << wrapped("warning: ", warning);
    for (std::size_t i = 0; i < analysis.sessions.size(); ++i) {
        const SessionReport& session = analysis.sessions[i];
        const capture::Exchange& exchange = session.exchange;
        out << cat("\nSession ", i + 1, ": ", nameOf(session.status), " (", session.protocol(),
                   ")\n");
        if (exchange.initiator)
            out << cat("  Initiator ", exchange.initiator->describe(), ", Responder ",
                       exchange.responder->describe(), "\n");
        std::vector<std::vector<std::string>> rows;
        for (std::size_t m = 0; m < exchange.messages.size(); ++m) {
            std::vector<std::string> checks;
            for (const Check& check : m < session.result.readings.size()
                                          ? session.result.readings[m].checks
                                          : std::vector<Check>())
                checks.push_back(check.text);
            const capture::Captured& message = exchange.messages[m];
            rows.push_back({nameOf(message.kind), cat(message.bytes.size(), " B"),
                            analysis.describe(message.place), join(checks, ", ")});
        }
        for (const analysis::Unprotected& message : session.oscore)
            rows.push_back({"OSCORE", "", analysis.describe(message.place), describe(message)});
        out << columns(rows);
        for (const capture::Finding& finding : session.findings)
            out << cat("  ", nameOf(finding.severity), ": ", finding.id,
                       finding.message ? " in " + nameOf(*finding.message) : "", "\n")
                << wrapped("    ", finding.text);
    }
}

} // namespace edhoc::report
