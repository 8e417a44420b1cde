#include "engine/live/server_session.h"

#include <numeric>

namespace edhoc::live {
namespace {

/// Beyond this in all, a recording grows to the ordinary size only.
constexpr std::size_t recordingsBudget = std::size_t{16} << 20U;
constexpr std::size_t maxWishes = 1024;

Setup usable(Setup setup) {
    if (setup.whyUnable(Role::Responder) && setup.whyUnable(Role::Initiator))
        throw InputError(*setup.whyUnable(Role::Responder));
    return setup;
}

} // namespace

Server::Server(const Endpoint& address, Setup setup, const ServerLimits& limits)
    : setup_(usable(std::move(setup))), limits_(limits), wishes_(maxWishes, limits.timeout),
      resumptionKeys_(
          std::make_shared<ResumptionKeys>(setup_.whyNoResumption() ? 0 : limits.sessions)),
      coap_(address, limits.blockSize, limits.cacheLifetime,
            [this](const Request& request) { return handle(request); }) {
    coap_.onPacket = [this](const Packet& packet) {
        if (onPacket)
            onPacket(packet);
    };
    coap_.onRefusal = [this](const Refusal& refusal) {
        if (onRefusal)
            onRefusal(refusal);
    };
}

void Server::report(Session& session) const {
    if (!session.tape)
        return;
    Recording recording =
        std::move((session.doubtful ? session.doubtful : session.tape)->recording);
    if (!session.doubtful && session.is(State::Waiting) &&
        Clock::now() - session.heard >= limits_.timeout)
        recording.trouble = {"no-response", capture::Severity::Warning, session.party->expected(),
                             cat("The session timed out: ",
                                 nameOf(session.party->expected().value()), " never came.")};
    session.tape = session.doubtful = nullptr;
    setup_.remarkOn(*session.party, recording);
    if (onEnd)
        onEnd(session.number, recording);
}

void Server::poll() {
    // One report at a time, so that requests never wait behind many.
    const auto quiet = [now = Clock::now()](const std::shared_ptr<Session>& session) {
        return now - session->heard;
    };
    const auto due = std::ranges::find_if(sessions_, [&](const std::shared_ptr<Session>& session) {
        return quiet(session) >= limits_.timeout ||
               (session->tape && !session->is(State::Waiting) && quiet(session) >= limits_.linger);
    });
    const bool busy = due != sessions_.end();
    if (opened_ > 0 && (sessions_.empty() || sessions_.front()->number > 0 ||
                        quiet(sessions_.front()) >= limits_.linger))
        firstIsOver_ = true;
    if (busy) {
        report(**due);
        if (quiet(*due) >= limits_.timeout || (*due)->is(State::Aborted))
            sessions_.erase(due);
    }
    coap_.poll(std::chrono::milliseconds(busy ? 0 : 50));
}

void Server::finish() {
    for (const std::shared_ptr<Session>& session : sessions_)
        report(*session);
}

std::size_t Server::count(State state) const {
    return static_cast<std::size_t>(
        std::ranges::count_if(sessions_, [=](const auto& session) { return session->is(state); }));
}

bool Server::forgetQuietest(State state) {
    const auto quietest = std::ranges::min_element(sessions_, {}, [=](const auto& session) {
        return std::pair(!session->is(state), session->heard);
    });
    if (quietest == sessions_.end() || !(*quietest)->is(state))
        return false;
    report(**quietest);
    sessions_.erase(quietest);
    return true;
}

// Anyone can send message_1, so that never takes the room of a session that has completed.
bool Server::makeRoom() {
    return sessions_.size() - count(State::Completed) < limits_.sessions ||
           forgetQuietest(State::Aborted);
}

Server::Sessions Server::find(const std::optional<Bytes>& id, const Endpoint& sender) const {
    Sessions found;
    std::copy_if(sessions_.rbegin(), sessions_.rend(), std::back_inserter(found),
                 [&](const auto& session) {
                     return id ? session->id == id : session->peer.address == sender.address;
                 });
    std::stable_partition(found.begin(), found.end(),
                          [&](const auto& session) { return session->peer == sender; });
    return found;
}

Bytes Server::idFor(Role role, const std::optional<Bytes>& taken) {
    const std::map<Role, Bytes>& chosen = setup_.choices().connectionIds;
    if (chosen.contains(role) && chosen.at(role) != taken)
        return chosen.at(role);
    // The 48 that take one byte on the wire, in turn; then longer ones (RFC 9528, 3.3.2).
    constexpr std::size_t compact = 48;
    for (std::size_t tries = 0;; ++tries) {
        const std::size_t number = nextId_++;
        const std::size_t small = number % compact;
        Bytes id =
            tries < compact
                ? Bytes{static_cast<std::uint8_t>(small < 24 ? small : small + 8)}
                : Bytes{static_cast<std::uint8_t>(number >> 8U), static_cast<std::uint8_t>(number)};
        if (id != taken && find(id, {}).empty())
            return id;
    }
}

void Server::record(const Session& session, Tape& tape, const Packet& packet) const {
    if (tape.full)
        return;
    const auto sizeOfAll = [this] {
        return std::accumulate(sessions_.begin(), sessions_.end(), std::size_t{0},
                               [](std::size_t sum, const auto& each) {
                                   return sum + (each->tape ? each->tape->size : 0) +
                                          (each->doubtful ? each->doubtful->size : 0);
                               });
    };
    const std::size_t size = tape.size + memoryOf(packet);
    tape.full =
        size > maxRecordingSize || (size > ordinaryRecordingSize && sizeOfAll() > recordingsBudget);
    if (tape.full) {
        tape.recording.note("recording-cut", session.party->expected(),
                            "The server had no room to keep the later datagrams of "
                            "this session, so they are not analysed.");
    } else {
        tape.size = size;
        tape.recording.packets.push_back(packet);
    }
    if (onChange)
        onChange(session.number, tape.recording);
}

Reply Server::fromClient(const std::shared_ptr<Session>& session, const Request& request,
                         Reply reply) {
    session->peer = request.peer;
    session->doubtful = nullptr;
    reply.observe = [this, weak = std::weak_ptr(session)](const Packet& packet) {
        if (const std::shared_ptr<Session> alive = weak.lock()) {
            alive->heard = Clock::now();
            if (alive->tape)
                record(*alive, *alive->tape, packet);
        }
    };
    return reply;
}

Reply Server::unproven(const std::shared_ptr<Session>& session, const Request& request,
                       Reply reply) {
    if (request.peer == session->peer)
        return fromClient(session, request, std::move(reply));
    if (session->confirmed || !session->tape)
        return reply;
    if (!session->doubtful) {
        session->heard = Clock::now();
        session->doubtful = std::make_shared<Tape>(*session->tape);
        session->doubtful->recording.note(
            "other-sender", session->party->expected(),
            cat("A refused request came from ", request.peer.describe(), ", not from ",
                session->peer.describe(),
                " as those before it. Nothing proves that it is the same client's."));
    }
    reply.observe = [this, weak = std::weak_ptr(session),
                     tape = std::weak_ptr(session->doubtful)](const Packet& packet) {
        if (const std::shared_ptr<Tape> alive = tape.lock())
            record(*weak.lock(), *alive, packet);
    };
    return reply;
}

} // namespace edhoc::live
