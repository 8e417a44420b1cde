#pragma once

#include "engine/protocol/party.h"

#include <deque>

namespace edhoc::live {

/// The key that a party exports from its session, under its peer's name. Empty if the protocol
/// gives none.
std::optional<Psk> resumptionKeyOf(const Party& party);

/// A Responder's resumption keys. Each goes at the first moment that
/// draft-ietf-lake-edhoc-psk-10, section 6 allows, or else when it is the oldest of too many.
class ResumptionKeys {
public:
    explicit ResumptionKeys(std::size_t capacity) : capacity_(capacity) {}

    [[nodiscard]] bool empty() const { return entries_.empty(); }
    [[nodiscard]] std::vector<Psk> all() const;

    /// Keeps the session's key i+1. Its Initiator has shown key i, so key i-1 goes.
    void afterMessage3(const Party& responder);
    /// Its Initiator has shown that it can derive key i+1, so key i goes.
    void afterFifthMessage(const Party& responder);

private:
    struct Entry {
        Psk psk;
        /// The PSK of the session that exported it; empty if that had none.
        Bytes predecessor;
    };

    void drop(const Bytes& key);

    std::size_t capacity_;
    /// Oldest first.
    std::deque<Entry> entries_;
};

} // namespace edhoc::live
