#pragma once

#include "engine/protocol/knowledge.h"

namespace edhoc {

/// The adversary has every credential. This is a part of a message, in its sight, against which it
/// can test them one by one, and so tell which is that of the party in the role.
std::optional<Value> betrayerOf(const Knowledge& adversary, Role role);

} // namespace edhoc
