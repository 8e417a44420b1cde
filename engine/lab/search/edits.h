#pragma once

// The changes to one field that the adversary tries. One other value stands for all: a party
// computes with an identifier or a list of suites, but only ever compares it with its own.

#include "engine/lab/search/catalogue.h"

namespace edhoc::search {

/// Other values for the fields that the sender of the message chooses freely, one at a time.
std::vector<std::pair<Value, Bytes>> otherChoicesIn(MessageKind kind, const Household& household);

/// The author's message, each time with one field replaced that travels in clear or under XOR.
/// `ownKey` is the adversary's ephemeral public key.
std::vector<Bytes> editsOf(const Party& author, MessageKind kind, const Household& household,
                           const Bytes& ownKey);

} // namespace edhoc::search
