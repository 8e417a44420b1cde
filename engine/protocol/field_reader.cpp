#include "engine/protocol/field_reader.h"

#include "engine/cbor/diagnostic.h"
#include "engine/credentials/id_cred.h"
#include "engine/protocol/conventions.h"
#include "engine/protocol/definition/definition.h"

namespace edhoc {

using cbor::Type;

FieldReader::FieldReader(const Source& source, Decoded& result)
    : source_(source), definition_(source.definition != nullptr ? *source.definition
                                                                : Definition::of(source.revision)),
      result_(result), reader_(source.input) {}

void FieldReader::read(const Source& source, Decoded& result,
                       const std::function<void(FieldReader&)>& grammar) {
    FieldReader reader(source, result);
    try {
        if (source.input.size() > maxMessageSize)
            reader.stop(FaultId::TooLong, edhoc::nameOf(source.kind), maxMessageSize,
                        cat("longer than the limit of ", maxMessageSize, " bytes"));
        grammar(reader);
        result.whole = true;
    } catch (const Stopped&) {
        result.whole = false;
    }
}

std::optional<Type> FieldReader::nextType() const {
    if (atEnd())
        return std::nullopt;
    return static_cast<Type>(source_.input[reader_.position()] / 32U);
}

std::string FieldReader::nameOf(Value value) const {
    return definition_.nameOf(value);
}

void FieldReader::note(FaultId id, const std::string& field, std::size_t offset, std::string reason,
                       Section section) {
    // One fault of a kind says enough, and bounds the list.
    const auto same = [&](const Fault& fault) { return fault.id == id && fault.field == field; };
    if (std::ranges::none_of(result_.faults, same))
        result_.faults.push_back(
            {id, source_.kind, field, source_.base + offset, std::move(reason), section});
}

void FieldReader::stop(FaultId id, const std::string& field, std::size_t offset,
                       std::string reason) {
    note(id, field, offset, std::move(reason), source_.format);
    throw Stopped();
}

cbor::Item FieldReader::item(const std::string& name) {
    if (atEnd())
        stop(FaultId::MissingItem, name, reader_.position(), "the data ends before this field");
    try {
        cbor::Item item = reader_.next();
        if (const cbor::Item* loose = item.firstNonDeterministic())
            note(FaultId::NonDeterministicCbor, name, loose->span.offset,
                 cat(cbor::describe(loose->type), loose->indefinite
                                                      ? " has an indefinite length"
                                                      : " has a longer head than it needs"),
                 {"3.1", ""});
        return item;
    } catch (const cbor::Malformed& error) {
        stop(FaultId::MalformedCbor, name, error.offset(), error.what());
    }
}

cbor::Item FieldReader::item(const std::string& name, Type type) {
    cbor::Item found = item(name);
    // The parts of a chunked string have no offsets of their own.
    if (found.type != type || (found.indefinite && type == Type::ByteString))
        stop(FaultId::WrongType, name, found.span.offset,
             cat("expected ", cbor::describe(type), ", found ",
                 found.type == type ? "chunks" : cbor::describe(found.type)));
    return found;
}

std::int64_t FieldReader::integer(const cbor::Item& item, const std::string& name) {
    if (const auto number = item.integer())
        return *number;
    stop(FaultId::WrongType, name, item.span.offset,
         item.isInteger() ? "the integer does not fit in 64 bits"
                          : cat("expected an integer, found ", cbor::describe(item.type)));
}

Field& FieldReader::add(std::string name, const cbor::Item& item) {
    result_.fields.push_back({std::move(name), shifted(item.span), cbor::diagnostic(item)});
    return result_.fields.back();
}

Field& FieldReader::add(Value value, const cbor::Item& item) {
    Field& field = add(nameOf(value), item);
    field.value = value;
    field.content = slice(source_.input, item.span);
    return field;
}

Field FieldReader::part(Value value, Span span) const {
    const Bytes content = slice(source_.input, span);
    return {nameOf(value), shifted(span), cat("h'", toHex(content), "'"), value, content};
}

const Field& FieldReader::byteString(Value value) {
    const cbor::Item string = item(nameOf(value), Type::ByteString);
    Field& field = add(value, string);
    field.content = string.content;
    return field;
}

Bytes FieldReader::identifier(const cbor::Item& item, const std::string& name, IdentifierUse use) {
    const bool isKid = use == IdentifierUse::Kid;
    const Section section{isKid ? "3.5.3.2" : "3.3.2", "4.2.1"};
    const Convention form = definition_.conventions().identifiers;
    if (form == Convention::Draft12 && (item.isInteger() || item.type == Type::ByteString))
        return item.isInteger() || isHeldEncoded(item.content) ? slice(source_.input, item.span)
                                                               : item.content;
    if (item.type == Type::ByteString) {
        const Bytes proper = encodeIdentifier(item.content, definition_.conventions());
        if (cbor::parse(proper).isInteger())
            note(isKid ? FaultId::KidAsBstrInPlaintext : FaultId::ConnectionIdAsBstr, name,
                 item.span.offset,
                 cat("h'", toHex(item.content), "' must be sent as the integer 0x", toHex(proper),
                     ", not as a byte string"),
                 section);
        return item.content;
    }
    if (!item.isInteger())
        stop(FaultId::WrongType, name, item.span.offset,
             cat("expected a byte string or an integer, found ", cbor::describe(item.type)));

    const std::int64_t number = integer(item, name);
    const std::int64_t highest = form == Convention::Draft00 ? 231 : 23;
    if (number < -24 || number > highest) {
        note(isKid ? FaultId::KidOutOfRange : FaultId::ConnectionIdOutOfRange, name,
             item.span.offset, cat("the integer ", number, " is outside -24..", highest), section);
        return slice(source_.input, item.span);
    }
    const std::int64_t ownEncoding = number >= 0 ? number : 0x1f - number;
    return {static_cast<std::uint8_t>(form == Convention::Rfc9528 ? ownEncoding : number + 24)};
}

const Field& FieldReader::connectionId(const std::string& name, std::optional<Value> value) {
    const cbor::Item found = item(name);
    Bytes raw = identifier(found, name, IdentifierUse::Connection);
    Field& field = add(name, found);
    if (found.isInteger())
        field.text += cat(" / h'", toHex(raw), "' /");
    field.value = value;
    field.content = std::move(raw);
    return field;
}

void FieldReader::idCred(Value value) {
    const std::string name = nameOf(value);
    const cbor::Item found = item(name);
    if (found.type == Type::Map) {
        if (soleKid(add(value, found).content))
            note(FaultId::KidAsMapInPlaintext, name, found.span.offset,
                 cat("a lone kid must be sent as 0x",
                     toHex(encodeCompactIdCred(result_.fields.back().content,
                                               definition_.conventions())),
                     ", without its map"),
                 {"3.5.3.2", "4.3.2"});
        return;
    }
    const Bytes kid = identifier(found, name, IdentifierUse::Kid);
    Field& field = add(value, found);
    field.content = definition_.conventions().identifiers == Convention::Draft12
                        ? concat({Bytes{0xa1, 0x04}, field.content})
                        : idCredForKid(kid);
    field.text += cat(" / ", cbor::diagnostic(field.content), " /");
}

std::vector<SuiteId> FieldReader::suites(const std::string& name, std::optional<Value> value) {
    const cbor::Item found = item(name);
    std::vector<SuiteId> list;
    if (found.type != Type::Array)
        list.push_back(integer(found, name));
    else if (found.children.empty())
        stop(FaultId::MissingItem, name, found.span.offset, "the array names no cipher suite");
    else if (found.children.size() == 1)
        note(FaultId::SingleSuiteAsArray, name, found.span.offset,
             "a single suite must be sent as an integer, not in an array", {"5.2.2", "4.2.1"});
    if (found.type == Type::Array)
        for (const cbor::Item& suite : found.children)
            list.push_back(integer(suite, name));
    if (value)
        add(*value, found);
    else
        add(name, found);
    return list;
}

Field FieldReader::eadItem() {
    const std::string name = nameOf(valuesOf(source_.kind).ead);
    if (const std::uint8_t byte = source_.input[reader_.position()]; nextType() > Type::ByteString)
        stop(FaultId::WrongType, name, reader_.position(),
             cat("the byte ", toHex(Bytes{byte}), " is no integer label; in CBOR, label ", byte,
                 " is 18 ", toHex(Bytes{byte})));
    const cbor::Item first = item(name);
    Field field{"no label", shifted(first.span), cbor::diagnostic(first)};
    if (first.type == Type::ByteString) {
        note(FaultId::EadWithoutLabel, name, first.span.offset,
             "a byte string stands where the item's integer label should", {"3.8", ""});
        return field;
    }
    EadItem parsed{integer(first, name), std::nullopt};
    const Convention form = definition_.conventions().ead;
    if (form != Convention::Rfc9528 || nextType() == Type::ByteString) {
        const cbor::Item value =
            form == Convention::Draft12 ? item(name) : item(name, Type::ByteString);
        parsed.value =
            value.type == Type::ByteString ? value.content : slice(source_.input, value.span);
        field.span.size += value.span.size;
        field.text += ", " + cbor::diagnostic(value);
    }
    field.name = form == Convention::Draft12 || parsed.label > 0 ? "item"
                 : parsed.label < 0                              ? "critical item"
                                                                 : "padding";
    result_.ead.push_back(std::move(parsed));
    return field;
}

void FieldReader::ead() {
    if (atEnd())
        return;
    const Value value = valuesOf(source_.kind).ead;
    if (definition_.conventions().ead == Convention::Draft00) {
        add(value, item(nameOf(value), Type::ByteString));
        end();
        return;
    }
    Field field = part(value, {reader_.position(), source_.input.size() - reader_.position()});
    while (!atEnd())
        field.children.push_back(eadItem());
    field.text = cbor::diagnostic(field.content);
    result_.fields.push_back(std::move(field));
}

void FieldReader::padding() {
    constexpr std::uint8_t encodedTrue = 0xf5;
    const std::size_t start = reader_.position();
    while (!atEnd() && source_.input[reader_.position()] == encodedTrue)
        reader_.next();
    if (const std::size_t size = reader_.position() - start; size > 0)
        result_.fields.push_back({"padding", shifted({start, size}), cat(size, " times true")});
}

void FieldReader::end() {
    if (!atEnd())
        stop(FaultId::SurplusItem, edhoc::nameOf(source_.kind), reader_.position(),
             cat("the last field is followed by ",
                 counted(source_.input.size() - reader_.position(), "more byte")));
}

} // namespace edhoc
