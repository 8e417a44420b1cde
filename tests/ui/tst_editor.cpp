// Definitions in the window: the editor, its effect, and the diagrams of edited protocols.

#include "engine/base/files.h"
#include "engine/lab/files/scenario_file.h"
#include "engine/protocol/definition/content.h"
#include "tests/support/edits.h"
#include "tests/ui/desk.h"
#include "tests/ui/flaws.h"
#include "ui/editor/lines.h"
#include "ui/figure/diagrams.h"
#include "ui/figure/schedule_layout.h"

#include <QPlainTextEdit>
#include <QTemporaryDir>
#include <QTextBlock>
#include <QTextDocumentFragment>

using namespace edhoc;
using namespace edhoc::test;

namespace {

using Answer = ui::Prompts::Unsaved;

constexpr const char* ownKey = "K_EXTRA = EDHOC_KDF(PRK_2e, 20, TH_2, hash_length)\n"
                               "PRK_3e2m = EDHOC_Extract(K_EXTRA, G_RX) when R static\n";

struct EditingDesk : Desk {
    explicit EditingDesk(const Settings& settings = fastest()) : Desk(settings) {}

    static Settings fastest() {
        Settings settings;
        settings.suite = 0;
        return settings;
    }

    QPlainTextEdit& editor() { return get<QPlainTextEdit>("protocolText"); }
    QString text() { return editor().toPlainText(); }
    QString status() {
        return QTextDocumentFragment::fromHtml(label("editorStatus")).toPlainText();
    }
    const Definition& protocol() { return document.settings().protocol(); }

    /// Adds lines at the end, as pasting does.
    void append(const QString& lines) {
        if (!get<QAction>("editProtocol").isChecked())
            trigger("editProtocol");
        editor().setFocus();
        editor().moveCursor(QTextCursor::End);
        editor().insertPlainText(lines);
        settle();
    }

    void follow(const QString& name, const QString& words) {
        auto& browser = get<QTextBrowser>(name);
        QTextCursor cursor = browser.document()->find(words);
        QVERIFY(!cursor.isNull());
        cursor.setPosition(cursor.selectionStart() + 1);
        browser.setTextCursor(cursor);
        QTest::mouseClick(browser.viewport(), Qt::LeftButton, {}, browser.cursorRect().center());
        settle();
    }
};

void type(const QString& keys) {
    for (const QChar key : keys) {
        QWidget* popup = QApplication::activePopupWidget();
        QTest::keyClicks(popup != nullptr ? popup : QApplication::focusWidget(), key);
        settle();
    }
}

QString flawsOf(const ui::ScheduleLayout& layout) {
    for (const auto& [value, rect] : layout.nodes) {
        for (const auto& [other, otherRect] : layout.nodes)
            if (other != value && rect.intersects(otherRect))
                return "two nodes overlap";
        for (const ui::ScheduleEdge& edge : layout.edges)
            for (qsizetype i = 1; i < edge.points.size(); ++i)
                if (QRectF(edge.points[i - 1], edge.points[i])
                        .normalized()
                        .adjusted(-0.5, -0.5, 0.5, 0.5)
                        .intersects(rect.adjusted(1, 1, -1, -1)))
                    return "an edge runs through a node";
    }
    return {};
}

} // namespace

class EditorTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    QString written(const QString& name, const std::string& text) {
        writeFile(folder_.filePath(name).toStdString(), text);
        return folder_.filePath(name);
    }

