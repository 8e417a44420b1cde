#pragma once

#include "ui/controls/actions.h"
#include "ui/controls/binding.h"

namespace edhoc::ui {

std::vector<Option> methodOptions();
std::vector<Option> suiteOptions();
std::vector<Option> credentialOptions();
Toggle message4Toggle();

/// The row of controls that choose the protocol.
QWidget* makeProtocolBar(Document& document, const Actions& actions);

/// The protocol, method, suite and credential, each with its title.
QList<std::pair<QString, QWidget*>> protocolChoices(Document& document);
QWidget* message4Box(Document& document);
QWidget* resumeBox(Document& document);

} // namespace edhoc::ui
