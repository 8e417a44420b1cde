#pragma once

#include "engine/cbor/reader.h"
#include "engine/protocol/decoding.h"

#include <functional>

namespace edhoc {

/// Reads the kinds of field that EDHOC messages are made of, noting each field and each fault.
/// Offsets in and out are relative to the input; the result has them shifted by `base`.
class FieldReader {
public:
    struct Source {
        MessageKind kind;
        Revision revision;
        ByteView input;
        /// Where the format of this input is laid down.
        Section format;
        std::size_t base = 0;
        /// Null for the revision's own.
        const Definition* definition = nullptr;
    };

    /// Runs `grammar`, which ends early at a fault that leaves the rest unreadable.
    static void read(const Source& source, Decoded& result,
                     const std::function<void(FieldReader&)>& grammar);

    [[nodiscard]] bool atEnd() const { return reader_.atEnd(); }
    [[nodiscard]] std::optional<cbor::Type> nextType() const;
    [[nodiscard]] std::string nameOf(Value value) const;

    cbor::Item item(const std::string& name);
    cbor::Item item(const std::string& name, cbor::Type type);
    std::int64_t integer(const cbor::Item& item, const std::string& name);

    /// A byte string whose content is the value.
    const Field& byteString(Value value);
    const Field& connectionId(const std::string& name, std::optional<Value> value);
    void idCred(Value value);
    std::vector<SuiteId> suites(const std::string& name, std::optional<Value> value);
    /// All that remains, as EAD_x or AD_x.
    void ead();
    /// Any number of `true` (draft-15, 5.3.2).
    void padding();
    void end();

    Field& add(std::string name, const cbor::Item& item);
    /// A field whose value is its own encoding.
    Field& add(Value value, const cbor::Item& item);
    /// A part of a byte string.
    [[nodiscard]] Field part(Value value, Span span) const;

    void note(FaultId id, const std::string& field, std::size_t offset, std::string reason,
              Section section);
    [[noreturn]] void stop(FaultId id, const std::string& field, std::size_t offset,
                           std::string reason);

private:
    struct Stopped {};
    enum class IdentifierUse { Connection, Kid };

    FieldReader(const Source& source, Decoded& result);
    Bytes identifier(const cbor::Item& item, const std::string& name, IdentifierUse use);
    Field eadItem();
    [[nodiscard]] Span shifted(Span span) const { return {source_.base + span.offset, span.size}; }

    Source source_;
    const Definition& definition_;
    Decoded& result_;
    cbor::Reader reader_;
};

} // namespace edhoc
