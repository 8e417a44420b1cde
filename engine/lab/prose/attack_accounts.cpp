#include "engine/lab/play/attacks.h"

namespace edhoc {

const AttackAccount& accountOf(Attack attack) {
    static constexpr std::array<AttackAccount, namesOf(Attack()).size()> accounts{{
        {"Eavesdrop",
         "The adversary passes everything on, and works out what it can from the wire and the "
         "revealed keys.",
         "Norrman, Sundararajan and Bruni (2021), on forward secrecy"},
        {"Substitute the peer",
         "The adversary owns Camera, diverts message_1 and answers as Camera. Phone allows Camera "
         "too, so only the intended-peer check tells it from Lock.",
         "Norrman, Sundararajan and Bruni (2021), on unintended peer authentication"},
        {"Impersonate Lock",
         "The adversary answers message_1 as Lock. That takes SK_R, or an early X where Lock uses "
         "static Diffie-Hellman. Phone's own long-term key is no help.",
         "RFC 9528, 9.1, on key compromise impersonation"},
        {"Impersonate Phone",
         "The adversary opens a session with Lock as Phone. That takes SK_I, or an early Y where "
         "Phone uses static Diffie-Hellman. Lock's own long-term key is no help.",
         "RFC 9528, 9.1, on key compromise impersonation"},
        {"Drop message_3",
         "Phone completes on sending message_3, so without message_4 it cannot tell whether Lock "
         "ever learns who it is.",
         "Norrman, Sundararajan and Bruni (2021), on session key material"},
        {"Swap the identity",
         "CIPHERTEXT_2 has no tag, so flipping its bits makes ID_CRED_R name Camera. The signature "
         "or MAC inside covers the credential, which rules out an unknown key-share.",
         "RFC 9528, 9.1, on identity misbinding"},
        {"Replay message_2",
         "The adversary answers a second session with message_2 of the first. The new G_X changes "
         "every key.",
         "RFC 9528, 9.1, on replay"},
        {"Downgrade the suite",
         "A forged error talks Phone into the sibling suite with shorter tags. The second "
         "message_1 still lists Phone's favourite, for Lock to notice.",
         "RFC 9528, 6.3.1"},
        {"Reflect",
         "The adversary sends Phone's messages to Phone's own Responder. draft-00 looks out for "
         "its own G_X; RFC 9528 leaves the check of identities to the application.",
         "RFC 9528, 9.2; draft-00, 8.6"},
        {"Ask for the identity",
         "The adversary sends Lock a message_1 of its own and decrypts the answer: the "
         "Responder's identity is hidden from listeners only.",
         "RFC 9528, 9.1, on identity protection"},
    }};
    return accounts.at(static_cast<std::size_t>(attack));
}

const AttackAccount& accountOf(Attack attack, Method method) {
    constexpr std::string_view onAuthentication =
        "draft-ietf-lake-edhoc-psk-10, on mutual authentication";
    static const std::map<Attack, AttackAccount> withPsk{
        {Attack::SubstitutePeer,
         {"Substitute the peer",
          "The adversary owns Camera, and answers in Lock's place. Phone has chosen the PSK that "
          "it "
          "shares with Lock, so no PSK of Camera's gives a message_4 that it accepts.",
          onAuthentication}},
        {Attack::ImpersonateResponder,
         {"Impersonate Lock",
          "Anybody can send message_2, and then read ID_CRED_PSK. message_4 takes the PSK, and the "
          "one from Phone's own memory will do.",
          onAuthentication}},
        {Attack::ImpersonateInitiator,
         {"Impersonate Phone",
          "The adversary opens a session with Lock as Phone. That takes the PSK, and the one from "
          "Lock's own memory will do.",
          onAuthentication}},
        {Attack::DropMessage3,
         {"Drop message_3",
          "Phone completes only on message_4, so it never believes in a session that Lock lacks.",
          "draft-ietf-lake-edhoc-psk-10, 5.4"}},
        {Attack::SwapIdentity,
         {"Swap the identity",
          "CIPHERTEXT_3A has no tag, so flipping its bits makes ID_CRED_PSK name Camera's PSK. The "
          "tag of CIPHERTEXT_3B inside was made with Phone's.",
          "draft-ietf-lake-edhoc-psk-10, 5.3.3"}},
        {Attack::Reflect,
         {"Reflect",
          "The adversary sends Phone's messages to Phone's own Responder. That works only if one "
          "PSK serves both directions, and CRED_I equals CRED_R.",
          onAuthentication}},
        {Attack::AskIdentity,
         {"Ask for the identity",
          "The adversary sends Lock a message_1 of its own. In method 4 the answer names nobody.",
          "draft-ietf-lake-edhoc-psk-10, on identity protection"}},
    };
    return method == Method::Psk && withPsk.contains(attack) ? withPsk.at(attack)
                                                             : accountOf(attack);
}

} // namespace edhoc
