// Which requests are kept. Responses are in responses.cpp, block-wise requests in blocks.cpp.

#include "engine/capture/sessions/keeping.h"

namespace edhoc::capture {

Part partOf(const coap::Message& message, const Place& place) {
    const coap::Body& body = message.body;
    return {place,
            toBytes(body.payload),
            body.contentFormat,
            body.oscore ? std::optional(toBytes(*body.oscore)) : std::nullopt,
            body.combined,
            message.code};
}

void TransactionCollector::add(const Datagram& datagram) {
    ++datagrams_;
    const std::optional<coap::Message> message = coap::parse(datagram.payload);
    if (!message)
        return discard(datagram, "UDP that is no CoAP message");
    ++coapMessages_;
    message->isRequest() ? addRequest(datagram, *message) : addResponse(datagram, *message);
}

std::vector<Transaction> TransactionCollector::take() {
    for (const auto& [ends, upload] : std::exchange(uploads_, {}))
        abandon(upload);
    for (const auto& frame : std::exchange(early_, {}))
        unused_.add(frame->place.number, "the answer to a request that is not in the capture");
    conversations_.clear();
    hosts_.clear();
    return std::exchange(transactions_, {});
}

bool TransactionCollector::isWanted(const Datagram& datagram, const coap::Body& body,
                                    ByteView payload) {
    const bool ranEdhoc = hosts_.contains(std::minmax(datagram.from.address, datagram.to.address));
    return body.oscore ? ranEdhoc
                       : isLabelledEdhoc(body) || looksLikeOpening(payload) ||
                             (ranEdhoc && looksLikeLaterMessage(payload));
}

/// A request that is not ours may still take over the token or the Message ID of one that is.
void TransactionCollector::setAside(const Datagram& datagram, const coap::Message& message) {
    discard(datagram, message.body.oscore ? "OSCORE between hosts whose handshake is not before it"
                                          : unrelatedReason);
    const auto found = conversations_.find({datagram.from, datagram.to});
    if (found == conversations_.end())
        return;
    Conversation& conversation = found->second;
    conversation.byMessageId.erase(message.id);
    if (const auto awaited = conversation.byToken.find(toBytes(message.token));
        awaited != conversation.byToken.end())
        awaited->second.reused = true;
}

bool TransactionCollector::admitProtected(const Datagram& datagram) {
    // What it takes to keep a message, beyond its bytes.
    constexpr std::size_t overhead = 1024;
    Hosts& hosts = hosts_[std::minmax(datagram.from.address, datagram.to.address)];
    if (hosts.allowance > 0) {
        --hosts.allowance;
        return true;
    }
    if (spareUsed_ < maxProtectedBytes) {
        spareUsed_ += overhead + 3 * datagram.payload.size();
        return true;
    }
    ++protectedLeftOut_;
    if (hosts.lastProtected)
        transactions_[*hosts.lastProtected].moreFollow = true;
    discard(datagram, "OSCORE beyond the limit of what is kept");
    return false;
}

/// The same Message ID with the same bytes, while that ID is in use (RFC 7252, 4.5).
bool TransactionCollector::repeatsRequest(const Datagram& datagram, const coap::Message& message) {
    constexpr std::size_t maxRepeatsKept = 8;
    const auto conversation = conversations_.find({datagram.from, datagram.to});
    if (conversation == conversations_.end())
        return false;
    const auto earlier = conversation->second.byMessageId.find(message.id);
    if (earlier == conversation->second.byMessageId.end())
        return false;
    Transaction& transaction = transactions_[earlier->second];
    Part& request = transaction.request;
    if (datagram.place.time.value_or(0) - request.place.time.value_or(0) > exchangeLifetime)
        return false;
    // A sound copy takes the place of one that the radio may have damaged.
    if (request.mayBeDamaged && !datagram.mayBeDamaged && transaction.frames.size() == 1) {
        unused_.add(request.place.number, describe(Remainder::BadFcs));
        request = partIn(datagram, message);
        transaction.frames = {copyOf(datagram)};
        return true;
    }
    if (!std::ranges::equal(request.payload, message.body.payload))
        return false;
    if (++transaction.sendings <= maxRepeatsKept)
        transaction.frames.push_back(copyOf(datagram, true));
    discard(datagram, repeatReason);
    return true;
}

void TransactionCollector::addRequest(const Datagram& datagram, const coap::Message& message) {
    const coap::Body& body = message.body;
    if (body.block2 && body.block2->offset > 0) {
        const auto found = conversations_.find({datagram.from, datagram.to});
        if (found == conversations_.end() || !found->second.downloading ||
            message.code != transactions_[*found->second.downloading].request.code)
            return setAside(datagram, message);
        const std::size_t index = *found->second.downloading;
        if (repeatsBlock(datagram))
            return discard(datagram, repeatReason);
        found->second.byMessageId[message.id] = index;
        found->second.byToken[toBytes(message.token)] = {index};
        transactions_[index].frames.push_back(copyOf(datagram));
        return;
    }
    if (message.code != coap::post && !body.oscore)
        return setAside(datagram, message);
    if (body.block1) {
        std::optional<Transaction> whole = addBlock(datagram, message);
        if (whole && isWanted(datagram, body, whole->request.payload) &&
            (!body.oscore || spareUsed_ < maxProtectedBytes))
            return open(std::move(*whole), message);
        for (const auto& frame : whole ? whole->frames : FrameCopies())
            unused_.add(frame->place.number, unrelatedReason);
        return;
    }
    if (!isWanted(datagram, body, body.payload))
        return setAside(datagram, message);
    if (!repeatsRequest(datagram, message) && (!body.oscore || admitProtected(datagram)))
        open({.client = datagram.from,
              .server = datagram.to,
              .request = partIn(datagram, message),
              .frames = {copyOf(datagram)}},
             message);
}

void TransactionCollector::open(Transaction transaction, const coap::Message& message) {
    const Ends ends{transaction.client, transaction.server};
    const std::size_t index = transactions_.size();
    Conversation& conversation = conversations_[ends];
    conversation.byMessageId[message.id] = index;
    conversation.byToken[toBytes(message.token)] = {index};

    const Bytes& payload = transaction.request.payload;
    Hosts& hosts = hosts_[std::minmax(ends.first.address, ends.second.address)];
    if (transaction.request.oscore)
        hosts.lastProtected = index;
    else if (payload.empty() || payload[0] == message1Prefix || looksLikeOpening(payload))
        hosts.allowance += maxProtectedPerHandshake;
    transactions_.push_back(std::move(transaction));
    claimEarlyResponses(ends);
}

} // namespace edhoc::capture
