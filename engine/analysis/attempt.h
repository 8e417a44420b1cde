#pragma once

#include "engine/capture/keys/key_ring.h"
#include "engine/capture/sessions/exchange.h"
#include "engine/mistakes/catalogue.h"
#include "engine/protocol/party.h"

namespace edhoc::analysis {

/// What there is to go on for one session.
struct Evidence {
    const capture::Exchange& exchange;
    const capture::KeyRing& ring;
    std::shared_ptr<KeyOperations> keys;
    DecodedMessage1 offer;
    /// Whether the method and the suite are ones to compute with. If not, `parameters` stands in.
    bool computable = false;
    Parameters parameters;
    /// Where in the ring this session's things are likely to be.
    std::size_t position = 0;
    /// Secrets that stand in for a private key.
    std::vector<std::pair<Value, Bytes>> given = {};
};

Evidence gather(const capture::Exchange& exchange, const capture::KeyRing& ring,
                std::shared_ptr<KeyOperations> keys);

/// In order of progress.
enum class Standing { Failed, Locked, Readable, Passed };

/// How one message fared.
struct Reading {
    Standing standing = Standing::Locked;
    /// Breaches of the format; or, with `obstacle`, what noise would have to be.
    std::vector<Fault> faults;
    /// Whether the faults lie in bytes that are surely what the sender wrote.
    bool faultsAreCertain = true;
    /// What failed, or what is missing.
    std::string obstacle;
    std::optional<std::size_t> offset;
    std::vector<Check> checks;
    std::optional<Credential> credential;
    /// How many values are known once it is read.
    std::size_t knownAfter = 0;
};

/// One pass over a session, under the assumption that these mistakes were made.
struct Attempt {
    Knowledge known;
    /// One for each message that is no error, up to `count`.
    std::vector<Reading> readings;
};

Attempt attempt(const Evidence& evidence, const std::vector<Blunder>& assumed,
                std::size_t count = SIZE_MAX);

} // namespace edhoc::analysis
