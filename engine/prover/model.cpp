#include "engine/prover/model.h"

#include "engine/prover/primitives.h"
#include "engine/prover/processes.h"
#include "engine/prover/queries.h"
#include "engine/report/layout.h"
#include "engine/report/search_report.h"

namespace edhoc::prover {
namespace {

/// Only a star can open or close a comment.
std::string commentLines(std::string text) {
    std::ranges::replace_if(
        text, [](char letter) { return letter == '*' || letter < ' ' || letter > '~'; }, '?');
    return report::wrapped("   ", text);
}

std::string headerOf(const ProofRequest& request, const Settings& settings) {
    std::string text =
        cat("(* A model for ProVerif 2.05, written by EDHOC Explorer.\n\n",
            commentLines(cat(report::describeModel(settings), ", method ",
                             static_cast<int>(settings.method), " (", nameOf(settings.method),
                             "), from the definition ", settings.protocol().name(), ".")),
            commentLines(describeScope(request)));
    for (const std::string& note : draftNotesOf(settings.parameters()))
        text += commentLines(note);
    text += "\n   What is idealised:\n" + idealisationsOf(settings);
    for (const Property property : allOf<Property>())
        if (const std::optional<std::string> reason = whyNoQueryFor(property, settings.method))
            text +=
                "\n" + commentLines(cat("There is no query for ", nameOf(property), ". ", *reason));
    return text + "*)\n\n";
}

} // namespace

std::string Model::with(const std::string& queries) const {
    return cat(declarations, "\n", queries, "\n", processes);
}

Model modelFor(const ProofRequest& request, Method method) {
    const Settings settings = modelSettings(request.settings, method);
    if (const std::optional<std::string> reason = whyImpossible(settings))
        throw InputError(*reason);
    Terms terms(settings);
    std::string processes = leakProcesses(settings, request.mayReveal);
    for (const Role role : allOf<Role>())
        processes += processOf(role, terms, request.mayReveal) + "\n";
    processes += mainProcess(method, request.mayReveal);
    requireSingleUse(terms);

    const bool hasNoise = processes.find("unmask_anything(") != std::string::npos;
    return {cat(headerOf(request, settings), primitivesFor(settings),
                hasNoise ? noiseUnderXor() : "",
                "\n(* The definition's structures and constants. A tuple is a CBOR sequence. *)\n",
                terms.declarations(),
                settings.revision == Revision::Draft00
                    ? "\ntable own_ephemeral_keys(device, bitstring).\n"
                    : "",
                "\n", eventDeclarations(method)),
            std::move(processes)};
}

} // namespace edhoc::prover
