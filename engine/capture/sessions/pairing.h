#pragma once

#include "engine/capture/sessions/assembler.h"
#include "engine/findings/account.h"

namespace edhoc::capture {

/// Whether to allow for known mistakes, which costs a hundred times as much.
enum class Effort { AsSpecified, WithMistakes };

/// What the keys can tell about where a message belongs. Each may be empty.
struct Oracle {
    ResponderIdOf responderIdOf;
    /// Of the exchange's last message.
    std::function<Fit(const Exchange&, Effort)> fitOf = {};
    /// Of an OSCORE request after the exchange.
    std::function<Fit(const Exchange&, const Transaction&)> fitOfProtected = {};
};

/// A later message is tried on at most this many sessions with the same ports or identifier.
inline constexpr std::size_t maxRivals = 32;

struct Placement : Assembly {
    std::vector<Item> unused;
    std::vector<std::string> warnings;
};

/// Sorts CoAP transactions into sessions (RFC 9528, Appendix A.2; RFC 9668). Whatever is sure is
/// placed first, so that a stranger's message takes no session's place. A guess is marked as one.
Placement pairUp(const std::vector<Transaction>& transactions, const Oracle& oracle,
                 const std::shared_ptr<const Definition>& definition = {});

} // namespace edhoc::capture
