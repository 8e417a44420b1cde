#pragma once

#include "ui/capture/capture_document.h"
#include "ui/document/document.h"

namespace edhoc::ui {

/// From now on the document shows the capture's chosen session, and each new analysis is a step
/// on its undo stack.
void followCapture(Document& document, CaptureDocument& capture);

/// The step that closes the capture; null when none is open.
std::unique_ptr<QUndoCommand> closingOf(CaptureDocument& capture);

} // namespace edhoc::ui