private slots:
    void initTestCase() { ui::applyTheme(); }

    void aFormulaIsEditedAndTheRunFollows() {
        EditingDesk desk;
        const QString before = desk.hexOf(Value::PRK_2e);
        desk.clickOn("keySchedule", "PRK_2e");
        desk.follow("about", "Edit");
        QCOMPARE(desk.text(), "extends rfc9528\n\nPRK_2e = EDHOC_Extract(TH_2, G_XY)\n");
        QVERIFY(desk.editor().hasFocus());
        QVERIFY(desk.protocol().isBundled() && !desk.window.isWindowModified());

        press(Qt::Key_End, Qt::ShiftModifier);
        type("EDHOC_Extract(TH_2, h'00')");
        QVERIFY(desk.hexOf(Value::PRK_2e) != before);
        QCOMPARE(desk.get<QComboBox>("protocol").currentText(), "proposal");
        QCOMPARE(desk.status(), "PRK_2e = EDHOC_Extract(TH_2, G_XY h'00')");
        const QString effect = desk.page("effect");
        QVERIFY(effect.contains("message_1\n37 bytes · the same"));
        QVERIFY(effect.contains("Identity protection, R: holds → violated"));
        QVERIFY(effect.contains("Other bytes\nPRK_2e, "));
        QVERIFY(desk.words("keySchedule").contains("|your formula|"));

        desk.click("compareWithBase");
        QCOMPARE(desk.get<QComboBox>("protocol", &desk.get("right")).currentText(), "RFC 9528");
        QVERIFY(desk.table("differences").contains("|PRK_2e|is EDHOC_Extract(TH_2, h'00')|"));
    }

    void aLayoutShowsInTheSizes() {
        EditingDesk desk;
        desk.append("message_1 = (METHOD, SUITES_I, G_X, C_I, \"tag\", ?EAD_1)\n");
        QVERIFY(desk.page("effect").contains("37 → 41 bytes · bytes 37 to 40 differ"));
        desk.click("changesTab");
        QVERIFY(desk.page("effect").contains("C_I, \"tag\", ?EAD_1)"));
    }

    void anErrorIsUnderlinedAndTheRunStays() {
        EditingDesk desk;
        desk.append("TH_2 = H(G_Y)\n");
        const Definition* good = &desk.protocol();
        desk.append("TH_3 = H(\"\U0001F600\", TH_22)");
        QCOMPARE(&desk.protocol(), good);
        QVERIFY2(desk.status().startsWith("Line 4: ") && desk.status().contains("TH_2?"),
                 qPrintable(desk.status()));
        const QTextEdit::ExtraSelection mark = desk.editor().extraSelections().back();
        QCOMPARE(mark.cursor.selectedText(), "TH_22");
        QCOMPARE(mark.format.underlineStyle(), QTextCharFormat::WaveUnderline);
    }

    void namesAreCompleted() {
        EditingDesk desk;
        desk.append("TH_2 = H(G_Y, ");
        desk.document.select({Value::TH_2});
        type("h_me");
        QTest::keyClick(QApplication::activePopupWidget(), Qt::Key_Escape);
        QVERIFY(QApplication::activePopupWidget() == nullptr &&
                desk.document.lens().selection.value);
        type("s");
        QVERIFY(QApplication::activePopupWidget() != nullptr);
        QTest::keyClick(QApplication::activePopupWidget(), Qt::Key_Tab);
        type(")");
        QVERIFY2(desk.text().endsWith("TH_2 = H(G_Y, H_message_1)"), qPrintable(desk.text()));
        QVERIFY(!desk.protocol().isBundled());
    }

    void aSuiteThatTheTextLacksIsDisabled() {
        EditingDesk desk;
        desk.append("suites 0, 1\n");
        auto& suites = desk.get<QComboBox>("suite");
        suites.showPopup();
        QVERIFY(suites.model()->index(1, 0).flags().testFlag(Qt::ItemIsEnabled));
        QVERIFY(!suites.model()->index(2, 0).flags().testFlag(Qt::ItemIsEnabled));
        suites.hidePopup();
    }

    void everyLineCanBeCopiedUnchanged() {
        for (const std::string& name : Definition::bundledNames()) {
            const auto base = Definition::bundled(name);
            QStringList lines{"extends " + QString::fromStdString(name)};
            for (const Value value : base->values())
                for (const Method method : allOf<Method>())
                    lines << ui::lineToCopy(*base, value, method);
            lines.removeDuplicates();
            QCOMPARE_GT(lines.size(), 30);
            Settings settings = EditingDesk::fastest();
            settings.use(base);
            const Bytes expected = runScenario({settings}).messages.back().bytes;
            settings.use(Definition::parse({"copy.edhoc", lines.join('\n').toStdString()}));
            QVERIFY(runScenario({settings}).messages.back().bytes == expected);
        }
    }

    void undoWorksInTheTextAndInTheWindow() {
        EditingDesk desk;
        const QString before = desk.hexOf(Value::TH_2);
        desk.append("TH_2 = H(G_Y)\n");
        press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(desk.hexOf(Value::TH_2), before);
        desk.append("TH_2 = H(G_Y)\n");
        desk.pick("method", "0");
        desk.append("TH_3 = H(TH_2)\n");
        desk.trigger("undo");
        QVERIFY(desk.text().endsWith("TH_2 = H(G_Y)\n"));
        desk.trigger("redo");
        QVERIFY(desk.text().endsWith("TH_3 = H(TH_2)\n"));
        QVERIFY(desk.window.isWindowModified());
    }

    void unsavedTextIsKeptOrAskedFor() {
        EditingDesk desk;
        desk.append("TH_2 = H(G_Y)\n");
        const QString text = desk.text();
        desk.pick("protocol", "draft-12");
        desk.trigger("new");
        desk.pick("protocol", "proposal");
        QCOMPARE(desk.protocol().files().front().text, text.toStdString());
        QCOMPARE(desk.prompts->questions, 0);

        const QString scenario = folder_.filePath("other.edhoc.json");
        saveScenario(scenario.toStdString(), {settingsWith(ownKey)});
        desk.window.openAny({scenario});
        desk.window.openAny({written("other.edhoc", "extends draft-19\n")});
        desk.pick("protocol", "draft-12");
        desk.document.select({Value::TH_2});
        desk.trigger("editFormula");
        QVERIFY(!desk.window.close());
        QCOMPARE(desk.prompts->questions, 4);
        QCOMPARE(desk.text(), text);

        desk.prompts->answer = Answer::Save;
        desk.prompts->file = folder_.filePath("mine.edhoc");
        desk.window.openAny({scenario});
        QCOMPARE(readTextFile(desk.prompts->file.toStdString()), text.toStdString());
        QVERIFY(desk.text().contains("K_EXTRA") && !desk.window.isWindowModified());
    }

    void filesOpenAndSaveSafely() {
        EditingDesk desk;
        const QString parent = written("parent.edhoc", "extends rfc9528\r\nTH_2 = H(G_Y)\r\n");
        const QString child = written("child.edhoc", "extends parent\nTH_3 = H(TH_2,\n");
        desk.window.openAny({child});
        QVERIFY(desk.status().startsWith("Line ") && desk.protocol().isBundled());
        desk.append("PLAINTEXT_2)\n");
        QCOMPARE(desk.protocol().name(), "child");
        press(Qt::Key_S, Qt::ControlModifier);
        QCOMPARE(readTextFile(child.toStdString()), desk.text().toStdString());

        desk.prompts->file = parent;
        desk.trigger("saveProtocolAs");
        desk.prompts->file = child;
        desk.trigger("exportKeyLog");
        desk.window.openAny({written("long.edhoc", std::string(70000, '#'))});
        QCOMPARE(desk.prompts->errors.size(), 3);
        QVERIFY(readTextFile(parent.toStdString()).starts_with("extends rfc9528"));

        // What another program has written is not replaced without a question.
        written("child.edhoc", "# newer");
        desk.prompts->file.clear();
        desk.click("saveProtocol");
        QCOMPARE(readTextFile(child.toStdString()), "# newer");
    }

    void anOwnValueIsShownLikeAnyOther() {
        EditingDesk desk(settingsWith(ownKey));
        desk.clickOn("keySchedule", "K_EXTRA");
        QVERIFY(desk.page("about").contains("K_EXTRA = EDHOC_KDF(PRK_2e, 20, TH_2, "));
        const QString bytes = desk.hexOf(desk.protocol().find("K_EXTRA").value()).left(8);
        QVERIFY(desk.cell("K_EXTRA", 1).startsWith(bytes.left(4)) &&
                desk.words("keySchedule").contains(bytes));
        desk.trigger("hideSecrets");
        QCOMPARE(desk.cell("K_EXTRA", 1), "••••••");
        QVERIFY(!(desk.words("keySchedule") + desk.page("about")).contains(bytes));

        // The selection follows the name, and not the number.
        desk.trigger("editFormula");
        QVERIFY(desk.editor().textCursor().block().text().startsWith("K_EXTRA"));
        press(Qt::Key_Home);
        desk.editor().insertPlainText("EARLIER = H(G_X)\n");
        settle();
        QCOMPARE(desk.document.lens().name(desk.document.lens().selection.value.value()),
                 "K_EXTRA");
        desk.pick("protocol", "RFC");
        QVERIFY(!desk.document.lens().selection.value);
    }

    void aLostPropertyLeadsToItsAttack() {
        EditingDesk desk;
        desk.append("PRK_3e2m = PRK_2e\n");
        const QString text = desk.text();
        QVERIFY(desk.page("effect").contains("Searching"));
        QTRY_VERIFY_WITH_TIMEOUT(!desk.page("effect").contains("Searching"), 400000);
        QVERIFY2(desk.page("effect").contains("loses injective agreement, I (methods 1, 3): show"),
                 qPrintable(desk.page("effect")));
        desk.follow("effect", "show");
        const Property lost = desk.document.lens().selection.property.value();
        QVERIFY(desk.document.scenario().moves && desk.verdict(lost).startsWith("violated"));
        QVERIFY(desk.text() == text && desk.prompts->questions == 0);
        QVERIFY(desk.page("effect").contains("loses"));

        desk.editor().setPlainText(
            "extends rfc9528\nK_3 = EDHOC_KDF(PRK_3e2m, 33, TH_3, key_length)");
        settle();
        QTRY_VERIFY_WITH_TIMEOUT(!desk.page("effect").contains("Searching"), 400000);
        QVERIFY(desk.page("effect").contains("No new attack was found with 2 sessions."));
    }

    void aLogIsReadInTheChosenProtocol() {
        const Trace run =
            runScenario({settingsWith("message_1 = (METHOD, SUITES_I, C_I, G_X, ?EAD_1)")});
        std::string log;
        for (const Message& message : run.messages)
            log += cat(nameOf(message.kind), ": ", toHex(message.bytes), "\n");
        const QString swapped = written("swapped.edhoc", run.definition().files().front().text);
        EditingDesk desk;
        const auto isRead = [&] {
            desk.window.capture().wait();
            const Trace& trace = desk.document.trace();
            return trace.observed && trace.definition().name() == "swapped" &&
                   !desk.window.capture().state().analysis->foundErrors();
        };
        desk.window.openAny({swapped});
        desk.window.openAny({written("peer.log", log)});
        QVERIFY(!isRead());
        desk.pick("captureProtocol", "swapped");
        QVERIFY(isRead());
        desk.trigger("new");
        desk.window.openAny({swapped, folder_.filePath("peer.log")});
        QVERIFY(isRead());
    }

    void thePaneFitsSmallScreens() {
        EditingDesk desk;
        desk.append(ownKey);
        for (const QSize size : {QSize(1280, 720), QSize(1024, 640), QSize(1920, 1080)}) {
            desk.window.resize(size);
            settle();
            QCOMPARE(clippedWidgets(desk.window), "");
            for (const char* node : {"Y", "K_EXTRA", "OSCORE salt"})
                QVERIFY(hasInSight(desk.get<ui::FigureView>("keySchedule"), node));
            QCOMPARE_GE(desk.editor().height(), 6 * desk.editor().fontMetrics().height());
        }
        desk.window.resize(1280, 720);
    }

    void theScheduleSuitsAnyProtocol_data() {
        QTest::addColumn<QString>("text");
        for (const std::string& name : Definition::bundledNames())
            QTest::newRow(name.c_str()) << QString::fromStdString("extends " + name);
        for (unsigned seed = 0; seed < seedCount(12); ++seed)
            QTest::addRow("edit %u", seed)
                << QString::fromStdString("extends rfc9528\n" + randomEdit(seed));
        QTest::newRow("own value with a PSK")
            << "extends psk\nMINE = H(TH_3)\nPRK_4e3m = EDHOC_Extract(SALT_4e3m, PSK | MINE)";
        QString chain = "extends rfc9528\nA_NAME_THAT_IS_FAR_TOO_LONG_FOR_A_NODE0 = PRK_2e\n";
        for (int link = 1; link < 30; ++link)
            chain += QString("A_NAME_THAT_IS_FAR_TOO_LONG_FOR_A_NODE%1 = "
                             "EDHOC_KDF(A_NAME_THAT_IS_FAR_TOO_LONG_FOR_A_NODE%2, %1, TH_2, 32)\n")
                         .arg(link)
                         .arg(link - 1);
        QTest::newRow("many")
            << chain + "SALT_3e2m = A_NAME_THAT_IS_FAR_TOO_LONG_FOR_A_NODE29 when R static";
    }
    void theScheduleSuitsAnyProtocol() {
        QFETCH(const QString, text);
        const auto protocol = Definition::parse({"any.edhoc", text.toStdString()});
        Settings settings = EditingDesk::fastest();
        settings.message4 = protocol->hasMessage4();
        std::map<Value, QRectF> places;
        for (const auto& each : {ui::baseOf(*protocol), protocol})
            for (const Method method : {each->methods().front(), each->methods().back()}) {
                settings.use(each);
                settings.method = method;
                const ui::Document document({settings});
                const auto schedule = document.lens().schedule();
                const ui::ScheduleLayout layout = ui::layoutOf(*schedule);
                QCOMPARE(flawsOf(layout), "");
                QCOMPARE(test::flawsOf(ui::scheduleFigure(document.lens())), "");
                for (const auto& [value, rect] : layout.nodes)
                    QCOMPARE(places.emplace(value, rect).first->second, rect);
                for (const Value value : each->values())
                    if (schedule->has(value) && !layout.nodes.contains(value) &&
                        !ui::lineToCopy(*each, value, method).isEmpty())
                        QVERIFY2(
                            !contains(std::array{Category::Prk, Category::Key, Category::DhSecret},
                                      each->infoOf(value).category) &&
                                (!definition::isOwn(value) || !ui::isUsersLine(value, *schedule)),
                            each->nameOf(value).c_str());
            }
    }
};

QTEST_MAIN(EditorTest)
#include "tst_editor.moc"
