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

/// The ephemeral exchange, and what each party does to authenticate and to check the other. The
/// long-term key objects are made beforehand.
class BareOperations {
public:
    explicit BareOperations(const Parameters& parameters)
        : method_(parameters.method), dhCurve_(parameters.suite().dhCurve),
          curve_(parameters.authenticationCurve(Role::Initiator)) {
        const bool signing = method_ == Method::SigSig;
        for (std::size_t side = 0; side < 2 && method_ != Method::Psk; ++side) {
            longTerm_.at(side) = botan::privateKey(
                curve_, signing ? botan::KeyUse::Signing : botan::KeyUse::Agreement,
                freshPrivateKey(curve_));
            if (!signing)
                staticPoints_.at(side) = compact(*longTerm_.at(side));
        }
    }

    void run() const {
        isKem(dhCurve_) ? encapsulate() : diffieHellman();
        for (std::size_t side = 0; side < 2 && method_ == Method::SigSig; ++side)
            signAndVerify(*longTerm_.at(side));
    }

private:
    [[nodiscard]] std::unique_ptr<Botan::Private_Key> ephemeralKey() const {
        return botan::privateKey(dhCurve_, botan::KeyUse::Agreement, freshPrivateKey(dhCurve_));
    }

    void encapsulate() const {
        const std::unique_ptr<Botan::Private_Key> key = ephemeralKey();
        const Encapsulation sent = botan::encapsulate(
            *botan::publicKey({dhCurve_, key->public_key_bits(), {}}), Bytes(kemSecretLength));
        benchmark::DoNotOptimize(botan::decapsulate(*key, sent.ciphertext));
    }

    void diffieHellman() const {
        const std::array ephemeral{ephemeralKey(), ephemeralKey()};
        const std::array points{compact(*ephemeral[0]), compact(*ephemeral[1])};
        for (std::size_t side = 0; side < 2; ++side) {
            agree(*ephemeral.at(side), points.at(1 - side));
            if (method_ != Method::StatStat)
                continue;
            agree(*ephemeral.at(side), staticPoints_.at(1 - side));
            agree(*longTerm_.at(side), points.at(1 - side));
        }
    }

    void signAndVerify(const Botan::Private_Key& key) const {
        // Deterministic ML-DSA takes as many tries as its message decides.
        const Bytes message = freshPrivateKey(curve_);
        const Bytes signature = Botan::PK_Signer(key, botan::rng(), botan::signingScheme(curve_))
                                    .sign_message(message, botan::rng());
        benchmark::DoNotOptimize(Botan::PK_Verifier(key, botan::verifyingScheme(curve_))
                                     .verify_message(message, signature));
    }

    [[nodiscard]] Bytes compact(const Botan::Private_Key& key) const {
        const Bytes x = botan::coordinatesOf(key).value().x;
        return traitsOf(dhCurve_).hasY ? concat({Bytes{0x02}, x}) : x;
    }

    static void agree(const Botan::Private_Key& key, const Bytes& peer) {
        benchmark::DoNotOptimize(Botan::PK_Key_Agreement(key, botan::rng(), "Raw")
                                     .derive_key(0, peer.data(), peer.size()));
    }

    Method method_;
    Curve dhCurve_, curve_;
    std::array<std::unique_ptr<Botan::Private_Key>, 2> longTerm_;
    std::array<Bytes, 2> staticPoints_;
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

void addCases(benchmark::internal::Benchmark* cases) {
    cases->Args({0, 0})->Args({3, 2})->Args({4, 2});
    if (const SuiteId pq1 = parseSuite("pq1"); botan::isVersion3)
        cases->Args({0, pq1})->Args({4, pq1});
}

} // namespace

BENCHMARK(handshake)->ArgNames({"method", "suite"})->Apply(addCases)->MinTime(3);
BENCHMARK_MAIN();
