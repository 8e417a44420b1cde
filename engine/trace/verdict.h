#pragma once

#include "engine/protocol/value.h"

namespace edhoc {

/// The index of an event in a trace.
using Step = std::size_t;
using SessionId = std::size_t;

enum class Property {
    Pfs,
    InjectiveAgreementI,
    InjectiveAgreementR,
    ImplicitAgreementI,
    ImplicitAgreementR,
    FullAgreementI,
    IntendedPeer,
    IdentityProtectionI,
    IdentityProtectionR,
    NoDowngrade,
    NoReflection,
};

constexpr auto namesOf(Property /*tag*/) {
    using enum Property;
    return std::to_array<Named<Property>>({{Pfs, "pfs"},
                                           {InjectiveAgreementI, "injective-agreement-i"},
                                           {InjectiveAgreementR, "injective-agreement-r"},
                                           {ImplicitAgreementI, "implicit-agreement-i"},
                                           {ImplicitAgreementR, "implicit-agreement-r"},
                                           {FullAgreementI, "full-agreement-i"},
                                           {IntendedPeer, "intended-peer"},
                                           {IdentityProtectionI, "identity-protection-i"},
                                           {IdentityProtectionR, "identity-protection-r"},
                                           {NoDowngrade, "no-downgrade"},
                                           {NoReflection, "no-reflection"}});
}

/// In order of gravity. Excused: the claim is false, after a reveal that the property allows for.
enum class Outcome { Holds, Excused, Violated };

constexpr auto namesOf(Outcome /*tag*/) {
    using enum Outcome;
    return std::to_array<Named<Outcome>>(
        {{Holds, "holds"}, {Excused, "excused"}, {Violated, "violated"}});
}

enum class ParameterSet { SP, SF };

/// One parameter as the Initiator and the Responder each see it; empty where one does not know.
struct AgreementRow {
    std::string name;
    /// The smaller set that has it: S_F contains S_P.
    ParameterSet set = ParameterSet::SP;
    std::optional<std::string> initiator, responder;
    std::optional<Value> value;

    [[nodiscard]] bool differs() const { return !initiator || initiator != responder; }
};

struct Verdict {
    Property property = Property::Pfs;
    Outcome outcome = Outcome::Holds;
    std::string text;
    /// The session that the text speaks of, and the events and values behind it.
    std::optional<SessionId> session;
    std::vector<Step> steps;
    std::vector<Value> values;
    std::vector<AgreementRow> agreement;
};

} // namespace edhoc
