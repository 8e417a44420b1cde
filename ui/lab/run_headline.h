#pragma once

#include "ui/document/document.h"

namespace edhoc::ui {

/// Who was fooled and how, or why nobody was; with a button for each attack that would succeed.
/// Its height is the same for every run, so that a toggle resizes no diagram.
QWidget* makeRunHeadline(Document& document);

} // namespace edhoc::ui
