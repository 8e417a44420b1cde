#pragma once

#include "ui/document/lens.h"

namespace edhoc::ui {

/// One field of a message with its own bytes, or bytes that belong to no field.
struct ByteRow {
    QString name, meaning;
    /// What the CBOR says: "the integer 3", or the head of a byte string.
    QString reading = {};
    /// In the message. A byte of a plaintext has the offset of the byte that encrypts it.
    Span span = {};
    Bytes bytes = {};
    /// How many of the bytes are a byte string's head.
    std::size_t head = 0;
    Selection selection = {};
    bool lit = false;
    /// For a ciphertext that the onlooker can read, the rows of its plaintext.
    std::vector<ByteRow> plaintext = {};
};

/// Each byte of the message stands in exactly one of them, in order.
std::vector<ByteRow> byteRowsOf(const Lens& lens, MessageId message);

/// What is wrong with a message, and which of its bytes are to blame.
struct Blame {
    QString text;
    Span span;
};

/// Empty if the onlooker has seen nobody find fault with it.
std::optional<Blame> blameOf(const Lens& lens, MessageId message);

} // namespace edhoc::ui
