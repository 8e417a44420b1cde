#pragma once

#include "engine/capture/transactions.h"
#include "engine/protocol/parameters.h"

namespace edhoc::capture {

enum class Severity { Note, Warning, Error };

constexpr auto namesOf(Severity /*tag*/) {
    using enum Severity;
    return std::to_array<Named<Severity>>({{Note, "note"}, {Warning, "warning"}, {Error, "error"}});
}

struct Finding {
    /// A FaultId, a mistake's id, or one of the few that only an analysis has.
    std::string id;
    Severity severity = Severity::Error;
    /// Empty for the OSCORE traffic that follows.
    std::optional<MessageKind> message;
    std::string text;
    std::optional<std::size_t> offset = {};

    /// The text without the bytes of keys and plaintexts that it may quote.
    [[nodiscard]] std::string publicText() const;
};

struct Captured {
    MessageKind kind = MessageKind::Message1;
    /// Without a CoAP prefix.
    Bytes bytes;
    Place place;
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

    /// Null when absent.
    [[nodiscard]] const Captured* find(MessageKind kind) const;
    /// The message that would come next; empty after message_4 or an error.
    [[nodiscard]] std::optional<MessageKind> next() const;
    /// The revision once this has come next: message_2 settles it.
    [[nodiscard]] Revision revisionWith(ByteView message) const;
    /// Adds what comes next, or an error.
    void append(Bytes message, Place place);
};

} // namespace edhoc::capture
