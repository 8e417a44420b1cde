#pragma once

#include "engine/lab/play/settings.h"

namespace edhoc {

/// The largest IEEE 802.15.4 frame, all headers included.
inline constexpr std::size_t ieee802154Frame = 127;
/// What a LoRaWAN frame carries at the slowest data rates in Europe.
inline constexpr std::size_t loRaWanPayload = 51;

/// What the bytes of a message are spent on.
enum class Expense { EphemeralKey, Credential, Proof, Tag, Ead, Framing };

struct FieldSize {
    /// The value's, or "tag" or "heads".
    std::string name;
    Expense expense = Expense::Framing;
    std::size_t bytes = 0;
};

struct MessageSize {
    MessageKind kind = MessageKind::Message1;
    std::size_t total = 0;
    /// In the enum's order, adding up to the total.
    std::map<Expense, std::size_t> parts;
    /// In the order in which they travel, and then all CBOR heads and constants as one.
    std::vector<FieldSize> fields = {};
};

struct HandshakeSize {
    Method method = Method::StatStat;
    CredentialKind credential = CredentialKind::Kid;
    std::vector<MessageSize> messages;

    [[nodiscard]] std::size_t total() const;
};

/// Why the settings have no handshake to measure. That this build cannot compute in their suite
/// is no reason.
std::optional<std::string> whyUnmeasurable(const Settings& settings);

/// The handshake that honest parties have under these settings, from the definition's formulas.
/// Of two, it is the one that resumes. Throws InputError.
HandshakeSize measureHandshake(const Settings& settings);

/// For each of the methods 0 to 3 and each credential kind that the protocol and suite allow.
std::vector<HandshakeSize> measureHandshakes(const Settings& settings);

} // namespace edhoc
