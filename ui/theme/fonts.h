#pragma once

#include <QtGlobal>

namespace edhoc::ui {

/// The fonts' half of setTextScale(), which also announces the change. The scale is at least 1.
void rescaleFonts(qreal scale);

} // namespace edhoc::ui
