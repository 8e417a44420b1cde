#pragma once

#include "engine/trace/verdict.h"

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
};

/// Drawn as vectors, so that no font has to have the symbol and exports stay sharp.
void paintGlyph(QPainter& painter, Glyph glyph, const QRectF& rect, const QColor& colour);
QIcon iconOf(Glyph glyph);
Glyph glyphOf(Outcome outcome);

} // namespace edhoc::ui
