#pragma once

// Which session a request belongs to. The keys decide where they can; ports and identifiers only
// suggest.

#include "engine/capture/sessions/register.h"

namespace edhoc::capture {

/// What a request has for a session that is under way.
struct Later {
    /// Its prefix, or the kid of OSCORE.
    std::optional<Bytes> id;
    Bytes message;
    /// With the prefix, which draft-00 does not have.
    Bytes whole;
    /// It stands in front of an OSCORE request, and so has no prefix.
    bool isCombined = false;

    [[nodiscard]] Bytes messageFor(const Exchange& exchange) const {
        return isCombined ? message : exchange.withoutPrefix(whole);
    }
};

Later laterIn(const Part& request);

enum class Confidence {
    /// It decrypts, or there are no keys and only one session waits on its ports.
    Sure,
    /// It decrypts.
    Decrypted,
    /// The best that there is.
    Likeliest,
};

struct Choice {
    std::size_t index = 0;
    /// Empty when the message is certainly this session's.
    std::string doubt = {};
    /// What the keys say.
    bool confirmed = false, refuted = false;
    /// Another session is as likely.
    bool tied = false;
    /// Not all the sessions that it may belong to were tried.
    bool cut = false;
};

/// For a later message or an error, among the first `count` sessions.
std::optional<Choice> chooseSession(Register& sessions, const Oracle& oracle,
                                    const Transaction& transaction, const Later& later,
                                    std::size_t count, Confidence confidence);

/// For an OSCORE request.
std::optional<Choice> chooseContext(Register& sessions, const Oracle& oracle,
                                    const Transaction& transaction, const Later& later,
                                    std::size_t count);

} // namespace edhoc::capture
