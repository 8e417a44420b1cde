#pragma once

#include "engine/lab/play/network.h"

namespace edhoc {

struct AttackAccount {
    std::string_view title;
    std::string_view account;
    std::string_view source;
};

/// In methods 0 to 3.
const AttackAccount& accountOf(Attack attack);
const AttackAccount& accountOf(Attack attack, Method method);

/// Plays the attack as ordinary moves on a network where nothing has happened yet.
void playAttack(Attack attack, Network& network);

/// Delivers what is in flight, and all that follows, as an honest network would.
void passOn(Network& network);

} // namespace edhoc
