#include "engine/live/address.h"

#include "engine/base/json_node.h"

#include <arpa/inet.h>
#include <netdb.h>

#include <cstring>

namespace edhoc::live {
namespace {

constexpr std::size_t maxSegment = 255;

struct Authority {
    std::string host;
    std::uint16_t port = coap::defaultPort;
};

Authority splitAuthority(std::string_view text) {
    const bool bracketed = text.starts_with('[');
    const std::size_t end = bracketed ? text.find(']') : text.find(':');
    if (bracketed && end == std::string_view::npos)
        throw InputError("the IPv6 address lacks its ]");
    Authority authority{std::string(bracketed ? text.substr(1, end - 1) : text.substr(0, end))};
    const std::string_view rest = text.substr(std::min(end, text.size()) + (bracketed ? 1 : 0));
    if (authority.host.empty() || (!rest.empty() && rest.rfind(':') != 0))
        throw InputError("expected HOST:PORT, with an IPv6 address in [ ]");
    if (!rest.empty()) {
        const std::uint64_t port = within("the port", [&] { return parseNumber(rest.substr(1)); });
        if (port > UINT16_MAX)
            throw InputError("ports go up to 65535");
        authority.port = static_cast<std::uint16_t>(port);
    }
    return authority;
}

Endpoint resolve(const Authority& authority) {
    addrinfo hints{};
    hints.ai_socktype = SOCK_DGRAM;
    addrinfo* found = nullptr;
    if (const int error = getaddrinfo(authority.host.c_str(), nullptr, &hints, &found))
        throw InputError(
            cat("cannot find the host ", printable(authority.host), ": ", gai_strerror(error)));
    const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(found, freeaddrinfo);
    // `localhost` should reach a server on 127.0.0.1, where this program's own listens.
    const addrinfo* chosen = found;
    for (const addrinfo* other = found; other != nullptr; other = other->ai_next)
        if (other->ai_family == AF_INET && chosen->ai_family != AF_INET)
            chosen = other;
    Endpoint endpoint = endpointOf(*chosen->ai_addr);
    endpoint.port = authority.port;
    const std::uint8_t first = endpoint.address.at(endpoint.isIpv4() ? 12 : 0);
    if (endpoint.isIpv4() ? first >= 224 : first == 0xff)
        throw InputError("EDHOC runs between two parties, and this address is a group's");
    return endpoint;
}

void addSegments(coap::Options& options, coap::Option option, std::string_view text,
                 char separator) {
    while (!text.empty()) {
        const std::string_view segment = text.substr(0, text.find(separator));
        text.remove_prefix(std::min(segment.size() + 1, text.size()));
        Bytes bytes;
        for (std::size_t at = 0; at < segment.size(); ++at) {
            const bool isEscape = segment[at] == '%' && at + 2 < segment.size();
            bytes = concat({bytes, isEscape ? fromHex(segment.substr(at + 1, 2))
                                            : bytesOf(segment.substr(at, 1))});
            at += isEscape ? 2 : 0;
        }
        options.emplace_back(option, std::move(bytes));
    }
}

} // namespace

coap::Options pathOptions(std::string_view path) {
    if (path.size() > maxSegment)
        throw InputError(cat("the path is longer than the limit of ", maxSegment, " characters"));
    path.remove_prefix(path.starts_with('/') ? 1 : 0);
    const std::size_t query = std::min(path.find('?'), path.size());
    coap::Options options;
    addSegments(options, coap::Option::UriPath, path.substr(0, query), '/');
    addSegments(options, coap::Option::UriQuery, path.substr(std::min(query + 1, path.size())),
                '&');
    return options;
}

Target parseTarget(std::string_view uri) {
    return within(printable(uri.substr(0, 100)), [&] {
        std::string_view rest = trimmed(uri);
        if (const std::size_t colon = rest.find("://"); colon != std::string_view::npos) {
            if (!equalIgnoringCase(rest.substr(0, colon), "coap"))
                throw InputError("only coap://, which is CoAP over UDP, is spoken");
            rest.remove_prefix(colon + 3);
        }
        const std::size_t slash = std::min(rest.find('/'), rest.size());
        const Authority authority = splitAuthority(rest.substr(0, slash));
        if (authority.port == 0)
            throw InputError("0 is no port to send to");
        coap::Options path =
            pathOptions(rest.size() > slash + 1 ? rest.substr(slash) : "/.well-known/edhoc");
        Target target{resolve(authority), {}, std::move(path)};
        if (in_addr literal{}; authority.host.find(':') == std::string::npos &&
                               inet_pton(AF_INET, authority.host.c_str(), &literal) != 1)
            target.host = {{coap::Option::UriHost, bytesOf(authority.host)}};
        return target;
    });
}

Endpoint parseListenAddress(std::string_view text) {
    return within(printable(text.substr(0, 100)), [&] {
        std::string_view rest = trimmed(text);
        rest.remove_prefix(rest.starts_with("coap://") ? 7 : 0);
        const bool portAlone = rest.find_first_not_of("0123456789") == std::string_view::npos;
        return resolve(splitAuthority(cat(portAlone ? "127.0.0.1:" : "", rest)));
    });
}

SocketAddress socketAddressOf(const Endpoint& endpoint) {
    SocketAddress result;
    if (endpoint.isIpv4()) {
        auto& address = reinterpret_cast<sockaddr_in&>(result.storage);
        address.sin_family = AF_INET;
        address.sin_port = htons(endpoint.port);
        std::memcpy(&address.sin_addr, &endpoint.address[12], sizeof(address.sin_addr));
        result.size = sizeof(address);
    } else {
        auto& address = reinterpret_cast<sockaddr_in6&>(result.storage);
        address.sin6_family = AF_INET6;
        address.sin6_port = htons(endpoint.port);
        address.sin6_scope_id = endpoint.zone;
        std::memcpy(&address.sin6_addr, endpoint.address.data(), sizeof(address.sin6_addr));
        result.size = sizeof(address);
    }
    return result;
}

Endpoint endpointOf(const sockaddr& address) {
    if (address.sa_family == AF_INET) {
        const auto& ipv4 = reinterpret_cast<const sockaddr_in&>(address);
        return {capture::addressOf({reinterpret_cast<const std::uint8_t*>(&ipv4.sin_addr), 4}),
                ntohs(ipv4.sin_port)};
    }
    const auto& ipv6 = reinterpret_cast<const sockaddr_in6&>(address);
    Endpoint endpoint{{}, ntohs(ipv6.sin6_port), ipv6.sin6_scope_id};
    std::memcpy(endpoint.address.data(), &ipv6.sin6_addr, endpoint.address.size());
    return endpoint;
}

} // namespace edhoc::live
