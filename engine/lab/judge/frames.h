#pragma once

// How many frames a handshake takes, by the two benchmarks of draft-ietf-lake-reqs-04.

#include "engine/lab/judge/sizes.h"

namespace edhoc {

enum class Radio { Ieee802154, LoRaWan };

constexpr auto namesOf(Radio /*tag*/) {
    return std::to_array<Named<Radio>>(
        {{Radio::Ieee802154, "802.15.4"}, {Radio::LoRaWan, "LoRaWAN"}});
}

struct RadioLink {
    Radio radio = Radio::Ieee802154;
    /// What other headers take of each frame; less than frameSize().
    std::size_t overhead = 0;

    /// As the benchmark has it.
    static RadioLink usual(Radio radio);

    [[nodiscard]] std::size_t frameSize() const;
    /// What is left for EDHOC.
    [[nodiscard]] std::size_t room() const { return frameSize() - overhead; }
    [[nodiscard]] std::size_t framesFor(const MessageSize& message) const;
    /// No frame holds parts of two messages.
    [[nodiscard]] std::size_t framesFor(const HandshakeSize& handshake) const;
    /// The overhead that is assumed, and where the figure comes from.
    [[nodiscard]] std::string assumption() const;

    bool operator==(const RadioLink&) const = default;
};

} // namespace edhoc
