#include "engine/capture/packets/pcap_writer.h"

#include "engine/base/input_error.h"

#include <cmath>

namespace edhoc::capture {
namespace {

void put(std::string& out, std::size_t number, std::size_t size) {
    for (std::size_t i = size; i > 0; --i)
        out += static_cast<char>(number >> (8 * (i - 1)));
}

std::string words(std::initializer_list<std::size_t> numbers) {
    std::string out;
    for (const std::size_t number : numbers)
        put(out, number, 2);
    return out;
}

/// RFC 1071.
std::string checksumOf(const std::string& bytes) {
    std::size_t sum = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i)
        sum += static_cast<unsigned char>(bytes[i]) * (i % 2 == 0 ? std::size_t{256} : 1);
    return words({0xffff - sum % 0xffff});
}

} // namespace

Endpoint exampleHost(std::uint8_t host, std::uint16_t port) {
    return {addressOf(Bytes{192, 0, 2, host}), port};
}

PcapWriter::PcapWriter() {
    for (const std::size_t word : {0xa1b2c3d4U, 0x00020004U, 0U, 0U, 0x40000U, 1U})
        put(file_, word, 4);
}

void PcapWriter::add(const Packet& packet) {
    const auto& [time, from, to, payload] = packet;
    const bool ipv4 = from.isIpv4() && to.isIpv4();
    const std::size_t udpLength = 8 + payload.size();
    if (20 + udpLength > UINT16_MAX)
        throw InputError("a message is too long for a UDP datagram");
    std::string addresses;
    for (const Endpoint& end : {from, to})
        addresses.append(end.address.begin() + (ipv4 ? 12 : 0), end.address.end());

    std::string udp = words({from.port, to.port, udpLength, 0});
    udp.append(payload.begin(), payload.end());
    udp.replace(6, 2, checksumOf(addresses + words({udpProtocol, udpLength}) + udp));
    std::string ip = (ipv4 ? words({0x4500, 20 + udpLength, 0, 0, 0x4000 + udpProtocol, 0})
                           : words({0x6000, 0, udpLength, udpProtocol * 256 + 64})) +
                     addresses;
    if (ipv4)
        ip.replace(10, 2, checksumOf(ip));

    const auto microseconds = static_cast<std::size_t>(std::llround(time * 1e6));
    const std::size_t length = 14 + ip.size() + udp.size();
    for (const std::size_t word :
         {microseconds / 1'000'000, microseconds % 1'000'000, length, length})
        put(file_, word, 4);
    ++frames_;
    for (const Endpoint& end : {to, from})
        put(file_, 0x020000000000U + end.address.back(), 6);
    file_ += words({ipv4 ? 0x0800U : 0x86ddU}) + ip + udp;
}

void PcapWriter::addDatagram(std::uint8_t fromHost, std::uint16_t fromPort, std::uint8_t toHost,
                             std::uint16_t toPort, ByteView payload) {
    add({frames_ / 1000.0, exampleHost(fromHost, fromPort), exampleHost(toHost, toPort),
         toBytes(payload)});
}

} // namespace edhoc::capture
