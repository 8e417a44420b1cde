#pragma once

#include "ui/document/document.h"
#include "ui/figure/diagrams.h"

namespace edhoc::ui {

/// The sequence or the key schedule in words, for the keyboard and for screen readers.
QWidget* makeDiagramList(Document& document, Diagram diagram);

} // namespace edhoc::ui
