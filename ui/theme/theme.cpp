#include "ui/theme/theme.h"

#include "ui/theme/flat_style.h"

#include <QApplication>
#include <QFontMetricsF>
#include <QHash>
#include <QToolTip>

namespace edhoc::ui {
namespace {

constexpr std::size_t styleCount = static_cast<std::size_t>(TextStyle::Heading) + 1;

QFont makeFont(int pixels, QFont::Weight weight, bool mono = false) {
    QFont font(mono ? QStringList{"DejaVu Sans Mono"} : QStringList{"Inter", "DejaVu Sans"});
    font.setStyleHint(mono ? QFont::Monospace : QFont::SansSerif);
    font.setPixelSize(pixels);
    font.setWeight(weight);
    // Hinted widths would not scale with a figure.
    font.setHintingPreference(QFont::PreferVerticalHinting);
    // Shaping would let Inter turn the x of PRK_4x3m into a multiplication sign.
    font.setStyleStrategy(
        static_cast<QFont::StyleStrategy>(QFont::NoSubpixelAntialias | QFont::PreferNoShaping));
    return font;
}

} // namespace

const Theme& theme() {
    static const Theme light{.canvas = 0xffffff,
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
    return light;
}

Swatch swatchOf(Category category) {
    const Theme& colours = theme();
    switch (category) {
    case Category::DhSecret:
        return {{133, 192, 249}, 0x0b1b33, {133, 192, 249}};
    case Category::Prk:
        return {{245, 121, 58}, 0x1f0d02, {245, 121, 58}};
    case Category::Key:
        return {{15, 32, 128}, 0xffffff, {15, 32, 128}};
    case Category::PrivateKey:
        return {colours.canvas, colours.text, colours.text};
    case Category::Proof:
        return {colours.successSoft, 0x0b3d26, 0x8fcfae};
    default:
        return {0xeceff4, colours.text, 0xcdd4df};
    }
}

QColor colourOf(Outcome outcome) {
    return outcome == Outcome::Holds     ? theme().success
           : outcome == Outcome::Excused ? theme().warning
                                         : theme().danger;
}

const QFont& fontOf(TextStyle style) {
    static const std::array<QFont, styleCount> fonts{
        makeFont(12, QFont::Normal),   makeFont(12, QFont::DemiBold),
        makeFont(11, QFont::Normal),   makeFont(11, QFont::DemiBold),
        makeFont(10, QFont::DemiBold), makeFont(11, QFont::Normal, true),
        makeFont(13, QFont::DemiBold)};
    return fonts.at(static_cast<std::size_t>(style));
}

qreal widthOf(const QString& text, TextStyle style) {
    // Shaping is the main cost of a layout, and most labels recur.
    static std::array<QHash<QString, qreal>, styleCount> caches;
    QHash<QString, qreal>& cache = caches.at(static_cast<std::size_t>(style));
    if (const auto found = cache.constFind(text); found != cache.constEnd())
        return *found;
    if (cache.size() > 4000)
        cache.clear();
    return cache[text] = QFontMetricsF(fontOf(style)).horizontalAdvance(text);
}

void applyTheme() {
    const Theme& colours = theme();
    QApplication::setStyle(new FlatStyle);
    QPalette palette(colours.panel, colours.panel);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText,
                            QPalette::HighlightedText, QPalette::ToolTipText}) {
        palette.setColor(role, colours.text);
        palette.setColor(QPalette::Disabled, role, colours.faint);
    }
    palette.setColor(QPalette::Base, colours.canvas);
    palette.setColor(QPalette::ToolTipBase, colours.canvas);
    palette.setColor(QPalette::Highlight, colours.accentSoft);
    palette.setColor(QPalette::Link, colours.accent);
    palette.setColor(QPalette::PlaceholderText, colours.edge);
    QApplication::setPalette(palette);
    QApplication::setFont(fontOf(TextStyle::Body));
    QToolTip::setPalette(palette);
    QToolTip::setFont(fontOf(TextStyle::Body));
}

} // namespace edhoc::ui
