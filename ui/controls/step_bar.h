#pragma once

#include "ui/controls/actions.h"
#include "ui/document/document.h"

namespace edhoc::ui {

/// Back, forward and play, with a sentence on the current step. It gives those actions their
/// effect.
QWidget* makeStepBar(Document& document, const Actions& actions);

} // namespace edhoc::ui
