#pragma once

#include "engine/capture/logs/log_messages.h"

namespace edhoc::capture {

struct Pairing {
    std::vector<Exchange> exchanges;
    Discards unused{ItemKind::Line};
    /// Of the labelled messages that found no session.
    std::set<MessageKind> strays = {};
};

/// Gives each message to the session that the keys confirm it in, or else to the likeliest, with a
/// doubt where there were others.
Pairing pairMessages(const std::vector<LoggedMessage>& messages, const Referee& referee,
                     const std::shared_ptr<const Definition>& protocol);

} // namespace edhoc::capture
