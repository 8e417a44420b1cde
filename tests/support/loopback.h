#pragma once

// Peers on loopback, for the tests and benchmarks of live exchanges.

#include "engine/live/client.h"
#include "engine/live/keygen.h"
#include "engine/live/server.h"

#include <mutex>
#include <thread>

namespace edhoc::test {

/// The texts of `NAME.keys` and `NAME.cred`.
struct KeyPair {
    explicit KeyPair(const live::KeyRequest& request) {
        const std::vector<live::KeyFile> files = live::generateKeyFiles(request);
        secret = files.at(0).content;
        credential = files.at(1).content;
    }

    [[nodiscard]] live::Setup facing(const KeyPair& peer, const live::Choices& choices = {}) const {
        capture::KeyRing ring;
        ring.addText(secret + peer.credential);
        return {ring, choices};
    }

    std::string secret, credential;
};

/// The text of a PSK's `NAME.keys`, which serves both sides.
struct SharedKey {
    explicit SharedKey(const std::string& subject, const std::optional<Bytes>& kid = {})
        : text(live::generatePskFiles(subject, kid).at(0).content) {}

    [[nodiscard]] live::Setup with(const live::Choices& choices = {}) const {
        capture::KeyRing ring;
        ring.addText(text);
        return {ring, choices};
    }

    std::string text;
};

inline live::Endpoint anyPort() {
    return live::parseListenAddress("127.0.0.1:0");
}

inline live::Target targetAt(const live::Endpoint& endpoint) {
    return live::parseTarget(endpoint.describe());
}

class RunningServer {
public:
    explicit RunningServer(const live::Setup& setup, const live::ServerLimits& limits = {},
                           const live::Endpoint& address = anyPort())
        : server_(address, setup, limits) {
        server_.onEnd = [this](std::uint64_t, const live::Recording& recording) {
            const std::scoped_lock lock(mutex_);
            ended_.push_back(recording);
        };
        server_.onRefusal = [this](const live::Refusal& refusal) { refusals_.push_back(refusal); };
        thread_ = std::jthread([this](const std::stop_token& stop) {
            while (!stop.stop_requested())
                server_.poll();
            server_.finish();
        });
    }

    [[nodiscard]] live::Target target() const { return targetAt(server_.address()); }

    std::size_t endedCount() {
        const std::scoped_lock lock(mutex_);
        return ended_.size();
    }

    /// All its sessions.
    std::vector<live::Recording> stop() {
        thread_ = {};
        return ended_;
    }

    /// Only after stop().
    [[nodiscard]] const std::vector<live::Refusal>& refusals() const { return refusals_; }

private:
    live::Server server_;
    std::mutex mutex_;
    std::vector<live::Recording> ended_;
    std::vector<live::Refusal> refusals_;
    std::jthread thread_;
};

/// A server that answers as the test says.
class ScriptedServer {
public:
    explicit ScriptedServer(live::CoapServer::Handler handler)
        : server_(anyPort(), 1024, std::move(handler)),
          thread_([this](const std::stop_token& stop) {
              while (!stop.stop_requested())
                  server_.poll(std::chrono::milliseconds(10));
          }) {}

    [[nodiscard]] live::Target target() const { return targetAt(server_.address()); }

private:
    live::CoapServer server_;
    std::jthread thread_;
};

class TestSocket : public live::UdpSocket {
public:
    TestSocket() : UdpSocket(anyPort()) {}

    void sendTo(const live::Endpoint& to, ByteView datagram) const {
        send(live::packetOf(address(), to, toBytes(datagram)));
    }
};

/// Stands between one client and a server, and loses, repeats and delays datagrams.
class Relay {
public:
    /// For each copy that goes on, how many later datagrams overtake it. None for a loss.
    using Fate = std::vector<std::size_t>;

    Relay(const live::Endpoint& server, std::function<Fate(std::size_t number)> fateOf)
        : server_(server), fateOf_(std::move(fateOf)), thread_([this](const std::stop_token& stop) {
              while (!stop.stop_requested() || !held_.empty())
                  step();
          }) {}

    [[nodiscard]] live::Target target() const { return targetAt(socket_.address()); }

    /// What a capture beside the client holds, and one beside the server.
    std::array<live::Recording, 2> stop() {
        thread_ = {};
        return views_;
    }

private:
    void step() {
        if (const auto packet = socket_.receive(std::chrono::milliseconds(20))) {
            const bool isResponse = packet->from == server_;
            client_ = isResponse ? client_ : packet->from;
            views_.at(isResponse ? 1 : 0).packets.push_back(*packet);
            for (const std::size_t delay : fateOf_(seen_++))
                held_.emplace(seen_ + delay, *packet);
        } else if (!held_.empty()) {
            forwardFirst();
        }
        while (!held_.empty() && held_.begin()->first <= seen_)
            forwardFirst();
    }

    void forwardFirst() {
        const live::Packet held = held_.extract(held_.begin()).mapped();
        const bool isResponse = held.from == server_;
        const live::Packet packet =
            live::packetOf(socket_.address(), isResponse ? client_ : server_, held.datagram);
        views_.at(isResponse ? 0 : 1).packets.push_back(packet);
        socket_.send(packet);
    }

    TestSocket socket_;
    live::Endpoint server_, client_;
    std::function<Fate(std::size_t)> fateOf_;
    std::size_t seen_ = 0;
    /// By the count of datagrams at which each is due.
    std::multimap<std::size_t, live::Packet> held_;
    std::array<live::Recording, 2> views_;
    std::jthread thread_;
};

} // namespace edhoc::test
