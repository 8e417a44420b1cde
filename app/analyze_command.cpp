#include "app/commands.h"

#include "engine/base/files.h"
#include "engine/report/analysis_report.h"
#include "engine/report/html_report.h"

namespace edhoc::app {

bool analyzeCommand(const AnalyzeOptions& options, std::ostream& out) {
    const FileUse input =
        options.file == "-" ? standardInput() : FileUse{"the file to analyse", options.file};
    requireSafeOutputs(options.protocol.withItsFiles(withKeyFiles({input}, options.keyFiles)),
                       {standardOutput(),
                        {"--wireshark-secrets", options.wiresharkSecrets},
                        {"--oscore-contexts", options.oscoreContexts},
                        {"--report", options.report}});
    capture::KeyRing keys;
    for (const std::string& file : options.keyFiles)
        keys.addFile(file);
    capture::Progress progress;
    const analysis::Analysis result = analysis::analyse(
        capture::loadSource(options.file, progress, options.protocol.definition()), keys);
    if (options.wiresharkSecrets)
        writeFile(*options.wiresharkSecrets, report::wiresharkSecrets(result),
                  FileAccess::OwnerOnly);
    if (options.oscoreContexts)
        writeFile(*options.oscoreContexts, report::oscoreContexts(result), FileAccess::OwnerOnly);
    if (options.report)
        writeFile(*options.report,
                  report::htmlReport(result, options.hideSecrets ? report::Secrets::Hidden
                                                                 : report::Secrets::Shown),
                  options.hideSecrets ? FileAccess::Default : FileAccess::OwnerOnly);
    options.json ? report::writeAnalysisJson(out, result) : report::writeAnalysisText(out, result);
    return result.foundErrors();
}

} // namespace edhoc::app
