#include "engine/report/analysis_report.h"

#include "engine/report/extension_report.h"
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
    for (const analysis::ProtectedMessage& message : session.traffic)
        if (message.content)
            rows.push_back({"OSCORE", "", analysis.describe(message.place),
                            describe(session.oscore[*message.content])});
        else if (message.clearCode)
            rows.push_back({"CoAP", "", analysis.describe(message.place),
                            cat(coap::describe(*message.clearCode), ", without OSCORE")});
    text += columns(rows);
    for (std::size_t m = 0; m < exchange.messages.size(); ++m)
        text += extensionsText(extensionsOf(session, m), 2);
    for (const capture::Finding& finding : session.findings)
        text += cat("  ", nameOf(finding.severity), ": ", finding.id,
                    finding.message ? " in " + nameOf(*finding.message) : "", "\n",
                    wrapped("    ", finding.text));
    return text;
}

std::string accountText(const analysis::Analysis& analysis) {
    constexpr std::size_t maxListed = 40;
    std::string text;
    std::size_t count = 0;
    for (const std::vector<capture::Item>* items : {&analysis.unused, &analysis.keys})
        for (const capture::Item& item : *items)
            if (!item.used && ++count <= maxListed) {
                const std::string where = item.where();
                const std::string lead = where.empty() || item.name.empty()
                                             ? where + item.name
                                             : cat(where, " (", item.name, ")");
                text +=
                    wrapped("  - ", printable(cat(lead, lead.empty() ? "" : ": ", item.reason)));
            }
    if (count > maxListed)
        text += cat("  and ", count - maxListed, " more, which --json lists\n");
    return count == 0 ? "" : "\nNot used:\n" + text;
}

} // namespace edhoc::report
