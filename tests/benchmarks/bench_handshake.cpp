// A fully traced handshake beside the bare Botan public-key operations in it.

#include "engine/crypto/botan_compat.h"
#include "engine/crypto/random.h"
#include "engine/lab/play/household.h"
#include "engine/protocol/initiator.h"
#include "engine/protocol/responder.h"
#include "engine/trace/recorder.h"

#include <benchmark/benchmark.h>
#include <botan/pubkey.h>
#include <botan/version.h>

#include <chrono>

using namespace edhoc;

namespace {

/// Both parties with fresh ephemeral keys and no memo, and the trace that the window would show.
Trace tracedHandshake(const Parameters& parameters,
                      const std::array<std::shared_ptr<const PartyConfig>, 2>& configs) {
    Initiator initiator(configs[0]);
    Responder responder(configs[1]);
    const std::array<Party*, 2> parties{&initiator, &responder};
    Recorder recorder(parameters);
    for (const Party* party : parties)
        recorder.addSession(*party, recorder.addActor(party->config().name), std::nullopt);
    std::optional<MessageId> next = recorder.record(0, initiator, initiator.start(), std::nullopt);
    for (SessionId to = 1; next; to = 1 - to) {
        Event transit{EventKind::Transit,
                      1 - to,
                      "",
                      nameOf(recorder.trace().messages[*next].kind),
                      1 - to,
                      next};
        transit.to = to;
        recorder.addEvent(std::move(transit));
        const Reaction reaction = parties.at(to)->receive(recorder.trace().messages[*next].bytes);
        recorder.link(*next, to, parties.at(to)->knowledge());
        next = recorder.record(to, *parties.at(to), reaction, next);
    }
    return std::move(recorder).finish();
}

/// Two ephemeral keys, and each party's agreements, signature and verification. The long-term key
/// objects are made beforehand.
class BareOperations {
public:
    explicit BareOperations(const Parameters& parameters)
        : signing_(signs(parameters.method, Role::Initiator)), dhCurve_(parameters.suite().dhCurve),
          curve_(parameters.authenticationCurve(Role::Initiator)) {
        for (auto& key : longTerm_)
            key = botan::privateKey(curve_,
                                    signing_ ? botan::KeyUse::Signing : botan::KeyUse::Agreement,
                                    freshPrivateKey(curve_));
        for (std::size_t side = 0; side < 2 && !signing_; ++side)
            staticPoints_.at(side) = compact(*longTerm_.at(side));
    }

    void run() const {
        std::array<std::unique_ptr<Botan::Private_Key>, 2> ephemeral;
        std::array<Bytes, 2> points;
        for (std::size_t side = 0; side < 2; ++side) {
            ephemeral.at(side) =
                botan::privateKey(dhCurve_, botan::KeyUse::Agreement, freshPrivateKey(dhCurve_));
            points.at(side) = compact(*ephemeral.at(side));
        }
        for (std::size_t side = 0; side < 2; ++side) {
            agree(*ephemeral.at(side), points.at(1 - side));
            if (signing_) {
                const Bytes signature = Botan::PK_Signer(*longTerm_.at(side), botan::rng(),
                                                         botan::signingScheme(curve_))
                                            .sign_message(message_, botan::rng());
                benchmark::DoNotOptimize(
                    Botan::PK_Verifier(*longTerm_.at(side), botan::verifyingScheme(curve_))
                        .verify_message(message_, signature));
            } else {
                agree(*ephemeral.at(side), staticPoints_.at(1 - side));
                agree(*longTerm_.at(side), points.at(1 - side));
            }
        }
    }

private:
    [[nodiscard]] Bytes compact(const Botan::Private_Key& key) const {
        const Bytes x = botan::coordinatesOf(key).value().x;
        return traitsOf(dhCurve_).hasY ? concat({Bytes{0x02}, x}) : x;
    }

    static void agree(const Botan::Private_Key& key, const Bytes& peer) {
        benchmark::DoNotOptimize(Botan::PK_Key_Agreement(key, botan::rng(), "Raw")
                                     .derive_key(0, peer.data(), peer.size()));
    }

    bool signing_;
    Curve dhCurve_, curve_;
    std::array<std::unique_ptr<Botan::Private_Key>, 2> longTerm_;
    std::array<Bytes, 2> staticPoints_;
    Bytes message_ = Bytes(150);
};

/// The two take turns, so that a busy machine slows both alike.
void handshake(benchmark::State& state) {
    Settings settings;
    settings.method = static_cast<Method>(state.range(0));
    settings.suite = state.range(1);
    const Household household(settings, std::make_shared<KeyOperations>());
    std::array<std::shared_ptr<const PartyConfig>, 2> configs;
    for (const Role role : allOf<Role>()) {
        PartyConfig config = household.configure(role, deviceOf(role), 0);
        config.ephemeralKey = freshPrivateKey;
        configs.at(static_cast<std::size_t>(role)) =
            std::make_shared<const PartyConfig>(std::move(config));
    }
    const BareOperations operations(settings.parameters());
    using Clock = std::chrono::steady_clock;
    std::chrono::duration<double> traced{};
    std::chrono::duration<double> bare{};
    while (state.KeepRunning()) {
        const auto start = Clock::now();
        if (tracedHandshake(settings.parameters(), configs).sessions.at(1).state !=
            State::Completed)
            state.SkipWithError("the handshake failed");
        const auto middle = Clock::now();
        operations.run();
        bare += Clock::now() - middle;
        traced += middle - start;
    }
    const auto count = static_cast<double>(state.iterations());
    state.counters["traced_us"] = traced.count() * 1e6 / count;
    state.counters["bare_us"] = bare.count() * 1e6 / count;
    state.counters["ratio"] = traced / bare;
    state.SetLabel("Botan " + Botan::short_version_string());
}

} // namespace

BENCHMARK(handshake)->ArgNames({"method", "suite"})->Args({0, 0})->Args({3, 2})->MinTime(3);
BENCHMARK_MAIN();
