#pragma once

#include "ui/capture/intake.h"
#include "ui/share/sharing.h"

namespace edhoc::ui {

/// The frame with this number, field by field; or for a log, the line among its neighbours.
QWidget* makePlaceDialog(const OpenCapture& open, std::uint64_t number, bool hideSecrets,
                         Sharing& sharing, QWidget* parent);

} // namespace edhoc::ui
