#pragma once

#include "engine/protocol/value.h"
#include "engine/trace/verdict.h"

#include <QColor>
#include <QFont>

namespace edhoc::ui {

struct Theme {
    QColor canvas, panel, border, text, muted, faint, edge;
    QColor accent, accentSoft, onAccent;
    QColor danger, dangerSoft, warning, warningSoft, success, successSoft;
    QColor cipher, cipherSoft;
};

const Theme& theme();

struct Swatch {
    QColor fill, text, stroke;
};

/// The paper's colours: sky for Diffie-Hellman secrets, orange for PRKs, navy for keys.
Swatch swatchOf(Category category);
QColor colourOf(Outcome outcome);

enum class TextStyle { Body, Strong, Small, SmallStrong, Node, Mono, Heading };

/// Sized in pixels, so that a figure has the same layout on screen, in SVG and in PDF.
const QFont& fontOf(TextStyle style);
qreal widthOf(const QString& text, TextStyle style);

/// Gives the application its style, palette and font. Call once, before making widgets.
void applyTheme();

} // namespace edhoc::ui
