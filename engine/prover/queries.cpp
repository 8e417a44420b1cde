#include "engine/prover/queries.h"

#include "engine/lab/judge/properties.h"
#include "engine/lab/prose/property_accounts.h"

namespace edhoc::prover {
namespace {

constexpr std::string_view sessionVariables =
    "query session: bitstring, self: device, peer: device, G_X: bitstring, G_Y: bitstring,\n"
    "      S_P: bitstring, S_F: bitstring, key: bitstring";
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

/// Only the PSK of the session itself excuses it.
std::string peerLeak(Method method, std::string_view side) {
    return method == Method::Psk ? cat("event(psk_leaked(", side, ", self, peer))")
                                 : "event(long_term_key_leaked(peer))";
}

std::string peerLeaked(Method method, Role role) {
    return "\n    || " + peerLeak(method, nameOf(role));
}

std::string beforeCompletion(const std::string& leak) {
    return cat("(", leak, "@leak && leak < done)");
}

std::string forwardSecrecy(Method method) {
    return cat(sessionVariables,
               ", side: role, other_side: role,\n"
               "      other: bitstring, done: time, leak: time;\n  ",
               completion("side", "tested"), "@done && attacker(key)\n    ==> ",
               method == Method::Psk
                   ? ""
                   : beforeCompletion("event(long_term_key_leaked(self))") + "\n    || ",
               beforeCompletion(peerLeak(method, "side")), ephemeralLeaked,
               "\n    || event(session_key_leaked(side, session, self, peer, S_P))"
               "\n    || (event(session_key_leaked(other_side, other, peer, self, S_P)) && "
               "other_side <> side).\n");
}

std::string injectiveAgreement(Method method, Role role) {
    return cat(sessionVariables, ";\n  inj-", completion(nameOf(role)), "\n    ==> inj-event(",
               role == Role::Responder                     ? "initiator_has_full_set(S_F)"
               : initiatorsSet(method) == ParameterSet::SF ? "responder_has_full_set(S_F)"
                                                           : "responder_has_partial_set(S_P)",
               ")", peerLeaked(method, role), ".\n");
}

constexpr std::string_view otherSessionVariables =
    ", side': role, session': bitstring,\n"
    "      self': device, peer': device, G_X': bitstring, G_Y': bitstring, S_P': bitstring,\n"
    "      S_F': bitstring";
constexpr std::string_view otherCompletion =
    " &&\n  event(completed(side', session', self', peer', G_X', G_Y', S_P', S_F', key))\n";

std::string implicitAgreement(Method method, Role role) {
    return cat(sessionVariables, otherSessionVariables, ", done: time, leak: time;\n  ",
               completion(nameOf(role), "tested"), "@done", otherCompletion,
               "    ==> session' = session || (side' = ", nameOf(opposite(role)),
               " && S_F' = S_F)\n    || ", beforeCompletion(peerLeak(method, nameOf(role))),
               ephemeralLeaked, ".\n");
}

/// A PSK names the peer whoever answers, so there the shared key shows the reflection.
std::string noReflection(Method method) {
    if (method == Method::Psk)
        return cat(sessionVariables, otherSessionVariables, ";\n  ", completion("Initiator"),
                   otherCompletion, "    ==> side' = Initiator || self' <> self.\n");
    return cat(sessionVariables, ", side: role;\n  ", completion("side"), " ==> peer <> self.\n");
}

/// Who has the keystream reads ID_CRED_PSK.
std::string identityMasked() {
    return cat("query self: device, peer: device, G_X: bitstring, G_Y: bitstring, "
               "keystream: bitstring,\n"
               "      side: role, session: bitstring, holder: device, other: device, "
               "S_P: bitstring;\n"
               "  event(identity_masked(self, peer, G_X, G_Y, keystream)) && attacker(keystream)\n"
               "    ==> event(session_key_leaked(side, session, holder, other, S_P))",
               peerLeaked(Method::Psk, Role::Initiator), ephemeralLeaked, ".\n");
}

std::string queryFor(Property property, Method method) {
    const std::string title = cat("(* ", nameOf(property), " *)\n");
    switch (property) {
    case Property::Pfs:
        return title + forwardSecrecy(method);
    case Property::InjectiveAgreementI:
        return title + injectiveAgreement(method, Role::Initiator);
    case Property::InjectiveAgreementR:
        return title + injectiveAgreement(method, Role::Responder);
    case Property::ImplicitAgreementI:
        return title + implicitAgreement(method, Role::Initiator);
    case Property::ImplicitAgreementR:
        return title + implicitAgreement(method, Role::Responder);
    case Property::FullAgreementI:
        return cat(title, sessionVariables, ";\n  ", completion("Initiator", "tested"),
                   "\n    ==> event(responder_has_full_set(S_F))",
                   peerLeaked(method, Role::Initiator), ephemeralLeaked, ".\n");
    case Property::IntendedPeer:
        return title + "query intended: device, peer: device;\n"
                       "  event(reached(intended, peer)) ==> peer = intended.\n";
    case Property::NoReflection:
        return title + noReflection(method);
    case Property::IdentityProtectionI:
        return title + identityMasked();
    case Property::IdentityProtectionR:
    case Property::NoDowngrade:
        break;
    }
    return {};
}

} // namespace

std::string eventDeclarations(Method method) {
    constexpr std::string_view ofPsk =
        R"((* The PSK with which a device, on this side, meets this peer. *)
event psk_leaked(role, device, device).
(* An Initiator and its peer, G_X, G_Y, and the keystream over ID_CRED_PSK. *)
event identity_masked(device, device, bitstring, bitstring, bitstring).
)";
    constexpr std::string_view ofAll =
        R"((* The side, the session, its device and its peer, G_X, G_Y, S_P, S_F, and the session key. *)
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
(* Named by what was sent for it, G_X or G_Y. *)
event ephemeral_key_leaked(bitstring).
(* The side, the session, its device and its peer, and S_P. *)
event session_key_leaked(role, bitstring, device, device, bitstring).
)";
    return cat(ofAll, method == Method::Psk ? ofPsk : "event long_term_key_leaked(device).\n");
}

