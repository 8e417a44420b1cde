#pragma once

#include "ui/document/document.h"

namespace edhoc::ui {

/// A box that opens on all attacks, each with its account and its source.
QWidget* makeAttackGallery(Document& document);

} // namespace edhoc::ui
