#include "engine/prover/prover.h"

#include "engine/base/files.h"
#include "engine/base/parallel.h"
#include "engine/lab/search/exploration.h"
#include "engine/prover/model.h"
#include "engine/prover/proverif.h"
#include "engine/prover/queries.h"

#include <unistd.h>

namespace edhoc {
namespace {

using prover::Answer;

/// One run of ProVerif.
struct ProofJob {
    Method method;
    /// Empty for the honest run.
    std::optional<Property> property;
    std::string model;
    Answer answer = {};
    std::chrono::milliseconds time = {};
};

std::vector<ProofJob> jobsFor(const ProofRequest& request) {
    std::vector<ProofJob> jobs;
    for (const Method method : request.methods) {
        const prover::Model model = prover::modelFor(request, method);
        // A run in which nothing leaks is found sooner where nothing can.
        jobs.push_back({method, std::nullopt,
                        prover::modelFor({.settings = request.settings, .mayReveal = {}}, method)
                            .with(prover::honestRunQuery(method))});
        for (const Property property : request.properties)
            if (!prover::whyNoQueryFor(property, method))
                jobs.push_back(
                    {method, property, model.with(prover::queriesFor({property}, method))});
    }
    return jobs;
}

ProofResult resultFor(Method method, Property property, const std::vector<ProofJob>& jobs) {
    if (const std::optional<std::string> reason = prover::whyNoQueryFor(property, method))
        return {method, property, ProofVerdict::Unknown, *reason};
    const auto jobFor = [&](std::optional<Property> wanted) -> const ProofJob& {
        return *std::ranges::find_if(jobs, [&](const ProofJob& job) {
            return job.method == method && job.property == wanted;
        });
    };
    const ProofJob& job = jobFor(property);
    const Answer& honestRun = jobFor(std::nullopt).answer;
    if (job.answer.kind == Answer::Kind::Open)
        return {method, property, ProofVerdict::Unknown, job.answer.reason, job.time};
    if (job.answer.kind == Answer::Kind::False)
        return {method, property, ProofVerdict::Attack, "", job.time};
    if (const std::optional<std::string> reason = prover::whyNoProofOf(property))
        return {method, property, ProofVerdict::Unknown, *reason, job.time};
    if (honestRun.kind == Answer::Kind::False)
        return {method, property, ProofVerdict::Proved, "", job.time};
    return {method, property, ProofVerdict::Unknown,
            cat("No honest run was shown to complete, so the proof may be vacuous.",
                honestRun.reason.empty() ? "" : " ", honestRun.reason),
            job.time};
}

} // namespace

std::vector<Property> provableProperties() {
    return search::searchedProperties();
}

std::optional<std::filesystem::path> findProVerif() {
    const char* variable = std::getenv("PATH");
    const std::string_view folders = variable != nullptr ? variable : "";
    for (std::size_t start = 0; start < folders.size();) {
        const std::string_view folder = folders.substr(start, folders.find(':', start) - start);
        start += folder.size() + 1;
        std::filesystem::path program = std::filesystem::path(folder) / "proverif";
        if (std::error_code ignored; !folder.empty() &&
                                     std::filesystem::is_regular_file(program, ignored) &&
                                     access(program.c_str(), X_OK) == 0)
            return program;
    }
    return std::nullopt;
}

std::string howToGetProVerif() {
    return "ProVerif is free software, from https://bblanche.gitlabpages.inria.fr/proverif/ or "
           "with \"opam install proverif\". Put version 2.05 or later on the PATH as \"proverif\".";
}

std::string missingProVerif() {
    return "proverif is not on the PATH. " + howToGetProVerif();
}

std::string modelOf(const ProofRequest& request, Method method) {
    return prover::modelFor(request, method)
        .with(prover::honestRunQuery(method) + "\n" +
              prover::queriesFor(request.properties, method));
}

std::vector<std::filesystem::path> modelFilesFor(const ProofRequest& request,
                                                 const std::filesystem::path& path) {
    std::vector<std::filesystem::path> files;
    files.reserve(request.methods.size());
    for (const Method method : request.methods)
        files.push_back(files.empty() ? path
                                      : path.parent_path() / cat(path.stem().string(), "-method-",
                                                                 static_cast<int>(method), ".pv"));
    return files;
}

std::vector<std::filesystem::path> writeModels(const ProofRequest& request,
                                               const std::filesystem::path& path) {
    // A refusal leaves no file behind.
    std::vector<std::string> models;
    models.reserve(request.methods.size());
    for (const Method method : request.methods)
        models.push_back(modelOf(request, method));
    std::vector<std::filesystem::path> files = modelFilesFor(request, path);
    for (std::size_t i = 0; i < files.size(); ++i)
        writeFile(files[i], models[i]);
    return files;
}

std::vector<ProofResult> prove(const ProofRequest& request, ProofProgress& progress,
                               const std::stop_token& stop) {
    std::vector<ProofJob> jobs = jobsFor(request);
    const std::optional<std::filesystem::path> program = findProVerif();
    if (!program)
        throw InputError(missingProVerif());
    progress.queries = jobs.size();
    std::atomic<std::size_t> next = 0;
    onAllCores([&] {
        for (std::size_t i = next++; i < jobs.size() && !stop.stop_requested(); i = next++) {
            const auto start = std::chrono::steady_clock::now();
            jobs[i].answer = prover::runProVerif(*program, jobs[i].model, request.timeLimit, stop);
            jobs[i].time = std::chrono::duration_cast<std::chrono::milliseconds>(
                std::chrono::steady_clock::now() - start);
            ++progress.queriesDone;
        }
    });
    std::vector<ProofResult> results;
    if (!stop.stop_requested())
        for (const Method method : request.methods)
            for (const Property property : request.properties)
                results.push_back(resultFor(method, property, jobs));
    return results;
}

std::string describeScope(const ProofRequest& request) {
    return cat("Any number of sessions and devices, all in one method and suite, with perfect "
               "cryptography. ",
               describeLeaks(request.mayReveal), " Errors are left out.");
}

} // namespace edhoc
