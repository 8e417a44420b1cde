#include "engine/prover/proof_report.h"

#include "engine/lab/prose/property_accounts.h"
#include "engine/report/json_format.h"
#include "engine/report/layout.h"
#include "engine/report/search_report.h"

#include <nlohmann/json.hpp>

namespace edhoc {
namespace {

bool searchViolates(const std::vector<SearchResult>& searched, const ProofResult& result) {
    return std::ranges::any_of(searched, [&](const SearchResult& found) {
        return found.method == result.method && found.property == result.property &&
               found.violation;
    });
}

std::string proofTable(const ProofReport& report, Method method) {
    std::vector<std::vector<std::string>> rows{
        {cat("Method ", static_cast<int>(method), ", ", nameOf(method)), "ProVerif",
         "search, " + counted(report.searchedSessions, "session")}};
    for (const ProofResult& result : report.results)
        if (result.method == method && !applies(result.property, method))
            rows.push_back({"  " + nameOf(result.property), "does not apply", ""});
        else if (result.method == method)
            rows.push_back(
                {"  " + nameOf(result.property),
                 result.verdict == ProofVerdict::Attack ? "ATTACK" : nameOf(result.verdict),
                 searchViolates(report.searched, result) ? "VIOLATED" : "none found"});
    return report::columns(rows, 0);
}

/// Each reason once, with all that it holds for.
std::string proofNotes(const ProofReport& report) {
    std::map<std::string, std::map<Property, std::vector<std::string>>> methodsByNote;
    for (const ProofResult& result : report.results) {
        const bool isUnconfirmed =
            result.verdict == ProofVerdict::Attack && !searchViolates(report.searched, result);
        const std::string note = isUnconfirmed ? "The attack is one on the model. The search did "
                                                 "not find it on real bytes; try more --sessions."
                                               : result.reason;
        if (!note.empty())
            methodsByNote[note][result.property].push_back(cat(static_cast<int>(result.method)));
    }
    std::string text;
    for (const auto& [note, properties] : methodsByNote) {
        std::vector<std::string> subjects;
        for (const auto& [property, methods] : properties)
            subjects.push_back(methods.size() == report.request.methods.size()
                                   ? nameOf(property)
                                   : cat(nameOf(property), " (method ", join(methods, ", "), ")"));
        text += "\n" + report::wrapped("", cat(listOf(subjects), ": ", note));
    }
    return text;
}

} // namespace

void withdrawContradicted(std::vector<ProofResult>& results,
                          const std::vector<SearchResult>& searched) {
    for (ProofResult& result : results)
        if (result.verdict == ProofVerdict::Proved && searchViolates(searched, result)) {
            result.verdict = ProofVerdict::Unknown;
            result.reason = "ProVerif proved it, but the search has an attack on real bytes, which "
                            "the model must lack.";
        }
}

std::string proofText(const ProofReport& report) {
    std::string text;
    for (std::size_t i = 0; i < report.models.size(); ++i)
        text += cat("Wrote the model of method ", static_cast<int>(report.request.methods.at(i)),
                    " to ", printable(report.models[i].string()), "\n");
    if (report.lacksProVerif)
        return text + report::wrapped("", "Nothing is proved, because " + missingProVerif());
    if (report.results.empty())
        return text;
    text +=
        cat("Proof of ", report::describeModel(report.request.settings), "\n",
            report::wrapped("", describeScope(report.request) +
                                    " The head of the model, which --model writes, says what is "
                                    "idealised."));
    for (const Method method : report.request.methods)
        text += "\n" + proofTable(report, method);
    return text + proofNotes(report);
}

std::string proofJson(const ProofReport& report) {
    using Object = nlohmann::ordered_json;
    Object json{{"format", report::outputFormat},
                {"protocol", report.request.settings.protocol().name()},
                {"may_reveal", describe(report.request.mayReveal)},
                {"scope", describeScope(report.request)},
                {"models", Object::array()},
                {"results", Object::array()}};
    for (const std::filesystem::path& model : report.models)
        json["models"].push_back(model.string());
    for (const ProofResult& result : report.results)
        json["results"].push_back(
            {{"method", static_cast<int>(result.method)},
             {"property", nameOf(result.property)},
             {"verdict", nameOf(result.verdict)},
             {"reason", result.reason.empty() ? Object() : Object(result.reason)},
             {"milliseconds", result.time.count()},
             {"search", report.searched.empty()                   ? Object()
                        : searchViolates(report.searched, result) ? Object("violated")
                                                                  : Object("no-attack-found")}});
    return json.dump(2, ' ', false, Object::error_handler_t::replace) + "\n";
}

} // namespace edhoc
