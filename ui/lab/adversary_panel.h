#pragma once

#include "ui/controls/actions.h"
#include "ui/document/document.h"

namespace edhoc::ui {

/// The side panel: the attack, the reveals, the remedies, and the verdicts that follow.
QWidget* makeAdversaryPanel(Document& document, const Actions& actions);

} // namespace edhoc::ui
