#pragma once

#include "ui/controls/actions.h"
#include "ui/document/document.h"
#include "ui/figure/diagrams.h"

namespace edhoc::ui {

/// A diagram under its title, with buttons for zooming and for its list form. The zoom actions work
/// on the diagram that has the focus, or else on both. `figureActions` head its context menu.
QWidget* makeDiagramPane(Document& document, Diagram diagram, const Actions& actions,
                         const QList<QAction*>& figureActions, QWidget* footer = nullptr);

} // namespace edhoc::ui
