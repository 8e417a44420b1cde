// The two sets of colours, and which one is in use.

#include "ui/theme/flat_style.h"
#include "ui/theme/fonts.h"
#include "ui/theme/theme.h"

#include <QAction>
#include <QApplication>
#include <QScopedValueRollback>
#include <QStyleHints>
#include <QToolTip>
#include <QWidget>

Q_DECLARE_METATYPE(edhoc::ui::Ink)

namespace edhoc::ui {
namespace {

const Theme lightTheme{.canvas = 0xffffff,
                       .panel = 0xf4f6f9,
                       .border = 0xd9dee7,
                       .text = 0x1a2233,
                       .muted = 0x5a6578,
                       .faint = 0xa9b2c2,
                       .edge = 0x7b879c,
                       .accent = 0x1f5fe0,
                       .accentSoft = 0xe6eefe,
                       .onAccent = 0xffffff,
                       .danger = 0xc81e3a,
                       .dangerSoft = 0xfdecef,
                       .warning = 0x9a5b00,
                       .warningSoft = 0xfff3d6,
                       .success = 0x14794a,
                       .successSoft = 0xe2f5eb,
                       .cipher = 0x4a44a8,
                       .cipherSoft = 0xeceafb};

const Theme darkTheme{.canvas = 0x14181f,
                      .panel = 0x1d232d,
                      .border = 0x343d4c,
                      .text = 0xe6eaf2,
                      .muted = 0xa3aec0,
                      .faint = 0x566175,
                      .edge = 0x8591a6,
                      .accent = 0x79a9ff,
                      .accentSoft = 0x203354,
                      .onAccent = 0x10141b,
                      .danger = 0xff7b8c,
                      .dangerSoft = 0x3c1e26,
                      .warning = 0xf0b752,
                      .warningSoft = 0x392f17,
                      .success = 0x5fd39a,
                      .successSoft = 0x173528,
                      .cipher = 0xb3adff,
                      .cipherSoft = 0x29274a,
                      .dark = true};

Theme currentTheme = lightTheme;
Appearance chosenAppearance = Appearance::Light;
constexpr const char* inkProperty = "ink";

/// Its triggered() announces a change.
QAction& herald() {
    static auto* action = new QAction(qApp);
    return *action;
}

bool systemIsDark() {
    // Before Qt 6.5, the palette at start-up is all that tells.
    static const bool atStartUp = QApplication::palette().window().color().lightness() <
                                  QApplication::palette().windowText().color().lightness();
#if QT_VERSION >= QT_VERSION_CHECK(6, 5, 0)
    if (const Qt::ColorScheme scheme = QApplication::styleHints()->colorScheme();
        scheme != Qt::ColorScheme::Unknown)
        return scheme == Qt::ColorScheme::Dark;
#endif
    return atStartUp;
}

void setUpOnce() {
    static bool done = false;
    if (std::exchange(done, true))
        return;
    systemIsDark();
    QApplication::setStyle(new FlatStyle);
    rescaleFonts(textScale());
#if QT_VERSION >= QT_VERSION_CHECK(6, 5, 0)
    QObject::connect(QApplication::styleHints(), &QStyleHints::colorSchemeChanged, qApp,
                     [] { applyTheme(chosenAppearance); });
#endif
}

QPalette paletteOf(const Theme& colours) {
    QPalette palette(colours.panel, colours.panel);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText,
                            QPalette::HighlightedText, QPalette::ToolTipText}) {
        palette.setColor(role, colours.text);
        palette.setColor(QPalette::Disabled, role, colours.faint);
    }
    palette.setColor(QPalette::Base, colours.canvas);
    palette.setColor(QPalette::AlternateBase, colours.accentSoft);
    palette.setColor(QPalette::Mid, colours.border);
    palette.setColor(QPalette::ToolTipBase, colours.canvas);
    palette.setColor(QPalette::Highlight, colours.accentSoft);
    palette.setColor(QPalette::Link, colours.accent);
    palette.setColor(QPalette::PlaceholderText, colours.edge);
    palette.setColor(QPalette::Disabled, QPalette::PlaceholderText, colours.faint);
    palette.setColor(QPalette::Disabled, QPalette::Base, colours.panel);
    return palette;
}

} // namespace

const Theme& theme() {
    return currentTheme;
}

Appearance appearance() {
    return chosenAppearance;
}

void applyTheme(Appearance appearance) {
    setUpOnce();
    chosenAppearance = appearance;
    currentTheme =
        appearance == Appearance::Dark || (appearance == Appearance::System && systemIsDark())
            ? darkTheme
            : lightTheme;
    QApplication::setPalette(paletteOf(currentTheme));
    QToolTip::setPalette(paletteOf(currentTheme));
    for (QWidget* widget : QApplication::allWidgets()) {
        if (const QVariant ink = widget->property(inkProperty); ink.isValid())
            setInk(*widget, ink.value<Ink>());
        widget->update();
    }
    herald().trigger();
}

void withLightColours(const std::function<void()>& draw) {
    const QScopedValueRollback colours(currentTheme, lightTheme);
    draw();
}

void setTextScale(qreal scale) {
    if (qFuzzyCompare(scale, textScale()))
        return;
    rescaleFonts(scale);
    herald().trigger();
}

void onThemeChange(QObject* context, const std::function<void()>& update) {
    QObject::connect(&herald(), &QAction::triggered, context, update);
}

void followScale(QObject* context, const std::function<void()>& update) {
    onThemeChange(context, update);
    update();
}

void setInk(QWidget& widget, Ink ink) {
    widget.setProperty(inkProperty, QVariant::fromValue(ink));
    // Only the roles that are set here stop following the application's palette.
    QPalette palette;
    palette.setColor(QPalette::WindowText, theme().*ink);
    palette.setColor(QPalette::Text, theme().*ink);
    widget.setPalette(palette);
}

} // namespace edhoc::ui
