#include "engine/protocol/encoding.h"

#include "engine/cbor/lenient.h"
#include "engine/cbor/writer.h"
#include "engine/credentials/id_cred.h"
#include "engine/credentials/references.h"
#include "engine/protocol/conventions.h"
#include "engine/protocol/definition/definition.h"

namespace edhoc {
namespace {

Bytes encodeSuites(const std::vector<SuiteId>& suites) {
    cbor::Writer out;
    if (suites.size() != 1)
        out.array(suites.size());
    for (const SuiteId suite : suites)
        out.integer(suite);
    return out.take();
}

} // namespace

std::string describe(const ErrorMessage& error) {
    if (error.code == ErrorCode::WrongSelectedSuite)
        return "refuses the cipher suite and offers " + describe(error.suites);
    if (error.code == ErrorCode::UnknownCredential)
        return "does not have the credential that was referred to";
    return cat("reports \"", error.text, "\"");
}

bool isHeldEncoded(ByteView identifier) {
    const cbor::Item item = cbor::parseOrNothing(identifier);
    return item.span.size > 0 && item.firstNonDeterministic() == nullptr &&
           (item.isInteger() ||
            (item.type == cbor::Type::ByteString && isHeldEncoded(item.content)));
}

Bytes encodeIdentifier(ByteView identifier, const Conventions& conventions) {
    const Convention form = conventions.identifiers;
    if (form == Convention::Draft12 && isHeldEncoded(identifier))
        return toBytes(identifier);
    if (identifier.size() == 1) {
        const std::uint8_t byte = identifier[0];
        if (form == Convention::Draft00 || (form == Convention::Draft05 && byte <= 0x2f))
            return cbor::Writer().integer(byte - 24).take();
        if (form == Convention::Rfc9528 && (byte <= 0x17 || (byte >= 0x20 && byte <= 0x37)))
            return {byte};
    }
    return cbor::Writer().bytes(identifier).take();
}

Bytes encodeCompactIdCred(ByteView idCred, const Conventions& conventions) {
    // In draft-12 the kid, an integer or a byte string, travels as it stands in the map.
    if (conventions.identifiers == Convention::Draft12)
        return toBytes(idCred.size() > 2 && idCred[0] == 0xa1 && idCred[1] == 0x04
                           ? idCred.subspan(2)
                           : idCred);
    const std::optional<Bytes> kid = soleKid(idCred);
    return kid ? encodeIdentifier(*kid, conventions) : toBytes(idCred);
}

Bytes encodeIdentifier(ByteView identifier, Revision revision) {
    return encodeIdentifier(identifier, Definition::of(revision).conventions());
}

Bytes encodeCompactIdCred(ByteView idCred, Revision revision) {
    return encodeCompactIdCred(idCred, Definition::of(revision).conventions());
}

Bytes encodeMethod(const Parameters& parameters) {
    const auto method = static_cast<std::int64_t>(parameters.method);
    const auto corr = static_cast<std::int64_t>(parameters.corr);
    // draft-00, 4.2.1: METHOD_CORR.
    return cbor::Writer().integer(parameters.isDraft() ? 4 * method + corr : method).take();
}

Bytes encodeSuitesI(const std::vector<SuiteId>& offered, Revision revision) {
    std::vector<SuiteId> suites = offered;
    // draft-00 repeats the selected suite in front of the list.
    if (revision == Revision::Draft00 && offered.size() > 1)
        suites.insert(suites.begin(), offered.back());
    return encodeSuites(suites);
}

Bytes encodeEad(const std::vector<EadItem>& items) {
    cbor::Writer out;
    for (const EadItem& item : items) {
        out.integer(item.label);
        if (item.value)
            out.bytes(*item.value);
    }
    return out.take();
}

Bytes encodeError(const ErrorMessage& error, Revision revision) {
    return encodeError(error, Definition::of(revision).conventions());
}

Bytes encodeError(const ErrorMessage& error, const Conventions& conventions) {
    cbor::Writer out;
    const bool hasSuites = error.code == ErrorCode::WrongSelectedSuite;
    if (conventions.framing == Revision::Draft00) {
        if (error.connectionId)
            out.encoded(encodeIdentifier(*error.connectionId, conventions));
        return out.text(error.text)
            .encoded(hasSuites ? encodeSuites(error.suites) : Bytes())
            .take();
    }
    out.integer(static_cast<std::int64_t>(error.code));
    if (hasSuites)
        out.encoded(encodeSuites(error.suites));
    else if (error.code == ErrorCode::UnknownCredential)
        out.boolean(true);
    else
        out.text(error.text);
    return out.take();
}

} // namespace edhoc
