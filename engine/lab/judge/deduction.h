#pragma once

#include "engine/protocol/knowledge.h"

namespace edhoc {

struct PlanStep;

/// Credentials, identifiers, suites and EAD: the adversary knows all that they can be, and so can
/// try each in a formula.
bool isGuessable(Value value);

/// What the adversary can conclude within one session, as clauses over names. They follow from the
/// schedule's rules and plans alone.
class Deduction {
public:
    using Fact = std::size_t;
    struct Clause {
        std::vector<Fact> premises;
        Fact conclusion = 0;
    };

    /// With `party`, it also concludes who the party in that role is.
    Deduction(const Schedule& schedule, std::optional<Role> party);

    [[nodiscard]] const std::vector<Clause>& clauses() const { return clauses_; }
    [[nodiscard]] std::size_t factCount() const { return factCount_; }

    /// It can compute with the value.
    [[nodiscard]] static Fact has(Value value) { return 1 + static_cast<Fact>(value); }
    /// It sees this message, or decrypts this plaintext.
    [[nodiscard]] Fact reads(Value whole) const { return has(whole) + limit_; }
    /// It sees the value, and can test a guess of the party's credential against it.
    [[nodiscard]] Fact betrays(Value value) const { return has(value) + 2 * limit_; }
    /// It reads the party's ID_CRED_x, or something betrays the party.
    static constexpr Fact identifies = 0;

private:
    /// It can compute the value, and the result depends on its guess.
    [[nodiscard]] Fact hangsOnGuess(Value value) const { return has(value) + 3 * limit_; }

    void addSplit(const Schedule& schedule, const PlanStep& split, std::optional<Role> party);
    void addGuesses(const Schedule& schedule, Role party);

    std::size_t limit_, factCount_;
    std::vector<Clause> clauses_;
};

/// What shows the adversary who the party in the role is, other than ID_CRED_x itself.
std::optional<Value> betrayerOf(const Knowledge& adversary, Role role);

} // namespace edhoc
