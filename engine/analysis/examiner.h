#pragma once

#include "engine/analysis/analysis.h"
#include "engine/analysis/oscore_reader.h"
#include "engine/capture/sessions/pairing.h"

#include <mutex>

namespace edhoc::analysis {

/// Holds the keys for one analysis, and answers what the pairing and the log reader ask of them.
/// Each session has one memo, so an agreement is computed once however often it is asked for.
class Examiner {
public:
    Examiner(capture::KeyRing ring, std::stop_token stop);

    [[nodiscard]] const capture::KeyRing& ring() const { return ring_; }
    /// Computes the public keys that the session needs. No other call may run meanwhile.
    void prepare(const capture::Exchange& exchange);
    /// Does on all cores what pairing its transactions would otherwise do on one.
    void lookAhead(const capture::Source& source);
    /// With its stand-ins, for a prepared exchange. Throws InputError when stopped.
    Evidence evidenceOf(const capture::Exchange& exchange, std::optional<std::size_t> ordinal,
                        bool alone);
    /// Adds to the session's evidence, until disinherit(). No other call may run meanwhile.
    void bequeath(const capture::Exchange& exchange, const Inheritance& inherited);
    void disinherit();

    capture::Fit fitOf(const capture::Exchange& exchange, capture::Effort effort);
    /// It refers to this object.
    capture::Oracle oracle();

private:
    struct Dossier {
        std::size_t ordinal = 0;
        std::shared_ptr<KeyOperations> keys;
        std::vector<Inheritance> inherited = {};
    };

    Dossier dossierOf(const capture::Exchange& exchange);
    std::optional<Bytes> responderIdOf(const capture::Exchange& exchange);
    capture::Fit fitOfProtected(const capture::Exchange& exchange,
                                const capture::Transaction& transaction);

    capture::KeyRing ring_;
    std::shared_ptr<const capture::PskList> psks_;
    std::stop_token stop_;
    std::mutex mutex_;
    /// By message_1.
    std::map<Bytes, Dossier> dossiers_;
    /// By message_3, for the sessions that were asked about lately.
    std::map<Bytes, OscoreReader> readers_;
};

} // namespace edhoc::analysis
