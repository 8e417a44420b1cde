// Secrets in place of private keys. A private key shows by its public key whose it is; a secret
// has to show it by what it opens, or by what it was written with.

#include "engine/analysis/stand_ins.h"

#include "engine/analysis/diagnosis.h"
#include "engine/analysis/inquiry.h"
#include "engine/analysis/ties.h"
#include "engine/capture/keys/nearest.h"

namespace edhoc::analysis {
namespace {

using capture::KeyRing;
using enum Value;

constexpr std::size_t maxStandIns = 64;
constexpr std::size_t maxTriedWithMistakes = 4;

/// How far the secrets have taken a session.
struct Progress {
    std::size_t passed = 0, opened = 0;

    auto operator<=>(const Progress&) const = default;
};

/// A plaintext with faults may be noise that happens to parse, so it counts only on request.
Progress progressOf(const Attempt& trial, bool countFaulty) {
    Progress progress;
    for (const Reading& reading : trial.readings) {
        progress.passed += reading.standing == Standing::Passed && reading.opened ? 1U : 0U;
        progress.opened += reading.opened && (countFaulty || reading.faultsAreCertain) ? 1U : 0U;
    }
    return progress;
}

/// With a KEM, Y has no public key to be found by. It is the randomness that gives G_Y again.
const KeyRing::Clue* randomnessOf(const Evidence& evidence, const Field& response,
                                  std::size_t position) {
    const KeyRing& ring = evidence.ring;
    std::vector<const KeyRing::Clue*> clues = ring.cluesFor(Y, position, maxStandIns);
    for (const KeyRing::Clue* clue :
         nearestOf(ring.secrets(), &KeyRing::Clue::position, position, maxStandIns))
        if (const std::optional<Value> name = ring.entries()[clue->entry].name; !name || name == Y)
            clues.push_back(clue);
    for (const KeyRing::Clue* clue : clues)
        if (const auto made = clue->bytes.size() == kemSecretLength
                                  ? evidence.keys->encapsulate(
                                        evidence.parameters.suite().dhCurve,
                                        findField(evidence.offer.fields, G_X)->content, clue->bytes)
                                  : std::nullopt;
            made && made->ciphertext == response.content)
            return clue;
    return nullptr;
}

/// Finds the session's own place in the ring.
bool locate(Evidence& evidence, std::size_t ordinal) {
    const capture::Captured* second = evidence.exchange.find(MessageKind::Message2);
    const Decoded reply = second != nullptr
                              ? decodeMessage(second->kind, second->bytes, evidence.parameters)
                              : Decoded();
    std::optional<std::size_t> landmark =
        evidence.ring.positionOf(evidence.exchange.messages.front().bytes);
    std::optional<std::size_t> privateKey;
    for (const Field* field :
         {findField(evidence.offer.fields, G_X), findField(reply.fields, G_Y)}) {
        if (field == nullptr)
            continue;
        if (const auto* key =
                evidence.ring.privateKeyFor(evidence.parameters.suite().dhCurve, field->content))
            privateKey = key->position;
        if (const auto position = evidence.ring.positionOf(field->content))
            landmark = position;
    }
    if (const Field* response = findField(reply.fields, G_Y);
        response != nullptr && evidence.parameters.suite().usesKem())
        if (const KeyRing::Clue* randomness =
                randomnessOf(evidence, *response,
                             privateKey.value_or(landmark.value_or(
                                 evidence.ring.positionOf(Y, ordinal).value_or(0))))) {
            evidence.given.emplace_back(Y, randomness->bytes);
            privateKey = randomness->position;
        }
    evidence.position = privateKey.value_or(landmark.value_or(0));
    return privateKey || landmark;
}

/// Whether a logged value agrees that the secret gives and that depends on this transcript.
bool isBorneOut(const Evidence& evidence, const Knowledge& with, const Knowledge& without) {
    return std::ranges::any_of(with.order(), [&](Value value) {
        const Known& known = *with.find(value);
        return !without.has(value) && known.origin == Origin::Derived && !known.rule->passThrough &&
               isSecret(value) && with.schedule()->feeds(message_1, value) &&
               std::ranges::any_of(
                   evidence.ring.cluesFor(value, evidence.position),
                   [&](const KeyRing::Clue* clue) { return clue->bytes == known.bytes; });
    });
}

Evidence withStandIn(const Evidence& evidence, Value value, const KeyRing::Clue& clue,
                     bool located) {
    Evidence trial = evidence;
    Bytes bytes = clue.bytes;
    // A party that drops leading zeros logs the secret so, too.
    const std::size_t length = traitsOf(evidence.parameters.suite().dhCurve).keyLength;
    if (infoOf(value).category == Category::DhSecret && bytes.size() < length &&
        bytes.size() + 2 >= length)
        bytes.insert(bytes.begin(), length - bytes.size(), 0);
    trial.given.emplace_back(value, std::move(bytes));
    trial.position = located ? evidence.position : clue.position;
    return trial;
}

std::optional<Evidence> findStandIn(const Evidence& evidence, const Inquiry& before, Value value,
                                    std::size_t ordinal, bool located) {
    const KeyRing& ring = evidence.ring;
    const std::vector<const KeyRing::Clue*> clues = ring.cluesFor(
        value, located ? evidence.position : ring.positionOf(value, ordinal).value(), maxStandIns);
    const Progress start = progressOf(before.result, true);
    const std::vector<Blunder> assumed = before.assumed();
    std::optional<Evidence> best;
    Progress furthest = start;
    std::vector<Evidence> likeliest;
    for (const KeyRing::Clue* clue : clues) {
        Evidence trial = withStandIn(evidence, value, *clue, located);
        const Attempt result = attempt(trial, assumed);
        const Tie tie = tieOf(ring, clue->entry, before.result.known);
        const Progress progress = progressOf(result, evidence.alone);
        if (progress.passed > start.passed)
            return trial;
        if (tie != Tie::Apart && likeliest.size() < maxTriedWithMistakes)
            likeliest.push_back(trial);
        const bool isOwn =
            !best && result.known.schedule()->has(value) &&
            (tie == Tie::Together || isBorneOut(trial, result.known, before.result.known));
        if ((tie != Tie::Apart && progress > furthest) || isOwn) {
            furthest = std::max(furthest, progress);
            best.emplace(std::move(trial));
        }
    }
    // Noise becomes a plaintext under a single mistake, if at all.
    const Depth depth = start.opened == 0 ? Depth::Quick : Depth::Full;
    for (const Evidence& trial : furthest == start ? likeliest : std::vector<Evidence>())
        if (progressOf(inquire(trial, depth).result, evidence.alone) > start)
            return trial;
    return best;
}

} // namespace

MessageKind messageServedBy(Value standIn, const Schedule& schedule) {
    // A mistake may use a secret that the method does not have.
    return schedule.messageOf(standIn).value_or(
        standIn == G_IY || standIn == PRK_4e3m ? MessageKind::Message3 : MessageKind::Message2);
}

void addStandIns(Evidence& evidence, std::size_t ordinal) {
    if (!evidence.computable || evidence.ring.empty())
        return;
    bool located = locate(evidence, ordinal);
    std::optional<Inquiry> before;
    for (const Value value : {G_XY, PRK_2e, G_RX, PRK_3e2m, G_IY, PRK_4e3m}) {
        if (!evidence.ring.positionOf(value, ordinal))
            continue;
        if (!before)
            before = inquire(evidence, Depth::Quick);
        // Each is of use for one message, and only once that can be reached.
        const std::vector<Reading>& readings = before->result.readings;
        const auto index =
            static_cast<std::size_t>(messageServedBy(value, *before->result.known.schedule()));
        const bool decrypts = value == G_XY || value == PRK_2e;
        if (index >= readings.size() || readings[index].standing == Standing::Passed ||
            before->result.known.has(value) || readings[index].opened == decrypts)
            continue;
        if (std::optional<Evidence> found =
                findStandIn(evidence, *before, value, ordinal, located)) {
            evidence.given = std::move(found->given);
            evidence.position = found->position;
            located = true;
            before = inquire(evidence, Depth::Full);
        }
    }
}

} // namespace edhoc::analysis
