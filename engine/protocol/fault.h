#pragma once

#include "engine/protocol/parameters.h"

namespace edhoc {

enum class FaultId {
    MalformedCbor,
    NonDeterministicCbor,
    MessageAsArray,
    WrongType,
    MissingItem,
    SurplusItem,
    TooLong,
    TooShort,
    UnknownMethod,
    UnsupportedMethod,
    UnknownSuite,
    UnsupportedSuite,
    WrongSuiteOrder,
    SingleSuiteAsArray,
    WrongKeyLength,
    InvalidPoint,
    LowOrderPoint,
    ConnectionIdAsBstr,
    ConnectionIdOutOfRange,
    EqualConnectionIds,
    WrongConnectionId,
    KidAsMapInPlaintext,
    KidAsBstrInPlaintext,
    KidOutOfRange,
    EadWithoutLabel,
    UnknownCriticalEad,
    UnknownCredential,
    WrongCredentialType,
    UnintendedPeer,
    OwnIdentity,
    IdentityChanged,
    WrongMacLength,
    WrongSignatureLength,
    CheckFailed,
    Reflected,
    ErrorReceived,
};

constexpr auto namesOf(FaultId /*tag*/) {
    using enum FaultId;
    return std::to_array<Named<FaultId>>({
        {MalformedCbor, "malformed-cbor"},
        {NonDeterministicCbor, "non-deterministic-cbor"},
        {MessageAsArray, "message-as-array"},
        {WrongType, "wrong-type"},
        {MissingItem, "missing-item"},
        {SurplusItem, "surplus-item"},
        {TooLong, "too-long"},
        {TooShort, "too-short"},
        {UnknownMethod, "unknown-method"},
        {UnsupportedMethod, "unsupported-method"},
        {UnknownSuite, "unknown-suite"},
        {UnsupportedSuite, "unsupported-suite"},
        {WrongSuiteOrder, "wrong-suite-order"},
        {SingleSuiteAsArray, "single-suite-as-array"},
        {WrongKeyLength, "wrong-key-length"},
        {InvalidPoint, "invalid-point"},
        {LowOrderPoint, "low-order-point"},
        {ConnectionIdAsBstr, "connection-id-as-bstr"},
        {ConnectionIdOutOfRange, "connection-id-out-of-range"},
        {EqualConnectionIds, "equal-connection-ids"},
        {WrongConnectionId, "wrong-connection-id"},
        {KidAsMapInPlaintext, "kid-as-map-in-plaintext"},
        {KidAsBstrInPlaintext, "kid-as-bstr-in-plaintext"},
        {KidOutOfRange, "kid-out-of-range"},
        {EadWithoutLabel, "ead-without-label"},
        {UnknownCriticalEad, "unknown-critical-ead"},
        {UnknownCredential, "unknown-credential"},
        {WrongCredentialType, "wrong-credential-type"},
        {UnintendedPeer, "unintended-peer"},
        {OwnIdentity, "own-identity"},
        {IdentityChanged, "identity-changed"},
        {WrongMacLength, "wrong-mac-length"},
        {WrongSignatureLength, "wrong-signature-length"},
        {CheckFailed, "check-failed"},
        {Reflected, "reflected"},
        {ErrorReceived, "error-received"},
    });
}

/// Why a message is not accepted, and where.
struct Fault {
    FaultId id = FaultId::CheckFailed;
    MessageKind message = MessageKind::Message1;
    std::string field;
    /// In the message. A byte of a plaintext has the offset of the byte that encrypts it.
    std::size_t offset = 0;
    std::string reason;
    Section section;

    /// "message_2, byte 36, Signature_or_MAC_2: ...".
    [[nodiscard]] std::string describe() const {
        return cat(nameOf(message), ", byte ", offset, ", ", field, ": ", reason);
    }
};

} // namespace edhoc
