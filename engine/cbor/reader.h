#pragma once

#include "engine/base/bytes.h"

#include <optional>
#include <stdexcept>

namespace edhoc::cbor {

inline constexpr std::size_t maxDepth = 32;

enum class Type { Unsigned, Negative, ByteString, TextString, Array, Map, Tag, Simple, Float };

/// One data item, with the place that it was read from.
struct Item {
    Type type = Type::Unsigned;
    /// The number in the head: a value, a length, a count or a tag.
    std::uint64_t argument = 0;
    double real = 0;
    Bytes content;
    /// A map alternates keys and values.
    std::vector<Item> children;
    Span span;
    std::size_t headSize = 0;
    bool indefinite = false;

    [[nodiscard]] bool isInteger() const;
    /// Empty for other types, and for integers beyond 64 signed bits.
    [[nodiscard]] std::optional<std::int64_t> integer() const;
    [[nodiscard]] std::optional<bool> boolean() const;
    [[nodiscard]] std::string text() const { return {content.begin(), content.end()}; }

    /// The value under a key of this map, or null.
    [[nodiscard]] const Item* find(std::int64_t key) const;
    [[nodiscard]] const Item* find(std::string_view key) const;

    /// The first item, this or one inside, with an indefinite length or a longer head than it
    /// needs (RFC 8949, 4.2.1). Map order is free, as RFC 9528, 3.5.3 allows.
    [[nodiscard]] const Item* firstNonDeterministic() const;
};

class Malformed : public std::runtime_error {
public:
    Malformed(const std::string& cause, std::size_t offset)
        : std::runtime_error(cause), offset_(offset) {}
    [[nodiscard]] std::size_t offset() const { return offset_; }

private:
    std::size_t offset_;
};

/// The input ends inside an item.
class CutOff : public Malformed {
public:
    using Malformed::Malformed;
};

/// Reads a CBOR sequence. Memory is bounded by the input, never by a declared length.
class Reader {
public:
    explicit Reader(ByteView input) : input_(input) {}

    [[nodiscard]] bool atEnd() const { return position_ == input_.size(); }
    [[nodiscard]] std::size_t position() const { return position_; }

    /// Throws Malformed.
    Item next() { return read(0); }

private:
    Item read(std::size_t depth);
    Item readHead();
    void readChildren(Item& item, std::size_t depth);
    void readUntilBreak(Item& item, std::size_t depth);

    ByteView input_;
    std::size_t position_ = 0;
};

/// Exactly one item. Throws Malformed.
Item parse(ByteView input);

/// "a byte string", "an array".
std::string_view describe(Type type);

} // namespace edhoc::cbor
