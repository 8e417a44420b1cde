#pragma once

#include "ui/figure/figure.h"

namespace edhoc::ui {

/// Lifelines, messages and checks. It is at least as wide as its lifelines need.
Figure sequenceFigure(const Lens& lens, qreal width);

/// The graph from the private keys to the OSCORE secret.
Figure scheduleFigure(const Lens& lens);

/// A value's name, its name in the paper and its explanation, for a tooltip.
QString hintFor(Value value, const Lens& lens);

} // namespace edhoc::ui
