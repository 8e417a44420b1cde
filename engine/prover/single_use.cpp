// A keystream or a nonce that serves twice gives away more than ProVerif's terms can say.

#include "engine/prover/terms.h"

namespace edhoc::prover {
namespace {

class ReuseCheck {
public:
    explicit ReuseCheck(Terms& terms) : terms_(terms) {}

    void run() {
        // Asking for a definition can add others.
        std::set<Value> asked{terms_.settings().protocol().sessionKey()};
        for (const auto& [value, term] : terms_.definitions())
            asked.insert(value);
        for (const Value value : definition::ancestryOf({asked.begin(), asked.end()}, formulas()))
            if (!definition::isInput(value))
                collect(terms_.definitionOf(value), value);
        const Value sessionKey = terms_.settings().protocol().sessionKey();
        arguments_.push_back({&terms_.definitionOf(sessionKey), sessionKey});

        for (const auto& [ciphertext, masking] : terms_.maskings())
            checkKeystream(ciphertext, masking);
        for (std::size_t i = 0; i < encryptions_.size(); ++i)
            for (const Use& other : std::span(encryptions_).first(i))
                if (const Term& one = *encryptions_[i].term;
                    mayEqual(one.parts[0], other.term->parts[0]) &&
                    mayEqual(one.parts[1], other.term->parts[1]))
                    terms_.refuse(encryptions_[i].whole,
                                  "its key and nonce may be those of " + nameOf(other.whole));
    }

private:
    struct Use {
        const Term* term;
        Value whole;
    };

    [[nodiscard]] const definition::Formulas& formulas() const {
        return terms_.compiled().formulas;
    }
    [[nodiscard]] std::string nameOf(Value value) const {
        return terms_.settings().protocol().nameOf(value);
    }

    void collect(const Term& term, Value whole) {
        if (term.head == "Encrypt")
            encryptions_.push_back({&term, whole});
        for (const Term& part : term.parts) {
            if (part.head == "part_of")
                continue;
            arguments_.push_back({&part, whole});
            collect(part, whole);
        }
    }

    const Term& meaningOf(const Term& term) {
        return term.value && !definition::isInput(*term.value)
                   ? meaningOf(terms_.definitionOf(*term.value))
                   : term;
    }

    /// In this session or in two. An input, or a key that a peer sent, may be anything.
    bool mayEqual(const Term& left, const Term& right) {
        const Term& a = meaningOf(left);
        const Term& b = meaningOf(right);
        const auto isNumber = [](const Term& term) {
            return term.head == varyingLength || term.head.starts_with(integerPrefix);
        };
        const auto isOpen = [](const Term& term) {
            return term.value || term.head == "public" || term.head == "KEM_ciphertext";
        };
        if (isOpen(a) || isOpen(b))
            return true;
        if (a.head == varyingLength || b.head == varyingLength)
            return isNumber(a) && isNumber(b);
        if (a.head != b.head || a.parts.size() != b.parts.size())
            return false;
        const auto [known, isNew] = comparisons_.try_emplace({&a, &b}, true);
        for (std::size_t i = 0; isNew && known->second && i < a.parts.size(); ++i)
            known->second = mayEqual(a.parts[i], b.parts[i]);
        return known->second;
    }

    /// Unlike ancestryOf(), without the values of which only the length is used.
    void addSources(const Term& term, std::set<Value>& sources) {
        if (term.value && sources.insert(*term.value).second && !definition::isInput(*term.value))
            addSources(terms_.definitionOf(*term.value), sources);
        for (const Term& part : term.parts)
            addSources(part, sources);
    }

    void checkKeystream(Value ciphertext, const Masking& masking) {
        const Term named{.value = masking.keystream};
        const Term& keystream = meaningOf(named);
        if (keystream.head != "EDHOC_Expand" && keystream.head != "EDHOC_Extract" &&
            keystream.head != "H")
            terms_.refuse(ciphertext, "its keystream must come from a hash or a key derivation");
        std::set<Value> sources;
        addSources(named, sources);
        const bool isSecret = std::ranges::any_of(sources, [this](Value source) {
            return source == Value::PSK || (formulas().contains(source) &&
                                            formulas().at(source).op == definition::Op::Agree);
        });
        if (isSecret && !sources.contains(valuesOf(masking.sender).ephemeralKey))
            terms_.refuse(ciphertext, "its keystream may be the same in two sessions");
        for (const auto& [other, theirs] : terms_.maskings())
            if (other != ciphertext && mayEqual(keystream, {.value = theirs.keystream}))
                terms_.refuse(ciphertext, "its keystream may be that of " + nameOf(other));
        for (const Use& use : arguments_)
            if (meaningOf(*use.term).head == keystream.head && mayEqual(keystream, *use.term))
                terms_.refuse(ciphertext, cat("its keystream may also be ",
                                              use.term->value ? nameOf(*use.term->value) + ", in "
                                                              : "used for ",
                                              nameOf(use.whole)));
    }

    Terms& terms_;
    std::vector<Use> arguments_, encryptions_;
    std::map<std::pair<const Term*, const Term*>, bool> comparisons_;
};

} // namespace

void requireSingleUse(Terms& terms) {
    ReuseCheck(terms).run();
}

} // namespace edhoc::prover
