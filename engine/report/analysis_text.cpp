#include "engine/report/analysis_report.h"

#include "engine/report/layout.h"

#include <ostream>

namespace edhoc::report {

using analysis::SessionReport;

std::string describe(const analysis::Unprotected& message) {
    std::string text(message.payload.begin(), message.payload.end());
    if (text.size() > 1 && text.back() == '\n')
        text.pop_back();
    return cat(coap::describe(message.code), " ", message.path,
               text.empty()              ? ""
               : printable(text) == text ? cat(" \"", text, "\"")
                                         : " " + toHex(message.payload));
}

std::string sessionText(const analysis::Analysis& analysis, const SessionReport& session,
                        std::size_t number) {
    const capture::Exchange& exchange = session.exchange;
    std::string text =
        cat("\nSession ", number, ": ", nameOf(session.status), " (", session.protocol(), ")\n");
    if (exchange.initiator)
        text += cat("  Initiator ", exchange.initiator->describe(), ", Responder ",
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
    text += columns(rows);
    for (const capture::Finding& finding : session.findings)
        text += cat("  ", nameOf(finding.severity), ": ", finding.id,
                    finding.message ? " in " + nameOf(*finding.message) : "", "\n",
                    wrapped("    ", finding.text));
    return text;
}

} // namespace edhoc::report
