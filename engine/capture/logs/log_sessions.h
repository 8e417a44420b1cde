#pragma once

#include "engine/capture/logs/log_messages.h"
#include "engine/capture/source.h"

namespace edhoc::capture {

/// Sorts the messages of a log into sessions. The referee, which may be empty, is asked only where
/// there is a choice.
TextSessions sessionsOf(const Log& log, const Referee& referee,
                        const std::shared_ptr<const Definition>& protocol);

} // namespace edhoc::capture
