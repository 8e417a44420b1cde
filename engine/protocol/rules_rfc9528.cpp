// The key schedule of RFC 9528. A party that signs skips its salt and its extraction.
//
//   G_XY               G_RX                 G_IY
//    |                  |                    |
//  PRK_2e - SALT - PRK_3e2m - SALT - PRK_4e3m - PRK_out - PRK_exporter - OSCORE
//    |                  |                    |
//  KEYSTREAM_2    MAC_2, K_3, IV_3    MAC_3, K_4, IV_4

#include "engine/protocol/rules.h"

#include "engine/cbor/writer.h"
#include "engine/crypto/symmetric.h"
#include "engine/protocol/rule_table.h"

namespace edhoc {
namespace {

using enum Value;

/// One invocation for each part that HKDF can produce, with labels 0, -1, ... (Appendix G).
Bytes keystream2(Kdf kdf, Hash hash, ByteView prk, ByteView transcriptHash, std::size_t length) {
    Bytes stream;
    for (std::int64_t label = 0; stream.size() < length; --label) {
        const std::size_t part = std::min(length - stream.size(), maxExpandLength(hash));
        stream = concat({stream, kdf(hash, prk, label, transcriptHash, part).value()});
    }
    return stream;
}

class Rfc9528Table : public RuleTable {
public:
    Rfc9528Table(const Parameters& parameters, Kdf function)
        : RuleTable(parameters, function), function_(function), method_(parameters.method),
          suite_(parameters.suite()), hashLength_(traitsOf(suite_.hash).length),
          aead_(traitsOf(suite_.aead)) {
        ephemeralExchange();
        message2();
        message3();
        if (parameters.profile.message4)
            message4();
        output();
    }

private:
    [[nodiscard]] std::size_t macLength(Role role) const {
        return signs(method_, role) ? hashLength_ : suite_.macLength;
    }

    void message2() {
        hash(H_message_1, {message_1});
        hash(TH_2, {G_Y, H_message_1});
        extract(PRK_2e, TH_2, G_XY);
        if (signs(method_, Role::Responder)) {
            passThrough(PRK_3e2m, PRK_2e);
        } else {
            expand(SALT_3e2m, PRK_2e, 1, TH_2, hashLength_);
            staticSecret(Role::Responder);
            extract(PRK_3e2m, SALT_3e2m, G_RX);
        }
        sequence(context_2, {C_R, ID_CRED_R, TH_2, CRED_R, EAD_2});
        expand(MAC_2, PRK_3e2m, 2, context_2, macLength(Role::Responder));
        proof(Role::Responder);
        sequence(PLAINTEXT_2,
                 {C_R, {ID_CRED_R, Term::Form::CompactIdCred}, Signature_or_MAC_2, EAD_2},
                 Direction::Composing);

        const auto pad = [function = function_, hash = suite_.hash](const Operands& in) {
            return keystream2(function, hash, in[0], in[1], in[2].size());
        };
        const std::string_view formula = "EDHOC_KDF({}, 0, {}, length of {})";
        add(KEYSTREAM_2, {PRK_2e, TH_2, PLAINTEXT_2}, formula, pad, Direction::Composing);
        add(KEYSTREAM_2, {PRK_2e, TH_2, CIPHERTEXT_2}, formula, pad, Direction::Reading);
        streamCipher();
        const auto joined = [](const Operands& in) {
            return cbor::Writer().bytes(concat({in[0], in[1]})).take();
        };
        add(message_2, {G_Y, CIPHERTEXT_2}, "({} | {})", joined, Direction::Composing);
    }

    void message3() {
        hash(TH_3, {TH_2, PLAINTEXT_2, CRED_R});
        const bool isStatic = !signs(method_, Role::Initiator);
        if (isStatic) {
            expand(SALT_4e3m, PRK_3e2m, 5, TH_3, hashLength_);
            staticSecret(Role::Initiator);
            extract(prkOfMac3(), SALT_4e3m, G_IY);
        }
        if (!isStatic || prkOfMac3() != PRK_4e3m)
            passThrough(PRK_4e3m, PRK_3e2m);
        sequence(context_3, {ID_CRED_I, TH_3, CRED_I, EAD_3});
        expand(MAC_3, prkOfMac3(), 6, context_3, macLength(Role::Initiator));
        proof(Role::Initiator);
        sequence(PLAINTEXT_3, {{ID_CRED_I, Term::Form::CompactIdCred}, Signature_or_MAC_3, EAD_3},
                 Direction::Composing);
        expand(K_3, PRK_3e2m, 3, TH_3, aead_.keyLength);
        expand(IV_3, PRK_3e2m, 4, TH_3, aead_.ivLength);
        encrypt0(MessageKind::Message3, K_3, IV_3, A_3, TH_3);
        sequence(message_3, {CIPHERTEXT_3}, Direction::Composing);
        hash(TH_4, {TH_3, PLAINTEXT_3, CRED_I});
    }

    void message4() {
        expand(K_4, PRK_4e3m, 8, TH_4, aead_.keyLength);
        expand(IV_4, PRK_4e3m, 9, TH_4, aead_.ivLength);
        sequence(PLAINTEXT_4, {EAD_4}, Direction::Composing);
        encrypt0(MessageKind::Message4, K_4, IV_4, A_4, TH_4);
        sequence(message_4, {CIPHERTEXT_4}, Direction::Composing);
    }

    void output() {
        expand(PRK_out, PRK_4e3m, 7, TH_4, hashLength_);
        expand(PRK_exporter, PRK_out, 10, std::nullopt, hashLength_);
        expand(OSCORE_Master_Secret, PRK_exporter, 0, std::nullopt,
               traitsOf(suite_.applicationAead).keyLength);
        expand(OSCORE_Master_Salt, PRK_exporter, 1, std::nullopt, 8);
    }

    Kdf function_;
    Method method_;
    CipherSuite suite_;
    std::size_t hashLength_;
    AeadTraits aead_;
};

} // namespace

std::optional<Bytes> edhocKdf(Hash hash, ByteView prk, std::int64_t label, ByteView context,
                              std::size_t length) {
    const Bytes info = cbor::Writer().integer(label).bytes(context).unsignedInteger(length).take();
    return expand(hash, prk, info, length);
}

std::vector<Rule> rfc9528Rules(const Parameters& parameters, Kdf kdf) {
    return Rfc9528Table(parameters, kdf).take();
}

} // namespace edhoc
