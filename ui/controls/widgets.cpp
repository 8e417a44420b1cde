#include "ui/controls/widgets.h"

#include "ui/strings.h"
#include "ui/theme/glyph.h"

#include <QAction>
#include <QBoxLayout>
#include <QPushButton>
#include <QScreen>
#include <QScrollArea>
#include <QToolButton>

namespace edhoc::ui {
namespace {

/// Qt lets Tab reach only the checked button of a group and leaves the others to the arrow keys,
/// which step through the run here.
class TabButton : public QToolButton {
protected:
    // NOLINTNEXTLINE(bugprone-parent-virtual-call): the parent's is what takes Tab away.
    void focusInEvent(QFocusEvent* event) override { QWidget::focusInEvent(event); }
};

} // namespace

QLabel* plainLabel(const QString& text, TextStyle style, Ink ink) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setFont(fontOf(style));
    setInk(*label, ink);
    return label;
}

QLabel* heading(const QString& text) {
    return plainLabel(text, TextStyle::Heading);
}

QFrame* divider(Qt::Orientation orientation) {
    auto* line = new QFrame;
    line->setBackgroundRole(QPalette::Mid);
    line->setAutoFillBackground(true);
    if (orientation == Qt::Horizontal)
        line->setFixedHeight(1);
    else
        line->setFixedWidth(1);
    return line;
}

QToolButton* buttonFor(QAction* action, Qt::ToolButtonStyle style) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setObjectName(action->objectName() + "Button");
    button->setAutoRaise(true);
    followScale(button, [button] { button->setIconSize({scaled(16), scaled(16)}); });
    button->setToolButtonStyle(style);
    button->setAccessibleName(action->text());
    return button;
}

QPushButton* pushButtonFor(QAction* action) {
    auto* button = new QPushButton(action->text());
    button->setObjectName(action->objectName() + "Button");
    button->setToolTip(action->toolTip());
    button->setCheckable(action->isCheckable());
    QObject::connect(button, &QPushButton::clicked, action, &QAction::trigger);
    QObject::connect(action, &QAction::toggled, button, &QPushButton::setChecked);
    QObject::connect(action, &QAction::enabledChanged, button, &QWidget::setEnabled);
    return button;
}

void makeDefault(QPushButton* button) {
    button->setDefault(true);
    button->setFont(fontOf(TextStyle::Strong));
}

QToolButton* tabButton(const char* name, const QString& text) {
    auto* tab = new TabButton;
    tab->setObjectName(name);
    tab->setText(text);
    tab->setCheckable(true);
    tab->setAutoRaise(true);
    return tab;
}

QToolButton* closeButton(const char* name, const QString& title) {
    auto* button = new QToolButton;
    button->setObjectName(name);
    button->setIcon(iconOf(Glyph::Cross, &Theme::muted));
    button->setAutoRaise(true);
    button->setAccessibleName(title);
    button->setToolTip(tooltip(title));
    return button;
}

QWidget* stacked(QBoxLayout::Direction direction, const QList<QWidget*>& parts,
                 const QWidget* growing) {
    auto* container = new QWidget;
    auto* layout = new QBoxLayout(direction, container);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (QWidget* part : parts)
        layout->addWidget(part, part == growing ? 1 : 0);
    return container;
}

QList<QWidget*> smallControls(const QList<QWidget*>& controls) {
    for (QWidget* control : controls) {
        control->setFont(fontOf(TextStyle::Small));
        followScale(control, [control] { control->setFixedHeight(scaled(20)); });
    }
    return controls;
}

QWidget* pane(QWidget* title, QWidget* content, const QList<QWidget*>& controls) {
    auto* frame = new QWidget;
    frame->setBackgroundRole(QPalette::Base);
    frame->setAutoFillBackground(true);
    title->setMinimumHeight(22);
    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(10, 4, 6, 0);
    bar->setSpacing(2);
    bar->addWidget(title, 1);
    for (QWidget* control : controls)
        bar->addWidget(control);
    auto* layout = new QVBoxLayout(frame);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(bar);
    layout->addWidget(content, 1);
    return frame;
}

QScrollArea* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setFrameShape(QFrame::NoFrame);
    area->setFocusPolicy(Qt::NoFocus);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    area->setWidgetResizable(true);
    area->setWidget(content);
    return area;
}

void bringUp(QWidget* dialog) {
    dialog->show();
    dialog->raise();
    dialog->activateWindow();
}

QSize fitted(QSize plain, const QWidget* near) {
    const QSize titleBar(0, 32);
    return (plain * textScale()).boundedTo(near->screen()->availableSize() - titleBar);
}

} // namespace edhoc::ui
