#pragma once

#include "engine/findings/finding.h"
#include "ui/figure/figure.h"

namespace edhoc::ui {

/// The expected bytes above the used ones, with each difference marked, in at most `width`. Of a
/// hidden secret only the marks remain.
Figure contrastFigure(const capture::Contrast& contrast, const Lens& lens, qreal width);

} // namespace edhoc::ui
