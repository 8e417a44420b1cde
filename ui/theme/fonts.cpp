// The text styles, in figures and at the widgets' scale.

#include "ui/theme/fonts.h"

#include "ui/theme/theme.h"

#include <QApplication>
#include <QFontMetricsF>
#include <QHash>
#include <QToolTip>
#include <QWidget>

namespace edhoc::ui {
namespace {

constexpr std::size_t styleCount = static_cast<std::size_t>(TextStyle::Title) + 1;
using Fonts = std::array<QFont, styleCount>;

qreal currentScale = 1;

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

const Fonts& plainFonts() {
    static const Fonts fonts{makeFont(12, QFont::Normal),   makeFont(12, QFont::DemiBold),
                             makeFont(11, QFont::Normal),   makeFont(11, QFont::DemiBold),
                             makeFont(10, QFont::DemiBold), makeFont(11, QFont::Normal, true),
                             makeFont(15, QFont::Normal),   makeFont(13, QFont::DemiBold),
                             makeFont(18, QFont::DemiBold)};
    return fonts;
}

Fonts& widgetFonts() {
    static Fonts fonts = plainFonts();
    return fonts;
}

} // namespace

const QFont& figureFont(TextStyle style) {
    return plainFonts().at(static_cast<std::size_t>(style));
}

const QFont& fontOf(TextStyle style) {
    return widgetFonts().at(static_cast<std::size_t>(style));
}

qreal widthOf(const QString& text, TextStyle style) {
    // Shaping is the main cost of a layout, and most labels recur.
    static std::array<QHash<QString, qreal>, styleCount> caches;
    QHash<QString, qreal>& cache = caches.at(static_cast<std::size_t>(style));
    if (const auto found = cache.constFind(text); found != cache.constEnd())
        return *found;
    if (cache.size() > 4000)
        cache.clear();
    return cache[text] = QFontMetricsF(figureFont(style)).horizontalAdvance(text);
}

qreal textScale() {
    return currentScale;
}

int scaled(qreal pixels) {
    return qRound(pixels * currentScale);
}

void rescaleFonts(qreal scale) {
    // A font's size and the scale that it was made for tell its plain size.
    std::vector<std::pair<QWidget*, int>> plainSizes;
    for (QWidget* widget : QApplication::allWidgets())
        if (widget->testAttribute(Qt::WA_SetFont) && widget->font().pixelSize() > 0)
            plainSizes.emplace_back(widget, qRound(widget->font().pixelSize() / currentScale));
    currentScale = scale;
    for (std::size_t style = 0; style < styleCount; ++style)
        widgetFonts()[style].setPixelSize(scaled(plainFonts()[style].pixelSize()));
    QApplication::setFont(fontOf(TextStyle::Body));
    QToolTip::setFont(fontOf(TextStyle::Body));
    for (const auto& [widget, pixels] : plainSizes) {
        QFont font = widget->font();
        font.setPixelSize(scaled(pixels));
        widget->setFont(font);
    }
}

} // namespace edhoc::ui
