#pragma once

#include "ui/controls/actions.h"
#include "ui/document/document.h"

namespace edhoc::ui {

/// Beside the menus: how the run is looked at, and the speaker's tools.
QWidget* makeViewBar(Document& document, const Actions& actions);

} // namespace edhoc::ui
