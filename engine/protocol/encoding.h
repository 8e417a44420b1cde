#pragma once

#include "engine/protocol/parameters.h"

namespace edhoc {

/// One item of EAD_x (RFC 9528, 3.8). A negative label makes it critical; 0 is padding.
struct EadItem {
    std::int64_t label = 0;
    std::optional<Bytes> value;

    bool operator==(const EadItem&) const = default;
};

enum class ErrorCode { Unspecified = 1, WrongSelectedSuite = 2, UnknownCredential = 3 };

struct ErrorMessage {
    /// draft-00 has no codes: there, an error with SUITES_R counts as WrongSelectedSuite.
    ErrorCode code = ErrorCode::Unspecified;
    std::string text = {};
    std::vector<SuiteId> suites = {};
    /// C_x of draft-00.
    std::optional<Bytes> connectionId = {};
};

/// Continues "The peer ...".
std::string describe(const ErrorMessage& error);

/// A connection identifier or kid as it travels (RFC 9528, 3.3.2; draft-00, 4.2.1).
Bytes encodeIdentifier(ByteView identifier, Revision revision);

/// ID_CRED_x as it stands in a plaintext (RFC 9528, 3.5.3.2).
Bytes encodeCompactIdCred(ByteView idCred, Revision revision);

/// METHOD, or METHOD_CORR in draft-00.
Bytes encodeMethod(const Parameters& parameters);

/// `offered` is in order of preference and ends with the selected suite.
Bytes encodeSuitesI(const std::vector<SuiteId>& offered, Revision revision);

Bytes encodeEad(const std::vector<EadItem>& items);
Bytes encodeError(const ErrorMessage& error, Revision revision);

} // namespace edhoc
