#pragma once

#include "ui/document/document.h"
#include "ui/share/sharing.h"

namespace edhoc::ui {

/// The size chart for the document's revision and suite.
QWidget* makeSizeDialog(Document& document, Sharing& sharing, QWidget* parent);

} // namespace edhoc::ui
