#pragma once

#include <QList>

#include <functional>

class QAction;
class QMenu;
class QWidget;

namespace edhoc::ui {

/// The three ways in, on one line above the running handshake. It goes away when one is taken or
/// it is closed, and then calls `dismissed`.
QWidget* makeWelcomeStrip(QAction* learn, QAction* analyse, QMenu* attacks,
                          const std::function<void()>& dismissed);

} // namespace edhoc::ui
