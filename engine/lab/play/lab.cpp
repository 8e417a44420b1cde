#include "engine/lab/play/lab.h"

#include "engine/lab/play/attacks.h"
#include "engine/lab/play/resumed.h"

namespace edhoc {
namespace {

std::string compareWithRecord(const std::vector<Bytes>& recorded, const Trace& trace) {
    for (std::size_t i = 0; i < recorded.size(); ++i) {
        if (i == trace.messages.size())
            return cat("The run ends before the file's message_", i + 1, ".");
        const Bytes& made = trace.messages[i].bytes;
        if (made == recorded[i])
            continue;
        const auto offset =
            static_cast<std::size_t>(std::ranges::mismatch(made, recorded[i]).in1 - made.begin());
        const Role sender = i % 2 == 0 ? Role::Initiator : Role::Responder;
        const Field* proof = findField(trace.messages[i].fields, valuesOf(sender).proof);
        const bool inEcdsa = proof != nullptr && proof->span.contains(offset) &&
                             signs(trace.parameters.method, sender) &&
                             traitsOf(trace.parameters.suite().signatureCurve).hasY;
        return cat("The run differs from the file's message_", i + 1, " at byte ", offset,
                   inEcdsa ? ", in an ECDSA signature; ours take their nonce from RFC 6979." : ".");
    }
    return cat("The run reproduces the file's ", counted(recorded.size(), "message"),
               " byte for byte.");
}

/// Before any move. Empty if it is to resume a handshake that leaves nothing to resume.
std::optional<Network> networkFor(const Settings& settings,
                                  const std::shared_ptr<KeyOperations>& keys) {
    if (!settings.resume)
        return Network(settings, keys);
    if (const auto reason = whyImpossible(settings))
        throw InputError(*reason);
    auto first = std::make_shared<const Trace>(runScenario({firstSettings(settings)}, keys));
    const std::optional<Settings> second = resumingSettings(settings, *first);
    if (!second)
        return std::nullopt;
    Network network(*second, keys);
    network.resume(std::move(first));
    return network;
}

} // namespace

Network playScenario(const Scenario& scenario, std::shared_ptr<KeyOperations> keys,
                     std::optional<std::size_t> limit) {
    std::optional<Network> ready = networkFor(scenario.settings, keys);
    // The moves have nothing to act on, so the first handshake is all that there is to show.
    if (!ready)
        return playScenario({firstSettings(scenario.settings)}, std::move(keys));
    Network network = std::move(*ready);
    if (!scenario.moves) {
        playAttack(scenario.settings.attack, network);
        return limit ? playScenario({scenario.settings, network.moves()}, std::move(keys), limit)
                     : std::move(network);
    }
    const std::vector<Move>& moves = *scenario.moves;
    for (std::size_t i = 0; i < std::min(moves.size(), limit.value_or(moves.size())); ++i)
        within(cat("move ", i + 1), [&] { network.play(moves[i]); });
    return network;
}

Trace runScenario(const Scenario& scenario, std::shared_ptr<KeyOperations> keys) {
    Trace trace = playScenario(scenario, std::move(keys)).finish();
    trace.notes = scenario.notes;
    std::ranges::move(draftNotesOf(trace.parameters), std::back_inserter(trace.notes));
    if (scenario.settings.resume && !trace.resumes)
        trace.notes.emplace_back(
            "Nothing is resumed, because the parties do not complete with the same keys.");
    if (!scenario.recorded.empty())
        trace.notes.push_back(
            compareWithRecord(scenario.recorded, trace.resumes ? *trace.resumes : trace));
    return trace;
}

} // namespace edhoc
