#pragma once

#include "ui/theme/theme.h"

#include <QIcon>

namespace edhoc::ui {

enum class Glyph {
    Check,
    Cross,
    Dash,
    Warning,
    Eye,
    Locked,
    Unlocked,
    Pencil,
    ChevronDown,
    Dice,
    First,
    Previous,
    Play,
    Pause,
    Next,
    Last,
    Plus,
    Fit,
    List,
    Differs,
    Screen,
    Magnifier,
    Columns,
};

/// Drawn as vectors, so that no font has to have the symbol and exports stay sharp.
void paintGlyph(QPainter& painter, Glyph glyph, const QRectF& rect, const QColor& colour);
/// It follows the theme, and is sharp at any size.
QIcon iconOf(Glyph glyph, Ink ink = &Theme::text);
QIcon programIcon();
Glyph glyphOf(Outcome outcome);

} // namespace edhoc::ui
