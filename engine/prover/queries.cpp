#include "engine/prover/queries.h"

namespace edhoc::prover {
namespace {

constexpr std::string_view sessionVariables =
    "query session: bitstring, self: device, peer: device, G_X: bitstring, G_Y: bitstring,\n"
    "      S_P: bitstring, S_F: bitstring, key: bitstring";
constexpr std::string_view peerLeaked = "\n    || event(long_term_key_leaked(peer))";
constexpr std::string_view peerLeakedBefore =
    "\n    || (event(long_term_key_leaked(peer))@leak && leak < done)";
constexpr std::string_view ephemeralLeaked =
    "\n    || event(ephemeral_key_leaked(G_X)) || event(ephemeral_key_leaked(G_Y))";

constexpr std::string_view testedSessionRestriction =
    R"((* A leak of X or Y excuses the session under test, so ProVerif need not follow such traces. The
   ephemeral keys of all other sessions may still leak. *)
restriction side: role, session: bitstring, self: device, peer: device, G_X: bitstring,
            G_Y: bitstring, S_P: bitstring, S_F: bitstring, key: bitstring;
  event(tested(side, session, self, peer, G_X, G_Y, S_P, S_F, key)) &&
  event(ephemeral_key_leaked(G_X)) ==> false;
  event(tested(side, session, self, peer, G_X, G_Y, S_P, S_F, key)) &&
  event(ephemeral_key_leaked(G_Y)) ==> false.

)";

std::string completion(std::string_view side, std::string_view event = "completed") {
    return cat("event(", event, "(", side, ", session, self, peer, G_X, G_Y, S_P, S_F, key))");
}

std::string forwardSecrecy() {
    return cat(sessionVariables,
               ", side: role, other_side: role,\n"
               "      other: bitstring, done: time, leak: time;\n  ",
               completion("side", "tested"),
               "@done && attacker(key)\n"
               "    ==> (event(long_term_key_leaked(self))@leak && leak < done)",
               peerLeakedBefore, ephemeralLeaked,
               "\n    || event(session_key_leaked(side, session, self, peer, S_P))"
               "\n    || (event(session_key_leaked(other_side, other, peer, self, S_P)) && "
               "other_side <> side).\n");
}

std::string injectiveAgreement(Role role) {
    return cat(sessionVariables, ";\n  inj-", completion(nameOf(role)), "\n    ==> inj-event(",
               role == Role::Initiator ? "responder_has_partial_set(S_P)"
                                       : "initiator_has_full_set(S_F)",
               ")", peerLeaked, ".\n");
}

std::string implicitAgreement(Role role) {
    return cat(sessionVariables,
               ", side': role, session': bitstring,\n"
               "      self': device, peer': device, G_X': bitstring, G_Y': bitstring, "
               "S_P': bitstring,\n      S_F': bitstring, done: time, leak: time;\n  ",
               completion(nameOf(role), "tested"),
               "@done &&\n"
               "  event(completed(side', session', self', peer', G_X', G_Y', S_P', S_F', key))\n"
               "    ==> session' = session || (side' = ",
               nameOf(opposite(role)), " && S_F' = S_F)", peerLeakedBefore, ephemeralLeaked, ".\n");
}

std::string queryFor(Property property) {
    const std::string title = cat("(* ", nameOf(property), " *)\n");
    switch (property) {
    case Property::Pfs:
        return title + forwardSecrecy();
    case Property::InjectiveAgreementI:
        return title + injectiveAgreement(Role::Initiator);
    case Property::InjectiveAgreementR:
        return title + injectiveAgreement(Role::Responder);
    case Property::ImplicitAgreementI:
        return title + implicitAgreement(Role::Initiator);
    case Property::ImplicitAgreementR:
        return title + implicitAgreement(Role::Responder);
    case Property::FullAgreementI:
        return cat(title, sessionVariables, ";\n  ", completion("Initiator", "tested"),
                   "\n    ==> event(responder_has_full_set(S_F))", peerLeaked, ephemeralLeaked,
                   ".\n");
    case Property::IntendedPeer:
        return title + "query intended: device, peer: device;\n"
                       "  event(reached(intended, peer)) ==> peer = intended.\n";
    case Property::NoReflection:
        return cat(title, sessionVariables, ", side: role;\n  ", completion("side"),
                   " ==> peer <> self.\n");
    case Property::IdentityProtectionI:
    case Property::IdentityProtectionR:
    case Property::NoDowngrade:
        break;
    }
    return {};
}

} // namespace

std::string_view eventDeclarations() {
    return R"((* The side, the session, its device and its peer, G_X, G_Y, S_P, S_F, and the session key. *)
event completed(role, bitstring, device, device, bitstring, bitstring, bitstring, bitstring,
                bitstring).
(* The same again, if the adversary picks this session to attack. *)
event tested(role, bitstring, device, device, bitstring, bitstring, bitstring, bitstring,
             bitstring).
(* Whom a completed Initiator meant to reach, and its peer. *)
event reached(device, device).
(* A session, completed or not, has S_P or S_F. *)
event responder_has_partial_set(bitstring).
event responder_has_full_set(bitstring).
event initiator_has_full_set(bitstring).
event long_term_key_leaked(device).
(* Named by its public key. *)
event ephemeral_key_leaked(bitstring).
(* The side, the session, its device and its peer, and S_P. *)
event session_key_leaked(role, bitstring, device, device, bitstring).
)";
}

std::string honestRunQuery() {
    return R"((* An honest run. ProVerif must answer "false", and so show that Phone and Lock can complete with
   one key while nothing leaks. Otherwise no other answer counts as a proof. *)
query session: bitstring, session': bitstring, G_X: bitstring, G_Y: bitstring, S_P: bitstring,
      S_F: bitstring, key: bitstring, owner: device, any: bitstring;
  event(completed(Initiator, session, phone, lock, G_X, G_Y, S_P, S_F, key)) &&
  event(completed(Responder, session', lock, phone, G_X, G_Y, S_P, S_F, key))
    ==> event(long_term_key_leaked(owner)) || event(ephemeral_key_leaked(any)).
)";
}

std::string queriesFor(const std::vector<Property>& properties) {
    std::vector<std::string> queries;
    for (const Property property : properties)
        if (!whyNoQueryFor(property))
            queries.push_back(queryFor(property));
    // It slows the queries that do not need it.
    const std::string text = join(queries, "\n");
    return cat(text.find("event(tested(") != std::string::npos ? testedSessionRestriction : "",
               text);
}

std::optional<std::string> whyNoQueryFor(Property property) {
    if (property == Property::IdentityProtectionI || property == Property::IdentityProtectionR)
        return "The model cannot express it: identities are public there, so that the adversary "
               "can edit them under XOR.";
    if (property == Property::NoDowngrade)
        return "The model cannot express it: it has one suite, and no error messages.";
    return std::nullopt;
}

} // namespace edhoc::prover
