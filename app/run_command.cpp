#include "app/commands.h"

#include "engine/base/files.h"
#include "engine/base/json_node.h"
#include "engine/capture/packets/run_packets.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/lab/play/lab.h"
#include "engine/protocol/exporter.h"
#include "engine/report/diagram_text.h"
#include "engine/report/html_report.h"
#include "engine/report/run_report.h"
#include "engine/trace/redaction.h"

namespace edhoc::app {
namespace {

/// `request` is LABEL,LENGTH[,CONTEXT].
Bytes exportAsRequested(const Knowledge& session, std::string_view request) {
    const std::size_t first = request.find(',');
    if (first == std::string_view::npos)
        throw InputError("expected LABEL,LENGTH or LABEL,LENGTH,CONTEXT");
    const std::size_t second = std::min(request.find(',', first + 1), request.size());
    const std::size_t length = parseNumber(request.substr(first + 1, second - first - 1));
    const Bytes context = fromHex(request.substr(second));
    if (exportsByText(session.parameters()))
        return exportKey(session, request.substr(0, first), context, length);
    const std::uint64_t label = parseNumber(request.substr(0, first));
    if (label > UINT16_MAX)
        throw InputError("labels go up to 65535");
    return exportKey(session, static_cast<std::uint16_t>(label), context, length);
}

report::Exports exportsOf(const Scenario& scenario, const std::shared_ptr<KeyOperations>& memo,
                          const RunOptions& options) {
    report::Exports exports;
    if (!options.keyUpdate && options.exporters.empty())
        return exports;
    const Network network = playScenario(scenario, memo);
    for (SessionId id = 0; id < network.sessionCount(); ++id) {
        const Party& party = network.party(id);
        exports.erase(party.role());
        if (party.state() != State::Completed)
            continue;
        Knowledge session = *party.knowledge();
        auto& keys = exports[party.role()];
        if (options.keyUpdate) {
            session = within("--key-update",
                             [&] { return updateKeys(session, fromHex(*options.keyUpdate)); });
            for (const Value value : session.order())
                keys.emplace_back(session.schedule()->definition().nameOf(value),
                                  session.at(value));
        }
        for (const std::string& request : options.exporters)
            keys.emplace_back(cat("exporter(", printable(request), ")"), within("--exporter", [&] {
                                  return exportAsRequested(session, request);
                              }));
    }
    return exports;
}

void checkOutputs(const RunOptions& options) {
    const std::optional<std::string>& file = options.scenario.file;
    const FileUse input{"the file to run", file};
    const FileUse saved{"--save", options.save};
    std::vector<FileUse> outputs{standardOutput(),
                                 {"--keylog", options.keyLog},
                                 {"--pcap", options.pcap},
                                 {"--report", options.report}};
    const std::vector<FileUse> definitions = options.scenario.protocol.withItsFiles({});
    std::vector<FileUse> inputs = definitions;
    inputs.push_back(input);
    requireSafeOutputs(inputs, outputs);
    // A saved scenario may be saved anew. A case file would lose its messages and its values.
    outputs.push_back(saved);
    requireSafeOutputs(file && !isSavedScenario(*file) ? inputs : definitions, outputs);
}

} // namespace

std::string runCommand(const RunOptions& options) {
    checkOutputs(options);
    const auto diagram =
        choice<report::TextDiagram>("--diagram", options.diagram.value_or("ascii"));
    const Scenario scenario = options.scenario.resolve();
    const auto keys = std::make_shared<KeyMemo>();
    const report::Exports exports = exportsOf(scenario, keys, options);
    const Trace trace = runScenario(scenario, keys);
    if (options.keyLog)
        writeFile(*options.keyLog, report::keyLog(trace), FileAccess::OwnerOnly);
    if (options.pcap)
        writeFile(*options.pcap, capture::pcapOf(trace));
    if (options.save)
        saveScenario(*options.save, scenario);
    if (options.report)
        writeFile(*options.report,
                  report::htmlReport(trace, options.hideSecrets ? report::Secrets::Hidden
                                                                : report::Secrets::Shown),
                  options.hideSecrets ? FileAccess::Default : FileAccess::OwnerOnly);
    const Trace shown = options.hideSecrets ? withoutSecrets(trace) : trace;
    if (options.diagram)
        return report::diagramText(shown, diagram);
    if (options.vectors)
        return report::testVectors(shown);
    return options.json ? report::runJson(shown, exports) : report::runText(shown, exports);
}

} // namespace edhoc::app
