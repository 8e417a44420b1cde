#include "ui/theme/flat_style.h"

#include "ui/theme/glyph.h"
#include "ui/theme/theme.h"

#include <QPainter>
#include <QStyleOption>

namespace edhoc::ui {
namespace {

void plate(QPainter& painter, const QRectF& rect, const QColor& fill, const QColor& stroke,
           qreal radius = 5) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(stroke);
    painter.setBrush(fill);
    painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), radius, radius);
    painter.restore();
}

bool hasKeyboardFocus(const QStyleOption& option) {
    return option.state.testFlags(QStyle::State_HasFocus | QStyle::State_KeyboardFocusChange);
}

void button(QPainter& painter, const QStyleOption& option) {
    const Theme& colours = theme();
    const bool enabled = option.state.testFlag(QStyle::State_Enabled);
    const bool down = option.state.testAnyFlags(QStyle::State_On | QStyle::State_Sunken);
    const bool hovered = enabled && option.state.testFlag(QStyle::State_MouseOver);
    plate(painter, option.rect,
          down      ? colours.accentSoft
          : enabled ? colours.canvas
                    : colours.panel,
          down || hasKeyboardFocus(option) ? colours.accent
          : hovered                        ? colours.edge
                                           : colours.border);
}

void checkBox(QPainter& painter, const QStyleOption& option) {
    const Theme& colours = theme();
    const bool enabled = option.state.testFlag(QStyle::State_Enabled);
    if (!option.state.testFlag(QStyle::State_On)) {
        plate(painter, option.rect, enabled ? colours.canvas : colours.panel,
              enabled ? colours.edge : colours.border, 3);
        return;
    }
    const QColor fill = enabled ? colours.accent : colours.faint;
    plate(painter, option.rect, fill, fill, 3);
    paintGlyph(painter, Glyph::Check, QRectF(option.rect).adjusted(1, 1, -1, -1), colours.onAccent);
}

void chevron(QPainter& painter, const QStyleOption& option, QPointF centre) {
    paintGlyph(painter, Glyph::ChevronDown, {centre.x() - 6, centre.y() - 6, 12, 12},
               option.state.testFlag(QStyle::State_Enabled) ? theme().muted : theme().faint);
}

} // namespace

void FlatStyle::drawPrimitive(PrimitiveElement element, const QStyleOption* option,
                              QPainter* painter, const QWidget* widget) const {
    switch (element) {
    case PE_PanelButtonCommand:
    case PE_PanelButtonTool:
        return button(*painter, *option);
    case PE_IndicatorCheckBox:
        return checkBox(*painter, *option);
    case PE_IndicatorArrowDown:
        return chevron(*painter, *option, QRectF(option->rect).center());
    case PE_IndicatorBranch:
        // Trees here are always unfolded.
        return;
    case PE_FrameLineEdit:
        return plate(*painter, option->rect, Qt::transparent,
                     option->state.testFlag(State_HasFocus) ? theme().accent : theme().border, 3);
    case PE_FrameFocusRect:
        if (option->state.testFlag(State_KeyboardFocusChange))
            plate(*painter, option->rect, Qt::transparent, theme().accent, 3);
        return;
    case PE_PanelItemViewItem:
        if (option->state.testFlag(State_Selected))
            return painter->fillRect(option->rect, theme().accentSoft);
        [[fallthrough]];
    default:
        QProxyStyle::drawPrimitive(element, option, painter, widget);
    }
}

