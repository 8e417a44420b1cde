// Lessons, and the window's finish.

#include "tests/ui/desk.h"
#include "ui/teach/glossary.h"
#include "ui/teach/lesson_panel.h"

#include <QAccessible>
#include <QLineEdit>
#include <QListWidget>
#include <QMenu>
#include <QScrollBar>
#include <QSplitter>
#include <QStringEncoder>
#include <QTemporaryDir>

using namespace edhoc;
using namespace edhoc::test;

class TeachTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    static void verifyNames(const QString& markdown) {
        QRegularExpressionMatchIterator names =
            QRegularExpression("`([^`]+)`").globalMatch(markdown);
        while (names.hasNext()) {
            const QString name = names.next().captured(1);
            QVERIFY2(!ui::explanationOf(name).isEmpty(), qPrintable(name));
        }
    }

private slots:
    void init() { ui::applyTheme(); }

    void everyLessonPlaysToItsEnd() {
        Desk desk;
        desk.trigger("lessons");
        emit desk.get<QTextBrowser>("lessonIndex").anchorClicked(QUrl("lesson:0"));
        QCOMPARE(ui::builtInLessons().size(), 8U);
        for (const std::string& markdown : ui::builtInLessons()) {
            // Reading it checks its claims.
            const lessons::Lesson lesson = lessons::readLesson(markdown);
            QVERIFY(std::ranges::count(lesson.pages, 0U, &lessons::Page::claims) <
                    std::ssize(lesson.pages) - 2);
            for (const lessons::Page& page : lesson.pages) {
                QCOMPARE(desk.label("pageTitle"), text(page.title));
                verifyNames(text(page.text + (page.question ? page.question->text : "")));
                if (page.question) {
                    QCOMPARE(desk.page("lessonText"), "");
                    desk.click("choice0");
                    QCOMPARE(desk.label("answer").startsWith("Correct"),
                             page.question->choices[0] == page.question->answer);
                }
                const ui::Lens& lens = desk.document.lens();
                QCOMPARE(lens.trace->observed, page.stage.capture.has_value());
                QVERIFY(lens.trace->observed || desk.document.scenario() == page.stage.scenario);
                QVERIFY(lens.selection.value == page.stage.value &&
                        lens.seenBy == page.stage.seenBy);
                QVERIFY(desk.page("lessonText").size() > 50 &&
                        !desk.page("lessonText").contains("{{"));
                QApplication::processEvents();
                QVERIFY2(desk.get<QTextBrowser>("lessonText").verticalScrollBar()->maximum() == 0,
                         page.title.c_str());
                desk.click("lessonNext");
            }
        }
        QVERIFY(desk.get("lessonIndex").isVisible());
        QCOMPARE(desk.prompts->errors, QStringList());
    }

    void aTeachersLesson() {
        Desk desk;
        desk.prompts->file = folder_.filePath("mine.md");
        const QString lesson = "# Mine\n## <b>Leak</b>\n```edhoc\nscenario: {\"reveal\": {\"X\": "
                               "\"late\"}}\nask: Well?\nanswer: knows adversary G_RX\n```\n"
                               "<img src=x> `G_RX` is ephemeral.\n";
        writeAll(desk.prompts->file,
                 QStringEncoder(QStringEncoder::Utf16, QStringEncoder::Flag::WriteBom)(lesson));
        desk.trigger("open");
        QCOMPARE(desk.label("pageTitle"), "<b>Leak</b>");
        QVERIFY(desk.document.settings().reveals.empty());
        desk.click("choice1");
        QCOMPARE(desk.label("answer"), "You said no. The run says: yes.");
        auto& prose = desk.get<QTextBrowser>("lessonText");
        QCOMPARE(prose.toPlainText(), "<img src=x> G_RX is ephemeral.");
        VERIFY_CONTAINS(prose.document()->find("ephemeral").charFormat().toolTip(),
                        "Made for one session");
        emit prose.anchorClicked(QUrl(prose.document()->find("G_RX").charFormat().anchorHref()));
        QCOMPARE(desk.label("inspectorTitle"), "G_RX");
        desk.trigger("glossary");
        QVERIFY(desk.page("glossaryPage").startsWith("G_RX"));

        writeAll(desk.prompts->file, "# Bad\n## P\n```edhoc\nclaim: size all = 1\n```\n");
        desk.trigger("openLesson");
        VERIFY_CONTAINS(desk.prompts->errors.value(0), "mine.md: line 4: the claim is false");
    }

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
