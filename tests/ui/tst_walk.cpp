// A seeded random walk over all that the window offers.

#include "tests/ui/desk.h"

#include <QMenuBar>
#include <QPushButton>
#include <QTemporaryDir>

#include <random>

using namespace edhoc;
using namespace edhoc::test;

class WalkTest : public QObject {
    Q_OBJECT

    std::mt19937 random_;
    QTemporaryDir folder_;

    int below(qsizetype count) {
        return static_cast<int>(random_() % static_cast<unsigned>(std::max<qsizetype>(count, 1)));
    }

    template <typename Widget>
    Widget* anyUsable(Desk& desk) {
        QList<Widget*> usable = desk.window.findChildren<Widget*>();
        // The network stays out of it, and so does a search that would take minutes.
        usable.removeIf([](const Widget* widget) {
            return !widget->isVisible() || !widget->isEnabled() ||
                   widget->objectName() == "liveStart" ||
                   (widget->window()->objectName() == "searchDialog" &&
                    widget->inherits("QComboBox"));
        });
        return usable.value(below(usable.size()));
    }

    /// Goes down to one command, as a user would.
    void chooseFrom(Desk& desk, QWidget& menu) {
        if (auto* popup = qobject_cast<QMenu*>(&menu))
            emit popup->aboutToShow();
        QList<QAction*> actions = menu.actions();
        actions.removeIf([](const QAction* action) {
            return !action->isEnabled() || action->isSeparator() || action->objectName() == "quit";
        });
        if (actions.isEmpty())
            return;
        QAction* action = actions.at(below(actions.size()));
        const QStringList inputs{"resources/examples/certificates.json",
                                 "resources/examples/oscore.pcapng",
                                 "resources/examples/oscore.keys",
                                 "resources/lessons/2-cbor.md",
                                 "tests/data/mistakes/empty-salt.json",
                                 "tests/data/captures/three-interleaved.pcapng",
                                 "LICENSE"};
        const bool reads =
            QStringList{"open", "analyse", "addKeys", "openLesson"}.contains(action->objectName());
        desk.prompts->file =
            reads ? sourcePath(inputs.at(below(inputs.size())))
                  : folder_.filePath(QStringList{"a.svg", "a.html", "a.json"}.at(below(3)));
        if (action->menu() != nullptr)
            chooseFrom(desk, *action->menu());
        else
            action->trigger();
        desk.prompts->file.clear();
    }

    void step(Desk& desk) {
        const int kind = below(20);
        if (kind < 6) {
            chooseFrom(desk, *desk.window.menuBar());
        } else if (auto* button = kind < 12 ? anyUsable<QAbstractButton>(desk) : nullptr) {
            // A menu or the edit dialog would wait for the user.
            if (const auto* push = qobject_cast<QPushButton*>(button);
                push != nullptr && push->menu() != nullptr)
                chooseFrom(desk, *push->menu());
            else if (button->objectName() != "edit")
                button->click();
        } else if (auto* box = kind < 14 ? anyUsable<QComboBox>(desk) : nullptr) {
            if (const int row = below(box->count());
                box->model()->index(row, 0).flags().testFlag(Qt::ItemIsEnabled))
                box->setCurrentIndex(row);
        } else if (auto* area = kind < 19 ? anyUsable<QAbstractScrollArea>(desk) : nullptr) {
            QTest::mouseClick(area->viewport(), Qt::LeftButton, {},
                              {1 + below(area->viewport()->width() - 1),
                               1 + below(area->viewport()->height() - 1)});
        } else {
            desk.closeDialogs();
        }
        desk.window.capture().wait();
        QApplication::processEvents();
        QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }

private slots:
    void initTestCase() { ui::applyTheme(); }

    void noCrashAndNoWarning() {
        // The offscreen platform says which features of a window system it lacks.
        QTest::failOnWarning(QRegularExpression("^(?!This plugin does not support)"));
        const int seeds = qEnvironmentVariableIsSet("WALK_SEEDS")
                              ? qEnvironmentVariableIntValue("WALK_SEEDS")
                              : 2;
        for (int seed = 0; seed < seeds; ++seed) {
            random_.seed(static_cast<unsigned>(seed));
            Desk desk;
            desk.prompts->answer = ui::Prompts::Unsaved::Discard;
            QSet<const Trace*> runs;
            for (int count = 0; count < 250; ++count) {
                step(desk);
                runs << &desk.document.trace();
                QVERIFY(desk.document.lens().step <= desk.document.lastStep());
            }
            QVERIFY(runs.size() > 1);
        }
    }
};

QTEST_MAIN(WalkTest)
#include "tst_walk.moc"
