#include "engine/protocol/decoding.h"

#include "engine/protocol/field_reader.h"

namespace edhoc {
namespace {

using cbor::Type;
using enum Value;

void refuseArray(FieldReader& in, MessageKind kind) {
    if (in.nextType() == Type::Array)
        in.stop(FaultId::MessageAsArray, nameOf(kind), 0,
                "a message is a CBOR sequence, with no array around its fields");
}

std::optional<Parameters> readMethod(FieldReader& in, const Profile& profile,
                                     DecodedMessage1& result) {
    const std::string name = in.nameOf(METHOD);
    const cbor::Item item = in.item(name);
    const std::int64_t number = in.integer(item, name);
    Field& field = in.add(METHOD, item);
    const bool draft = profile.revision == Revision::Draft00;
    const std::int64_t method = draft ? number / 4 : number;
    result.methodNumber = method;
    if (number < 0 || method > 3) {
        in.note(FaultId::UnknownMethod, name, item.span.offset,
                cat(number, " is none of the methods 0 to 3"), {"3.2", "4.2.1"});
        return std::nullopt;
    }
    Parameters parameters{profile, static_cast<Method>(method)};
    if (draft)
        parameters.corr = static_cast<Correlation>(number % 4);
    field.text += cat(" / ", nameOf(parameters.method),
                      draft ? ", corr " + nameOf(parameters.corr) : "", " /");
    return parameters;
}

SuiteId readSuitesI(FieldReader& in, Revision revision, DecodedMessage1& result) {
    std::vector<SuiteId> suites = in.suites("SUITES_I", SUITES_I);
    if (revision == Revision::Rfc9528 || suites.size() == 1) {
        result.preferred.assign(suites.begin(), suites.end() - 1);
        return suites.back();
    }
    const auto listed = std::find(suites.begin() + 1, suites.end(), suites.front());
    if (suites.size() < 3 || listed == suites.end())
        in.stop(FaultId::MissingItem, "SUITES_I", result.fields.back().span.offset,
                "the selected suite must be followed by two or more supported ones, itself among "
                "them");
    result.preferred.assign(suites.begin() + 1, listed);
    return suites.front();
}

void readMessage2(FieldReader& in, const Parameters& parameters) {
    if (parameters.isDraft()) {
        if (parameters.addresses(Role::Initiator))
            in.connectionId("C_I", C_I);
        in.byteString(G_Y);
        in.connectionId("C_R", C_R);
        in.byteString(CIPHERTEXT_2);
        return;
    }
    const std::string name = "G_Y_CIPHERTEXT_2";
    const cbor::Item both = in.item(name, Type::ByteString);
    const std::size_t keyLength = traitsOf(parameters.suite().dhCurve).keyLength;
    const std::size_t start = both.span.offset + both.headSize;
    Field& field = in.add(name, both);
    if (both.content.size() >= keyLength)
        field.children = {
            in.part(G_Y, {start, keyLength}),
            in.part(CIPHERTEXT_2, {start + keyLength, both.content.size() - keyLength})};
    if (parameters.profile.variant.draft19Message2)
        in.connectionId("C_R", C_R);
    // A second item explains a missing ciphertext, so it is reported first.
    in.end();
    if (both.content.size() <= keyLength)
        in.stop(FaultId::MissingItem, name, both.span.offset,
                cat("G_Y takes ", keyLength, " bytes, so ", both.content.size(),
                    " leave no CIPHERTEXT_2"));
}

void readProof(FieldReader& in, Role sender, std::size_t base, const Parameters& parameters) {
    in.idCred(valuesOf(sender).idCred);
    const Field& proof = in.byteString(valuesOf(sender).proof);
    const bool signature = signs(parameters.method, sender);
    if (proof.content.size() != parameters.proofLength(sender))
        in.note(signature ? FaultId::WrongSignatureLength : FaultId::WrongMacLength, proof.name,
                proof.span.offset - base,
                cat("a ", signature ? "signature" : "MAC", " in suite ", parameters.suiteId,
                    " has ", parameters.proofLength(sender), " bytes, not ", proof.content.size()),
                {"9.8", "3.4"});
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

DecodedMessage1 decodeMessage1(ByteView message, const Profile& profile) {
    DecodedMessage1 result;
    const FieldReader::Source source{MessageKind::Message1, profile.revision, message,
                                     infoOf(message_1).section};
    FieldReader::read(source, result, [&](FieldReader& in) {
        refuseArray(in, MessageKind::Message1);
        std::optional<Parameters> parameters = readMethod(in, profile, result);
        const SuiteId selected = readSuitesI(in, profile.revision, result);
        if (parameters)
            parameters->suiteId = selected;
        result.parameters = parameters;
        result.selected = selected;
        in.byteString(G_X);
        in.connectionId("C_I", C_I);
        if (profile.variant.identityInMessage1)
            in.idCred(ID_CRED_I);
        in.ead();
    });
    return result;
}

Decoded decodeMessage(MessageKind kind, ByteView message, const Parameters& parameters) {
    Decoded result;
    const FieldReader::Source source{kind, parameters.profile.revision, message,
                                     infoOf(valuesOf(kind).message).section};
    FieldReader::read(source, result, [&](FieldReader& in) {
        refuseArray(in, kind);
        if (kind == MessageKind::Message2) {
            readMessage2(in, parameters);
        } else {
            if (kind == MessageKind::Message3 && parameters.addresses(Role::Responder))
                in.connectionId("C_R", C_R);
            in.byteString(valuesOf(kind).ciphertext.value());
        }
        in.end();
    });
    return result;
}

Decoded decodePlaintext(MessageKind kind, ByteView plaintext, std::size_t offset,
                        const Parameters& parameters) {
    Decoded result;
    const FieldReader::Source source{kind, parameters.profile.revision, plaintext,
                                     infoOf(valuesOf(kind).plaintext.value()).section, offset};
    FieldReader::read(source, result, [&](FieldReader& in) {
        if (kind == MessageKind::Message2 && !parameters.isDraft() &&
            !parameters.profile.variant.draft19Message2)
            in.connectionId("C_R", C_R);
        if (kind != MessageKind::Message4)
            readProof(in, valuesOf(kind).sender, offset, parameters);
        in.ead();
    });
    return result;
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
    const std::optional<KeyDefect> defect = keys.defectOf(curve, key.content);
    if (!defect)
        return std::nullopt;
    const CurveTraits traits = traitsOf(curve);
    const auto fault = [&](FaultId id, std::string reason, Section section) {
        return Fault{id,
                     sender == Role::Initiator ? MessageKind::Message1 : MessageKind::Message2,
                     key.name,
                     key.span.offset,
                     std::move(reason),
                     section};
    };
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
    Decoded result;
    FieldReader::read({kind, revision, ead, infoOf(EAD_1).section}, result,
                      [](FieldReader& in) { in.ead(); });
    return result;
}

} // namespace edhoc
