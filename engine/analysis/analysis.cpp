#include "engine/analysis/analysis.h"

#include "engine/analysis/examiner.h"
#include "engine/analysis/lineage.h"
#include "engine/analysis/session.h"
#include "engine/base/parallel.h"

namespace edhoc::analysis {
namespace {

using capture::Exchange;

/// The sessions of the source, paired and read with the help of the keys.
std::vector<Exchange> findSessions(const capture::Source& source, Examiner& examiner,
                                   Analysis& analysis) {
    examiner.lookAhead(source);
    capture::Placement pairing =
        capture::pairUp(source.transactions, examiner.oracle(), source.definition);
    capture::TextSessions inText = capture::sessionsInText(source, [&](const Exchange& exchange) {
        return examiner.fitOf(exchange, capture::Effort::WithMistakes);
    });
    std::ranges::move(inText.exchanges, std::back_inserter(pairing.exchanges));
    for (std::vector<std::string>* warnings : {&pairing.warnings, &inText.warnings})
        for (std::string& warning : *warnings)
            if (!contains(analysis.warnings, warning))
                analysis.warnings.push_back(std::move(warning));
    if (pairing.orphans > 0)
        analysis.warnings.push_back(
            cat("No message_1 was found for ", counted(pairing.orphans, "later message"), "."));
    std::ranges::move(pairing.unused, std::back_inserter(analysis.unused));
    std::ranges::move(inText.unused, std::back_inserter(analysis.unused));
    for (const Exchange& exchange : pairing.exchanges)
        examiner.prepare(exchange);
    return std::move(pairing.exchanges);
}

/// Each goes to the last session that started before it, or else among the warnings.
std::map<std::size_t, std::vector<capture::Finding>>
sortRemarks(const capture::Source& source, const std::vector<Exchange>& exchanges,
            Analysis& analysis) {
    std::map<std::uint64_t, std::size_t> byStart;
    for (std::size_t i = 0; !source.remarks.empty() && i < exchanges.size(); ++i)
        byStart.try_emplace(exchanges[i].messages.front().place.number, i);
    std::map<std::size_t, std::vector<capture::Finding>> sorted;
    for (const auto& [frame, finding] : source.remarks)
        if (const auto after = byStart.upper_bound(frame); after != byStart.begin())
            sorted[std::prev(after)->second].push_back(finding);
        else
            analysis.warnings.push_back(finding.text);
    return sorted;
}

} // namespace

std::string SessionReport::protocol() const {
    return cat(definition().title(), method ? cat(", method ", *method) : "",
               suite ? cat(", suite ", *suite) : "");
}

bool Analysis::foundErrors() const {
    return std::ranges::find(sessions, Status::Failed, &SessionReport::status) != sessions.end();
}

std::string Analysis::describe(const capture::Place& place) const {
    if (place.number == 0)
        return "";
    const std::string exact = std::to_string(place.time.value_or(0));
    const std::string seconds = exact.substr(0, exact.find('.') + 4);
    return cat(isText ? "line " : "frame ", place.number,
               place.time ? cat(" at ", seconds, " s") : "");
}

Analysis analyse(const capture::Source& source, const capture::KeyRing& keys,
                 const std::stop_token& stop) {
    capture::KeyRing ring = source.keys;
    ring.add(keys);
    Examiner examiner(std::move(ring), stop);
    const Analysis blank{{}, source.warnings, source.contents, source.isText, source.unused};
    Analysis analysis = blank;
    std::vector<Exchange> exchanges = findSessions(source, examiner, analysis);
    // With their PSKs, the resumed sessions show which messages are theirs.
    if (traceLineage(exchanges, examiner)) {
        analysis = blank;
        exchanges = findSessions(source, examiner, analysis);
        traceLineage(exchanges, examiner);
    }
    const auto remarks = sortRemarks(source, exchanges, analysis);

    std::vector<std::unique_ptr<SessionReport>> reports(exchanges.size());
    forEachInParallel(exchanges.size(), [&](std::size_t i) {
        const Exchange exchange = std::move(exchanges[i]);
        reports[i] = std::make_unique<SessionReport>(
            examine(examiner.evidenceOf(exchange, i, reports.size() == 1), i,
                    remarks.contains(i) ? remarks.at(i) : std::vector<capture::Finding>()));
    });
    analysis.sessions.reserve(reports.size());
    for (std::unique_ptr<SessionReport>& report : reports)
        analysis.sessions.push_back(std::move(*std::exchange(report, nullptr)));
    if (!examiner.ring().entries().empty())
        accountForKeys(analysis, examiner.ring());
    return analysis;
}

} // namespace edhoc::analysis
