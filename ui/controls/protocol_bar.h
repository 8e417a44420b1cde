#pragma once

#include "ui/controls/actions.h"
#include "ui/document/document.h"

namespace edhoc::ui {

/// The row of controls that choose the protocol.
QWidget* makeProtocolBar(Document& document, const Actions& actions);

/// The protocol, method, suite and credential, each with its title.
QList<std::pair<QString, QWidget*>> protocolChoices(Document& document);
QWidget* message4Box(Document& document);

} // namespace edhoc::ui
