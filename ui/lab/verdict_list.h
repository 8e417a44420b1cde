#pragma once

#include "ui/document/document.h"

namespace edhoc::ui {

/// The properties with their verdicts, and under them the reason for the selected one.
QWidget* makeVerdictList(Document& document);

} // namespace edhoc::ui
