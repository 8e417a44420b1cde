#include "engine/capture/packets/coap_dialogue.h"

namespace edhoc::capture {

void CoapDialogue::open(Endpoint client, Endpoint server, std::optional<std::size_t> blockSize) {
    client_ = client;
    server_ = server;
    blockSize_ = blockSize;
}

void CoapDialogue::sendRequest(coap::Options options, const Bytes& payload) {
    options.insert(options.begin(), {{coap::Option::UriPath, bytesOf(".well-known")},
                                     {coap::Option::UriPath, bytesOf("edhoc")}});
    ++id_;
    packets_.push_back({static_cast<double>(packets_.size()) / 1000, client_, server_,
                        coap::encode(coap::Type::Confirmable, coap::post, id_,
                                     coap::encodeNumber(id_), options, payload)});
}

void CoapDialogue::sendResponse(coap::Code code, const coap::Options& options,
                                const Bytes& payload) {
    packets_.push_back({static_cast<double>(packets_.size()) / 1000, server_, client_,
                        coap::encode(coap::Type::Acknowledgement, code, id_,
                                     coap::encodeNumber(id_), options, payload)});
}

std::pair<coap::Options, Bytes> CoapDialogue::blockOf(coap::Options options, coap::Option kind,
                                                      const Bytes& whole,
                                                      std::size_t offset) const {
    if (!blockSize_ || whole.size() <= *blockSize_)
        return {std::move(options), whole};
    const Span block{offset, std::min(*blockSize_, whole.size() - offset)};
    options.emplace_back(kind,
                         coap::encodeBlock({offset, block.end() < whole.size(), *blockSize_}));
    return {std::move(options), slice(whole, block)};
}

void CoapDialogue::post(const coap::Options& options, const Bytes& payload) {
    for (std::size_t sent = 0;;) {
        const auto [all, block] = blockOf(options, coap::Option::Block1, payload, sent);
        sendRequest(all, block);
        sent += block.size();
        if (sent == payload.size())
            return;
        sendResponse(coap::proceed, {all.back()}, {});
    }
}

void CoapDialogue::answer(coap::Code code, const coap::Options& options, const Bytes& payload) {
    for (std::size_t sent = 0;;) {
        const auto [all, block] = blockOf(options, coap::Option::Block2, payload, sent);
        sendResponse(code, all, block);
        sent += block.size();
        if (sent == payload.size())
            return;
        sendRequest({{coap::Option::Block2, coap::encodeBlock({sent, false, block.size()})}}, {});
    }
}

} // namespace edhoc::capture
