#include "app/live_commands.h"

#include "app/scenario_options.h"
#include "engine/base/files.h"
#include "engine/live/client.h"
#include "engine/report/analysis_report.h"
#include "engine/report/probe_report.h"

#include <iostream>

namespace edhoc::app {
namespace {

void chooseCredential(live::Choices& choices, const std::string& name) {
    const bool isCwt = equalIgnoringCase(name, "kcwt");
    choices.inBag = equalIgnoringCase(name, "x5bag");
    choices.overridesIdCred = true;
    try {
        choices.byValue = isCwt || choices.inBag || isByValue(parseName<CredentialKind>(name));
    } catch (const InputError&) {
        throw InputError(cat("--credential: '", printable(name),
                             "' is not one of kid, kccs, kcwt, x5t, x5chain or x5bag"));
    }
}

void chooseAssigned(live::Choices& choices, const std::vector<std::string>& assignments) {
    Settings assigned;
    if (choices.definition) {
        assigned.use(choices.definition);
        assigned.suite = choices.definition->usualSuite();
    }
    if (choices.method == Method::Psk && !choices.definition)
        assigned.use(Definition::psk());
    assigned.message4 =
        (choices.message4 || assigned.protocol().hasPsk()) && assigned.protocol().hasMessage4();
    for (const std::string& assignment : assignments)
        assign(assigned, assignment);
    for (const Role role : allOf<Role>()) {
        OwnInputs others = assigned.own(role);
        if (const std::optional<Bytes> id = std::exchange(others.connectionId, std::nullopt))
            choices.connectionIds[role] = *id;
        if (others != OwnInputs() || assigned.psk)
            throw InputError("a live party takes only C_I, C_R and EAD_1 to EAD_4");
    }
    if (const auto reason = whyImpossible(assigned))
        throw InputError(*reason);
    choices.ead = assigned.ead;
}

live::Choices choicesOf(const LiveOptions& options) {
    live::Choices choices;
    choices.definition = options.protocol.definition();
    if (options.method)
        choices.method = choice<Method>("--method", *options.method);
    for (const std::string& suite : options.suites)
        choices.suites.push_back(suiteOf("--suite", suite));
    if (options.credential)
        chooseCredential(choices, *options.credential);
    choices.message4 = options.message4;
    if (options.mistake) {
        const Blunder blunder = within("--mistake", [&] { return parseBlunder(*options.mistake); });
        choices.mistake = blunder.mistake;
        if (options.mistake->find('@') != std::string::npos)
            choices.mistakeOf = blunder.role;
    }
    for (const std::string& name : options.weakenings) {
        const auto weakening = choice<Weakening>("--without", name);
        if (weakening == Weakening::PI)
            throw InputError("--without: a live party can go without suite-order or peer-proof");
        (weakening == Weakening::SuiteOrder ? choices.policy.checkSuiteOrder
                                            : choices.policy.checkPeerProof) = false;
    }
    within("--set", [&] { chooseAssigned(choices, options.assignments); });
    return choices;
}

void save(const LiveOptions& options, std::span<const live::Recording> recordings) {
    if (options.pcap)
        writeFile(*options.pcap, live::pcapOf(recordings));
    if (options.keyLog)
        writeFile(*options.keyLog, live::keyLogOf(recordings), FileAccess::OwnerOnly);
}

} // namespace

live::Setup LiveOptions::prepare(Role role) const {
    requireSafeOutputs(protocol.withItsFiles(withKeyFiles({}, keyFiles)),
                       {standardOutput(), {"--pcap", pcap}, {"--keylog", keyLog}});
    live::Choices choices = choicesOf(*this);
    capture::KeyRing keys;
    for (const std::string& file : keyFiles)
        keys.addFile(file);
    live::Setup setup(std::move(keys), std::move(choices));
    // A server may have keys for the reverse flow only. With none at all, the refusal says why.
    const Role able = setup.whyUnable(role) ? opposite(role) : role;
    if (!setup.whyUnable(able))
        for (const std::string& warning : setup.warnings(able))
            std::cerr << "edhoc-cli: warning: " << warning << "\n";
    return setup;
}

live::Link LiveOptions::link(std::size_t usualSeconds) const {
    return {.timeout = std::chrono::seconds(timeout.value_or(usualSeconds)),
            .blockSize = blockSize,
            .prefixes = !noPrefix};
}

bool connectCommand(const LiveOptions& options, std::ostream& out) {
    if (options.reverse && options.combined)
        throw InputError("--combined is for the forward flow, not for --reverse");
    const Role role = options.reverse ? Role::Responder : Role::Initiator;
    const live::Setup setup = options.prepare(role);
    if (setup.choices().connectionIds.contains(opposite(role)))
        throw InputError(cat("--set: the server chooses ",
                             infoOf(valuesOf(opposite(role)).connectionId).name, "; this side has ",
                             infoOf(valuesOf(role).connectionId).name));
    const live::Flow flow = options.reverse    ? live::Flow::Reverse
                            : options.combined ? live::Flow::Combined
                                               : live::Flow::Forward;
    const live::Target target = live::parseTarget(options.address);
    const live::Errand errand{flow, options.get, options.link(20)};
    const std::vector<live::Recording> recordings =
        options.resume ? live::connectAndResume(target, setup, errand)
                       : std::vector{live::connect(target, setup, errand)};
    save(options, recordings);
    const analysis::Analysis result = analysis::analyse(live::sourceOf(recordings), {});
    options.json ? report::writeAnalysisJson(out, result) : report::writeAnalysisText(out, result);
    const std::optional<capture::Finding>& trouble = recordings.back().trouble;
    if (trouble)
        std::cerr << "edhoc-cli: " << trouble->text << "\n";
    return trouble || result.foundErrors();
}

bool probeCommand(const LiveOptions& options, std::ostream& out) {
    const live::Setup setup = options.prepare(Role::Initiator);
    std::vector<live::Recording> recordings;
    const live::ProbeReport result =
        live::probe(live::parseTarget(options.address), setup,
                    options.link(live::probeTimeout.count()), [&](const live::ProbeRow& row) {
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
