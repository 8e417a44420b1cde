#include "engine/cbor/reader.h"

#include "engine/base/text.h"

#include <cbor.h>

#include <limits>

namespace edhoc::cbor {
namespace {

constexpr std::uint8_t breakCode = 0xff;
constexpr std::uint64_t simpleFalse = 20;
constexpr std::uint64_t simpleTrue = 21;

Item& itemAt(void* context) {
    return *static_cast<Item*>(context);
}

// The major type comes from the first byte, so the callbacks only deliver what follows it.
// Their `auto` parameters fit both libcbor 0.8 (size_t) and later versions (uint64_t).
cbor_callbacks makeCallbacks() {
    const auto number = [](void* item, auto value) { itemAt(item).argument = value; };
    const auto real = [](void* item, auto value) {
        itemAt(item).type = Type::Float;
        itemAt(item).real = static_cast<double>(value);
    };
    const auto string = [](void* item, cbor_data data, auto size) {
        itemAt(item).argument = size;
        itemAt(item).content.assign(data, data + size);
    };
    const auto indefinite = [](void* item) { itemAt(item).indefinite = true; };

    cbor_callbacks on = cbor_empty_callbacks;
    on.uint8 = on.negint8 = number;
    on.uint16 = on.negint16 = number;
    on.uint32 = on.negint32 = number;
    on.uint64 = on.negint64 = on.tag = number;
    on.array_start = on.map_start = number;
    on.byte_string = on.string = string;
    on.float2 = on.float4 = real;
    on.float8 = real;
    on.byte_string_start = on.string_start = indefinite;
    on.indef_array_start = on.indef_map_start = indefinite;
    return on;
}

std::size_t shortestHead(std::uint64_t argument) {
    std::array<unsigned char, 9> buffer{};
    return cbor_encode_uint(argument, buffer.data(), buffer.size());
}

template <typename Predicate>
const Item* findValue(const Item& map, Predicate isKey) {
    if (map.type == Type::Map)
        for (std::size_t i = 0; i + 1 < map.children.size(); i += 2)
            if (isKey(map.children[i]))
                return &map.children[i + 1];
    return nullptr;
}

} // namespace

bool Item::isInteger() const {
    return type == Type::Unsigned || type == Type::Negative;
}

std::optional<std::int64_t> Item::integer() const {
    if (!isInteger() || argument > std::numeric_limits<std::int64_t>::max())
        return std::nullopt;
    const auto magnitude = static_cast<std::int64_t>(argument);
    return type == Type::Unsigned ? magnitude : -1 - magnitude;
}

std::optional<bool> Item::boolean() const {
    if (type != Type::Simple || (argument != simpleFalse && argument != simpleTrue))
        return std::nullopt;
    return argument == simpleTrue;
}

const Item* Item::find(std::int64_t key) const {
    return findValue(*this, [key](const Item& item) { return item.integer() == key; });
}

const Item* Item::find(std::string_view key) const {
    return findValue(*this, [key](const Item& item) {
        return item.type == Type::TextString && item.text() == key;
    });
}

const Item* Item::firstNonDeterministic() const {
    if (indefinite || (type != Type::Float && headSize != shortestHead(argument)))
        return this;
    for (const Item& child : children)
        if (const Item* found = child.firstNonDeterministic())
            return found;
    return nullptr;
}

Item Reader::readHead() {
    if (atEnd())
        throw CutOff("the data ends where an item should start", position_);
    const ByteView rest = input_.subspan(position_);
    if (rest[0] == breakCode)
        throw Malformed("a break code stands outside an indefinite-length item", position_);

    Item item;
    item.span.offset = position_;
    item.type = static_cast<Type>(rest[0] / 32U);
    const unsigned info = rest[0] % 32U;
    item.headSize = info >= 24 && info <= 27 ? 1 + (1U << (info - 24)) : 1;

    // libcbor refuses most one-byte tags and simple values, although they are well formed.
    if ((item.type == Type::Tag || item.type == Type::Simple) && info < 24) {
        item.argument = info;
        ++position_;
        return item;
    }
    if (item.type == Type::Simple && info == 24 && rest.size() > 1 && rest[1] >= 32) {
        item.argument = rest[1];
        position_ += 2;
        return item;
    }

    // libcbor adds a declared length to its position, which a length near 2^64 overflows.
    const bool isString = item.type == Type::ByteString || item.type == Type::TextString;
    const bool absurd = isString && info == 27 && rest.size() > 1 && rest[1] != 0;
    static const cbor_callbacks callbacks = makeCallbacks();
    const cbor_decoder_result result =
        absurd ? cbor_decoder_result{0, CBOR_DECODER_NEDATA, 0}
               : cbor_stream_decode(rest.data(), rest.size(), &callbacks, &item);
    if (result.status == CBOR_DECODER_NEDATA)
        throw CutOff(cat(describe(item.type), " starts here but is cut off after ",
                         counted(rest.size(), "byte")),
                     position_);
    if (result.status != CBOR_DECODER_FINISHED)
        throw Malformed(cat("0x", toHex(rest.first(1)), " starts no CBOR item"), position_);
    position_ += result.read;
    return item;
}

void Reader::readChildren(Item& item, std::size_t depth) {
    const std::uint64_t perEntry = item.type == Type::Map ? 2 : 1;
    const std::uint64_t entries = item.type == Type::Tag ? 1 : item.argument;
    const std::size_t remaining = input_.size() - position_;
    if (entries > remaining / perEntry)
        throw CutOff(cat(describe(item.type), " of ", counted(entries, "item"),
                         " cannot fit in the ", counted(remaining, "byte"), " left"),
                     item.span.offset);
    for (std::uint64_t i = 0; i < entries * perEntry; ++i)
        item.children.push_back(read(depth + 1));
}

void Reader::readUntilBreak(Item& item, std::size_t depth) {
    const bool isString = item.type == Type::ByteString || item.type == Type::TextString;
    while (atEnd() || input_[position_] != breakCode) {
        Item child = read(depth + 1);
        if (!isString)
            item.children.push_back(std::move(child));
        else if (child.type == item.type && !child.indefinite)
            item.content.insert(item.content.end(), child.content.begin(), child.content.end());
        else
            throw Malformed("a chunk of a string has another type", child.span.offset);
    }
    if (item.type == Type::Map && item.children.size() % 2 != 0)
        throw Malformed("a map ends between a key and its value", position_);
    ++position_;
}

Item Reader::read(std::size_t depth) {
    if (depth > maxDepth)
        throw Malformed(cat("items are nested deeper than ", maxDepth, " levels"), position_);
    Item item = readHead();
    if (item.indefinite)
        readUntilBreak(item, depth);
    else if (item.type == Type::Array || item.type == Type::Map || item.type == Type::Tag)
        readChildren(item, depth);
    item.span.size = position_ - item.span.offset;
    return item;
}

Item parse(ByteView input) {
    Reader reader(input);
    Item item = reader.next();
    if (!reader.atEnd())
        throw Malformed("more bytes follow the item", reader.position());
    return item;
}

std::string_view describe(Type type) {
    constexpr std::array<std::string_view, 9> names{
        "an integer", "a negative integer", "a byte string", "a text string", "an array", "a map",
        "a tag",      "a simple value",     "a float"};
    return names.at(static_cast<std::size_t>(type));
}

} // namespace edhoc::cbor
