#include "engine/prover/leaks.h"

namespace edhoc::prover {
namespace {

std::optional<Timing> longTermLeakTime(Method method, const Allowance& mayReveal, Role role) {
    const RevealedKey key = role == Role::Initiator ? RevealedKey::SK_I : RevealedKey::SK_R;
    return has(method, key) ? timingOf(mayReveal, key) : std::nullopt;
}

/// A late leak is an early one for all later sessions, and the adversary can always let one session
/// complete first. ProVerif would follow that chain for ever.
std::optional<Timing> pskLeakTime(Method method, const Allowance& mayReveal) {
    return has(method, RevealedKey::Psk) && mayReveal.contains(RevealedKey::Psk)
               ? std::optional(Timing::Early)
               : std::nullopt;
}

std::string privateKeyLeak(Method method, const Allowance& mayReveal, Role role) {
    // As in the search, a device's two keys leak together where they may leak alike.
    std::set uses{keyUseOf(method, role)};
    if (longTermLeakTime(method, mayReveal, role) ==
        longTermLeakTime(method, mayReveal, opposite(role)))
        uses.insert(keyUseOf(method, opposite(role)));
    std::string text = cat("let leak_", wordFor(role),
                           "_key(owner: device) =\n  event long_term_key_leaked(owner)");
    for (const std::string& use : uses)
        text += cat(";\n  out(network, private_key(owner, ", use, "))");
    return text + ".\n\n";
}

std::string pskLeak(const Settings& settings) {
    return cat("let leak_psk(caller: device, called: device) =\n"
               "  event psk_leaked(Initiator, caller, called);\n"
               "  event psk_leaked(Responder, called, caller);\n",
               settings.weakenings.contains(Weakening::PskPerDirection)
                   ? "  event psk_leaked(Initiator, called, caller);\n"
                     "  event psk_leaked(Responder, caller, called);\n"
                   : "",
               "  out(network, pre_shared_key(pair(caller, called))).\n\n");
}

} // namespace

std::string wordFor(Role role) {
    return role == Role::Initiator ? "initiator" : "responder";
}

std::string keyUseOf(Method method, Role role) {
    return signs(method, role) ? "signing" : "static_dh";
}

std::string leakProcesses(const Settings& settings, const Allowance& mayReveal) {
    std::string text;
    for (const Role role : allOf<Role>())
        if (longTermLeakTime(settings.method, mayReveal, role))
            text += privateKeyLeak(settings.method, mayReveal, role);
    if (pskLeakTime(settings.method, mayReveal))
        text += pskLeak(settings);
    if (mayReveal.contains(RevealedKey::X) || mayReveal.contains(RevealedKey::Y))
        text += "let leak_ephemeral_key(key: bitstring, sent: bitstring) =\n"
                "  event ephemeral_key_leaked(sent);\n  out(network, key).\n\n";
    if (mayReveal.contains(RevealedKey::SessionKey))
        text += "let leak_session_key(side: role, session: bitstring, self: device, peer: device,\n"
                "                     S_P: bitstring, key: bitstring) =\n"
                "  event session_key_leaked(side, session, self, peer, S_P);\n"
                "  out(network, key).\n\n";
    return text;
}

std::vector<std::string> lateLeaks(Method method, const Allowance& mayReveal,
                                   const std::string& initiator, const std::string& responder) {
    std::vector<std::string> calls;
    for (const Role role : allOf<Role>())
        if (longTermLeakTime(method, mayReveal, role) == Timing::Late)
            calls.push_back(cat("leak_", wordFor(role), "_key(",
                                role == Role::Initiator ? initiator : responder, ")"));
    return calls;
}

std::string mainProcess(Method method, const Allowance& mayReveal) {
    std::string text = "process\n"
                       "    (! in(network, (self: device, intended: device, id: bitstring));\n"
                       "       initiator(self, intended, id))\n"
                       "  | (! in(network, (self: device, id: bitstring));\n"
                       "       responder(self, id))\n";
    const auto offer = [&](std::optional<Timing> time, const std::string& leak) {
        // Phase 1 is after the last move.
        if (time)
            text += cat("  | (", time == Timing::Late ? "phase 1; " : "", "! ", leak, ")\n");
    };
    for (const Role role : allOf<Role>())
        offer(longTermLeakTime(method, mayReveal, role),
              cat("in(network, owner: device); leak_", wordFor(role), "_key(owner)"));
    offer(pskLeakTime(method, mayReveal),
          "in(network, (caller: device, called: device)); leak_psk(caller, called)");
    return text;
}

} // namespace edhoc::prover
