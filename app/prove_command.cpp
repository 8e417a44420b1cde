#include "app/commands.h"

#include "engine/prover/proof_report.h"

#include <unistd.h>

#include <csignal>
#include <future>
#include <iostream>

namespace edhoc::app {
namespace {

volatile std::sig_atomic_t proofInterruption = 0;

/// On Ctrl-C, ProVerif and its files go first, and then the signal has its usual effect.
std::vector<ProofResult> proveShowingProgress(const ProofRequest& request) {
    constexpr std::array signals{SIGINT, SIGTERM, SIGHUP};
    std::map<int, void (*)(int)> usual;
    for (const int number : signals)
        if ((usual[number] = std::signal(number, [](int got) { proofInterruption = got; })) ==
            SIG_IGN)
            std::signal(number, SIG_IGN);
    ProofProgress progress;
    std::stop_source stop;
    auto results =
        std::async(std::launch::async, [&] { return prove(request, progress, stop.get_token()); });
    const bool showsProgress = isatty(STDERR_FILENO) != 0;
    while (results.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
        if (proofInterruption != 0)
            stop.request_stop();
        if (showsProgress)
            std::cerr << "\rProVerif has answered " << progress.queriesDone << " of "
                      << progress.queries << " queries" << std::flush;
    }
    if (showsProgress)
        std::cerr << "\r\x1b[K";
    for (const auto& [number, handler] : usual)
        std::signal(number, handler);
    if (proofInterruption != 0)
        std::raise(proofInterruption);
    return results.get();
}

ProofRequest proofRequestOf(const ProveOptions& options) {
    const auto [settings, methods] = options.scenario.resolveModel("prove");
    ProofRequest request{settings, methods};
    const Method method = methods.front();
    request.mayReveal = allowanceOf(options.mayReveal, options.earlyEphemerals)
                            .value_or(usualAllowance(options.earlyEphemerals, method));
    for (const auto& [key, timing] : request.mayReveal)
        if (!has(method, key))
            throw InputError(
                cat("--may-reveal: method ", static_cast<int>(method), " has no ", nameOf(key)));
    request.timeLimit = std::chrono::seconds(options.timeout);
    return request;
}

/// In the working directory. The user named no file, so none is replaced.
std::filesystem::path unusedModelPath(const ProofRequest& request) {
    for (std::size_t number = 1;; ++number) {
        std::filesystem::path path =
            cat(request.settings.protocol().name(), number > 1 ? cat("-", number) : "", ".pv");
        if (std::ranges::none_of(modelFilesFor(request, path), [](const auto& file) {
                std::error_code ignored;
                return std::filesystem::exists(std::filesystem::symlink_status(file, ignored));
            }))
            return path;
    }
}

void requireSafe(const std::vector<std::filesystem::path>& models, const ScenarioOptions& given) {
    std::vector<FileUse> outputs{standardOutput()};
    for (const std::filesystem::path& file : models)
        outputs.push_back({"--model", file});
    requireSafeOutputs(given.protocol.withItsFiles({{"the file to prove from", given.file}}),
                       outputs);
}

void writeModelsOf(ProofReport& report, const ProveOptions& options) {
    const std::filesystem::path path =
        options.model ? std::filesystem::path(*options.model) : unusedModelPath(report.request);
    requireSafe(modelFilesFor(report.request, path), options.scenario);
    report.models = writeModels(report.request, path);
}

void runProofAndSearch(ProofReport& report, const ProveOptions& options) {
    const ProofRequest& request = report.request;
    requireSafe({}, options.scenario);
    report.results = proveShowingProgress(request);
    report.searchedSessions = options.sessions;
    SearchProgress progress;
    report.searched =
        searchForAttacks({request.settings,
                          request.methods,
                          {.sessions = options.sessions, .mayReveal = request.mayReveal}},
                         progress);
    withdrawContradicted(report.results, report.searched);
}

} // namespace

std::string proveCommand(const ProveOptions& options) {
    ProofReport report{proofRequestOf(options)};
    report.lacksProVerif = !options.model && !findProVerif();
    if (options.model || report.lacksProVerif)
        writeModelsOf(report, options);
    else
        runProofAndSearch(report, options);
    if (report.lacksProVerif)
        for (const Method method : report.request.methods)
            for (const Property property : report.request.properties)
                report.results.push_back(
                    {method, property, ProofVerdict::Unknown, missingProVerif()});
    return options.json ? proofJson(report) : proofText(report);
}

} // namespace edhoc::app
