#pragma once

#include "engine/protocol/parameters.h"

namespace edhoc {

/// Every named value of a handshake, in the order in which it arises. Where draft-00 has another
/// name for the same role (K_2e, K_3ae, PRK_4x3m, AD_1), the enumerator has the RFC's.
/// In method 4, ID_CRED_I is ID_CRED_PSK, and the texts of message_2 and message_3 are 2A and 3A.
/// The numbers above PSK are a Definition's own, and only it knows their names.
enum class Value : std::uint8_t {
    // clang-format off
    SK_I, PK_I, CRED_I, ID_CRED_I, SK_R, PK_R, CRED_R, ID_CRED_R,

    METHOD, SUITES_I, X, G_X, C_I, EAD_1, message_1,

    Y, G_Y, C_R, EAD_2, H_message_1, data_2, TH_2, G_XY, PRK_2e, SALT_3e2m, G_RX, PRK_3e2m,
    context_2, K_2m, IV_2m, A_2m, MAC_2, Sig_structure_2, Signature_or_MAC_2,
    PLAINTEXT_2, KEYSTREAM_2, CIPHERTEXT_2, message_2,

    EAD_3, data_3, TH_3, SALT_4e3m, G_IY, PRK_3m, PRK_4e3m,
    context_3, K_3m, IV_3m, A_3m, MAC_3, Sig_structure_3, Signature_or_MAC_3,
    PLAINTEXT_3, K_3, IV_3, A_3, CIPHERTEXT_3, message_3,

    TH_4, EAD_4, PLAINTEXT_4, K_4, IV_4, A_4, CIPHERTEXT_4, message_4,

    PRK_out, PRK_exporter, OSCORE_Master_Secret, OSCORE_Master_Salt,

    /// Of method 4 only, and so not counted in valueCount or allValues().
    PSK,
    // clang-format on
};

inline constexpr std::size_t valueCount = static_cast<std::size_t>(Value::OSCORE_Master_Salt) + 1;

enum class Category {
    PrivateKey,
    DhSecret,
    Prk,
    /// A key, IV, salt or keystream expanded from a PRK.
    Key,
    TranscriptHash,
    /// A MAC or signature that authenticates a party.
    Proof,
    /// Who a party is, and its connection identifier.
    Identity,
    /// Encrypted on the wire, or built from what is.
    Confidential,
    /// On the wire in clear, or computable from it.
    Public,
};

enum class Notation { Raw, Cbor };

struct ValueInfo {
    Value value;
    std::string_view name;
    Category category;
    Notation notation;
    Section section;
    std::string_view explanation;
    std::string_view draftName = {};
    /// In Norrman, Sundararajan and Bruni (2021), where it differs.
    std::string_view paperName = {};
};

const ValueInfo& infoOf(Value value);
/// As the parameters' definition has it, and with a KEM in place of Diffie-Hellman where they have.
const ValueInfo& infoOf(Value value, const Parameters& parameters);
std::string nameOf(Value value, Revision revision);
std::vector<Value> allValues();

/// Whether Hide secrets masks it.
bool isSecret(Value value);
bool isSecret(Category category);

/// EAD_1 to EAD_4, which are known and empty when a message has none.
bool isEad(Value value);

/// PRK_out, or PRK_4x3m in draft-00.
Value sessionKeyOf(Revision revision);

/// The values that belong to one role, and to the message in which it authenticates.
struct RoleValues {
    Value privateKey, publicKey, cred, idCred;
    Value ephemeralKey, ephemeralPublicKey, connectionId;
    Value transcriptHash, mac, toBeSigned, proof, ead;
};
const RoleValues& valuesOf(Role role);

/// The values that make up one of message_1 to message_4. message_1 has no ciphertext.
struct MessageValues {
    Value message, ead;
    std::optional<Value> ciphertext, plaintext;
    Role sender;
};
const MessageValues& valuesOf(MessageKind kind);

} // namespace edhoc
