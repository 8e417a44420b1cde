#include "app/commands.h"

#include "engine/base/json_node.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/report/search_report.h"

#include <unistd.h>

#include <future>
#include <iostream>

namespace edhoc::app {
namespace {

std::vector<SearchResult> searchShowingProgress(const SearchRequest& request) {
    SearchProgress progress;
    auto results =
        std::async(std::launch::async, [&] { return searchForAttacks(request, progress); });
    if (isatty(STDERR_FILENO) != 0) {
        while (results.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready)
            std::cerr << "\rPart " << progress.partsDone << " of " << progress.parts << ", "
                      << progress.states << " states" << std::flush;
        std::cerr << "\r\x1b[K";
    }
    return results.get();
}

std::string fileFor(const std::string& folder, Property property, Method method) {
    return cat(folder, "/", nameOf(property), "-method-", static_cast<int>(method), ".json");
}

void checkOutputs(const SearchOptions& options, const SearchRequest& request) {
    std::vector<FileUse> outputs{standardOutput()};
    if (options.saveTo)
        for (const Method method : request.methods)
            for (const Property property : allOf<Property>())
                outputs.push_back({"--save-to", fileFor(*options.saveTo, property, method)});
    requireSafeOutputs(options.scenario.protocol.withItsFiles(
                           {{"the file to search from", options.scenario.file}}),
                       outputs);
}

} // namespace

std::string searchCommand(const SearchOptions& options) {
    const auto [settings, methods] = options.scenario.resolveModel("search");
    SearchRequest request{settings, methods};
    request.bounds = {within("--sessions", [&] { return parseNumber(options.sessions); }),
                      options.earlyEphemerals,
                      allowanceOf(options.mayReveal, options.earlyEphemerals)};
    if (options.moves)
        request.bounds.moves = choice<search::Moves>("--moves", *options.moves);
    if (std::error_code error;
        options.saveTo && !std::filesystem::create_directories(*options.saveTo, error) && error)
        throw InputError(
            cat(printable(*options.saveTo), ": cannot make the folder: ", error.message()));
    checkOutputs(options, request);

    const std::vector<SearchResult> results = searchShowingProgress(request);
    for (const SearchResult& result : results)
        if (options.saveTo && result.violation)
            saveScenario(fileFor(*options.saveTo, result.property, result.method),
                         *result.violation);
    return options.json ? report::searchJson(request, results)
                        : report::searchText(request, results);
}

} // namespace edhoc::app
