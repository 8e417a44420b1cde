#pragma once

#include "ui/document/lens.h"

class QWidget;

namespace edhoc::ui {

enum class View { Window, Sequence, KeySchedule };

constexpr auto namesOf(View /*tag*/) {
    using enum View;
    return std::to_array<Named<View>>(
        {{Window, "window"}, {Sequence, "sequence"}, {KeySchedule, "key-schedule"}});
}

enum class PictureFormat { Png, Svg, Pdf };

/// By the ending. Throws InputError.
PictureFormat formatOf(const QString& path);

/// Writes what is shown, masked if secrets are hidden. Text in SVG and PDF stays text.
/// Throws InputError.
void exportView(View view, const QString& path, QWidget& window, const Lens& lens);

} // namespace edhoc::ui
