// The window's finish: zoom, lists, names, themes and what it remembers.

#include "tests/ui/desk.h"

#include <QAccessible>
#include <QLineEdit>
#include <QListWidget>
#include <QMenu>
#include <QScrollBar>
#include <QSplitter>
#include <QTemporaryDir>

using namespace edhoc;
using namespace edhoc::test;

class TeachTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void init() { ui::applyTheme(); }

    void zoomPanAndFit() {
        Desk desk;
        auto& view = desk.get<ui::FigureView>("keySchedule");
        const qreal fitted = view.scale();
        for (int times = 0; times < 3; ++times)
            desk.click("keySchedule-zoomIn");
        QVERIFY(view.scale() > 1.9 * fitted);
        const qreal before = view.transform().dx();
        QTest::mousePress(view.viewport(), Qt::LeftButton, {}, {200, 100});
        QMouseEvent drag(QEvent::MouseMove, QPointF(150, 100), QPointF(), Qt::NoButton,
                         Qt::LeftButton, {});
        QApplication::sendEvent(view.viewport(), &drag);
        QTest::mouseRelease(view.viewport(), Qt::LeftButton, {}, {150, 100});
        QCOMPARE(view.transform().dx(), before - 50);
        QVERIFY(desk.document.lens().selection == ui::Selection());
        desk.click("keySchedule-fit");
        QCOMPARE(view.scale(), fitted);
    }

    void diagramsAreListsToo() {
        Desk desk;
        desk.trigger("asLists");
        auto& keys = desk.get<QListWidget>("keyScheduleList");
        keys.setCurrentItem(
            keys.findItems("PRK_2e = EDHOC_Extract(TH_2, G_XY)", Qt::MatchStartsWith).at(0));
        QCOMPARE(desk.label("inspectorTitle"), "PRK_2e");
        QCOMPARE(desk.get<QListWidget>("sequenceList")
                     .findItems("ID_CRED_I, 1 byte, encrypted", Qt::MatchEndsWith)
                     .size(),
                 1);
    }

    void everyControlHasAName() {
        Desk desk;
        for (const char* name : {"lessons", "connect", "inputs", "byHand", "compare", "glossary",
                                 "sizes", "discuss", "asLists", "search"})
            desk.trigger(name);
        QStringList nameless;
        for (QWidget* widget : desk.window.findChildren<QWidget*>())
            if (widget->focusPolicy() & Qt::TabFocus && widget->focusProxy() == nullptr &&
                !widget->isWindow() && !widget->window()->inherits("QComboBoxPrivateContainer") &&
                !widget->objectName().startsWith("choice") &&
                widget->objectName() != "lessonNext" && widget->accessibleName().isEmpty() &&
                QAccessible::queryAccessibleInterface(widget)->text(QAccessible::Name).isEmpty())
                nameless << QString("%1 %2").arg(widget->metaObject()->className(),
                                                 widget->objectName());
        QCOMPARE(nameless.join(", "), "");
    }

    void themesChangeAtOnce() {
        Desk desk;
        const auto lightness = [&] {
            return desk.window.grab()
                .toImage()
                .scaled(1, 1, Qt::IgnoreAspectRatio, Qt::SmoothTransformation)
                .pixelColor(0, 0)
                .lightness();
        };
        const QImage before = desk.window.grab().toImage();
        desk.trigger("theme-dark");
        QApplication::processEvents();
        QVERIFY(lightness() < 70);
        QVERIFY(desk.get("inspectorTitle").palette().windowText().color().lightness() > 200);
        desk.trigger("theme-light");
        QApplication::processEvents();
        QCOMPARE(desk.window.grab().toImage(), before);
    }

    void theWindowRemembers() {
        const auto store =
            std::make_shared<QSettings>(folder_.filePath("settings.ini"), QSettings::IniFormat);
        QList<int> sizes;
        {
            Desk first(allProtocols()[3], ui::Preferences(store));
            QVERIFY(first.get("welcome").isVisible() && first.get("sequence").isVisible());
            auto& attacks = first.get<QMenu>("attackExamples");
            attacks.popup({});
            attacks.setActiveAction(attacks.actions().at(0));
            QTest::keyClick(&attacks, Qt::Key_Return);
            QCOMPARE(first.verdict(Property::IntendedPeer), "violated");
            QVERIFY(!first.get("welcome").isVisible());
            first.trigger("undo");
            QCOMPARE(first.verdict(Property::IntendedPeer), "holds");
            first.prompts->file = sourcePath("resources/examples/certificates.json");
            first.trigger("open");
            first.get<QSplitter>("diagrams").setSizes({300, 750});
            sizes = first.get<QSplitter>("diagrams").sizes();
            first.window.close();
        }
        Desk second(allProtocols()[3], ui::Preferences(store));
        QVERIFY(second.window.findChild<QWidget*>("welcome") == nullptr);
        QVERIFY(second.window.preferences().restoreLayout(second.window));
        second.window.resize(1280, 720);
        QTRY_COMPARE(second.get<QSplitter>("diagrams").sizes(), sizes);
        auto& recent = second.get<QMenu>("recent");
        emit recent.aboutToShow();
        recent.actions().at(0)->trigger();
        VERIFY_CONTAINS(second.window.windowTitle(), "certificates.json");
    }
};

QTEST_MAIN(TeachTest)
#include "tst_teach.moc"
