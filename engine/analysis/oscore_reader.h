#pragma once

#include "engine/analysis/oscore_keys.h"
#include "engine/oscore/context.h"

namespace edhoc::analysis {

/// Decrypts a session's OSCORE messages with whichever keys and identifiers fit.
class OscoreReader {
public:
    /// A message that decrypts.
    struct Opened {
        Bytes plaintext;
        const OscoreKeys* keys = nullptr;
        /// As it was used, and as the handshake has it.
        Bytes senderId, properId;
    };

    /// `known` must have C_I. Its own keys count only if the handshake has `passed`.
    OscoreReader(Knowledge known, bool passed, const capture::KeyRing& ring, std::size_t ordinal);

    /// Whether a message that does not decrypt should have.
    [[nodiscard]] bool hasHandshakeKeys() const { return proper_.has_value(); }
    [[nodiscard]] bool isForward(const capture::Exchange& exchange,
                                 const capture::Transaction& transaction) const;

    /// The transaction's request, or one of its responses.
    std::optional<Opened> open(const capture::Exchange& exchange,
                               const capture::Transaction& transaction, const capture::Part& part);

private:
    std::vector<const OscoreKeys*> otherKeys();

    Knowledge known_;
    const capture::KeyRing& ring_;
    std::size_t ordinal_;
    std::optional<OscoreKeys> proper_;
    /// Made when the proper ones first fail.
    std::optional<std::vector<OscoreKeys>> others_;
    /// The keys that have worked, and the ID Contexts that were seen to (RFC 8613, 5.1).
    std::vector<const OscoreKeys*> working_;
    std::set<std::optional<Bytes>> idContexts_{std::nullopt};
    std::size_t failedSearches_ = 0;
};

} // namespace edhoc::analysis
