#include "ui/theme/theme.h"

#include <QFontMetricsF>
#include <QHash>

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

Swatch swatchOf(Category category) {
    const Theme& colours = theme();
    switch (category) {
    case Category::DhSecret:
        return {{133, 192, 249}, 0x0b1b33, {133, 192, 249}};
    case Category::Prk:
        return {{245, 121, 58}, 0x1f0d02, {245, 121, 58}};
    case Category::Key:
        return {{15, 32, 128}, 0xffffff, colours.dark ? QColor(0x6478e0) : QColor(15, 32, 128)};
    case Category::PrivateKey:
        return {colours.canvas, colours.text, colours.text};
    case Category::Proof:
        return colours.dark ? Swatch{colours.successSoft, 0xc4f0d9, 0x3d8f68}
                            : Swatch{colours.successSoft, 0x0b3d26, 0x8fcfae};
    default:
        return colours.dark ? Swatch{0x2a3240, colours.text, 0x4a5568}
                            : Swatch{0xeceff4, colours.text, 0xcdd4df};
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
        makeFont(13, QFont::Normal),   makeFont(13, QFont::DemiBold)};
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

} // namespace edhoc::ui
