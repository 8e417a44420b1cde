#pragma once

#include "engine/lab/play/settings.h"

namespace edhoc {

/// The largest IEEE 802.15.4 frame, all headers included.
inline constexpr std::size_t ieee802154Frame = 127;
/// What a LoRaWAN frame carries at the slowest data rates in Europe.
inline constexpr std::size_t loRaWanPayload = 51;

/// What the bytes of a message are spent on.
enum class Expense { EphemeralKey, Credential, Proof, Tag, Ead, Framing };

struct MessageSize {
    MessageKind kind = MessageKind::Message1;
    std::size_t total = 0;
    /// In the enum's order, adding up to the total.
    std::map<Expense, std::size_t> parts;
};

struct HandshakeSize {
    Method method = Method::StatStat;
    CredentialKind credential = CredentialKind::Kid;
    std::vector<MessageSize> messages;
};

/// From a plain run of each method and credential kind that the revision and suite allow.
std::vector<HandshakeSize> measureHandshakes(const Settings& settings);

} // namespace edhoc
