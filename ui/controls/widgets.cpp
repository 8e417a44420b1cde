#include "ui/controls/widgets.h"

#include <QAction>
#include <QBoxLayout>
#include <QPushButton>
#include <QToolButton>

namespace edhoc::ui {

void setColour(QWidget& widget, const QColor& colour) {
    QPalette palette = widget.palette();
    palette.setColor(QPalette::WindowText, colour);
    widget.setPalette(palette);
}

QLabel* plainLabel(const QString& text, TextStyle style, const QColor& colour) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setFont(fontOf(style));
    setColour(*label, colour);
    return label;
}

QLabel* heading(const QString& text) {
    return plainLabel(text, TextStyle::Heading);
}

QFrame* divider(Qt::Orientation orientation) {
    auto* line = new QFrame;
    line->setPalette(QPalette(theme().border, theme().border));
    line->setBackgroundRole(QPalette::Window);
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
    button->setIconSize({16, 16});
    button->setToolButtonStyle(style);
    return button;
}

QPushButton* pushButtonFor(QAction* action) {
    auto* button = new QPushButton(action->text());
    button->setObjectName(action->objectName() + "Button");
    button->setToolTip(action->toolTip());
    button->setCheckable(action->isCheckable());
    QObject::connect(button, &QPushButton::clicked, action, &QAction::trigger);
    QObject::connect(action, &QAction::toggled, button, &QPushButton::setChecked);
    return button;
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

} // namespace edhoc::ui
