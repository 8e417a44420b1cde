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

Swatch unknownSwatch() {
    return {theme().canvas, theme().edge, theme().faint};
}

Swatch tintOf(std::optional<Value> field) {
    const Theme& colours = theme();
    // No hue is near red, which is for faults and for the adversary.
    const auto tint = [&](int hue) {
        return Swatch{colours.dark ? QColor::fromHsl(hue, 85, 42) : QColor::fromHsl(hue, 215, 238),
                      colours.text, QColor::fromHsl(hue, 150, colours.dark ? 140 : 125)};
    };
    using enum Value;
    switch (field.value_or(message_1)) {
    case METHOD:
        return tint(48);
    case SUITES_I:
        return tint(300);
    case G_X:
    case G_Y:
        return tint(208);
    case C_I:
    case C_R:
        return tint(178);
    case ID_CRED_I:
    case ID_CRED_R:
        return tint(30);
    case Signature_or_MAC_2:
    case Signature_or_MAC_3:
        return tint(140);
    case CIPHERTEXT_2:
    case CIPHERTEXT_3:
    case CIPHERTEXT_4:
        return {colours.cipherSoft, colours.text, colours.cipher};
    default:
        return {colours.panel, colours.text, colours.edge};
    }
}

QColor colourOf(Outcome outcome) {
    return outcome == Outcome::Holds     ? theme().success
           : outcome == Outcome::Excused ? theme().warning
                                         : theme().danger;
}

} // namespace edhoc::ui
