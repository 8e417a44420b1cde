#pragma once

#include "ui/document/document.h"

class QAction;

namespace edhoc::ui {

/// The size chart for the document's revision and suite.
QWidget* makeSizeDialog(Document& document, QAction* exportChart, QWidget* parent);

} // namespace edhoc::ui
