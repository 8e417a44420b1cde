#pragma once

// What the three files of Server share: server.cpp keeps the sessions, server_handshake.cpp answers
// EDHOC, and server_oscore.cpp what follows it.

#include "engine/live/carriage.h"
#include "engine/live/resumption_keys.h"
#include "engine/live/server.h"
#include "engine/oscore/replay_window.h"

namespace edhoc::live {

/// A recording in the making.
struct Server::Tape {
    Recording recording;
    std::size_t size = 0;
    bool full = false;
};

struct Server::Session {
    std::uint64_t number = 0;
    /// The connection identifier that this side chose.
    Bytes id;
    /// Where the last message came from that was surely the client's.
    Endpoint peer;
    std::unique_ptr<Party> party;
    /// That of a Responder in method 4, which gets the resumption keys only for message_3: a copy
    /// from the time of message_1 would keep those that have been dropped since.
    std::shared_ptr<PartyConfig> pskConfig = {};
    Clock::time_point heard = Clock::now();
    /// Null once it has been reported.
    std::shared_ptr<Tape> tape = std::make_shared<Tape>();
    /// The same, with failed requests from elsewhere. A client may change its port, but anyone can
    /// name a session, so these count only if the client is not heard again.
    std::shared_ptr<Tape> doubtful = {};
    /// The last EDHOC message that was processed, and the answer to it.
    Bytes lastMessage = {};
    std::optional<Outgoing> lastAnswer = {};
    oscore::ReplayWindow window = {};
    /// The client answered this side's last message with an error.
    bool refused = false;
    /// The client has used the keys.
    bool confirmed = false;

    [[nodiscard]] bool is(State state) const { return party->state() == state; }
};

} // namespace edhoc::live
