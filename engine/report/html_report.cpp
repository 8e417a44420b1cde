#include "engine/report/html_report.h"

#include "engine/lab/prose/property_accounts.h"
#include "engine/report/alignment.h"
#include "engine/report/analysis_report.h"
#include "engine/report/case_report.h"
#include "engine/report/diagram_text.h"
#include "engine/report/extension_report.h"
#include "engine/report/key_account.h"
#include "engine/report/run_report.h"
#include "engine/trace/redaction.h"

#include <numeric>

namespace edhoc::report {
namespace {

constexpr std::string_view pageHead = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 Inter, system-ui, sans-serif; color: #1a2233; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.6rem; margin-bottom: 0 } h2 { margin-top: 2.2rem; border-bottom: 1px solid #d9dee7 }
table { border-collapse: collapse; width: 100% } img { max-width: 100%; vertical-align: top }
td, th { text-align: left; vertical-align: top; padding: .25rem .8rem .25rem 0; border-top: 1px solid #eceff4 }
td:first-child { white-space: pre }
code, pre { font: 13px/1.4 'DejaVu Sans Mono', monospace; overflow-wrap: anywhere; font-variant-ligatures: none }
.error, .violated, .failed { color: #c81e3a } .warning, .excused, .partial { color: #9a5b00 }
.holds, .verified { color: #14794a } .note { color: #5a6578 }
.headline { font-size: 1.25rem; font-weight: 600; margin: .6rem 0 } .contrast { overflow-x: auto }
ins, del { text-decoration: none; color: #fff; border-radius: 3px } ins { background: #14794a } del { background: #c81e3a }
</style>
)";

std::string escaped(std::string_view text) {
    std::string safe;
    for (const char letter : text)
        safe += letter == '&'   ? "&amp;"
                : letter == '<' ? "&lt;"
                : letter == '>' ? "&gt;"
                : letter == '"' ? "&quot;"
                                : std::string(1, letter);
    return safe;
}

std::string element(std::string_view tag, std::string_view text, std::string_view kind = "") {
    return cat("<", tag, kind.empty() ? "" : cat(" class=\"", kind, "\""), ">", escaped(text), "</",
               tag, ">");
}

/// The cells are HTML already.
std::string row(const std::vector<std::string>& cells) {
    return cat("<tr><td>", join(cells, "</td><td>"), "</td></tr>\n");
}

std::string table(std::string_view title, const std::string& rows) {
    return rows.empty() ? "" : cat(element("h3", title), "\n<table>\n", rows, "</table>\n");
}

/// As an image, an SVG can run nothing.
std::string picture(const std::string& svg) {
    std::string encoded;
    for (const char letter : svg)
        encoded += std::string_view("%#\"<>&\n").find(letter) != std::string_view::npos
                       ? "%" + toHex(Bytes{static_cast<std::uint8_t>(letter)})
                       : std::string(1, letter);
    return cat("<img alt=\"Diagram; the tables below have its content\" "
               "src=\"data:image/svg+xml;charset=utf-8,",
               encoded, "\">\n");
}

std::string fieldRows(const std::vector<Field>& fields, const std::string& indent) {
    std::string rows;
    for (const Field& field : fields)
        rows += row({escaped(indent + field.name),
                     cat(field.span.offset, "&nbsp;+&nbsp;", field.span.size),
                     field.children.empty() ? element("code", field.text) : ""}) +
                fieldRows(field.children, indent + "    ");
    return rows;
}

std::string extensionRows(const Trace& trace, const Message& message) {
    std::string rows;
    for (const ead::Extension& extension : extensionsOf(trace, message))
        rows += row({escaped("In " + extension.field),
                     cat(extension.span.offset, "&nbsp;+&nbsp;", extension.span.size),
                     escaped(extension.describe())});
    return rows;
}

std::string valueRows(const Trace& trace) {
    if (!trace.focus)
        return "";
    const Session& focus = trace.sessions[*trace.focus];
    std::vector<std::pair<std::string, const ValueTable*>> holders{
        {trace.label(*trace.focus), &focus.values}};
    if (focus.counterpart)
        holders.emplace_back(trace.label(*focus.counterpart),
                             &trace.sessions[*focus.counterpart].values);
    holders.emplace_back("Adversary", &focus.adversary);
    std::string rows;
    for (const Value value : trace.values()) {
        std::map<Bytes, std::vector<std::string>> distinct;
        for (const auto& [name, values] : holders)
            if (const auto known = values->find(value);
                known != values->end() && isListed(value, known->second))
                distinct[known->second.bytes].push_back(name);
        for (const auto& [bytes, names] : distinct)
            rows += row({escaped(trace.name(value)), element("code", toHex(bytes)),
                         trace.observed ? "" : element("span", join(names, ", "), "note")});
    }
    return rows;
}

std::string body(const Trace& run, Secrets secrets, const Illustrator& illustrator) {
    const Trace whole = secrets == Secrets::WithoutPrivateKeys ? withoutPrivateKeys(run) : run;
    const Trace trace = secrets == Secrets::Hidden ? withoutSecrets(whole) : whole;
    std::string html;
    for (const std::string& departure : trace.departures)
        html += element("p", "Not as specified; " + departure + ".", "error");
    for (const std::string& note : trace.notes)
        html += element("p", note, "note");
    for (const std::string& svg : illustrator ? illustrator(whole) : std::vector<std::string>())
        html += picture(svg);
    if (!illustrator)
        html += element("pre", diagramText(trace, TextDiagram::Ascii));
    std::string verdicts;
    for (const Verdict& verdict : trace.verdicts)
        verdicts += row({escaped(accountOf(verdict.property).title),
                         element("b", nameOf(verdict.outcome), nameOf(verdict.outcome)),
                         escaped(verdict.text)});
    std::string steps;
    for (Step step = 0; step < trace.events.size(); ++step)
        steps += row({cat(step + 1), escaped(trace.events[step].caption)});
    html += table("Properties", verdicts) + table("Steps", steps);
    for (const Message& message : trace.messages)
        html += table(cat(nameOf(message.kind), " from ", trace.actors[message.from], " to ",
                          trace.actors[message.to]),
                      "<tr><th>Field</th><th>Offset&nbsp;+&nbsp;size</th><th>Content</th></tr>\n" +
                          row({"All bytes", cat("0&nbsp;+&nbsp;", message.bytes.size()),
                               element("code", toHex(message.bytes))}) +
                          fieldRows(message.fields, "") + extensionRows(trace, message));
    return html + table("Values", valueRows(trace));
}

std::string page(const std::string& title, const std::string& subtitle, const std::string& warning,
                 const std::string& content) {
    return cat(pageHead, element("title", title), "</head>\n<body>\n", element("h1", title),
               element("p", subtitle, "note"),
               warning.empty() ? "" : element("p", warning, "warning"), "\n", content,
               element("p", "Made by EDHOC Explorer.", "note"), "\n</body></html>\n");
}

std::string warningFor(Secrets secrets) {
    return secrets == Secrets::Shown
               ? "This page shows private keys and secrets, as far as they are known."
               : "";
}

/// The expected bytes above the used ones; two dashes stand where one has no byte.
std::string contrastOf(const capture::Contrast& contrast, const Definition& protocol, bool masked) {
    constexpr std::size_t room = 34;
    const std::vector<AlignedByte> places = align(contrast.expected, contrast.used);
    const auto line = [&](std::optional<std::uint8_t> AlignedByte::*side, std::string_view tag) {
        std::string html;
        for (const AlignedByte& place : abridged(places, room)) {
            const std::optional<std::uint8_t>& byte = place.*side;
            const std::string text = !byte ? "--" : masked ? "••" : toHex(Bytes{*byte});
            html +=
                " " + (place.skipped > 0 ? element("span", cat("…", place.skipped, " B"), "note")
                       : place.differs() ? element(tag, text)
                                         : text);
        }
        return html;
    };
    return cat("<pre class=\"contrast\">", element("b", protocol.nameOf(contrast.value)), ": ",
               describe(places), "\nexpected", line(&AlignedByte::expected, "ins"), "\nused    ",
               line(&AlignedByte::used, "del"), "</pre>");
}

std::string inputAccount(const analysis::Analysis& analysis) {
    const KeyAccount account = accountOfKeys(analysis);
    std::string keys;
    for (const KeyAccount::Row& key : account.rows)
        keys += row({element("b", key.used ? "used" : "not used", key.used ? "holds" : "warning"),
                     escaped(key.names), escaped(key.file),
                     key.line > 0 ? cat("line ", key.line) : "", escaped(key.reason)});
    if (account.leftOut > 0)
        keys += row({"", cat(account.leftOut, " more"), "", "", ""});
    std::string unused;
    for (const capture::Item& item : analysis.unused)
        unused += row({escaped(item.where()), escaped(item.name), escaped(item.reason)});
    return keys.empty() && unused.empty()
               ? ""
               : element("h2", "What was read") + table("Keys", keys) + table("Set aside", unused);
}

std::string findingsOf(const analysis::Analysis& analysis, const analysis::SessionReport& session,
                       Secrets secrets) {
    const bool hidden = secrets == Secrets::Hidden;
    const auto isPrivate = [&](const capture::Finding& finding) {
        return secrets != Secrets::Shown && finding.contrast &&
               (quotesPrivateKey(session, finding.contrast->expected) ||
                quotesPrivateKey(session, finding.contrast->used));
    };
    const auto bytesOf = [&](const capture::Finding& finding) {
        const Definition& protocol = session.definition();
        return finding.contrast
                   ? contrastOf(*finding.contrast, protocol,
                                isPrivate(finding) ||
                                    (hidden && protocol.isSecret(finding.contrast->value)))
                   : "";
    };
    std::string findings;
    for (const capture::Finding& finding : session.findings)
        findings +=
            row({element("b", cat(nameOf(finding.severity), ": ", finding.id),
                         nameOf(finding.severity)),
                 finding.message ? nameOf(*finding.message) : "",
                 escaped(hidden || isPrivate(finding) ? finding.publicText() : finding.text) +
                     (&finding != session.mainFinding() ? bytesOf(finding) : "")});
    std::string traffic;
    for (const analysis::Unprotected& message : session.oscore)
        traffic += row({escaped(analysis.describe(message.place)),
                        hidden ? "(hidden)" : element("code", describe(message))});
    return cat(element("p", session.summary(), "headline"),
               session.mainFinding() != nullptr ? bytesOf(*session.mainFinding()) : "",
               table("Findings", findings), table("OSCORE", traffic));
}

} // namespace

std::string htmlReport(const Trace& trace, Secrets secrets, const Illustrator& illustrator) {
    const bool withSeed = trace.seed && secrets == Secrets::Shown;
    return page(
        headline(trace.parameters),
        cat(describe(trace.parameters.suite()), withSeed ? cat(". Seed ", *trace.seed) : "", "."),
        warningFor(secrets),
        (trace.resumes
             ? element("h2", "The first handshake: " + headline(trace.resumes->parameters)) +
                   body(*trace.resumes, secrets, illustrator) +
                   element("h2", "The handshake that resumes it")
             : "") +
            body(trace, secrets, illustrator));
}

std::string htmlReport(const analysis::Analysis& analysis, Secrets secrets,
                       const Illustrator& illustrator) {
    std::vector<std::size_t> order(analysis.sessions.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(),
                             [&](std::size_t index) { return analysis.sessions[index].status; });
    std::string content;
    for (const std::string& warning : analysis.warnings)
        content += element("p", warning, "warning");
    if (order.size() > maxReportedSessions)
        content += element("p",
                           cat("Of ", order.size(), " sessions, ", maxReportedSessions,
                               " are shown, failed ones first."),
                           "warning");
    order.resize(std::min(order.size(), maxReportedSessions));
    for (const std::size_t index : order) {
        const Trace trace = analysis::traceOf(analysis, index);
        content += cat(element("h2", trace.title, nameOf(analysis.sessions[index].status)),
                       findingsOf(analysis, analysis.sessions[index], secrets),
                       body(trace, secrets, illustrator));
    }
    return page("EDHOC analysis", analysis.contents,
                secrets == Secrets::WithoutPrivateKeys ? disclosureOf(analysis, secrets)
                                                       : warningFor(secrets),
                content + inputAccount(analysis));
}

} // namespace edhoc::report
