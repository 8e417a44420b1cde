// The key schedule of draft-ietf-lake-edhoc-00. A party that signs skips its extraction.
//
//   G_XY          G_RX                  G_IY
//    |             |                     |
//  PRK_2e ---- PRK_3e2m ------------ PRK_4x3m ---- OSCORE
//    |             |                     |
//   K_2e     K_2m, IV_2m, K_3ae,    K_3m, IV_3m
//            IV_3ae

#include "engine/protocol/rules.h"

#include "engine/cbor/writer.h"
#include "engine/crypto/symmetric.h"
#include "engine/protocol/rule_table.h"

namespace edhoc {
namespace {

using enum Value;

class Draft00Table : public RuleTable {
public:
    explicit Draft00Table(const Parameters& parameters)
        : RuleTable(parameters), session_(parameters), suite_(parameters.suite()),
          aead_(traitsOf(suite_.aead)) {
        ephemeralExchange();
        message2();
        message3();
        kdf(OSCORE_Master_Secret, PRK_4e3m, TH_4, traitsOf(suite_.applicationAead).keyLength);
        kdf(OSCORE_Master_Salt, PRK_4e3m, TH_4, 8);
    }

private:
    /// The label is the name of what is derived; OSCORE's have spaces.
    void kdf(Value output, Value prk, Value transcript, std::size_t length) {
        std::string label = nameOf(output, Revision::Draft00);
        if (output == OSCORE_Master_Secret || output == OSCORE_Master_Salt)
            std::ranges::replace(label, '_', ' ');
        add(output, {prk, transcript}, cat("EDHOC-KDF({}, {}, \"", label, "\", ", length, ")"),
            [=, suite = suite_](const Operands& in) {
                return draftKdf(suite, in[0], in[1], label, length);
            });
    }

    /// MAC_x is the tag of an AEAD over no plaintext.
    void mac(Role role, Value prk, Value key, Value iv, Value associatedData) {
        const RoleValues& own = valuesOf(role);
        kdf(key, prk, own.transcriptHash, aead_.keyLength);
        kdf(iv, prk, own.transcriptHash, aead_.ivLength);
        coseStructure(associatedData, "Encrypt0", role);
        add(own.mac, {key, iv, associatedData}, "AEAD-Encrypt({}, {}, {}, h'')",
            [aead = suite_.aead](const Operands& in) {
                return encrypt(aead, {in[0], in[1], in[2], {}});
            });
        proof(role);
        sequence(role == Role::Responder ? PLAINTEXT_2 : PLAINTEXT_3,
                 {{own.idCred, Term::Form::CompactIdCred}, own.proof, own.ead},
                 Direction::Composing);
    }

    void message2() {
        sequence(data_2, session_.addresses(Role::Initiator) ? std::vector<Term>{C_I, G_Y, C_R}
                                                             : std::vector<Term>{{G_Y}, {C_R}});
        hash(TH_2, {{message_1}, {data_2}});
        add(PRK_2e, {G_XY}, "HKDF-Extract(h'', {})",
            [hash = suite_.hash](const Operands& in) { return edhoc::extract(hash, {}, in[0]); });
        if (signs(session_.method, Role::Responder)) {
            passThrough(PRK_3e2m, PRK_2e);
        } else {
            staticSecret(Role::Responder);
            extract(PRK_3e2m, PRK_2e, G_RX);
        }
        mac(Role::Responder, PRK_3e2m, K_2m, IV_2m, A_2m);

        const auto pad = [suite = suite_](const Operands& in) {
            return draftKdf(suite, in[0], in[1], "K_2e", in[2].size());
        };
        const std::string_view formula = "EDHOC-KDF({}, {}, \"K_2e\", length of {})";
        add(KEYSTREAM_2, {PRK_2e, TH_2, PLAINTEXT_2}, formula, pad, Direction::Composing);
        add(KEYSTREAM_2, {PRK_2e, TH_2, CIPHERTEXT_2}, formula, pad, Direction::Reading);
        streamCipher();
        sequence(message_2, {data_2, CIPHERTEXT_2}, Direction::Composing);
    }

    void message3() {
        sequence(data_3, session_.addresses(Role::Responder) ? std::vector<Term>{C_R}
                                                             : std::vector<Term>{});
        hash(TH_3, {TH_2, CIPHERTEXT_2, data_3});
        const bool isStatic = !signs(session_.method, Role::Initiator);
        if (isStatic) {
            staticSecret(Role::Initiator);
            extract(prkOfMac3(), PRK_3e2m, G_IY);
        }
        if (!isStatic || prkOfMac3() != PRK_4e3m)
            passThrough(PRK_4e3m, PRK_3e2m);
        mac(Role::Initiator, prkOfMac3(), K_3m, IV_3m, A_3m);
        kdf(K_3, PRK_3e2m, TH_3, aead_.keyLength);
        kdf(IV_3, PRK_3e2m, TH_3, aead_.ivLength);
        encrypt0(MessageKind::Message3, K_3, IV_3, A_3, TH_3);
        sequence(message_3, {data_3, CIPHERTEXT_3}, Direction::Composing);
        hash(TH_4, {TH_3, CIPHERTEXT_3});
    }

    Parameters session_;
    CipherSuite suite_;
    AeadTraits aead_;
};

} // namespace

std::optional<Bytes> draftKdf(const CipherSuite& suite, ByteView prk, ByteView transcriptHash,
                              std::string_view label, std::size_t length) {
    cbor::Writer info;
    info.array(4).integer(static_cast<std::int64_t>(suite.aead)).bytes(transcriptHash);
    return expand(suite.hash, prk, info.text(label).unsignedInteger(length).take(), length);
}

std::vector<Rule> draft00Rules(const Parameters& parameters) {
    return Draft00Table(parameters).take();
}

} // namespace edhoc
