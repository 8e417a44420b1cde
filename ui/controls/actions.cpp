#include "ui/controls/actions.h"

#include "ui/strings.h"
#include "ui/theme/glyph.h"

#include <QMenu>

namespace edhoc::ui {
namespace {

QAction* make(QWidget* window, const char* name, const QString& text, const QKeySequence& keys,
              std::optional<Glyph> glyph = {}, const QString& hint = {}) {
    auto* action = new QAction(text, window);
    action->setObjectName(name);
    action->setShortcut(keys);
    action->setToolTip(tooltip(QString("%1 (%2)").arg(hint.isEmpty() ? text : hint,
                                                      keys.toString(QKeySequence::NativeText))));
    if (glyph)
        action->setIcon(iconOf(*glyph));
    window->addAction(action);
    return action;
}

} // namespace

Actions::Actions(QWidget* window)
    : first(make(window, "first", QObject::tr("First step"), Qt::Key_Home, Glyph::First)),
      previous(make(window, "previous", QObject::tr("Step back"), Qt::Key_Left, Glyph::Previous)),
      play(make(window, "play", QObject::tr("Play or pause"), Qt::Key_F5, Glyph::Play)),
      next(make(window, "next", QObject::tr("Step forward"), Qt::Key_Right, Glyph::Next)),
      last(make(window, "last", QObject::tr("Last step"), Qt::Key_End, Glyph::Last)),
      inputs(make(window, "inputs", QObject::tr("Inputs…"), Qt::CTRL | Qt::Key_I, {},
                  QObject::tr("Own keys, identifiers, EAD and suite negotiation"))),
      newSeed(make(window, "newSeed", QObject::tr("New seed"), Qt::CTRL | Qt::Key_R, Glyph::Dice,
                   QObject::tr("New seed: other keys, the same protocol"))),
      hideSecrets(
          make(window, "hideSecrets", QObject::tr("Hide secrets"), Qt::CTRL | Qt::Key_H, {},
               QObject::tr("Mask keys, plaintexts and the seed, on screen and in pictures"))),
      copy(make(window, "copy", QObject::tr("Copy value"), QKeySequence::Copy, {},
                QObject::tr("Copy the selected value as hex"))),
      zoomIn(make(window, "zoomIn", QObject::tr("Zoom in"), QKeySequence::ZoomIn)),
      zoomOut(make(window, "zoomOut", QObject::tr("Zoom out"), QKeySequence::ZoomOut)),
      fit(make(window, "fit", QObject::tr("Fit"), Qt::CTRL | Qt::Key_0)),
      asLists(make(window, "asLists", QObject::tr("Diagrams as lists"), Qt::CTRL | Qt::Key_U)),
      byHand(make(window, "byHand", QObject::tr("Play by hand"), Qt::CTRL | Qt::Key_M, {},
                  QObject::tr("Take over the network at the current step"))),
      search(make(window, "search", QObject::tr("Search for attacks…"), Qt::CTRL | Qt::Key_F,
                  Glyph::Magnifier,
                  QObject::tr("Search all methods for attacks, beside Table 1 of Norrman, "
                              "Sundararajan and Bruni"))),
      discuss(make(window, "discuss", QObject::tr("What Norrman, Sundararajan and Bruni discuss…"),
                   Qt::CTRL | Qt::Key_D)),
      addKeys(make(window, "addKeys", QObject::tr("Add keys…"), Qt::CTRL | Qt::Key_K, {},
                   QObject::tr("Open, drop or paste keys and credentials"))),
      compare(make(window, "compare", QObject::tr("Compare…"), Qt::CTRL | Qt::Key_T, Glyph::Columns,
                   QObject::tr("Show this scenario beside another"))),
      sizes(make(window, "sizes", QObject::tr("Size chart…"), Qt::CTRL | Qt::Key_B)),
      present(make(window, "present", QObject::tr("Present"), Qt::Key_F11, Glyph::Screen,
                   QObject::tr("Show this run as a full-screen talk"))),
      editProtocol(make(window, "editProtocol", QObject::tr("Protocol editor"),
                        Qt::CTRL | Qt::Key_5, Glyph::Pencil,
                        QObject::tr("Edit the protocol, and see bytes, keys and attacks follow"))),
      editFormula(make(window, "editFormula", QObject::tr("Edit this formula"), Qt::Key_F2)) {
    copy->setIconText(QObject::tr("Copy"));
    compare->setIconText(QObject::tr("Compare"));
    search->setIconText(QObject::tr("Search"));
    play->setShortcuts({Qt::Key_F5, Qt::Key_P});
    zoomIn->setShortcuts({QKeySequence::ZoomIn, Qt::CTRL | Qt::Key_Equal});
    asLists->setCheckable(true);
    hideSecrets->setCheckable(true);
    byHand->setCheckable(true);
    editProtocol->setCheckable(true);
}

QAction* addItem(QMenu* menu, const QString& name, const QString& text, const QKeySequence& keys,
                 const std::function<void()>& effect) {
    QAction* action = menu->addAction(text, keys, menu, effect);
    action->setObjectName(name);
    return action;
}

} // namespace edhoc::ui
