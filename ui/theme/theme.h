#pragma once

#include "engine/protocol/value.h"
#include "engine/trace/verdict.h"

#include <QColor>
#include <QFont>

class QWidget;

namespace edhoc::ui {

struct Theme {
    QColor canvas, panel, border, text, muted, faint, edge;
    QColor accent, accentSoft, onAccent;
    QColor danger, dangerSoft, warning, warningSoft, success, successSoft;
    QColor cipher, cipherSoft;
    bool dark = false;
};

/// A colour by its role, for what has to follow a change of theme.
using Ink = QColor Theme::*;

const Theme& theme();

enum class Appearance { System, Light, Dark };

constexpr auto namesOf(Appearance /*tag*/) {
    using enum Appearance;
    return std::to_array<Named<Appearance>>({{System, "system"}, {Light, "light"}, {Dark, "dark"}});
}

struct Swatch {
    QColor fill, text, stroke;
};

/// The paper's colours: sky for Diffie-Hellman secrets, orange for PRKs, navy for keys.
Swatch swatchOf(Category category);
/// For a value that is not known.
Swatch unknownSwatch();
/// A pale colour for each kind of field, the same wherever the field is drawn.
Swatch tintOf(std::optional<Value> field);
QColor colourOf(Outcome outcome);

enum class TextStyle { Body, Strong, Small, SmallStrong, Node, Mono, Reading, Heading, Title };

/// Sized in pixels, so that a figure has the same layout on screen, in SVG and in PDF.
const QFont& figureFont(TextStyle style);
/// In a figure.
qreal widthOf(const QString& text, TextStyle style);
/// For widgets: the same, times the text scale.
const QFont& fontOf(TextStyle style);

/// Makes the text of all widgets larger or smaller, those that exist included.
void setTextScale(qreal scale);
qreal textScale();
/// A length that has to grow with the text.
int scaled(qreal pixels);

/// Gives the application its style, palette and font. Call it before making widgets, and again to
/// change the colours.
void applyTheme(Appearance appearance = Appearance::Light);
Appearance appearance();
/// While `draw` runs, theme() has the light colours. No widget hears of it.
void withLightColours(const std::function<void()>& draw);
/// Calls `update` after each change of colours or of the text scale.
void onThemeChange(QObject* context, const std::function<void()>& update);
/// Calls `update` now, too.
void followScale(QObject* context, const std::function<void()>& update);
/// Of the widget's text, now and after each change of colours.
void setInk(QWidget& widget, Ink ink);

} // namespace edhoc::ui
