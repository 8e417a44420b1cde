#include "engine/capture/sessions/transactions.h"

#include "engine/capture/sessions/shapes.h"

namespace edhoc::capture {
namespace {

constexpr std::size_t remembered = 256;

bool isLabelledEdhoc(const coap::Body& body) {
    return body.edhocPath || body.contentFormat == coap::edhocFormat ||
           body.contentFormat == coap::prefixedEdhocFormat;
}

bool startsHandshake(ByteView payload) {
    return looksLikeMessage1(!payload.empty() && payload[0] == message1Prefix ? payload.subspan(1)
                                                                              : payload);
}

template <typename Queue>
void remember(Queue& queue, typename Queue::value_type entry) {
    if (queue.size() == remembered)
        queue.erase(queue.begin());
    queue.push_back(std::move(entry));
}

} // namespace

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
        return;
    ++coapMessages_;
    if (message->isRequest())
        addRequest(datagram, *message);
    else if (message->code != 0)
        addResponse(datagram, *message);
}

std::optional<Part> TransactionCollector::assemble(const Datagram& datagram,
                                                   const coap::Message& message,
                                                   const std::optional<coap::Block>& block) {
    const coap::Body& body = message.body;
    Part part = partOf(message, datagram.place);
    if (!block)
        return part;
    const Bytes key = bytesOf(datagram.from.describe() + datagram.to.describe());
    std::optional<Bytes> whole = blocks_.add(
        key, block->offset, body.payload,
        block->more ? std::nullopt : std::optional(block->offset + body.payload.size()));
    if (!whole)
        return std::nullopt;
    part.payload = std::move(*whole);
    return part;
}

void TransactionCollector::noteHandshake(const Datagram& datagram) {
    allowances_[std::minmax(datagram.from.address, datagram.to.address)] +=
        maxProtectedPerHandshake;
}

bool TransactionCollector::isWanted(const Datagram& datagram, const coap::Body& body,
                                    ByteView payload) {
    const auto hosts = allowances_.find(std::minmax(datagram.from.address, datagram.to.address));
    if (!body.oscore)
        return isLabelledEdhoc(body) || startsHandshake(payload) ||
               (hosts != allowances_.end() && looksLikeLaterMessage(payload));
    if (hosts != allowances_.end() && hosts->second == 0)
        ++protectedLeftOut_;
    return hosts != allowances_.end() && hosts->second > 0;
}

void TransactionCollector::addRequest(const Datagram& datagram, const coap::Message& message) {
    const coap::Body& body = message.body;
    if ((message.code != coap::post && !body.oscore) || (body.block2 && body.block2->offset > 0))
        return;
    std::optional<Part> request;
    if (body.block1 && !(request = assemble(datagram, message, body.block1)))
        return;
    if (!isWanted(datagram, body, request ? request->payload : body.payload))
        return;
    if (!request)
        request = assemble(datagram, message, std::nullopt);

    Conversation& conversation = conversations_[{datagram.from, datagram.to}];
    for (const auto& [id, earlier] : conversation.recentRequests)
        if (id == message.id && transactions_[earlier].request.payload == request->payload)
            return;
    remember(conversation.recentRequests, {message.id, transactions_.size()});
    remember(conversation.awaited, {toBytes(message.token), transactions_.size()});
    if (body.oscore)
        --allowances_[std::minmax(datagram.from.address, datagram.to.address)];
    else if (request->payload.empty() || request->payload[0] == message1Prefix ||
             startsHandshake(request->payload))
        noteHandshake(datagram);
    transactions_.push_back({datagram.from, datagram.to, std::move(*request)});
}

void TransactionCollector::addResponse(const Datagram& datagram, const coap::Message& message) {
    const coap::Body& body = message.body;
    std::optional<std::size_t> index;
    const auto found = conversations_.find({datagram.to, datagram.from});
    if (found != conversations_.end()) {
        Conversation& conversation = found->second;
        const auto awaited = std::find_if(
            conversation.awaited.rbegin(), conversation.awaited.rend(),
            [&](const Awaited& entry) { return std::ranges::equal(entry.token, message.token); });
        if (body.block2 && body.block2->offset > 0)
            index = conversation.downloading;
        else if (awaited != conversation.awaited.rend())
            index = awaited->transaction;
        if (body.block2)
            conversation.downloading = index;
    }
    // 4.01 with Echo only asks for the request again (RFC 9175).
    if (index && message.code == coap::unauthorized && body.echo) {
        transactions_[*index].superseded = true;
        return;
    }
    // 2.31 only asks for the next block of the request.
    if (index && !transactions_[*index].response && !(body.block1 && body.block1->more)) {
        transactions_[*index].response = assemble(datagram, message, body.block2);
        return;
    }
    // The reverse flow on an unknown path: nothing but the response shows it.
    if (body.block2 || !looksLikeMessage1(body.payload))
        return;
    Conversation& conversation = conversations_[{datagram.to, datagram.from}];
    for (const auto& [id, earlier] : conversation.recentRequests)
        if (const auto& response = transactions_[earlier].response;
            response && std::ranges::equal(response->payload, body.payload))
            return;
    remember(conversation.recentRequests, {message.id, transactions_.size()});
    noteHandshake(datagram);
    transactions_.push_back({datagram.to,
                             datagram.from,
                             {datagram.place, {}},
                             assemble(datagram, message, std::nullopt)});
}

} // namespace edhoc::capture
