#pragma once

#include "engine/mistakes/catalogue.h"

namespace edhoc::mistakes {

inline bool isResponder(const Situation& at) {
    return at.role == Role::Responder;
}

inline bool isSigner(const Situation& at) {
    return signs(at.parameters.method, at.role);
}

inline bool isStatic(const Situation& at) {
    return !isSigner(at);
}

/// The one of a pair that belongs to the message in which the party authenticates.
template <typename Type>
Type ofRole(const Situation& at, Type inMessage2, Type inMessage3) {
    return isResponder(at) ? inMessage2 : inMessage3;
}

inline Bytes nothing(const Bytes& /*bytes*/) {
    return {};
}

} // namespace edhoc::mistakes
