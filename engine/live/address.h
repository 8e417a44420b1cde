#pragma once

#include "engine/capture/packets/dissector.h"
#include "engine/coap/coap.h"

#include <sys/socket.h>

namespace edhoc::live {

using capture::Endpoint;

/// The one server that the user named.
struct Target {
    Endpoint endpoint;
    /// Uri-Host, for a host that was given by name.
    coap::Options host;
    /// Uri-Path of the EDHOC resource.
    coap::Options path;
};

/// `coap://HOST[:PORT][/PATH]`. Looks a name up, which may take a while. Throws InputError.
Target parseTarget(std::string_view uri);
/// `HOST:PORT`, `[V6]:PORT`, or a port on loopback. Throws InputError.
Endpoint parseListenAddress(std::string_view text);
/// Uri-Path and Uri-Query for `/a/b?c`. Throws InputError.
coap::Options pathOptions(std::string_view path);

struct SocketAddress {
    sockaddr_storage storage{};
    socklen_t size = sizeof(sockaddr_storage);

    sockaddr* data() { return reinterpret_cast<sockaddr*>(&storage); }
};

SocketAddress socketAddressOf(const Endpoint& endpoint);
Endpoint endpointOf(const sockaddr& address);

} // namespace edhoc::live
