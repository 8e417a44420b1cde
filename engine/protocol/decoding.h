#pragma once

#include "engine/crypto/public_key.h"
#include "engine/protocol/encoding.h"
#include "engine/protocol/fault.h"
#include "engine/protocol/field.h"

namespace edhoc {

inline constexpr std::size_t maxMessageSize = 65535;

/// What could be read of a message or a plaintext. Decoding goes on past a fault that leaves the
/// meaning clear; a party aborts on the first.
struct Decoded {
    std::vector<Field> fields;
    std::vector<Fault> faults;
    std::vector<EadItem> ead;
    /// Whether decoding reached the end.
    bool whole = false;
};

struct DecodedMessage1 : Decoded {
    /// Present when the method is known and a suite is selected, which may be an unknown one.
    std::optional<Parameters> parameters;
    /// As they stand in the message, known or not.
    std::optional<std::int64_t> methodNumber;
    std::optional<SuiteId> selected;
    /// The suites that the Initiator prefers to the selected one.
    std::vector<SuiteId> preferred;
};

struct DecodedError : Decoded {
    ErrorMessage error;
};

DecodedMessage1 decodeMessage1(ByteView message, const Profile& profile);

/// message_2, message_3 or message_4, as far as its ciphertext.
Decoded decodeMessage(MessageKind kind, ByteView message, const Parameters& parameters);

/// `offset` is where the ciphertext starts in the message.
Decoded decodePlaintext(MessageKind kind, ByteView plaintext, std::size_t offset,
                        const Parameters& parameters);

/// Tells an error from message_2 to message_4 by the types of its first items.
bool isErrorMessage(ByteView message, Revision revision);
DecodedError decodeError(ByteView message, Revision revision);

/// What is wrong with G_X or G_Y, if anything (RFC 9528, 9.2).
std::optional<Fault> faultOfEphemeralKey(Role sender, const Field& key, Curve curve,
                                         KeyOperations& keys);

/// EAD_x or AD_x alone, for checking what a user gives.
Decoded decodeEad(MessageKind kind, ByteView ead, Revision revision);

} // namespace edhoc
