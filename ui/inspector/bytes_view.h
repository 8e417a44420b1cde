#pragma once

#include "ui/figure/figure_view.h"

namespace edhoc::ui {

/// The selected message, with a row for each field: its name, its meaning and its own bytes, in its
/// colour. An encrypted part opens into the rows of its plaintext.
FigureView* makeBytesView(Document& document);

} // namespace edhoc::ui
