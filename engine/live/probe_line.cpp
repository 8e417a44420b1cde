#include "engine/live/probe_line.h"

#include "engine/live/carriage.h"

namespace edhoc::live {
namespace {

ProbeAnswer answerIn(const capture::Part& response) {
    using enum ProbeAnswer::Kind;
    const std::string code = coap::describe(response.code);
    // Being out of room says nothing about the message.
    if (response.code == coap::unavailable)
        return {Busy, "It answers 5.03: it has no room for another session."};
    if (carriesError(response)) {
        const ErrorMessage error = decodeError(response.payload, Revision::Rfc9528).error;
        return {Refused, cat("It answers ", code, ": it ", describe(error).substr(0, 120), "."),
                error};
    }
    if (!isSuccess(response))
        return {Refused, cat("It answers ", code, " without an EDHOC error.")};
    return {Accepted, cat("It answers ", code, "."), std::nullopt, response.payload};
}

} // namespace

ProbeAnswer ProbeLine::send(Recording& recording, const std::optional<Bytes>& responderId,
                            ByteView message) {
    ProbeAnswer answer;
    try {
        if (!client_)
            client_.emplace(target_, link_,
                            [this](Packet packet) { packets_.push_back(std::move(packet)); });
        answer = answerIn(postMessage(*client_, target_, responderId, message));
        silentWhileHalfOpen_ = false;
    } catch (const NoResponse& silence) {
        // It would go on retransmitting.
        client_.reset();
        answer.text = silence.what();
        if (requests_ == 0 && link_.prefixes && dynamic_cast<const Silence*>(&silence) != nullptr)
            answer.text += cat(" ", prefixHint);
    }
    ++requests_;
    std::ranges::move(std::exchange(packets_, {}), std::back_inserter(recording.packets));
    return answer;
}

ProbeAnswer ProbeLine::tally(ProbeAnswer answer) {
    if (answer.kind == ProbeAnswer::Kind::Refused)
        ++(answer.error ? withError_ : withoutError_);
    return answer;
}

ProbeAnswer ProbeLine::sendMessage1(Recording& recording, ByteView message) {
    ProbeAnswer answer = send(recording, std::nullopt, message);
    holdsSeveral_ = holdsSeveral_ || (halfOpen_ && answer.accepted() && !answer.payload.empty());
    if (halfOpen_ && !holdsSeveral_) {
        silentWhileHalfOpen_ = true;
        answer = send(recording, std::nullopt, message);
    }
    halfOpen_ = answer.accepted();
    return tally(std::move(answer));
}

ProbeAnswer ProbeLine::sendMessage3(Recording& recording, const Bytes& responderId,
                                    ByteView message) {
    halfOpen_ = false;
    return tally(send(recording, responderId, message));
}

} // namespace edhoc::live
