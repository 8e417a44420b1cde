#include "engine/protocol/value.h"

#include "engine/protocol/definition/definition.h"

namespace edhoc {
namespace {

using enum Value;
using enum Category;
using enum Notation;

// clang-format off
constexpr std::array<ValueInfo, valueCount> catalogue{{
    {SK_I, "SK_I", PrivateKey, Raw, {"3.5.1", "4.1"},
     "The Initiator's long-term private key, with which it signs or does static Diffie-Hellman."},
    {PK_I, "PK_I", Public, Raw, {"3.5.1", "4.1"},
     "The Initiator's long-term public key, called G_I when it is a Diffie-Hellman key."},
    {CRED_I, "CRED_I", Identity, Cbor, {"3.5.2", "4.1"},
     "The Initiator's credential, which binds its name to its public key."},
    {ID_CRED_I, "ID_CRED_I", Identity, Cbor, {"3.5.3", "4.1"},
     "Tells the Responder which credential is the Initiator's."},
    {SK_R, "SK_R", PrivateKey, Raw, {"3.5.1", "4.1"},
     "The Responder's long-term private key, with which it signs or does static Diffie-Hellman."},
    {PK_R, "PK_R", Public, Raw, {"3.5.1", "4.1"},
     "The Responder's long-term public key, called G_R when it is a Diffie-Hellman key."},
    {CRED_R, "CRED_R", Identity, Cbor, {"3.5.2", "4.1"},
     "The Responder's credential, which binds its name to its public key."},
    {ID_CRED_R, "ID_CRED_R", Identity, Cbor, {"3.5.3", "4.1"},
     "Tells the Initiator which credential is the Responder's."},

    {METHOD, "METHOD", Public, Cbor, {"3.2", "4.2.1"},
     "Says which party signs and which uses static Diffie-Hellman.", "METHOD_CORR"},
    {SUITES_I, "SUITES_I", Public, Cbor, {"5.2.2", "4.2.1"},
     "The cipher suite that the Initiator selects, with all those that it would prefer."},
    {X, "X", PrivateKey, Raw, {"5.2.2", "4.2.2"},
     "The Initiator's ephemeral private key, made for this session alone."},
    {G_X, "G_X", Public, Raw, {"3.7", "3.7"},
     "The Initiator's ephemeral public key, sent as its x-coordinate."},
    {C_I, "C_I", Public, Raw, {"3.3", "3.1"},
     "The identifier by which the Initiator finds this connection again."},
    {EAD_1, "EAD_1", Public, Cbor, {"3.8", "3.6"},
     "Data for the application in message_1, which anyone can read.", "AD_1"},
    {message_1, "message_1", Public, Cbor, {"5.2.1", "4.2.1"},
     "The Initiator's offer: a method, a cipher suite and a fresh public key, all in clear."},

    {Y, "Y", PrivateKey, Raw, {"5.3.2", "4.3.2"},
     "The Responder's ephemeral private key, made for this session alone."},
    {G_Y, "G_Y", Public, Raw, {"3.7", "3.7"},
     "The Responder's ephemeral public key, sent as its x-coordinate."},
    {C_R, "C_R", Identity, Raw, {"3.3", "3.1"},
     "The identifier by which the Responder finds this connection again."},
    {EAD_2, "EAD_2", Confidential, Cbor, {"3.8", "3.6"},
     "Data for the application in message_2, hidden from listeners but not from whoever asks.",
     "AD_2"},
    {H_message_1, "H_message_1", Public, Raw, {"5.3.2", ""},
     "The hash of message_1, which spares a device from storing the message."},
    {data_2, "data_2", Public, Cbor, {"", "4.3.1"},
     "The part of message_2 that travels in clear."},
    {TH_2, "TH_2", TranscriptHash, Raw, {"5.3.2", "4.3.2"},
     "A hash of the exchange up to G_Y, which ties every later key to these very messages."},
    {G_XY, "G_XY", DhSecret, Raw, {"4.1.1.1", "3.8"},
     "The Diffie-Hellman secret of the two ephemeral keys, and the source of forward secrecy.",
     "", "P_e"},
    {PRK_2e, "PRK_2e", Prk, Raw, {"4.1.1.1", "3.8"},
     "The first pseudorandom key: it encrypts message_2, and authenticates nobody."},
    {SALT_3e2m, "SALT_3e2m", Key, Raw, {"4.1.2", ""},
     "Carries PRK_2e into the next extraction."},
    {G_RX, "G_RX", DhSecret, Raw, {"4.1.1.2", "3.8"},
     "The Diffie-Hellman secret of SK_R and X; knowing it is how the Responder proves who it is.",
     "", "P_R"},
    {PRK_3e2m, "PRK_3e2m", Prk, Raw, {"4.1.1.2", "3.8"},
     "The second pseudorandom key: it encrypts message_3 (3e) and keys the MAC of message_2 (2m)."},
    {context_2, "context_2", Confidential, Cbor, {"5.3.2", ""},
     "Everything that MAC_2 vouches for."},
    {K_2m, "K_2m", Key, Raw, {"", "4.3.2"}, "The key of the AEAD whose tag serves as MAC_2."},
    {IV_2m, "IV_2m", Key, Raw, {"", "4.3.2"}, "The nonce of the AEAD whose tag serves as MAC_2."},
    {A_2m, "A_2m", Confidential, Cbor, {"", "4.3.2"}, "Everything that MAC_2 vouches for."},
    {MAC_2, "MAC_2", Proof, Raw, {"5.3.2", "4.3.2"},
     "Binds the Responder's credential to this session's keys and transcript."},
    {Sig_structure_2, "Sig_structure_2", Confidential, Cbor, {"5.3.2", "4.3.2"},
     "The COSE structure that the Responder signs."},
    {Signature_or_MAC_2, "Signature_or_MAC_2", Proof, Raw, {"5.3.2", "4.3.2"},
     "The Responder's proof of identity: a signature over MAC_2, or MAC_2 itself."},
    {PLAINTEXT_2, "PLAINTEXT_2", Confidential, Cbor, {"5.3.2", "4.3.2"},
     "The Responder's identity and proof, before encryption."},
    {KEYSTREAM_2, "KEYSTREAM_2", Key, Raw, {"4.1.2", "4.3.2"},
     "The pad that hides PLAINTEXT_2; it has no tag, because the proof inside protects it.",
     "K_2e"},
    {CIPHERTEXT_2, "CIPHERTEXT_2", Public, Raw, {"5.3.2", "4.3.2"},
     "PLAINTEXT_2 under its pad, which either ephemeral private key opens."},
    {message_2, "message_2", Public, Cbor, {"5.3.1", "4.3.1"},
     "The Responder's fresh public key, and its encrypted identity and proof."},

    {EAD_3, "EAD_3", Confidential, Cbor, {"3.8", "3.6"},
     "Data for the application in message_3, for the authenticated Responder only.", "AD_3"},
    {data_3, "data_3", Public, Cbor, {"", "4.4.1"},
     "The part of message_3 that travels in clear."},
    {TH_3, "TH_3", TranscriptHash, Raw, {"5.4.2", "4.4.2"},
     "A hash of the exchange up to and including message_2."},
    {SALT_4e3m, "SALT_4e3m", Key, Raw, {"4.1.2", ""},
     "Carries PRK_3e2m into the next extraction."},
    {G_IY, "G_IY", DhSecret, Raw, {"4.1.1.3", "3.8"},
     "The Diffie-Hellman secret of SK_I and Y; knowing it is how the Initiator proves who it is.",
     "", "P_I"},
    {PRK_3m, "PRK_3m", Prk, Raw, {"", ""},
     "Not in the specification: it keys MAC_3 when P_I is left out of the session key."},
    {PRK_4e3m, "PRK_4e3m", Prk, Raw, {"4.1.1.3", "3.8"},
     "The third pseudorandom key: it keys the MAC of message_3 (3m) and all that follows.",
     "PRK_4x3m"},
    {context_3, "context_3", Confidential, Cbor, {"5.4.2", ""},
     "Everything that MAC_3 vouches for."},
    {K_3m, "K_3m", Key, Raw, {"", "4.4.2"}, "The key of the AEAD whose tag serves as MAC_3."},
    {IV_3m, "IV_3m", Key, Raw, {"", "4.4.2"}, "The nonce of the AEAD whose tag serves as MAC_3."},
    {A_3m, "A_3m", Confidential, Cbor, {"", "4.4.2"}, "Everything that MAC_3 vouches for."},
    {MAC_3, "MAC_3", Proof, Raw, {"5.4.2", "4.4.2"},
     "Binds the Initiator's credential to this session's keys and transcript."},
    {Sig_structure_3, "Sig_structure_3", Confidential, Cbor, {"5.4.2", "4.4.2"},
     "The COSE structure that the Initiator signs."},
    {Signature_or_MAC_3, "Signature_or_MAC_3", Proof, Raw, {"5.4.2", "4.4.2"},
     "The Initiator's proof of identity: a signature over MAC_3, or MAC_3 itself."},
    {PLAINTEXT_3, "PLAINTEXT_3", Confidential, Cbor, {"5.4.2", "4.4.2"},
     "The Initiator's identity and proof, before encryption."},
    {K_3, "K_3", Key, Raw, {"4.1.2", "4.4.2"}, "The key that encrypts message_3.", "K_3ae"},
    {IV_3, "IV_3", Key, Raw, {"4.1.2", "4.4.2"}, "The nonce that encrypts message_3.", "IV_3ae"},
    {A_3, "A_3", Confidential, Cbor, {"5.4.2", "4.4.2"},
     "The associated data, which ties CIPHERTEXT_3 to the transcript.", "A_3ae"},
    {CIPHERTEXT_3, "CIPHERTEXT_3", Public, Raw, {"5.4.2", "4.4.2"},
     "PLAINTEXT_3, encrypted and followed by a tag."},
    {message_3, "message_3", Public, Cbor, {"5.4.1", "4.4.1"},
     "The Initiator's encrypted identity and proof, sent once it knows who will read them."},

    {TH_4, "TH_4", TranscriptHash, Raw, {"5.4.2", "3.8.1"},
     "A hash of the exchange up to and including message_3."},
    {EAD_4, "EAD_4", Confidential, Cbor, {"3.8", ""},
     "Data for the application in message_4, between two authenticated parties."},
    {PLAINTEXT_4, "PLAINTEXT_4", Confidential, Cbor, {"5.5.2", ""},
     "The content of message_4, which is empty unless there is EAD_4."},
    {K_4, "K_4", Key, Raw, {"4.1.2", ""}, "The key that protects message_4."},
    {IV_4, "IV_4", Key, Raw, {"4.1.2", ""}, "The nonce that protects message_4."},
    {A_4, "A_4", Confidential, Cbor, {"5.5.2", ""},
     "The associated data, which ties CIPHERTEXT_4 to the transcript."},
    {CIPHERTEXT_4, "CIPHERTEXT_4", Public, Raw, {"5.5.2", ""},
     "PLAINTEXT_4, encrypted and followed by a tag; mostly the tag alone."},
    {message_4, "message_4", Public, Cbor, {"5.5.1", ""},
     "Confirms to the Initiator that the Responder has the same session key."},

    {PRK_out, "PRK_out", Prk, Raw, {"4.1.3", ""}, "The session key: the result of the handshake."},
    {PRK_exporter, "PRK_exporter", Prk, Raw, {"4.2.1", ""},
     "The key from which applications export their own keys."},
    {OSCORE_Master_Secret, "OSCORE_Master_Secret", Key, Raw, {"Appendix A.1", "7.1.1"},
     "The secret from which OSCORE derives the keys that protect CoAP traffic."},
    {OSCORE_Master_Salt, "OSCORE_Master_Salt", Key, Raw, {"Appendix A.1", "7.1.1"},
     "The salt with which OSCORE derives the keys that protect CoAP traffic."},
}};

/// draft-ietf-lake-pqsuites-02 keeps the names, and changes what they stand for.
constexpr auto withKem = std::to_array<ValueInfo>({
    {X, "X", PrivateKey, Raw, {},
     "The seed of the Initiator's decapsulation key, made for this session alone."},
    {G_X, "G_X", Public, Raw, {},
     "The Initiator's ephemeral encapsulation key."},
    {Y, "Y", PrivateKey, Raw, {},
     "The randomness with which the Responder encapsulates. The Responder has no key pair."},
    {G_Y, "G_Y", Public, Raw, {},
     "The ciphertext in which the Responder has encapsulated G_XY to G_X."},
    {G_XY, "G_XY", DhSecret, Raw, {},
     "The KEM's shared secret: the Responder gets it by encapsulating, the Initiator by decapsulating."},
});
// clang-format on

constexpr bool catalogueIsInOrder() {
    for (std::size_t i = 0; i < valueCount; ++i)
        if (catalogue[i].value != static_cast<Value>(i))
            return false;
    return true;
}
static_assert(catalogueIsInOrder());

} // namespace

const ValueInfo& infoOf(Value value) {
    static constexpr ValueInfo psk{
        PSK,
        "PSK",
        PrivateKey,
        Raw,
        {"", "", "3.1"},
        "The key that both parties have beforehand, from elsewhere or from an earlier session."};
    static constexpr ValueInfo foreign{
        static_cast<Value>(valueCount + 1), "a definition's own value", Key, Raw, {}, ""};
    const auto number = static_cast<std::size_t>(value);
    return number < valueCount ? catalogue.at(number) : value == PSK ? psk : foreign;
}

const ValueInfo& infoOf(Value value, const Parameters& parameters) {
    const ValueInfo& usual = definitionOf(parameters).infoOf(value);
    const CipherSuite* suite = findSuite(parameters.suiteId);
    const auto* other = std::ranges::find(withKem, usual.name, &ValueInfo::name);
    return suite != nullptr && suite->usesKem() && other != withKem.end() ? *other : usual;
}

std::string nameOf(Value value, Revision revision) {
    return Definition::of(revision).nameOf(value);
}

std::vector<Value> allValues() {
    std::vector<Value> values;
    values.reserve(valueCount);
    for (const ValueInfo& info : catalogue)
        values.push_back(info.value);
    return values;
}

bool isSecret(Value value) {
    return isSecret(infoOf(value).category);
}

bool isSecret(Category category) {
    return category != Public && category != Identity && category != TranscriptHash;
}

bool isEad(Value value) {
    return value == EAD_1 || value == EAD_2 || value == EAD_3 || value == EAD_4;
}

Value sessionKeyOf(Revision revision) {
    return Definition::of(revision).sessionKey();
}

const RoleValues& valuesOf(Role role) {
    static constexpr RoleValues initiator{
        SK_I, PK_I,  CRED_I,          ID_CRED_I,          X,    G_X, C_I,
        TH_3, MAC_3, Sig_structure_3, Signature_or_MAC_3, EAD_3};
    static constexpr RoleValues responder{
        SK_R, PK_R,  CRED_R,          ID_CRED_R,          Y,    G_Y, C_R,
        TH_2, MAC_2, Sig_structure_2, Signature_or_MAC_2, EAD_2};
    return role == Role::Initiator ? initiator : responder;
}

const MessageValues& valuesOf(MessageKind kind) {
    static constexpr std::array<MessageValues, 4> messages{{
        {message_1, EAD_1, std::nullopt, std::nullopt, Role::Initiator},
        {message_2, EAD_2, CIPHERTEXT_2, PLAINTEXT_2, Role::Responder},
        {message_3, EAD_3, CIPHERTEXT_3, PLAINTEXT_3, Role::Initiator},
        {message_4, EAD_4, CIPHERTEXT_4, PLAINTEXT_4, Role::Responder},
    }};
    return messages.at(static_cast<std::size_t>(kind));
}

} // namespace edhoc
