#pragma once

#include <QAction>

#include <functional>

class QMenu;

namespace edhoc::ui {

/// The commands that stand both in a menu and on a button. Their effect is given elsewhere.
struct Actions {
    explicit Actions(QWidget* window);

    QAction *first, *previous, *play, *next, *last;
    QAction *inputs, *newSeed, *hideSecrets, *copy;
    QAction *zoomIn, *zoomOut, *fit, *asLists;
    QAction *byHand, *search, *discuss, *addKeys;
    QAction *compare, *sizes, *present;
    QAction *editProtocol, *editFormula;
};

/// A command that stands in this menu alone.
QAction* addItem(QMenu* menu, const QString& name, const QString& text, const QKeySequence& keys,
                 const std::function<void()>& effect);

} // namespace edhoc::ui
