#pragma once

// The runs of a log that are, or may be, EDHOC messages.

#include "engine/capture/logs/log_runs.h"
#include "engine/capture/sessions/exchange.h"
#include "engine/findings/account.h"

#include <set>

namespace edhoc::capture {

struct LoggedMessage {
    std::size_t line = 0;
    /// What its label calls it.
    std::optional<MessageKind> kind = {};
    /// Out of any frame or CoAP message, but with any prefix. The likeliest first.
    std::vector<Bytes> readings;
    std::string doubt = {};
    /// It is put together from its parts, which are values in their own right.
    bool rebuilt = false;
    /// The name stands among other words, which may as well be those of a state.
    bool hinted = false;
};

/// What sessions are made of.
struct Log {
    std::vector<LoggedMessage> messages;
    /// In place of `messages`, where the log is a listing of CoAP messages or frames.
    std::vector<Transaction> transactions;
    /// The lines of such a listing that are in none of them.
    std::vector<Item> unrelated;
    /// The lines of such a listing that may be cut short.
    std::set<std::size_t> shortLines;
    /// Lines that should have had a message.
    Discards unreadable{ItemKind::Line};
    std::vector<std::string> warnings;
    bool hasSecrets = false;
    /// The sessions as they were read without keys.
    std::vector<Exchange> keyless;
};

/// All but `keyless`.
Log logOf(const std::vector<Run>& runs);

} // namespace edhoc::capture
