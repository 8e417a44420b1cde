#pragma once

#include <QAction>

namespace edhoc::ui {

/// The commands that stand both in a menu and on a button. MainWindow gives them their effect.
struct Actions {
    explicit Actions(QWidget* window);

    QAction *first, *previous, *play, *next, *last;
    QAction *inputs, *newSeed, *hideSecrets, *copy;
    QAction *zoomIn, *zoomOut, *fit, *asLists;
    QAction *byHand, *search, *discuss, *addKeys;
};

} // namespace edhoc::ui
