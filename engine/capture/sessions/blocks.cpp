// Requests that travel in blocks (RFC 7959, 2.5).

#include "engine/capture/sessions/keeping.h"

namespace edhoc::capture {

std::optional<Bytes> TransactionCollector::gather(const Bytes& key, const coap::Block& block,
                                                  ByteView payload) {
    return blocks_.add(key, block.offset, payload,
                       block.more ? std::nullopt : std::optional(block.offset + payload.size()));
}

/// A late copy of a block must not get into the next message of the same two ends.
bool TransactionCollector::repeatsBlock(const Datagram& datagram) {
    constexpr std::size_t remembered = 1U << 16U;
    std::string identity = datagram.from.describe() + datagram.to.describe();
    identity.append(datagram.payload.begin(), datagram.payload.end());
    const double now = datagram.place.time.value_or(0);
    const auto [seen, isNew] = seenBlocks_.try_emplace(std::hash<std::string>()(identity), now);
    if (!isNew && now - seen->second <= exchangeLifetime)
        return true;
    seen->second = now;
    if (isNew)
        blockOrder_.push_back(seen->first);
    if (blockOrder_.size() > remembered) {
        seenBlocks_.erase(blockOrder_.front());
        blockOrder_.pop_front();
    }
    return false;
}

void TransactionCollector::abandon(const Upload& upload) {
    for (const auto& frame : upload.frames)
        unused_.add(frame->place.number, upload.isEdhoc
                                             ? "a block of a message that never became whole"
                                             : unrelatedReason);
}

std::optional<Transaction> TransactionCollector::addBlock(const Datagram& datagram,
                                                          const coap::Message& message) {
    constexpr std::size_t maxUploads = 256;
    constexpr std::size_t maxBytesHeld = 1U << 19U;
    const coap::Body& body = message.body;
    if (repeatsBlock(datagram)) {
        discard(datagram, repeatReason);
        return std::nullopt;
    }
    const Ends ends{datagram.from, datagram.to};
    if (uploads_.size() >= maxUploads && !uploads_.contains(ends)) {
        const auto oldest = std::ranges::min_element(uploads_, {}, [](const auto& entry) {
            return entry.second.frames.back()->place.number;
        });
        abandon(oldest->second);
        uploads_.erase(oldest);
    }
    Upload& upload = uploads_[ends];
    // Pieces are filed under their transfer's first frame, so that no two transfers mix.
    const bool startsAnew = body.block1->offset == 0 && upload.hasStart;
    if (startsAnew || upload.held > maxBytesHeld)
        abandon(std::exchange(upload, {}));
    upload.frames.push_back(copyOf(datagram));
    upload.held += datagram.payload.size() + datagram.frame.size();
    upload.lastId = message.id;
    upload.blockSize = body.block1->size;
    upload.isEdhoc = upload.isEdhoc || isLabelledEdhoc(body);
    if (body.block1->offset == 0) {
        upload.hasStart = true;
        upload.isMessage1 = !body.payload.empty() && body.payload[0] == message1Prefix;
    }
    std::optional<Bytes> whole = gather(
        concat({bytesOf(cat("up", upload.frames.front()->place.number, datagram.from.describe())),
                body.requestTag.value_or(ByteView())}),
        *body.block1, body.payload);
    if (!whole)
        return std::nullopt;
    Transaction transaction{.client = datagram.from,
                            .server = datagram.to,
                            .request = partIn(datagram, message),
                            .frames = std::move(upload.frames)};
    transaction.request.payload = std::move(*whole);
    uploads_.erase(ends);
    return transaction;
}

bool TransactionCollector::answersBlock(const Datagram& datagram, const coap::Message& message) {
    constexpr std::size_t maxWarnings = 20;
    const auto found = uploads_.find({datagram.to, datagram.from});
    if (found == uploads_.end() || message.type != coap::Type::Acknowledgement ||
        message.id != found->second.lastId)
        return false;
    Upload& upload = found->second;
    if (repeatsBlock(datagram)) {
        discard(datagram, repeatReason);
        return true;
    }
    upload.frames.push_back(copyOf(datagram));
    upload.held += datagram.payload.size() + datagram.frame.size();
    if (message.code < coap::badRequest || message.body.echo)
        return true;
    if ((upload.isEdhoc || upload.isMessage1) && warnings_.size() < maxWarnings)
        warnings_.push_back(
            cat("In frame ", datagram.place.number, " the server refuses Block1 on ",
                upload.isMessage1 ? "message_1" : "an EDHOC message", " with ",
                coap::describe(message.code), ". Use blocks larger than ", upload.blockSize,
                " bytes, so that the message fits into one, or send it without Block1."));
    abandon(upload);
    uploads_.erase(found);
    return true;
}

} // namespace edhoc::capture
