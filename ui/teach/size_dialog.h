#pragma once

#include "ui/document/document.h"
#include "ui/share/sharing.h"

namespace edhoc::ui {

/// The document's size chart alone, as on a lesson's page.
QWidget* makeSizeView(Document& document);

/// The chart, beside the controls that choose what it compares.
QWidget* makeSizeDialog(Document& document, Sharing& sharing, QWidget* parent);

} // namespace edhoc::ui
