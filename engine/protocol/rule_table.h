#pragma once

#include "engine/protocol/rules.h"

#include <map>

namespace edhoc {

/// One item of a CBOR sequence that a rule builds.
struct Term {
    enum class Form { Encoded, ByteString, Identifier, CompactIdCred };

    /// The usual form: a raw value becomes a byte string, an identifier takes its wire form.
    Term(Value of);
    Term(Value of, Form as) : value(of), form(as) {}

    Value value;
    Form form;
};

/// Alters the rules of a definition from C++, in ways that no formula can: to write down a
/// mistake, or a faulty party of one's own.
class RuleTable {
public:
    explicit RuleTable(const Parameters& parameters, Kdf function = edhocKdf,
                       std::vector<Rule> rules = {})
        : parameters_(parameters), kdf_(function), rules_(std::move(rules)) {}

    /// `formula` has `{}` for each input's name in turn.
    void add(Value output, std::vector<Value> inputs, std::string_view formula,
             Rule::Compute compute, Direction direction = Direction::Both);
    void passThrough(Value output, Value input, Direction direction = Direction::Both);
    void sequence(Value output, const std::vector<Term>& terms,
                  Direction direction = Direction::Both);
    void hash(Value output, const std::vector<Term>& terms);
    void extract(Value output, Value salt, Value secret);

    /// EDHOC_KDF of RFC 9528; no context stands for h''.
    void expand(Value output, Value prk, std::int64_t label, std::optional<Value> context,
                std::size_t length);

    using Transform = std::function<Bytes(const Bytes&)>;
    /// For writing down a mistake: removes the rules for a value, or changes what they take or
    /// give.
    RuleTable& without(Value output, std::optional<Direction> direction = {});
    void alterInput(Value output, Value input, const Transform& transform);
    /// The same, where the wrong input also depends on `other`. A rule that lacks either stays.
    void alterInput(Value output, Value input, Value other,
                    const std::function<Bytes(const Bytes& input, const Bytes& other)>& transform);
    void alterOutput(Value output, const Transform& transform);
    /// Has the rules for a value take other values: each input becomes the one that it maps to.
    /// `remark` is added to their formulas.
    void rewire(Value output, const std::map<Value, Value>& inputs, std::string_view remark);

    /// G_X, G_Y, G_XY and message_1.
    void ephemeralExchange();
    /// G_RX or G_IY, for a party with a static key.
    void staticSecret(Role role);
    /// A COSE structure over ID_CRED_x, TH_x, CRED_x and EAD_x: Signature1 ends with MAC_x.
    void coseStructure(Value output, std::string_view context, Role role);
    /// Signature_or_MAC_x from MAC_x.
    void proof(Role role);
    /// PLAINTEXT_2 and CIPHERTEXT_2, each from the other.
    void streamCipher();
    /// A_x, and the plaintext and ciphertext of message_3 or message_4, each from the other.
    void encrypt0(MessageKind kind, Value key, Value iv, Value associatedData, Value transcript);

    /// Where G_IY goes: PRK_4e3m, or PRK_3m in the variant that keeps it from the session key.
    [[nodiscard]] Value prkOfMac3() const;

    std::vector<Rule> take() { return std::move(rules_); }

private:
    /// Adds the rules that the definition has for the value.
    void takeOver(Value output, std::optional<Direction> direction = {});
    void diffieHellman(Value output, Value privateKey, Value publicKey);
    void overTerms(Value output, const std::vector<Term>& terms, std::optional<Hash> hash,
                   Direction direction);

    Parameters parameters_;
    Kdf kdf_;
    std::vector<Rule> rules_;
};

} // namespace edhoc
