#pragma once

#include "ui/document/lens.h"
#include "ui/window/file_commands.h"

namespace edhoc::ui {

/// A small form with a field for each key that the shown session lacks, and a button for a file.
QWidget* makeKeyDialog(CaptureDocument& capture, const Lens& lens, FileCommands& files,
                       QWidget* parent);

} // namespace edhoc::ui
