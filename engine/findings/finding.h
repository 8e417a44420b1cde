#pragma once

#include "engine/protocol/value.h"

// The namespace is the one under which these types were released.
namespace edhoc::capture {

/// Which frame, or which line of a log; and when.
struct Place {
    std::uint64_t number = 0;
    std::optional<double> time = {};
};

enum class Severity { Note, Warning, Error };

constexpr auto namesOf(Severity /*tag*/) {
    using enum Severity;
    return std::to_array<Named<Severity>>({{Note, "note"}, {Warning, "warning"}, {Error, "error"}});
}

/// The first value in which a party departs from the specification.
struct Contrast {
    Value value = Value::message_1;
    Bytes expected, used;
};

struct Finding {
    /// A FaultId, a mistake's id, or one of the few that only an analysis has.
    std::string id;
    Severity severity = Severity::Error;
    /// Empty for the OSCORE traffic that follows.
    std::optional<MessageKind> message;
    /// Its first sentence stands on its own.
    std::string text;
    std::optional<std::size_t> offset = {};
    /// How many bytes from `offset` are at fault; 0 when only their start is known.
    std::size_t length = 0;
    std::optional<Contrast> contrast = {};
    /// The frame or line that it is about, where that is not `message`'s.
    std::optional<Place> place = {};
    /// For `missing-key`: any one of these would take the analysis further. A PSK and its
    /// credentials are needed together.
    std::vector<Value> wanted = {};
    /// How many of the `length` bytes are a CBOR head that has nothing wrong with it.
    std::size_t headSize = 0;

    /// The bytes to mark in the message; none without `offset`.
    [[nodiscard]] Span marked() const {
        return offset ? Span{*offset + headSize, std::max<std::size_t>(length - headSize, 1)}
                      : Span();
    }
    /// The text without the bytes of keys and plaintexts that it may quote.
    [[nodiscard]] std::string publicText() const;
    /// The first sentence of publicText().
    [[nodiscard]] std::string headline() const;
};

} // namespace edhoc::capture
