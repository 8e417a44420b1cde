#pragma once

#include "engine/capture/logs/log_lines.h"

namespace edhoc::capture {

/// Rewrites the layouts in which bytes are not side by side, or not spelt as they were printed: a
/// line inside a JSON string, a debugger's line for each element, numbers that are run together.
void respell(std::vector<TextLine>& lines);

} // namespace edhoc::capture
