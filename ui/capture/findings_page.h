#pragma once

#include "ui/capture/intake.h"
#include "ui/document/lens.h"

namespace edhoc::ui {

/// The shown session's findings and OSCORE traffic, every key that was read, and all that was set
/// aside. Its links are `finding:INDEX` and `place:NUMBER`.
QString findingsPage(const OpenCapture& open, const Lens& lens);

} // namespace edhoc::ui
