#include "app/live_commands.h"

#include "app/scenario_options.h"
#include "engine/base/files.h"
#include "engine/live/client.h"
#include "engine/live/server.h"
#include "engine/report/analysis_report.h"
#include "engine/report/probe_report.h"

#include <csignal>
#include <iostream>

namespace edhoc::app {
namespace {

volatile std::sig_atomic_t interrupted = 0;

live::Setup setupOf(const LiveOptions& options) {
    live::Choices choices;
    if (options.method)
        choices.method = choice<Method>("--method", *options.method);
    for (const std::string& suite : options.suites)
        choices.suites.push_back(suiteOf("--suite", suite));
    if (options.credential)
        choices.byValue = isByValue(choice<CredentialKind>("--credential", *options.credential));
    choices.message4 = options.message4;
    if (options.mistake)
        choices.mistake =
            within("--mistake", [&] { return parseBlunder(*options.mistake).mistake; });
    for (const std::string& name : options.weakenings) {
        const auto weakening = choice<Weakening>("--without", name);
        if (weakening == Weakening::PI)
            throw InputError("--without: a live party can go without suite-order or peer-proof");
        (weakening == Weakening::SuiteOrder ? choices.policy.checkSuiteOrder
                                            : choices.policy.checkPeerProof) = false;
    }
    Settings assigned;
    for (const std::string& assignment : options.assignments)
        within("--set", [&] { assign(assigned, assignment); });
    if (assigned.initiator != OwnInputs() || assigned.responder != OwnInputs())
        throw InputError("--set: a live party takes only EAD_1 to EAD_4");
    if (const auto reason = whyImpossible(assigned))
        throw InputError("--set: " + *reason);
    choices.ead = assigned.ead;

    capture::KeyRing keys;
    for (const std::string& file : options.keyFiles)
        keys.addFile(file);
    return {std::move(keys), std::move(choices)};
}

live::Link linkOf(const LiveOptions& options, std::size_t usualSeconds) {
    return {std::chrono::seconds(options.timeout.value_or(usualSeconds)), options.blockSize};
}

void save(const LiveOptions& options, std::span<const live::Recording> recordings) {
    if (options.pcap)
        writeFile(*options.pcap, live::pcapOf(recordings));
    if (options.keyLog)
        writeFile(*options.keyLog, live::keyLogOf(recordings), FileAccess::OwnerOnly);
}

void checkOutputs(const LiveOptions& options) {
    requireSafeOutputs(withKeyFiles({}, options.keyFiles),
                       {standardOutput(), {"--pcap", options.pcap}, {"--keylog", options.keyLog}});
}

analysis::Analysis analysisOf(const live::Recording& recording) {
    return analysis::analyse(live::sourceOf({&recording, 1}), {});
}

} // namespace

bool connectCommand(const LiveOptions& options, std::ostream& out) {
    if (options.reverse && options.combined)
        throw InputError("--combined is for the forward flow, not for --reverse");
    const live::Setup setup = setupOf(options);
    checkOutputs(options);
    const live::Flow flow = options.reverse    ? live::Flow::Reverse
                            : options.combined ? live::Flow::Combined
                                               : live::Flow::Forward;
    const live::Recording recording = live::connect(live::parseTarget(options.address), setup,
                                                    {flow, options.get, linkOf(options, 20)});
    const analysis::Analysis result = analysisOf(recording);
    options.json ? report::writeAnalysisJson(out, result) : report::writeAnalysisText(out, result);
    save(options, {&recording, 1});
    if (recording.trouble)
        std::cerr << "edhoc-cli: " << recording.trouble->text << "\n";
    return recording.trouble || result.foundErrors();
}

bool serveCommand(const LiveOptions& options, std::ostream& out) {
    checkOutputs(options);
    live::ServerLimits limits;
    limits.sessions = options.maxSessions;
    limits.timeout = linkOf(options, 60).timeout;
    limits.blockSize = options.blockSize;
    live::Server server(
        within("--listen", [&] { return live::parseListenAddress(options.address); }),
        setupOf(options), limits);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
        std::signal(signal, [](int) { interrupted = 1; });
    // In one piece, for a script that waits for it.
    std::cerr << cat("Listening on coap://", server.address().describe(),
                     options.once ? "\n" : "; Ctrl+C ends it.\n");

    report::SessionStream stream(
        out, options.json ? report::Form::Json : report::Form::Text,
        cat("The sessions of the server at ", server.address().describe(), "."));
    std::vector<live::Recording> kept;
    server.onEnd = [&](std::uint64_t, const live::Recording& recording) {
        stream.add(analysisOf(recording));
        if (options.pcap || options.keyLog)
            kept.push_back(recording);
    };
    while (interrupted == 0 && out && !(options.once && server.firstSessionIsOver()))
        server.poll();
    server.finish();
    stream.close();
    save(options, kept);
    return false;
}

bool probeCommand(const LiveOptions& options, std::ostream& out) {
    const live::Setup setup = setupOf(options);
    checkOutputs(options);
    std::vector<live::Recording> recordings;
    const live::ProbeReport result =
        live::probe(live::parseTarget(options.address), setup,
                    linkOf(options, live::probeTimeout.count()), [&](const live::ProbeRow& row) {
                        recordings.push_back(row.recording);
                        if (!options.json)
                            out << report::probeText(row) << std::flush;
                    });
    out << (options.json ? report::probeJson(result)
                         : cat("\n", report::probeSummary(result), "\n"));
    save(options, recordings);
    return result.count(live::ProbeResult::Fail) > 0;
}

} // namespace edhoc::app
