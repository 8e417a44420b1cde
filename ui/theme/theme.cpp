#include "ui/theme/theme.h"

namespace edhoc::ui {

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

} // namespace edhoc::ui
