#pragma once

#include "ui/figure/flow.h"

namespace edhoc::ui {

/// A message's fields as chips, the encrypted ones framed behind a padlock.
std::vector<Token> fieldTokens(const Lens& lens, MessageId message);

/// What a party or the adversary checks and computes in one event.
std::vector<Token> eventTokens(const Lens& lens, Step step);

} // namespace edhoc::ui
