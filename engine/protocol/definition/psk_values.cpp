// The values of draft-ietf-lake-edhoc-psk-10 that RFC 9528 lacks, or explains otherwise.

#include "engine/protocol/definition/content.h"

namespace edhoc::definition {

void describePskValues(Content& content) {
    struct Description {
        std::string_view name, section, explanation;
    };
    // clang-format off
    static constexpr auto descriptions = std::to_array<Description>({
        {"ID_CRED_PSK", "3.1.1", "Tells the Responder which PSK, CRED_I and CRED_R are meant."},
        {"CRED_I", "3.1.2", "The Initiator's credential: its name, which both hash and neither sends."},
        {"CRED_R", "3.1.2", "The Responder's credential. It must differ from CRED_I, against reflection."},
        {"METHOD", "5.1", "4 says that a pre-shared key authenticates both. The number is not assigned."},
        {"PRK_3e2m", "4", "The same as PRK_2e: the Responder cannot know yet which PSK is meant."},
        {"PLAINTEXT_2A", "5.2.2", "The Responder's identifier and EAD. Nothing in it says who sends it."},
        {"KEYSTREAM_2A", "4", "Hides PLAINTEXT_2A from a listener."},
        {"CIPHERTEXT_2A", "5.2.2", "PLAINTEXT_2A under its keystream, with no tag."},
        {"message_2", "5.2.1", "The Responder's ephemeral key and identifier. Anybody could have made it."},
        {"TH_3", "4", "The hash of the handshake up to message_2."},
        {"SALT_4e3m", "4", "The salt with which the PSK enters the key schedule."},
        {"PRK_4e3m", "4", "Mixes in the PSK. Only its two holders get any further."},
        {"K_3", "4", "The key of CIPHERTEXT_3B. It comes from the PSK, so the tag proves that the Initiator has it."},
        {"IV_3", "4", "The nonce of CIPHERTEXT_3B."},
        {"A_3", "5.3.2", "The associated data, which binds the tag to the transcript and both credentials."},
        {"PLAINTEXT_3B", "5.3.2", "The Initiator's EAD, and so most often empty."},
        {"CIPHERTEXT_3B", "5.3.2", "Its tag authenticates the Initiator, in place of a signature or MAC."},
        {"PLAINTEXT_3A", "5.3.2", "Which PSK the Initiator uses, and the proof that it has it."},
        {"KEYSTREAM_3A", "4", "Hides ID_CRED_PSK from a listener, but not from whoever made G_Y."},
        {"CIPHERTEXT_3A", "5.3.2", "PLAINTEXT_3A under its keystream."},
        {"message_3", "5.3.1", "Names the PSK, and authenticates the Initiator."},
        {"TH_4", "4", "The hash of the handshake up to message_3, with both credentials."},
        {"message_4", "5.4", "Authenticates the Responder: no earlier message of it needs the PSK."},
        {"rPSK", "6", "The PSK with which a later handshake can resume this session."},
        {"rKID", "6", "The kid by which that handshake names rPSK."},
    });
    // clang-format on
    for (const auto& [name, section, explanation] : descriptions)
        if (const auto found = content.names.find(name); found != content.names.end()) {
            ValueInfo& info = content.infos.at(static_cast<std::size_t>(found->second));
            info.section.psk = section;
            info.explanation = explanation;
        }
}

} // namespace edhoc::definition
