#pragma once

#include "engine/capture/keys/key_ring.h"
#include "engine/capture/sessions/exchange.h"
#include "engine/mistakes/catalogue.h"
#include "engine/protocol/party.h"

namespace edhoc::capture {
class PskList;
}

namespace edhoc::analysis {

class Recollection;

/// A PSK that another session of the input exports for resumption.
struct Inheritance {
    Psk psk;
    /// Into Analysis::sessions.
    std::size_t session = 0;
    /// That session came so shortly before that its rKID does not match by chance.
    bool isRecent = false;
};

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
    /// Whether it is the only session in the input, so that any logged value is meant for it.
    bool alone = true;
    /// A party's credential, once it has verified.
    std::map<Role, Credential> settled = {};
    /// Whether to try only the likeliest of the credentials that share a reference.
    bool narrow = false;
    /// What is the same in every attempt; may be null.
    std::shared_ptr<Recollection> recollection = {};
    /// Those of the ring; where it is null, they are listed when they are needed.
    std::shared_ptr<const capture::PskList> psks = {};
    std::vector<Inheritance> inherited = {};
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
    /// Its tag verifies, or it decrypts to something that noise would hardly be.
    bool opened = false;
    /// A credential that may not be the one meant does not verify.
    bool guessFailed = false;
    /// Of the field at `offset`, and of its head if that is right.
    std::size_t length = 0, headSize = 0;
    /// The keys or credentials of which one is missing.
    std::vector<Value> wanted = {};
    /// `credential` as an index into the ring's, unless it came in the message.
    std::optional<std::size_t> listed = {};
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
