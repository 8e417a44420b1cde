// The window's size, the size of its text, and the keyboard.

#include "tests/ui/desk.h"
#include "tests/ui/flaws.h"

#include <QMenuBar>
#include <QScreen>
#include <QScrollBar>

using namespace edhoc;
using namespace edhoc::test;

class FrameTest : public QObject {
    Q_OBJECT

    static void collect(const QWidget& menu, QList<QAction*>& commands) {
        for (QAction* action : menu.actions())
            if (action->menu() != nullptr)
                collect(*action->menu(), commands);
            else
                commands << action;
    }

    /// The controls that Tab never comes to, and that stand for no command of a menu.
    static QStringList outOfReach(Desk& desk) {
        settle();
        QSet<const QWidget*> reached;
        for (int presses = 0; presses < 80; ++presses) {
            QTest::keyClick(QApplication::focusWidget(), Qt::Key_Tab);
            reached << QApplication::focusWidget();
        }
        QList<QAction*> commands;
        collect(*desk.window.menuBar(), commands);
        QStringList names;
        for (const QWidget* widget : desk.window.findChildren<QWidget*>()) {
            const bool isControl = widget->inherits("QAbstractButton") ||
                                   widget->inherits("QComboBox") || widget->inherits("QLineEdit") ||
                                   widget->inherits("QTableView") ||
                                   widget->inherits("QListView") ||
                                   qobject_cast<const ui::FigureView*>(widget) != nullptr;
            const bool inMenu = std::ranges::any_of(commands, [&](const QAction* action) {
                return widget->objectName().endsWith('-' + action->objectName());
            });
            if (isControl && widget->isVisible() && widget->isEnabled() && !inMenu &&
                !reached.contains(widget))
                names << widget->metaObject()->className() + (' ' + widget->objectName());
        }
        return names;
    }

private slots:
    void initTestCase() { ui::applyTheme(); }

    void noTaskResizesIt_data() {
        QTest::addColumn<QSize>("size");
        QTest::newRow("1280x720") << QSize(1280, 720);
        QTest::newRow("1024x640") << QSize(1024, 640);
        QTest::newRow("1920x1080 at a scale factor of 2") << QSize(960, 508);
    }
    void noTaskResizesIt() {
        QFETCH(const QSize, size);
        Desk desk;
        desk.window.resize(size);
        desk.pick("attack", "Substitute");
        desk.prompts->answer = ui::Prompts::Unsaved::Discard;
        desk.prompts->file = sourcePath("tests/data/captures/three-interleaved.pcapng");
        for (const char* command : {"last", "byHand", "open", "connect", "new", "lessons"}) {
            desk.trigger(command);
            desk.window.capture().wait();
            settle();
            QCOMPARE(desk.window.size(), size);
            QCOMPARE(clippedWidgets(desk.window), "");
            const auto& sequence = desk.get<ui::FigureView>("sequence");
            QVERIFY2(sequence.isVisible() && sequence.horizontalScrollBar()->maximum() == 0,
                     command);
        }
    }

    void itOpensWithinItsScreen() {
        Desk desk;
        desk.window.resize(5000, 5000);
        desk.window.fitScreen(true);
        QVERIFY(desk.window.height() < desk.window.screen()->availableSize().height());
    }

    void theValuesGiveWayUntilTheyAreAskedFor() {
        Desk desk;
        desk.window.resize(1024, 640);
        settle();
        QVERIFY(!desk.get("values").isVisible() && desk.get("keySchedule").isVisible());
        press(Qt::Key_4, Qt::ControlModifier);
        press(Qt::Key_2, Qt::ControlModifier);
        QVERIFY(desk.get("values").isVisible() && !desk.get("keySchedule").isVisible());
    }

    void aLargeWindowHasLargerText() {
        Desk desk;
        const auto sizes = [&] {
            QList<int> pixels;
            for (const char* name : {"verdicts", "about", "values", "method", "caption", "revealX"})
                pixels << desk.get(name).font().pixelSize();
            return pixels;
        };
        const QList<int> usual = sizes();
        desk.window.resize(1920, 1080);
        settle();
        for (qsizetype i = 0; i < usual.size(); ++i)
            QVERIFY(sizes()[i] >= usual[i] + 3);
        desk.window.resize(1280, 720);
        settle();
        QCOMPARE(sizes(), usual);
    }

    void anArrowAtTheLastStepDoesNothing() {
        Desk desk;
        desk.get("method").setFocus();
        for (const Qt::Key key : {Qt::Key_Right, Qt::Key_End})
            press(key);
        QCOMPARE(QApplication::focusWidget(), &desk.get("method"));
        QCOMPARE(desk.document.undoStack().count(), 0);
    }

    void theKeyboardReachesEveryControl() {
        Desk desk;
        desk.prompts->answer = ui::Prompts::Unsaved::Discard;
        desk.clickOn("sequence", "MAC_2");
        desk.prompts->file = sourcePath("tests/data/captures/three-interleaved.pcapng");
        for (const char* command : {"previous", "byHand", "open", "connect", "lessons"}) {
            desk.trigger(command);
            desk.window.capture().wait();
            QCOMPARE(outOfReach(desk).join(", "), "");
        }
    }

    void noKeyHasTwoMeanings() {
        const Desk desk;
        QSet<QKeySequence> taken;
        for (const QAction* action : desk.window.findChildren<QAction*>())
            for (const QKeySequence& keys : action->shortcuts()) {
                QVERIFY2(!taken.contains(keys), qPrintable(keys.toString()));
                taken << keys;
            }
        QVERIFY(taken.size() > 25);
    }
};

QTEST_MAIN(FrameTest)
#include "tst_frame.moc"
