// Lessons: each page is held to its run and to its picture.

#include "engine/protocol/definition/definition.h"
#include "tests/ui/desk.h"
#include "tests/ui/flaws.h"
#include "ui/teach/glossary.h"
#include "ui/teach/lesson_list.h"
#include "ui/teach/lesson_panel.h"

#include <QPlainTextEdit>
#include <QScrollArea>
#include <QScrollBar>
#include <QStringEncoder>
#include <QTemporaryDir>

using namespace edhoc;
using namespace edhoc::test;
using lessons::Pane;

class LessonsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    /// Reading them checks their claims.
    static const std::vector<lessons::Lesson>& allLessons() {
        static const auto all = [] {
            std::vector<lessons::Lesson> read;
            for (const std::string& markdown : ui::builtInLessons())
                read.push_back(lessons::readLesson(markdown));
            return read;
        }();
        return all;
    }

    /// Each reading of a lesson compiles its edits anew, so those are compared by their text.
    static bool isSameRun(const Scenario& one, Scenario other) {
        if (one.settings.protocol().files() == other.settings.protocol().files())
            other.settings.definition = one.settings.definition;
        return one == other;
    }

    static void open(Desk& desk, int number) {
        desk.trigger("lessons");
        settle();
        auto& list = desk.get<QAbstractItemView>("lessonIndex");
        clickItem(list, list.model()->index(number - 1, 0));
        settle();
    }

    static void turnTo(Desk& desk, const QString& title) {
        for (int page = 0; page < 20 && desk.label("pageTitle") != title; ++page)
            desk.click("lessonNext");
        QCOMPARE(desk.label("pageTitle"), title);
        settle();
    }

    /// All that can be read beside the lesson.
    static QString picture(Desk& desk) {
        QString words = "|";
        for (const char* view : {"sequence", "keySchedule", "bytes", "lessonSizes"})
            if (desk.get(view).isVisible())
                words += desk.words(view);
        if (desk.get("about").isVisible())
            words += desk.page("about");
        if (const auto& table = desk.get<QAbstractItemView>("values"); table.isVisible())
            for (int row = 0; row < table.model()->rowCount(); ++row)
                words += table.model()->index(row, 0).data().toString() + '|';
        return words;
    }

    /// The names in backquotes that the picture lacks, or that the glossary does.
    static QStringList namesMissing(Desk& desk, const std::string& markdown) {
        QStringList missing;
        const QString shown = picture(desk);
        for (const auto& match : QRegularExpression("`([^`]+)`").globalMatch(text(markdown)))
            if (const QString name = match.captured(1);
                ui::explanationOf(name).isEmpty() ||
                !shown.contains(QRegularExpression("\\b" + name + "\\b")))
                missing << name;
        return missing;
    }

    /// How the window departs from the stage.
    static QStringList departures(Desk& desk, const lessons::Stage& stage) {
        QStringList found;
        const auto expect = [&](bool holds, const QString& otherwise) {
            if (!holds)
                found << otherwise;
        };
        const ui::Lens& lens = desk.document.lens();
        expect(lens.trace->observed ? stage.capture.has_value()
                                    : isSameRun(desk.document.scenario(), stage.scenario),
               "another run");
        expect(lens.selection.value == stage.value && lens.seenBy == stage.seenBy &&
                   lens.step == stage.step.value_or(desk.document.lastStep()),
               "another view");
        expect(!desk.get("strayed").isVisible(), "said to have strayed");
        const auto has = [&](Pane pane) { return contains(stage.panes, pane); };
        for (const auto& [name, wanted] :
             {std::pair("sequence", has(Pane::Arrows) || has(Pane::Sequence)),
              std::pair("keySchedule", has(Pane::Schedule)), std::pair("bytes", has(Pane::Bytes)),
              std::pair("about", has(Pane::Inspector)), std::pair("values", has(Pane::Values)),
              std::pair("lessonSizes", has(Pane::Sizes)),
              std::pair("protocolBar", has(Pane::Controls))})
            expect(desk.get(name).isVisible() == wanted, QString("the pane ") + name);
        const auto* editor = desk.window.findChild<QWidget*>("editor");
        expect((editor != nullptr && editor->isVisible()) == has(Pane::Editor), "the editor");
        if (has(Pane::Schedule) && !stage.nodes.empty())
            expect(desk.get<ui::FigureView>("keySchedule").figure().hotspots.size() ==
                       stage.nodes.size() + (lens.trace->resumes ? 1 : 0),
                   "other nodes");
        for (const auto* view : desk.window.findChildren<ui::FigureView*>())
            if (view->isVisible()) {
                expect(flawsOf(view->figure()).isEmpty(), flawsOf(view->figure()));
                expect(view->horizontalScrollBar()->maximum() == 0,
                       view->objectName() + " is too wide");
            }
        expect(clippedWidgets(desk.window).isEmpty(), clippedWidgets(desk.window));
        return found;
    }

    static QStringList flawsOfPage(Desk& desk, const lessons::Page& page) {
        QStringList flaws;
        settle();
        if (page.question) {
            if (!desk.page("lessonText").isEmpty())
                flaws << "the text gives the answer away";
            if (page.question->stage)
                flaws << departures(desk, *page.question->stage);
            desk.click(page.question->trials.empty() ? "choice0" : "checkPicks");
            settle();
            if (desk.label("answer").startsWith("Correct") !=
                (page.question->choices[0] == page.question->answer))
                flaws << "misjudged";
        }
        flaws << departures(desk, page.stage) << namesMissing(desk, page.text);
        if (page.stage.panes.empty() || desk.page("lessonText").size() < 50)
            flaws << "bare";
        if (desk.window.height() >= 720 &&
            desk.get<QScrollArea>("lessonScroller").verticalScrollBar()->maximum() > 0)
            flaws << "the text scrolls";
        return flaws;
    }

