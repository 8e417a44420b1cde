#pragma once

#include "ui/capture/capture_document.h"

namespace edhoc::ui {

/// A bar with a Cancel button, there only while a file loads.
QWidget* makeProgressStrip(CaptureDocument& capture);

} // namespace edhoc::ui
