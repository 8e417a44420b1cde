#pragma once

#include "ui/controls/actions.h"
#include "ui/document/document.h"

namespace edhoc::ui {

/// The row of controls that choose the protocol and how it is looked at.
QWidget* makeProtocolBar(Document& document, const Actions& actions);

/// "3 · static DH, static DH".
QString methodLabel(Method method);

} // namespace edhoc::ui
