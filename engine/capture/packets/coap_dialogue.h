#pragma once

#include "engine/capture/packets/pcap_writer.h"
#include "engine/coap/coap.h"

namespace edhoc::capture {

/// Writes POSTs to /.well-known/edhoc and their answers as packets, a millisecond apart.
class CoapDialogue {
public:
    /// A payload beyond `blockSize` travels block-wise (RFC 7959).
    void open(Endpoint client, Endpoint server, std::optional<std::size_t> blockSize);
    void post(const coap::Options& options, const Bytes& payload);
    /// To the last request.
    void answer(coap::Code code, const coap::Options& options, const Bytes& payload);

    std::vector<Packet> take() { return std::move(packets_); }

private:
    void sendRequest(coap::Options options, const Bytes& payload);
    void sendResponse(coap::Code code, const coap::Options& options, const Bytes& payload);
    /// The block at `offset`, with its option behind the others; or all, if it needs no blocks.
    [[nodiscard]] std::pair<coap::Options, Bytes>
    blockOf(coap::Options options, coap::Option kind, const Bytes& whole, std::size_t offset) const;

    Endpoint client_, server_;
    std::optional<std::size_t> blockSize_;
    std::uint16_t id_ = 0;
    std::vector<Packet> packets_;
};

} // namespace edhoc::capture
