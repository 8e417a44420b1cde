#include "engine/protocol/decoding.h"

#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/field_reader.h"
#include "engine/protocol/layout_reader.h"

namespace edhoc {
namespace {

using cbor::Type;

Decoded decodeBy(MessageKind kind, std::optional<Value> whole, ByteView bytes, std::size_t offset,
                 const Parameters& parameters) {
    const auto compiled = definition::nearestCompiled(parameters);
    const auto plan = compiled->plans.find(kind);
    for (const PlanStep& step :
         plan != compiled->plans.end() ? plan->second.steps : std::span<const PlanStep>())
        if (step.kind == PlanStep::Kind::Split &&
            (whole ? step.value == whole : step.other.has_value()))
            return decodeLayout(kind, step, bytes, offset, parameters);
    return {
        {},
        {{FaultId::SurplusItem,
          kind,
          nameOf(kind),
          offset,
          cat(definitionOf(parameters).title(), " has no such ", whole ? "message" : "plaintext"),
          {}}},
        {}};
}

void readRfcError(FieldReader& in, ErrorMessage& error) {
    const cbor::Item code = in.item("ERR_CODE");
    const std::int64_t number = in.integer(code, "ERR_CODE");
    in.add("ERR_CODE", code);
    if (number == static_cast<std::int64_t>(ErrorCode::WrongSelectedSuite)) {
        error = {ErrorCode::WrongSelectedSuite, "", in.suites("SUITES_R", std::nullopt)};
        return;
    }
    const bool isText = number == static_cast<std::int64_t>(ErrorCode::Unspecified);
    const cbor::Item info = isText ? in.item("ERR_INFO", Type::TextString) : in.item("ERR_INFO");
    in.add("ERR_INFO", info);
    if (number != static_cast<std::int64_t>(ErrorCode::UnknownCredential))
        error.text = isText ? printable(info.text()) : cat("error code ", number);
    else if (info.boolean() == true)
        error.code = ErrorCode::UnknownCredential;
    else
        in.stop(FaultId::WrongType, "ERR_INFO", info.span.offset, "error code 3 takes `true`");
}

void readDraftError(FieldReader& in, ErrorMessage& error) {
    if (in.nextType() != Type::TextString)
        error.connectionId = in.connectionId("C_x", std::nullopt).content;
    const cbor::Item text = in.item("ERR_MSG", Type::TextString);
    in.add("ERR_MSG", text);
    error.text = printable(text.text());
    if (!in.atEnd()) {
        error.suites = in.suites("SUITES_R", std::nullopt);
        error.code = ErrorCode::WrongSelectedSuite;
    }
}

} // namespace

Decoded decodeMessage(MessageKind kind, ByteView message, const Parameters& parameters) {
    return decodeBy(kind, valuesOf(kind).message, message, 0, parameters);
}

Decoded decodePlaintext(MessageKind kind, ByteView plaintext, std::size_t offset,
                        const Parameters& parameters) {
    return decodeBy(kind, std::nullopt, plaintext, offset, parameters);
}

bool isErrorMessage(ByteView message, Revision revision) {
    try {
        cbor::Reader reader(message);
        const cbor::Item first = reader.next();
        if (revision == Revision::Rfc9528)
            return first.isInteger();
        return first.type == Type::TextString || reader.next().type == Type::TextString;
    } catch (const cbor::Malformed&) {
        return false;
    }
}

DecodedError decodeError(ByteView message, Revision revision) {
    DecodedError result;
    const FieldReader::Source source{MessageKind::Error, revision, message, {"6", "6.1"}};
    FieldReader::read(source, result, [&](FieldReader& in) {
        if (revision == Revision::Rfc9528)
            readRfcError(in, result.error);
        else
            readDraftError(in, result.error);
        in.end();
    });
    return result;
}

std::optional<Fault> faultOfEphemeralKey(Role sender, const Field& key, Curve curve,
                                         KeyOperations& keys) {
    const CurveTraits traits = traitsOf(curve);
    const auto fault = [&](FaultId id, std::string reason, Section section) {
        return Fault{id,
                     sender == Role::Initiator ? MessageKind::Message1 : MessageKind::Message2,
                     key.name,
                     key.span.offset,
                     std::move(reason),
                     section};
    };
    if (isKem(curve)) {
        // Any ciphertext of the right length decapsulates, to a random secret if it is false.
        const bool isKey = sender == Role::Initiator;
        const std::size_t length = isKey ? traits.publicKeyLength : traits.ciphertextLength;
        if (key.content.size() != length)
            return fault(FaultId::WrongKeyLength,
                         cat(isKey ? "an encapsulation key" : "a ciphertext", " of ", traits.name,
                             " has ", length, " bytes, not ", key.content.size()),
                         {});
        if (isKey && keys.defectOf(curve, key.content))
            return fault(FaultId::InvalidPoint,
                         "a coefficient of the key is not below the modulus (FIPS 203, 7.2)", {});
        return std::nullopt;
    }
    const std::optional<KeyDefect> defect = keys.defectOf(curve, key.content);
    if (!defect)
        return std::nullopt;
    if (defect == KeyDefect::WrongLength)
        return fault(FaultId::WrongKeyLength,
                     cat("a key on ", traits.name, " has ", traits.keyLength, " bytes, not ",
                         key.content.size(),
                         traits.hasY && key.content.size() + 1 == traits.keyLength
                             ? "; a leading 00 must be kept"
                             : ""),
                     {"3.7", "3.7"});
    if (defect == KeyDefect::NotOnCurve)
        return fault(FaultId::InvalidPoint,
                     cat("no point on ", traits.name, " has this x-coordinate"), {"9.2", "8.6"});
    return fault(FaultId::LowOrderPoint,
                 "the point has low order, so the shared secret would be all zeros",
                 {"9.2", "8.6"});
}

Decoded decodeEad(MessageKind kind, ByteView ead, Revision revision) {
    return decodeEad(kind, ead, Definition::of(revision));
}

} // namespace edhoc
