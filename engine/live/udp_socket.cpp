#include "engine/live/udp_socket.h"

#include <netinet/in.h>
#include <poll.h>
#include <unistd.h>

#include <cstring>
#include <system_error>

namespace edhoc::live {
namespace {

/// A datagram with its peer, and room for the local address that goes with it.
struct Envelope {
    Envelope(const SocketAddress& address, const std::uint8_t* data, std::size_t size)
        : peer(address), content{const_cast<std::uint8_t*>(data), size} {
        header.msg_name = peer.data();
        header.msg_namelen = peer.size;
        header.msg_iov = &content;
        header.msg_iovlen = 1;
        header.msg_control = control.data();
        header.msg_controllen = control.size();
    }

    template <typename Info>
    void attach(int level, int type, const Info& info) {
        header.msg_controllen = CMSG_SPACE(sizeof(info));
        cmsghdr* item = CMSG_FIRSTHDR(&header);
        item->cmsg_len = CMSG_LEN(sizeof(info));
        item->cmsg_level = level;
        item->cmsg_type = type;
        std::memcpy(CMSG_DATA(item), &info, sizeof(info));
    }

    SocketAddress peer;
    iovec content;
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(in6_pktinfo))> control{};
    msghdr header{};
};

} // namespace

UdpSocket::UdpSocket(const Endpoint& address) {
    SocketAddress local = socketAddressOf(address);
    const int on = 1;
    descriptor_ = ::socket(local.storage.ss_family, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    const auto enable = [&](int level, int option) {
        return ::setsockopt(descriptor_, level, option, &on, sizeof(on)) == 0;
    };
    if (descriptor_ < 0 ||
        !(address.isIpv4()
              ? enable(IPPROTO_IP, IP_PKTINFO)
              : enable(IPPROTO_IPV6, IPV6_RECVPKTINFO) && enable(IPPROTO_IPV6, IPV6_V6ONLY)) ||
        ::bind(descriptor_, local.data(), local.size) != 0 ||
        ::getsockname(descriptor_, local.data(), &local.size) != 0) {
        const int error = errno;
        if (descriptor_ >= 0)
            ::close(descriptor_);
        throw InputError(cat("cannot listen on ", address.describe(), ": ",
                             error == EADDRINUSE ? "another program uses that port"
                                                 : std::generic_category().message(error)));
    }
    address_ = endpointOf(*local.data());
}

UdpSocket::~UdpSocket() {
    ::close(descriptor_);
}

std::optional<Packet> UdpSocket::receive(std::chrono::milliseconds wait) const {
    pollfd waiting{descriptor_, POLLIN, 0};
    if (::poll(&waiting, 1, static_cast<int>(wait.count())) <= 0)
        return std::nullopt;
    Bytes buffer(UINT16_MAX);
    Envelope envelope({}, buffer.data(), buffer.size());
    const ssize_t size = ::recvmsg(descriptor_, &envelope.header, 0);
    if (size < 0)
        return std::nullopt;
    Endpoint local = address_;
    if (const cmsghdr* item = CMSG_FIRSTHDR(&envelope.header))
        local.address = capture::addressOf(
            address_.isIpv4()
                ? ByteView(CMSG_DATA(item) + offsetof(in_pktinfo, ipi_spec_dst), sizeof(in_addr))
                : ByteView(CMSG_DATA(item) + offsetof(in6_pktinfo, ipi6_addr), sizeof(in6_addr)));
    return packetOf(endpointOf(*envelope.peer.data()), local,
                    {buffer.begin(), buffer.begin() + size});
}

void UdpSocket::send(const Packet& packet) const {
    Envelope envelope(socketAddressOf(packet.to), packet.datagram.data(), packet.datagram.size());
    if (address_.isIpv4()) {
        in_pktinfo info{};
        std::memcpy(&info.ipi_spec_dst, &packet.from.address[12], sizeof(in_addr));
        envelope.attach(IPPROTO_IP, IP_PKTINFO, info);
    } else {
        in6_pktinfo info{};
        std::memcpy(&info.ipi6_addr, packet.from.address.data(), sizeof(in6_addr));
        envelope.attach(IPPROTO_IPV6, IPV6_PKTINFO, info);
    }
    ::sendmsg(descriptor_, &envelope.header, 0);
}

} // namespace edhoc::live