void FlatStyle::drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                            const QWidget* widget) const {
    const QRect& rect = option->rect;
    switch (element) {
    case CE_MenuBarItem:
        // Without Fusion's line under it, which is not where the bar ends.
        if (option->state.testFlag(State_Selected))
            plate(*painter, rect.adjusted(0, 3, 0, -3), theme().accentSoft, theme().accentSoft);
        // NOLINTNEXTLINE(bugprone-parent-virtual-call): the text alone.
        return QCommonStyle::drawControl(element, option, painter, widget);
    case CE_MenuBarEmptyArea:
        return;
    case CE_ComboBoxLabel:
        if (const auto* box = qstyleoption_cast<const QStyleOptionComboBox*>(option)) {
            QStyleOptionComboBox elided = *box;
            const int room = subControlRect(CC_ComboBox, box, SC_ComboBoxEditField, widget).width();
            elided.currentText =
                box->fontMetrics.elidedText(box->currentText, Qt::ElideRight, room);
            QProxyStyle::drawControl(element, &elided, painter, widget);
        }
        return;
    case CE_Splitter:
        return painter->fillRect(rect, theme().border);
    case CE_HeaderSection:
    case CE_HeaderEmptyArea:
        painter->fillRect(rect, theme().canvas);
        return painter->fillRect(rect.left(), rect.bottom(), rect.width(), 1, theme().border);
    case CE_ProgressBarGroove:
        return plate(*painter, rect, theme().border, theme().border, 3);
    case CE_ProgressBarContents:
        if (const auto* bar = qstyleoption_cast<const QStyleOptionProgressBar*>(option);
            bar != nullptr && bar->progress > 0 && bar->maximum > 0)
            plate(*painter,
                  QRect(rect.topLeft(),
                        QSize(rect.width() * bar->progress / bar->maximum, rect.height())),
                  theme().accent, theme().accent, 3);
        return;
    default:
        QProxyStyle::drawControl(element, option, painter, widget);
    }
}

void FlatStyle::drawComplexControl(ComplexControl control, const QStyleOptionComplex* option,
                                   QPainter* painter, const QWidget* widget) const {
    if (control == CC_ComboBox) {
        button(*painter, *option);
        chevron(*painter, *option,
                {option->rect.right() - 10.0, QRectF(option->rect).center().y()});
    } else if (control == CC_ScrollBar) {
        painter->fillRect(option->rect, theme().canvas);
        const QColor colour =
            option->state.testFlag(State_MouseOver) ? theme().edge : theme().faint;
        plate(*painter,
              subControlRect(control, option, SC_ScrollBarSlider, widget).adjusted(2, 2, -2, -2),
              colour, colour, 2);
    } else {
        QProxyStyle::drawComplexControl(control, option, painter, widget);
    }
}

QRect FlatStyle::subControlRect(ComplexControl control, const QStyleOptionComplex* option,
                                SubControl part, const QWidget* widget) const {
    if (control == CC_ComboBox && part == SC_ComboBoxEditField)
        return option->rect.adjusted(7, 1, -17, -1);
    return QProxyStyle::subControlRect(control, option, part, widget);
}

QSize FlatStyle::sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& size,
                                  const QWidget* widget) const {
    if (type == CT_ComboBox)
        return {size.width() + 30, size.height() + 8};
    // As high as the controls beside the menus.
    if (type == CT_MenuBarItem)
        return {size.width() + scaled(14), size.height() + 16};
    if (type == CT_PushButton)
        return {size.width() + 18, size.height() + 8};
    return QProxyStyle::sizeFromContents(type, option, size, widget);
}

int FlatStyle::pixelMetric(PixelMetric metric, const QStyleOption* option,
                           const QWidget* widget) const {
    if (metric == PM_ScrollBarExtent)
        return 9;
    if (metric == PM_IndicatorWidth || metric == PM_IndicatorHeight)
        return scaled(14);
    return metric == PM_SplitterWidth ? 1 : QProxyStyle::pixelMetric(metric, option, widget);
}

int FlatStyle::styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                         QStyleHintReturn* data) const {
    if (hint == SH_ComboBox_Popup || hint == SH_DialogButtonBox_ButtonsHaveIcons ||
        hint == SH_EtchDisabledText || hint == SH_UnderlineShortcut)
        return 0;
    return QProxyStyle::styleHint(hint, option, widget, data);
}

} // namespace edhoc::ui
