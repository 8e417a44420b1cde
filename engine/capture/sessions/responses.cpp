// Matching responses to requests (RFC 7252, 5.3.2).

#include "engine/capture/sessions/keeping.h"

namespace edhoc::capture {
namespace {

bool isSameAnswer(const Part& one, const Part& other) {
    return one.code == other.code && one.payload == other.payload && one.oscore == other.oscore;
}

/// Cheap tests first: most responses of a large capture come through here.
bool mayBeOurs(const coap::Body& body) {
    constexpr std::uint8_t byteStrings = 2;
    return body.oscore || body.contentFormat == coap::edhocFormat ||
           (body.payload.size() > 8 && body.payload[0] >> 5U == byteStrings &&
            looksLikeLaterMessage(body.payload));
}

bool hasAnswer(const Transaction& transaction, const Part& part) {
    // Notifications are many, and a repeat follows soon after.
    constexpr std::ptrdiff_t lookBack = 64;
    const std::vector<Part>& further = transaction.further;
    return transaction.response &&
           (isSameAnswer(*transaction.response, part) ||
            std::any_of(further.end() - std::min(lookBack, std::ssize(further)), further.end(),
                        [&](const Part& earlier) { return isSameAnswer(earlier, part); }));
}

} // namespace

std::optional<std::size_t> TransactionCollector::requestOf(const Datagram& datagram,
                                                           const coap::Message& message) {
    constexpr std::size_t lookBack = 16;
    const auto found = conversations_.find({datagram.to, datagram.from});
    if (found == conversations_.end())
        return std::nullopt;
    const Conversation& conversation = found->second;
    if (message.type == coap::Type::Acknowledgement || message.type == coap::Type::Reset) {
        const auto request = conversation.byMessageId.find(message.id);
        return request != conversation.byMessageId.end() ? std::optional(request->second)
                                                         : std::nullopt;
    }
    const auto awaited = conversation.byToken.find(toBytes(message.token));
    if (awaited == conversation.byToken.end() ||
        (awaited->second.reused && !mayBeOurs(message.body)))
        return std::nullopt;
    // A separate response has only the token, which a later request may have taken over. A late
    // repeat is known by its bytes.
    const std::size_t latest = awaited->second.transaction;
    const Part part = partOf(message);
    for (std::size_t index = latest - std::min(latest, lookBack); index < latest; ++index)
        if (const Transaction& earlier = transactions_[index];
            earlier.client == datagram.to && earlier.server == datagram.from &&
            std::ranges::any_of(earlier.frames, [&](const auto& frame) {
                return std::ranges::equal(frame->datagram, datagram.payload) ||
                       (part.code < coap::badRequest && !part.payload.empty() &&
                        hasAnswer(earlier, part));
            }))
            return index;
    return latest;
}

void TransactionCollector::addResponse(const Datagram& datagram, const coap::Message& message) {
    if (answersBlock(datagram, message))
        return;
    const std::optional<std::size_t> index = requestOf(datagram, message);
    if (!index)
        return addStray(datagram, message);
    if (message.code != 0)
        return attach(*index, datagram, message);
    Transaction& transaction = transactions_[*index];
    bool& seen = message.type == coap::Type::Reset ? transaction.reset : transaction.acknowledged;
    if (std::exchange(seen, true))
        return discard(datagram, "an empty CoAP message");
    transaction.frames.push_back(copyOf(datagram));
}

void TransactionCollector::attach(std::size_t index, const Datagram& datagram,
                                  const coap::Message& message) {
    constexpr std::size_t maxOtherAnswers = 8;
    const coap::Body& body = message.body;
    Transaction& transaction = transactions_[index];
    // 4.01 with Echo only asks for the request again (RFC 9175), and 2.31 for its next block.
    const bool asksAgain = message.code == coap::unauthorized && body.echo;
    if (asksAgain || (message.code == coap::proceed && body.block1)) {
        transaction.superseded = transaction.superseded || (asksAgain && !transaction.response);
        transaction.frames.push_back(copyOf(datagram));
        return;
    }
    Part part = partIn(datagram, message);
    if (body.block2) {
        if (repeatsBlock(datagram) || (transaction.response && !body.observe))
            return discard(datagram, repeatReason);
        transaction.acknowledged = true;
        std::optional<Bytes> whole = gather(bytesOf(cat(index)), *body.block2, body.payload);
        conversations_[{datagram.to, datagram.from}].downloading =
            whole ? std::nullopt : std::optional(index);
        if (!whole)
            return transaction.frames.push_back(copyOf(datagram));
        part.payload = std::move(*whole);
    }
    if (hasAnswer(transaction, part))
        return discard(datagram, repeatReason);
    if (transaction.response && !body.oscore && transaction.further.size() >= maxOtherAnswers)
        return discard(datagram, "one of many answers to one request");
    if (transaction.response && body.oscore && !admitProtected(datagram))
        return;
    transaction.superseded = false;
    transaction.frames.push_back(copyOf(datagram));
    if (transaction.response && transaction.response->mayBeDamaged && !part.mayBeDamaged)
        transaction.response.reset();
    if (transaction.response)
        transaction.further.push_back(std::move(part));
    else
        transaction.response = std::move(part);
}

void TransactionCollector::addStray(const Datagram& datagram, const coap::Message& message) {
    constexpr std::size_t maxEarly = 64;
    const coap::Body& body = message.body;
    // The reverse flow on an unknown path: nothing but the response shows it.
    if (!body.block2 && looksLikeMessage1(body.payload))
        return open({.client = datagram.to,
                     .server = datagram.from,
                     .request = {datagram.place, {}},
                     .response = partIn(datagram, message),
                     .frames = {copyOf(datagram)}},
                    message);
    if (!mayBeOurs(body))
        return discard(datagram, message.code == 0 ? "an empty CoAP message" : unrelatedReason);
    if (early_.size() == maxEarly) {
        unused_.add(early_.front()->place.number,
                    "the answer to a request that is not in the capture");
        early_.erase(early_.begin());
    }
    early_.push_back(copyOf(datagram));
}

void TransactionCollector::claimEarlyResponses(const Ends& ends) {
    for (auto frame = early_.begin(); frame != early_.end();) {
        const FrameCopy& copy = **frame;
        const Datagram datagram{copy.place,    copy.from,  copy.to,
                                copy.datagram, copy.frame, copy.linkType};
        const std::optional<coap::Message> message =
            Ends(copy.to, copy.from) == ends ? coap::parse(copy.datagram) : std::nullopt;
        // Only a Message ID is sure enough: a token may be every request's.
        const auto index = message && message->type == coap::Type::Acknowledgement
                               ? requestOf(datagram, *message)
                               : std::nullopt;
        if (index)
            attach(*index, datagram, *message);
        frame = index ? early_.erase(frame) : frame + 1;
    }
}

} // namespace edhoc::capture
