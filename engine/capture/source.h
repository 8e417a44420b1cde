#pragma once

#include "engine/capture/keys/key_ring.h"
#include "engine/capture/sessions/exchange.h"

namespace edhoc::capture {

struct Log;

/// All of a capture, log or case file that has to do with EDHOC, ready to be analysed again
/// whenever a key is added.
struct Source {
    /// From a capture; these are sorted into sessions with the help of the keys.
    std::vector<Transaction> transactions;
    /// From a text: the likeliest reading without keys.
    std::vector<Exchange> exchanges;
    KeyRing keys;
    /// What a live party knows beyond the bytes, by the number of its session's last frame.
    std::vector<std::pair<std::uint64_t, Finding>> remarks;
    std::vector<std::string> warnings;
    /// What the file holds, in a sentence.
    std::string contents;
    bool isText = false;
    /// The frames or lines that reading has set aside.
    std::vector<Item> unused = {};
    /// Base name of the file; empty for a pasted text or a live exchange.
    std::string name = {};
    /// Of a text: every reading of its messages, for sessionsInText().
    std::shared_ptr<const Log> log = {};
    /// The protocol to read it in; null for RFC 9528 or draft-00, as its shapes say.
    std::shared_ptr<const Definition> definition = {};
};

inline constexpr std::size_t maxLogSize = std::size_t{32} << 20U;

/// `-` is standard input. Throws an InputError that names the file.
Source loadSource(const std::filesystem::path& path, Progress& progress);

/// The same in this protocol, whatever the file says, unless it is null.
Source loadSource(const std::filesystem::path& path, Progress& progress,
                  const std::shared_ptr<const Definition>& protocol);

/// A log or a case file. Throws InputError.
Source sourceFromText(std::string_view text);

/// The rest of the stream, up to maxLogSize. Throws InputError.
Bytes readWhole(Stream& stream);

struct TextSessions {
    std::vector<Exchange> exchanges;
    std::vector<std::string> warnings = {};
    std::vector<Item> unused = {};
};

/// The sessions of a text, read again now that the keys can decide between its readings.
TextSessions sessionsInText(const Source& source, const Referee& referee);

/// The sessions in a log's entries, in the order of their first messages.
std::vector<Exchange> exchangesInLog(const std::vector<LogEntry>& entries,
                                     std::vector<std::string>& warnings);

} // namespace edhoc::capture
