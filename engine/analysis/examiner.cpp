#include "engine/analysis/examiner.h"

#include "engine/analysis/diagnosis.h"
#include "engine/analysis/inquiry.h"
#include "engine/base/parallel.h"
#include "engine/capture/keys/psk_list.h"
#include "engine/capture/sessions/shapes.h"
#include "engine/crypto/key_memo.h"

namespace edhoc::analysis {

using capture::Exchange;
using capture::Fit;

Examiner::Examiner(capture::KeyRing ring, std::stop_token stop)
    : ring_(std::move(ring)), stop_(std::move(stop)) {}

void Examiner::prepare(const Exchange& exchange) {
    if (ring_.empty())
        return;
    const Evidence evidence = gather(exchange, ring_, nullptr);
    if (evidence.computable)
        ring_.index(evidence.parameters.suite().dhCurve);
    if (evidence.parameters.method == Method::Psk && !psks_)
        psks_ = std::make_shared<const capture::PskList>(ring_);
}

Examiner::Dossier Examiner::dossierOf(const Exchange& exchange) {
    if (ring_.empty())
        return {0, std::make_shared<KeyOperations>()};
    const std::scoped_lock lock(mutex_);
    const auto [entry, isNew] = dossiers_.try_emplace(exchange.messages.front().bytes);
    if (isNew)
        entry->second = {dossiers_.size() - 1, std::make_shared<KeyMemo>()};
    return entry->second;
}

void Examiner::lookAhead(const capture::Source& source) {
    std::vector<Exchange> starts;
    for (const capture::Transaction& transaction :
         ring_.empty() ? std::span<const capture::Transaction>() : source.transactions) {
        const Bytes& request = transaction.request.payload;
        if (request.empty() || request[0] != capture::message1Prefix || !transaction.response)
            continue;
        Exchange& exchange = starts.emplace_back(Exchange::in(source.definition));
        exchange.append({request.begin() + 1, request.end()}, {});
        exchange.append(transaction.response->payload, {});
        prepare(exchange);
        dossierOf(exchange);
    }
    forEachInParallel(starts.size(),
                      [&](std::size_t i) { attempt(evidenceOf(starts[i], {}, false), {}); });
}

Evidence Examiner::evidenceOf(const Exchange& exchange, std::optional<std::size_t> ordinal,
                              bool alone) {
    if (stop_.stop_requested())
        throw InputError("cancelled");
    const Dossier dossier = dossierOf(exchange);
    Evidence evidence = gather(exchange, ring_, dossier.keys);
    evidence.alone = alone;
    evidence.psks = psks_;
    evidence.inherited = dossier.inherited;
    addStandIns(evidence, ordinal.value_or(dossier.ordinal));
    return evidence;
}

void Examiner::bequeath(const Exchange& exchange, const Inheritance& inherited) {
    dossiers_.at(exchange.messages.front().bytes).inherited.push_back(inherited);
    readers_.clear();
}

void Examiner::disinherit() {
    for (auto& [message, dossier] : dossiers_)
        dossier.inherited.clear();
}

Fit Examiner::fitOf(const Exchange& exchange, capture::Effort effort) {
    const capture::Captured& last = exchange.messages.back();
    if (last.kind == MessageKind::Error)
        return decodeError(last.bytes, exchange.revision).whole ? Fit::Unknown : Fit::Refuted;
    prepare(exchange);
    const Evidence evidence = evidenceOf(exchange, {}, false);
    if (last.kind == MessageKind::Message1)
        return evidence.offer.whole ? Fit::Unknown : Fit::Refuted;
    const Attempt result = effort == capture::Effort::AsSpecified
                               ? attempt(evidence, {})
                               : inquire(evidence, Depth::Quick).result;
    const Reading& reading = result.readings.back();
    if (reading.opened)
        return reading.standing == Standing::Passed ? Fit::Confirmed : Fit::Decrypts;
    return reading.standing == Standing::Failed || !reading.faults.empty() ? Fit::Refuted
                                                                           : Fit::Unknown;
}

std::optional<Bytes> Examiner::responderIdOf(const Exchange& exchange) {
    prepare(exchange);
    const Attempt result = attempt(evidenceOf(exchange, {}, false), {}, 2);
    const Knowledge& known = result.known;
    // PLAINTEXT_2A is too short to show that the key is right, but a private key shows that itself.
    const bool isRead =
        result.readings.back().opened ||
        (known.parameters().method == Method::Psk && (known.has(Value::X) || known.has(Value::Y)));
    return known.has(Value::C_R) && isRead ? std::optional(known.at(Value::C_R)) : std::nullopt;
}

Fit Examiner::fitOfProtected(const Exchange& exchange, const capture::Transaction& transaction) {
    constexpr std::size_t maxReaders = 1024;
    const Bytes& message3 = exchange.find(MessageKind::Message3)->bytes;
    auto reader = readers_.find(message3);
    if (reader == readers_.end()) {
        if (readers_.size() == maxReaders)
            readers_.clear();
        Attempt result = inquire(evidenceOf(exchange, {}, false), Depth::Quick).result;
        if (!result.known.has(Value::C_I))
            return Fit::Unknown;
        reader = readers_
                     .try_emplace(message3, std::move(result.known),
                                  result.readings.back().standing == Standing::Passed, ring_,
                                  dossierOf(exchange).ordinal)
                     .first;
    }
    if (reader->second.open(exchange, transaction, transaction.request))
        return Fit::Confirmed;
    return reader->second.hasHandshakeKeys() ? Fit::Refuted : Fit::Unknown;
}

capture::Oracle Examiner::oracle() {
    if (ring_.empty())
        return {};
    return {std::bind_front(&Examiner::responderIdOf, this),
            std::bind_front(&Examiner::fitOf, this),
            std::bind_front(&Examiner::fitOfProtected, this)};
}

} // namespace edhoc::analysis