private slots:
    void init() { ui::applyTheme(); }

    void everyPageAgreesWithItsRun_data() {
        QTest::addColumn<QSize>("size");
        QTest::newRow("usual") << QSize(1280, 720);
        QTest::newRow("small") << QSize(1024, 640);
    }
    void everyPageAgreesWithItsRun() {
        QFETCH(const QSize, size);
        Desk desk;
        desk.window.resize(size);
        open(desk, 1);
        QCOMPARE(ui::builtInLessons().size(), 12U);
        QStringList flaws;
        for (const lessons::Lesson& lesson : allLessons()) {
            QVERIFY(std::ranges::count(lesson.pages, 0U, &lessons::Page::claims) <
                    std::ssize(lesson.pages) - 2);
            QCOMPARE(lesson.pages.back().title, "In short");
            for (const lessons::Page& page : lesson.pages) {
                QCOMPARE(desk.label("pageTitle"), text(page.title));
                if (const QStringList found = flawsOfPage(desk, page); !found.isEmpty())
                    flaws << text(page.title) + ": " + found.join(", ");
                QCOMPARE(desk.window.size(), size);
                desk.click("lessonNext");
            }
        }
        QVERIFY2(flaws.isEmpty(), qPrintable(flaws.join('\n')));
        QVERIFY(desk.get("lessonIndex").isVisible());
        QCOMPARE(desk.prompts->errors, QStringList());
    }

    void itOpensOnThreeLargeArrows() {
        Desk desk;
        open(desk, 1);
        const auto& view = desk.get<ui::FigureView>("sequence");
        QVERIFY(view.scale() >= 1.5 && view.verticalScrollBar()->maximum() == 0);
        QCOMPARE(std::ranges::count_if(view.figure().shapes,
                                       [](const ui::Shape& shape) {
                                           const auto* line = std::get_if<ui::Line>(&shape);
                                           return line != nullptr && line->arrow;
                                       }),
                 3);
        QVERIFY(!picture(desk).contains("PRK"));
        desk.click("closeTab");
        QVERIFY(desk.get("values").isVisible() && desk.get("protocolBar").isVisible());
        VERIFY_CONTAINS(picture(desk), "|PRK_exporter|");
    }

    void theKeysAloneReadALesson() {
        Desk desk;
        press(Qt::Key_L, Qt::ControlModifier);
        press(Qt::Key_Return);
        QCOMPARE(desk.label("pageTitle"), "The goal");
        press(Qt::Key_Right);
        press(Qt::Key_PageDown);
        QCOMPARE(desk.label("pageTitle"), "Phone says hello");
        QCOMPARE(desk.document.settings().revision, Revision::Rfc9528);
        press(Qt::Key_PageDown);
        press(Qt::Key_Tab);
        press(Qt::Key_Return);
        QCOMPARE(desk.label("answer"), "Correct. The run says: no.");
        press(Qt::Key_PageUp);
        QCOMPARE(desk.label("pageTitle"), "Phone says hello");
    }

    void upAndDownStayOnThePage() {
        Desk desk;
        open(desk, 1);
        turnTo(desk, "Lock does the same");
        press(Qt::Key_Down);
        QCOMPARE(QApplication::focusWidget(), &desk.get("choice1"));
        for (const auto& [key, last] :
             {std::pair(Qt::Key_Down, "lessonNext"), std::pair(Qt::Key_Up, "choice0")}) {
            for (int presses = 0; presses < 8; ++presses)
                press(key);
            QCOMPARE(QApplication::focusWidget(), &desk.get(last));
        }
        QVERIFY(!desk.get("strayed").isVisible());
    }

    void aPageSaysWhenTheRunIsAnother() {
        Desk desk;
        open(desk, 1);
        desk.trigger("newSeed");
        QVERIFY(desk.get("strayed").isVisible());
        desk.click("restorePage");
        QVERIFY(!desk.get("strayed").isVisible());
        QCOMPARE(desk.document.settings().seed, 9528U);
    }

    void theTheftComesAYearLater() {
        Desk desk;
        open(desk, 5);
        turnTo(desk, "Both devices are stolen");
        desk.click("choice1");
        const QStringList parts = desk.words("sequence").split("|a year later|");
        QCOMPARE(parts.size(), 2);
        QVERIFY(parts[0].contains("message_3") && !parts[0].contains("gets"));
        QVERIFY(parts[1].contains("gets Phone's key") && parts[1].contains("gets Lock's key"));
        QCOMPARE(desk.document.lens().seenBy, Holder::Adversary);
        QVERIFY(!parts[0].contains("I am"));
        VERIFY_CONTAINS(desk.words("keySchedule"), "|X|erased|");
        VERIFY_CONTAINS(desk.words("keySchedule"), "|Y|erased|");
    }

    void aLostMessageLeavesLockWaiting() {
        Desk desk;
        open(desk, 6);
        turnTo(desk, "A lost message");
        QVERIFY(!desk.words("sequence").contains("completes"));
        desk.click("choice0");
        VERIFY_CONTAINS(desk.words("sequence"), "|completes with Lock|still waits|");
    }

    void theTaskIsCheckedAndTheLessonTicked() {
        Desk desk;
        open(desk, 5);
        turnTo(desk, "Your turn");
        for (const char* pick : {"choiceBox0", "choiceBox1", "choiceBox5"})
            desk.click(pick);
        desk.click("checkPicks");
        VERIFY_CONTAINS(desk.label("answer"), "4 of 6 right");
        desk.click("choice4");
        QVERIFY(desk.document.lens().find(Holder::Adversary, Value::PRK_out) != nullptr);
        turnTo(desk, "In short");
        desk.click("allLessons");
        const QAbstractItemModel& list = *desk.get<QAbstractItemView>("lessonIndex").model();
        QCOMPARE(list.index(4, 0).data(Qt::AccessibleTextRole), "Forward secrecy, finished");
        QCOMPARE(list.index(2, 0).data(Qt::AccessibleTextRole), "The key schedule");
    }

    void theReaderTakesASecretOut() {
        Desk desk;
        open(desk, 9);
        turnTo(desk, "Your turn");
        const QString before = desk.hexOf(Value::PRK_2e);
        auto& editor = *desk.get("editor").findChild<QPlainTextEdit*>();
        editor.setTextCursor(editor.document()->find("G_XY"));
        QTest::keyClicks(&editor, "h''");
        QTRY_VERIFY_WITH_TIMEOUT(
            desk.page("effect").contains("forward secrecy", Qt::CaseInsensitive), 200000);
        QVERIFY(desk.hexOf(Value::PRK_2e) != before);
        QCOMPARE(desk.label("strayedText"), "This is your protocol now.");
        // The next page has the very edit that was asked for, so no text is lost.
        turnTo(desk, "In short");
        QCOMPARE(desk.prompts->questions, 0);
        QVERIFY(desk.document.settings().protocol().isBundled());
    }

    void aCaptureComesInFrontOfALesson() {
        Desk desk;
        open(desk, 1);
        desk.prompts->file = sourcePath("tests/data/mistakes/empty-salt.json");
        desk.trigger("open");
        desk.window.capture().wait();
        QVERIFY(desk.get("findings").isVisible() && !desk.get("lessonText").isVisible());
        desk.click("lessonTab");
        QVERIFY(desk.get("strayed").isVisible());
    }

    void theManualsExampleIsALesson() {
        const QString manual = readAll(sourcePath("docs/teaching.md"));
        const lessons::Lesson lesson = lessons::readLesson(
            manual.section("````markdown\n", 1).section("````", 0, 0).toStdString());
        QCOMPARE(lesson.pages.at(0).question.value().answer, "yes");
    }

    void aPageRunsOnlyWhenItIsAskedFor() {
        lessons::LessonReader reader("# T\n## A\n## B\n```edhoc\nsearch: nothing\n```\n");
        QCOMPARE(reader.page(0).title, "A");
        VERIFY_CONTAINS(errorOf([&] { reader.page(1); }), "line 5: 'nothing' is not one of");
        VERIFY_CONTAINS(errorOf([] {
                            const QString page = "## P\n```edhoc\nsearch: pfs\n```\n";
                            lessons::skimLesson(("# T\n" + page.repeated(11)).toStdString());
                        }),
                        "limit of 10 searches");
    }

    void anEditHoldsUntilTheNext() {
        const lessons::Lesson lesson = lessons::readLesson(
            "# T\n## A\n```edhoc\nedit: MINE = H(TH_4)\nedit: PRK_out = H(PRK_4e3m, MINE)\n```\n"
            "## B\n{{formula MINE}}\n## C\n```edhoc\nedit: PRK_3e2m = PRK_2e\n"
            "search: injective-agreement-i none\n```\n{{account injective-agreement-i}}");
        QCOMPARE(text(lesson.pages.at(1).text), "MINE = H(TH_4)\n");
        QVERIFY(!lesson.pages.at(2).stage.scenario.settings.protocol().find("MINE"));
        VERIFY_CONTAINS(text(lesson.pages.at(2).text), "forges message_2 as Lock");
    }

    void aFaultyLineIsNamed_data() {
        QTest::addColumn<QString>("lines");
        QTest::addColumn<QString>("error");
        QTest::newRow("pane") << "show: graph"
                              << "line 4";
        QTest::newRow("no view") << "show: headline"
                                 << "line 4: expected at least one of";
        QTest::newRow("two forms") << "show: arrows sequence"
                                   << "are forms of one pane";
        QTest::newRow("node") << "nodes: X PRK_9"
                              << "line 4";
        QTest::newRow("no question") << "ask-at: 1"
                                     << "line 4: there is no question";
        QTest::newRow("no scenario") << "ask: ?\ntry: X"
                                     << "line 5: expected LABEL = SCENARIO";
        QTest::newRow("edit") << "edit: TH_2 = H(G_Y)\nedit: PRK_out = PRK_9"
                              << "line 5: ";
        QTest::newRow("search") << "search: no-downgrade"
                                << "line 4: the search does not decide";
        QTest::newRow("reveal") << "search: pfs Z@early"
                                << "line 4: 'Z' is not one of";
        QTest::newRow("no search") << "claim: found = no"
                                   << "line 4: found: expected";
        QTest::newRow("no yes") << "ask: ?\ntry: a = {}\nanswer: size all"
                                << "yes or no";
    }
    void aFaultyLineIsNamed() {
        QFETCH(const QString, lines);
        QFETCH(const QString, error);
        Desk desk;
        desk.prompts->file = folder_.filePath("faulty.md");
        writeAll(desk.prompts->file, ("# T\n## P\n```edhoc\n" + lines + "\n```\n").toUtf8());
        desk.trigger("openLesson");
        VERIFY_CONTAINS(desk.prompts->errors.value(0), error);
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
};

QTEST_MAIN(LessonsTest)
#include "tst_lessons.moc"