std::string honestRunQuery(Method method) {
    return cat(
        R"((* An honest run. ProVerif must answer "false", and so show that Phone and Lock can complete with
   one key while nothing leaks. Otherwise no other answer counts as a proof. *)
query session: bitstring, session': bitstring, G_X: bitstring, G_Y: bitstring, S_P: bitstring,
      S_F: bitstring, key: bitstring, self: device, peer: device, any: bitstring;
  event(completed(Initiator, session, phone, lock, G_X, G_Y, S_P, S_F, key)) &&
  event(completed(Responder, session', lock, phone, G_X, G_Y, S_P, S_F, key))
    ==> )",
        peerLeak(method, "Initiator"), " || event(ephemeral_key_leaked(any)).\n");
}

std::string queriesFor(const std::vector<Property>& properties, Method method) {
    std::vector<std::string> queries;
    for (const Property property : properties)
        if (!whyNoQueryFor(property, method))
            queries.push_back(queryFor(property, method));
    // It slows the queries that do not need it.
    const std::string text = join(queries, "\n");
    return cat(text.find("event(tested(") != std::string::npos ? testedSessionRestriction : "",
               text);
}

std::optional<std::string> whyNoProofOf(Property property) {
    if (property == Property::IdentityProtectionI || property == Property::IdentityProtectionR)
        return "The model cannot express it: identities are public there, so that the adversary "
               "can edit them under XOR.";
    return std::nullopt;
}

std::optional<std::string> whyNoQueryFor(Property property, Method method) {
    if (!applies(property, method))
        return "It does not apply: the Responder sends no identity.";
    if (property == Property::NoDowngrade)
        return "The model cannot express it: it has one suite, and no error messages.";
    return method == Method::Psk ? std::nullopt : whyNoProofOf(property);
}

} // namespace edhoc::prover
