// The main window's menus.

#include "ui/controls/view_bar.h"
#include "ui/live/live_panel.h"
#include "ui/strings.h"
#include "ui/teach/lesson_panel.h"
#include "ui/window/main_window.h"
#include "ui/window/panes.h"

#include <QActionGroup>
#include <QApplication>
#include <QMenuBar>
#include <QMessageBox>

namespace edhoc::ui {
namespace {

/// An ampersand would become a mnemonic.
QString menuText(const QString& foreign) {
    return qs(printable(foreign.toStdString())).replace('&', "&&");
}

} // namespace

void MainWindow::addFileMenu() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    addItem(file, "new", tr("&New"), QKeySequence::New, [this] {
        Scenario scenario;
        scenario.settings.seed = freshSeed();
        files_.open(scenario);
    });
    addItem(file, "open", tr("&Open…"), QKeySequence::Open, [this] { openAny(files_.choose()); });
    QMenu* recent = file->addMenu(tr("Open &recent"));
    recent->setObjectName("recent");
    connect(recent, &QMenu::aboutToShow, this, [=, this] {
        recent->clear();
        for (const QString& path : preferences_.recentFiles())
            addItem(recent, "", menuText(path), {}, [=, this] { openAny({path}); });
        recent->addSeparator();
        addItem(recent, "clearRecent", tr("&Clear the list"), {}, [this] {
            preferences_.clearRecentFiles();
        })->setEnabled(!preferences_.recentFiles().isEmpty());
    });
    addExamples(file);
    file->addSeparator();
    tools_.fillFileMenu(file);
    file->addSeparator();
    addItem(file, "quit", tr("&Quit"), Qt::CTRL | Qt::Key_Q, [this] { close(); });
}

void MainWindow::addExamples(QMenu* file) {
    QMenu* examples = file->addMenu(tr("E&xamples"));
    examples->setObjectName("examples");
    auto* attacks = new QMenu(this);
    attacks->setObjectName("attackExamples");
    Example::Kind kind = Example::Kind::Handshake;
    for (const Example& example : allExamples()) {
        if (std::exchange(kind, example.kind) != example.kind)
            examples->addSeparator();
        QAction* action =
            addItem(examples, "example", example.title, {}, [=, this] { files_.open(example); });
        if (kind == Example::Kind::Attack)
            attacks->addAction(action);
    }
}

void MainWindow::addEditMenu() {
    QMenu* edit = menuBar()->addMenu(tr("&Edit"));
    QAction* undo = document_.undoStack().createUndoAction(this, tr("&Undo"));
    QAction* redo = document_.undoStack().createRedoAction(this, tr("&Redo"));
    undo->setObjectName("undo");
    undo->setShortcuts(QKeySequence::Undo);
    redo->setObjectName("redo");
    redo->setShortcuts(QKeySequence::Redo);
    edit->addActions({undo, redo});
    edit->addSeparator();
    edit->addAction(actions_.copy);
    tools_.fillEditMenu(edit);
    edit->addSeparator();
    edit->addActions({actions_.editFormula, actions_.inputs, actions_.newSeed});
}

void MainWindow::addViewMenu() {
    QMenu* view = menuBar()->addMenu(tr("&View"));
    view->addActions(
        {actions_.first, actions_.previous, actions_.play, actions_.next, actions_.last});
    view->addSeparator();
    view->addActions(panes_->toggles() << actions_.editProtocol);
    view->addSeparator();
    view->addActions({actions_.zoomIn, actions_.zoomOut, actions_.fit, actions_.asLists});
    view->addSeparator();
    view->addAction(actions_.hideSecrets);
    addItem(view, "deselect", tr("Select nothing"), Qt::Key_Escape,
            [this] { document_.select({}); });
    QMenu* themes = view->addMenu(tr("&Theme"));
    auto* group = new QActionGroup(themes);
    const QStringList titles{tr("As the &system"), tr("&Light"), tr("&Dark")};
    for (const Appearance choice : allOf<Appearance>()) {
        QAction* action = addItem(themes, qs("theme-" + nameOf(choice)),
                                  titles.at(static_cast<int>(choice)), {}, [=, this] {
                                      preferences_.setAppearance(choice);
                                      applyTheme(choice);
                                  });
        action->setCheckable(true);
        action->setChecked(choice == appearance());
        group->addAction(action);
    }
}

void MainWindow::addOtherMenus() {
    QMenu* learn = menuBar()->addMenu(tr("&Learn"));
    addItem(learn, "lessons", tr("&Lessons"), Qt::CTRL | Qt::Key_L, [this] { showLessons(); });
    addItem(learn, "openLesson", tr("&Open a lesson…"), {}, [this] {
        if (const QString path = files_.choose(tr("Lessons (*.md);;All files (*)")).value(0);
            !path.isEmpty())
            files_.reportingErrors([&] { showLessons().openFile(path); });
    });

    QMenu* lab = menuBar()->addMenu(tr("L&ab"));
    lab->addActions({actions_.byHand, actions_.search, actions_.discuss});
    lab->addSeparator();
    lab->addActions({actions_.compare, actions_.sizes, actions_.present});

    QMenu* peer = menuBar()->addMenu(tr("&Peer"));
    addItem(peer, "connect", tr("&Connect to a server"), Qt::CTRL | Qt::Key_G,
            [this] { showLive(LiveMode::Connect); });
    addItem(peer, "serve", tr("&Serve"), {}, [this] { showLive(LiveMode::Serve); });
    addItem(peer, "probe", tr("&Probe a Responder"), {}, [this] { showLive(LiveMode::Probe); });

    QMenu* help = menuBar()->addMenu(tr("&Help"));
    addItem(help, "glossary", tr("&Glossary"), Qt::Key_F1, [this] { showGlossary(); });
    addItem(help, "aboutProgram", tr("&About"), {}, [this] {
        auto* box = new QMessageBox(QMessageBox::NoIcon, tr("About EDHOC Explorer"),
                                    "EDHOC Explorer " + QApplication::applicationVersion(),
                                    QMessageBox::Close, this);
        box->setInformativeText(
            tr("Runs, attacks and debugs EDHOC (RFC 9528).\n\nIt displays secrets, and is no "
               "production stack.\n\nLicensed under Apache-2.0."));
        box->setIconPixmap(windowIcon().pixmap(64));
        box->setAttribute(Qt::WA_DeleteOnClose);
        box->show();
    });

    // A desktop's own menu bar would have no place for the corner.
    menuBar()->setNativeMenuBar(false);
    QWidget* corner = makeViewBar(document_, actions_);
    followScale(corner, [=, this] { menuBar()->setCornerWidget(corner); });
}

} // namespace edhoc::ui
