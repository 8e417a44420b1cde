#include "engine/lab/judge/frames.h"

namespace edhoc {

RadioLink RadioLink::usual(Radio radio) {
    // The benchmark has 47 bytes towards the root, where the CoAP prefix travels, and 45 back.
    constexpr std::size_t coapPayloadIn6Tisch = 45;
    return {radio, radio == Radio::Ieee802154 ? ieee802154Frame - coapPayloadIn6Tisch : 0};
}

std::size_t RadioLink::frameSize() const {
    return radio == Radio::Ieee802154 ? ieee802154Frame : loRaWanPayload;
}

std::size_t RadioLink::framesFor(const MessageSize& message) const {
    return (message.total + room() - 1) / room();
}

std::size_t RadioLink::framesFor(const HandshakeSize& handshake) const {
    std::size_t frames = 0;
    for (const MessageSize& message : handshake.messages)
        frames += framesFor(message);
    return frames;
}

std::string RadioLink::assumption() const {
    const bool isLoRaWan = radio == Radio::LoRaWan;
    const std::string sum =
        cat(isLoRaWan ? "LoRaWAN: a payload of " : "IEEE 802.15.4: a frame of ", frameSize(),
            " bytes less ", overhead, " of headers leaves ", room());
    if (*this != usual(radio))
        return sum + ".";
    return cat(sum,
               isLoRaWan ? " (Europe, spreading factor 12, no CoAP"
                         : " (CoAP over 6TiSCH, five hops, link-layer security",
               "; draft-ietf-lake-reqs-04).");
}

} // namespace edhoc
