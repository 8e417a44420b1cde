#pragma once

#include "engine/live/recording.h"

#include <chrono>

namespace edhoc::live {

class UdpSocket {
public:
    /// Port 0 takes a free one. Throws InputError, also when the port is in use.
    explicit UdpSocket(const Endpoint& address);
    UdpSocket(const UdpSocket&) = delete;
    UdpSocket& operator=(const UdpSocket&) = delete;
    ~UdpSocket();

    [[nodiscard]] const Endpoint& address() const { return address_; }

    /// Its `to` is the address that it was sent to, also where the socket listens on all.
    [[nodiscard]] std::optional<Packet> receive(std::chrono::milliseconds wait) const;
    /// From the packet's own `from`. UDP may lose it, so a failure is not reported.
    void send(const Packet& packet) const;

private:
    int descriptor_ = -1;
    Endpoint address_;
};

} // namespace edhoc::live
