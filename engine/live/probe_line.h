#pragma once

#include "engine/live/coap_client.h"

namespace edhoc::live {

/// What became of one message.
struct ProbeAnswer {
    enum class Kind { Accepted, Refused, Busy, Silent };
    Kind kind = Kind::Silent;
    std::string text;
    std::optional<ErrorMessage> error = {};
    Bytes payload = {};

    [[nodiscard]] bool accepted() const { return kind == Kind::Accepted; }
};

/// Carries the probe's messages to the Responder, and keeps count of its answers.
class ProbeLine {
public:
    ProbeLine(const Target& target, const Link& link) : target_(target), link_(link) {}

    /// A Responder with room for one session takes a message_1 for the message_3 that it awaits. So
    /// until it is known to hold several, a refusal after a half-open session is asked for again.
    ProbeAnswer sendMessage1(Recording& recording, ByteView message);
    ProbeAnswer sendMessage3(Recording& recording, const Bytes& responderId, ByteView message);

    [[nodiscard]] std::size_t requests() const { return requests_; }
    [[nodiscard]] std::size_t refusalsWithError() const { return withError_; }
    [[nodiscard]] std::size_t refusalsWithoutError() const { return withoutError_; }
    /// Its present silence began with a message_1 that it may have taken for a message_3.
    [[nodiscard]] bool fellSilentWhileHalfOpen() const { return silentWhileHalfOpen_; }

private:
    ProbeAnswer send(Recording& recording, const std::optional<Bytes>& responderId,
                     ByteView message);
    ProbeAnswer tally(ProbeAnswer answer);

    const Target& target_;
    const Link& link_;
    std::size_t requests_ = 0, withError_ = 0, withoutError_ = 0;
    bool halfOpen_ = false;
    bool holdsSeveral_ = false;
    bool silentWhileHalfOpen_ = false;
    std::vector<Packet> packets_;
    std::optional<CoapClient> client_;
};

} // namespace edhoc::live
