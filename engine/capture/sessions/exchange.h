#pragma once

#include "engine/capture/sessions/transactions.h"
#include "engine/protocol/parameters.h"

namespace edhoc::capture {

struct Captured {
    MessageKind kind = MessageKind::Message1;
    /// Without a CoAP prefix.
    Bytes bytes;
    Place place;
    /// Why these may not be the bytes that were sent, or not this session's: "line 7 may be cut
    /// short". Empty when both are certain. A doubtful message fails no session.
    std::string doubt = {};
    /// Set where the transport tells who sent an error.
    std::optional<Role> sender = {};
};

/// What the keys say of the last message of an exchange.
enum class Fit {
    /// It does not decrypt, or is malformed.
    Refuted,
    /// There is no key to tell.
    Unknown,
    /// It decrypts under a tag or to a whole plaintext, but no MAC or signature is seen to hold.
    Decrypts,
    /// Its MAC or signature holds; for message_4, its tag.
    Confirmed,
};

/// The messages of one session, as they were found.
struct Exchange {
    std::vector<Captured> messages;
    Revision revision = Revision::Rfc9528;
    std::optional<Endpoint> initiator = {}, responder = {};
    /// The identifier in front of message_3.
    std::optional<Bytes> responderId = {};
    std::vector<Transaction> protectedTraffic = {};
    /// What is wrong with the transport.
    std::vector<Finding> findings = {};
    /// The numbers of all the frames that it was read from.
    std::vector<std::uint64_t> frames = {};
    /// The protocol that the user has named. Without one, message_2 settles the revision.
    std::shared_ptr<const Definition> definition = {};

    /// An empty one; `definition` may be null.
    static Exchange in(std::shared_ptr<const Definition> definition);

    [[nodiscard]] Profile profile() const;
    /// Null when absent.
    [[nodiscard]] const Captured* find(MessageKind kind) const;
    [[nodiscard]] Role senderOf(std::size_t index) const;
    /// The message that would come next; empty after message_4 or an error.
    [[nodiscard]] std::optional<MessageKind> next() const;
    /// The revision once this has come next: message_2 settles it.
    [[nodiscard]] Revision revisionWith(ByteView message) const;
    /// Whether these bytes, coming next, are an error.
    [[nodiscard]] bool isError(ByteView message) const;
    /// The next message in a request's payload, which may have an identifier in front.
    [[nodiscard]] Bytes withoutPrefix(ByteView payload) const;
    /// Adds what comes next, or an error.
    void append(Bytes message, Place place);
};

/// Decides between readings of a log, and between sessions that a message may belong to.
using Referee = std::function<Fit(const Exchange&)>;

} // namespace edhoc::capture
