#pragma once

#include "ui/controls/actions.h"
#include "ui/document/document.h"

namespace edhoc::ui {

/// The side panel: the attack, the reveals, the remedies, and the verdicts that follow.
/// `forVerdicts` are the context menu of those.
QWidget* makeAdversaryPanel(Document& document, const Actions& actions,
                            const QList<QAction*>& forVerdicts);

QWidget* intendedPeerBox(Document& document);
/// A menu of the other remedies and the weakenings.
QWidget* variationsButton(Document& document);

} // namespace edhoc::ui
