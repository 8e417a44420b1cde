#pragma once

#include "engine/trace/trace.h"

namespace edhoc::report {

/// Keys that a party derived after the handshake, by name.
using Exports = std::map<Role, std::vector<std::pair<std::string, Bytes>>>;

/// For a person at a terminal.
std::string runText(const Trace& trace, const Exports& exports = {});

/// For scripts; docs/command-line.md describes it.
std::string runJson(const Trace& trace, const Exports& exports = {});

/// One `NAME hex` a line: the keys, credentials and secrets of every honest session.
std::string keyLog(const Trace& trace);

/// "RFC 9528, method 3 (stat-stat), suite 2".
std::string headline(const Parameters& parameters);

} // namespace edhoc::report
