#include "ui/window/welcome_strip.h"

#include "ui/controls/widgets.h"

#include <QAction>
#include <QMenu>
#include <QPushButton>
#include <QToolButton>

namespace edhoc::ui {

QWidget* makeWelcomeStrip(QAction* learn, QAction* analyse, QMenu* attacks,
                          const std::function<void()>& dismissed) {
    auto* strip = new QWidget;
    strip->setObjectName("welcome");
    strip->setBackgroundRole(QPalette::AlternateBase);
    strip->setAutoFillBackground(true);
    const auto dismiss = [=] {
        strip->hide();
        dismissed();
    };
    auto* layout = new QHBoxLayout(strip);
    layout->setContentsMargins(10, 5, 6, 5);
    layout->setSpacing(8);
    layout->addWidget(heading(QObject::tr("Welcome.")));
    layout->addWidget(
        plainLabel(QObject::tr("Below is a real EDHOC handshake. Click any part of it, or:")));
    const auto add = [&](const char* name, const QString& text, QAction* action) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        button->setFont(fontOf(TextStyle::Strong));
        layout->addWidget(button);
        if (action != nullptr) {
            QObject::connect(action, &QAction::triggered, strip, dismiss);
            QObject::connect(button, &QPushButton::clicked, action, &QAction::trigger);
        }
        return button;
    };
    add("welcomeLearn", QObject::tr("Learn EDHOC"), learn);
    add("welcomeCapture", QObject::tr("Open a capture…"), analyse);
    QPushButton* attack = add("welcomeAttack", QObject::tr("Show an attack"), nullptr);
    attack->setMenu(attacks);
    attack->setMinimumWidth(attack->sizeHint().width() + 10);
    QObject::connect(attacks, &QMenu::triggered, strip, dismiss);
    layout->addStretch();
    QToolButton* close = closeButton("welcomeClose", QObject::tr("Close"));
    QObject::connect(close, &QToolButton::clicked, strip, dismiss);
    layout->addWidget(close);
    return strip;
}

} // namespace edhoc::ui
