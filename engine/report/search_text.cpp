#include "engine/report/search_report.h"

#include "engine/lab/play/lab.h"
#include "engine/lab/prose/property_accounts.h"
#include "engine/report/layout.h"

namespace edhoc::report {

std::string describeModel(const Settings& settings) {
    std::string text = cat(settings.protocol().title(), ", suite ", suiteName(settings.suite),
                           settings.sendsMessage4() ? ", with message_4" : "");
    for (const Remedy remedy : settings.remedies)
        text += ", with " + nameOf(remedy);
    for (const Weakening weakening : settings.weakenings)
        text += ", weakened: without " + nameOf(weakening);
    return text;
}

std::string searchText(const SearchRequest& request, const std::vector<SearchResult>& results) {
    std::vector<std::vector<std::string>> rows{{""}};
    std::vector<std::string> states{"states"};
    for (const Method method : request.methods) {
        rows.front().push_back(cat(static_cast<int>(method), " ", nameOf(method)));
        states.push_back(cat(std::ranges::find(results, method, &SearchResult::method)->states));
    }
    const bool isInPaper = !contains(request.methods, Method::Psk);
    if (isInPaper)
        rows.front().emplace_back("the paper");

    std::string stories;
    for (const Property property : search::searchedProperties()) {
        std::vector<std::string> row{nameOf(property)};
        const SearchResult* first = nullptr;
        for (const SearchResult& result : results) {
            if (result.property != property)
                continue;
            row.emplace_back(result.violation                   ? "VIOLATED"
                             : applies(property, result.method) ? "none found"
                                                                : "does not apply");
            if (first == nullptr && result.violation)
                first = &result;
        }
        if (isInPaper)
            row.emplace_back(describe(paperResultOf(property, request.bounds.earlyEphemerals)));
        rows.push_back(std::move(row));
        if (first == nullptr)
            continue;
        const Trace trace = runScenario(*first->violation);
        stories += cat("\n", nameOf(property), ", method ", static_cast<int>(first->method), "\n");
        for (Step step = 0; step < trace.events.size(); ++step)
            stories +=
                wrapped(cat(step < 9 ? "   " : "  ", step + 1, "  "), trace.events[step].caption);
        stories += wrapped("  ", trace.verdict(property)->text);
    }
    rows.push_back(std::move(states));
    return cat("Search for attacks on ", describeModel(request.settings), "\nSeed ",
               request.settings.seed, "\n", wrapped("", describeScope(request)), "\n",
               columns(rows),
               isInPaper ? "\nThe paper's model is draft-00 with intended-peer.\n" : "", stories);
}

} // namespace edhoc::report
