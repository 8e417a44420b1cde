#pragma once

#include "ui/figure/flow.h"

namespace edhoc::ui {

/// A message's fields as chips, the encrypted ones framed behind a padlock.
std::vector<Token> fieldTokens(const Lens& lens, MessageId message);

/// What a party or the adversary checks and computes in one event.
std::vector<Token> eventTokens(const Lens& lens, Step step);
/// How the session ends in this event. Completing with the wrong peer is marked as a failure.
std::vector<Token> outcomeTokens(const Trace& trace, const Event& event);
/// What the message says, in a beginner's words and as far as the onlooker can read it; empty where
/// that is not certain.
QString gistOf(const Lens& lens, MessageId id);

} // namespace edhoc::ui
