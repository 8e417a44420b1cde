#include "engine/lab/prose/property_accounts.h"

namespace edhoc {

const PropertyAccount& accountOf(Property property) {
    constexpr std::string_view peerKey = "the peer's long-term key, revealed before completion";
    constexpr std::string_view peerOrEphemeral =
        "the peer's long-term key, revealed before completion; X or Y of the run";
    // The injectivity clauses read t₁′ = t₂; the paper prints t₁′ = t₁.
    static constexpr std::array<PropertyAccount, namesOf(Property()).size()> accounts{{
        {"Forward secrecy", "The adversary does not know the session key of a completed run.",
         "either long-term key, revealed before completion; X or Y of the run; the session key of "
         "the run or of its partner",
         "K(Z) @ t₃ ∧ (I_C(I, R, Z) @ t₂ ∨ R_C(I, R, Z) @ t₂) →\n"
         "   (∃ t₁ < t₂. RevLTK(I) @ t₁ ∨ RevLTK(R) @ t₁)\n"
         " ∨ (∃ t₁. RevEph(I, Z) @ t₁ ∨ RevEph(R, Z) @ t₁)"},
        {"Injective agreement, I",
         "For each completed run of the Initiator, its peer has a run that agrees on S_P and "
         "serves no second one.",
         peerKey,
         "I_C(I, R, Z, S) @ t₂ →\n"
         "   (∃ t₁ < t₂. R_S(R, Z, S) @ t₁)\n"
         "   ∧ (∀ I′ R′ t₁′. I_C(I′, R′, Z, S) @ t₁′ → t₁′ = t₂)\n"
         " ∨ (∃ t₁ < t₂. RevLTK(R) @ t₁)"},
        {"Injective agreement, R",
         "For each completed run of the Responder, its peer has a run that agrees on S_F and "
         "serves no second one.",
         peerKey,
         "R_C(I, R, Z, S) @ t₂ →\n"
         "   (∃ t₁ < t₂. I_S(I, R, Z, S) @ t₁)\n"
         "   ∧ (∀ I′ R′ t₁′. R_C(I′, R′, Z, S) @ t₁′ → t₁′ = t₂)\n"
         " ∨ (∃ t₁ < t₂. RevLTK(I) @ t₁)"},
        {"Implicit agreement, I",
         "Any other run that completes with the Initiator's session key is its peer's, as "
         "Responder, and agrees on S_F.",
         peerOrEphemeral,
         "I_C(I, R, Z, S) @ t₁ →\n"
         "   (∀ I′ R′ S′ t₂. R_C(I′, R′, Z, S′) @ t₂ → I = I′ ∧ R = R′ ∧ S = S′)\n"
         "   ∧ (∀ I′ R′ S′ t₁′. I_C(I′, R′, Z, S′) @ t₁′ → t₁′ = t₁)\n"
         " ∨ (∃ t₀ < t₁. RevLTK(R) @ t₀)\n"
         " ∨ (∃ t₀. RevEph(I, Z) @ t₀ ∨ RevEph(R, Z) @ t₀)"},
        {"Implicit agreement, R",
         "Any other run that completes with the Responder's session key is its peer's, as "
         "Initiator, and agrees on S_F.",
         peerOrEphemeral,
         "R_C(I, R, Z, S) @ t₁ →\n"
         "   (∀ I′ R′ S′ t₂. I_C(I′, R′, Z, S′) @ t₂ → I = I′ ∧ R = R′ ∧ S = S′)\n"
         "   ∧ (∀ I′ R′ S′ t₁′. R_C(I′, R′, Z, S′) @ t₁′ → t₁′ = t₁)\n"
         " ∨ (∃ t₀ < t₁. RevLTK(I) @ t₀)\n"
         " ∨ (∃ t₀. RevEph(I, Z) @ t₀ ∨ RevEph(R, Z) @ t₀)"},
        {"Full agreement, I",
         "If the Initiator completes, a run of its peer agrees on all of S_F by the end.",
         peerOrEphemeral},
        {"Intended peer", "A completed Initiator's peer is the device that it meant to reach.",
         "nothing"},
        {"Identity protection, I", "The adversary cannot read ID_CRED_I in an honest message.",
         "the peer's long-term key, revealed before completion; X or Y of the run; the session key "
         "of the run or of its partner"},
        {"Identity protection, R", "The adversary cannot read ID_CRED_R in an honest message.",
         "X or Y of the run; a message_1 of the adversary's own; the session key of the run or of "
         "its partner"},
        {"No downgrade",
         "A completed Initiator has its favourite among the suites that its peer supports.",
         peerKey},
        {"No reflection", "No device completes with itself.", "nothing"},
    }};
    return accounts.at(static_cast<std::size_t>(property));
}

PropertyAccount accountOf(Property property, Method method) {
    using enum Property;
    PropertyAccount account = accountOf(property);
    if (method != Method::Psk)
        return account;
    account.formula = {};
    if (property == InjectiveAgreementI || property == InjectiveAgreementR ||
        property == NoDowngrade)
        account.excusedBy = "the run's PSK, revealed before completion";
    else if (property == IntendedPeer || property == NoReflection || !applies(property, method))
        account.excusedBy = "nothing";
    else if (property == Pfs)
        account.excusedBy = "the run's PSK, revealed before completion; X or Y of the run; the "
                            "session key of the run or of its partner";
    else
        account.excusedBy = "the run's PSK, revealed before completion; X or Y of the run";
    if (property == InjectiveAgreementI)
        account.claim = "For each completed run of the Initiator, its peer has a run that agrees "
                        "on S_F and serves no second one.";
    if (property == IdentityProtectionI) {
        account.claim = "The adversary cannot read ID_CRED_PSK in an honest message.";
        account.excusedBy = "X or Y of the run; the session key of the run or of its partner";
    }
    if (!applies(property, method))
        account.claim = "It does not apply: in method 4 the Responder sends no identity.";
    return account;
}

PaperResult paperResultOf(Property property, bool earlyEphemerals) {
    if (property == Property::FullAgreementI)
        return PaperResult::Missing;
    if (accountOf(property).formula.empty())
        return PaperResult::NotTreated;
    return earlyEphemerals ? PaperResult::NotTerminated : PaperResult::Proved;
}

std::string_view describe(PaperResult result) {
    constexpr std::array<std::string_view, 4> texts{"proved", "shown to be missing",
                                                    "prover did not terminate", "no lemma"};
    return texts.at(static_cast<std::size_t>(result));
}

} // namespace edhoc
