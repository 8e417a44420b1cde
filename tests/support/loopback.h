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

private:
    live::Server server_;
    std::mutex mutex_;
    std::vector<live::Recording> ended_;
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

/// Stands between one client and a server, and loses the datagrams that it is told to.
class LossyRelay {
public:
    LossyRelay(const live::Endpoint& server, const std::function<bool(std::size_t number)>& loses)
        : thread_([=, this](const std::stop_token& stop) {
              live::Endpoint client;
              for (std::size_t number = 0; !stop.stop_requested();) {
                  const std::optional<live::Packet> packet =
                      socket_.receive(std::chrono::milliseconds(20));
                  if (packet && packet->from != server)
                      client = packet->from;
                  if (packet && !loses(number++))
                      socket_.sendTo(packet->from == server ? client : server, packet->datagram);
              }
          }) {}

    [[nodiscard]] live::Target target() const { return targetAt(socket_.address()); }

private:
    TestSocket socket_;
    std::jthread thread_;
};

} // namespace edhoc::test
