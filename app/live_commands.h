#pragma once

#include "app/protocol_option.h"
#include "engine/live/coap_client.h"
#include "engine/live/setup.h"

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace edhoc::app {

/// The options of serve, connect and probe, as they were typed. The commands write as they go,
/// return whether they found an error, and throw InputError.
struct LiveOptions {
    std::string address;
    std::vector<std::string> keyFiles, suites, weakenings, assignments;
    ProtocolOption protocol;
    std::optional<std::string> method, credential, mistake, get, pcap, keyLog;
    std::optional<std::size_t> timeout;
    std::size_t blockSize = 1024;
    std::size_t maxSessions = 256;
    bool json = false;
    bool message4 = false;
    bool once = false;
    bool reverse = false;
    bool combined = false;
    bool noPrefix = false;
    bool resume = false;

    /// Checks the outputs, reads the keys, and prints what a party in `role` should know of them.
    [[nodiscard]] live::Setup prepare(Role role) const;
    [[nodiscard]] live::Link link(std::size_t usualSeconds) const;
};

bool serveCommand(const LiveOptions& options, std::ostream& out);
bool connectCommand(const LiveOptions& options, std::ostream& out);
bool probeCommand(const LiveOptions& options, std::ostream& out);

struct KeygenOptions {
    std::string name;
    std::optional<std::string> method, suite, curve, subject, kid, credential, peer, uri;
};

std::string keygenCommand(const KeygenOptions& options);

} // namespace edhoc::app
