// The presentation, comparisons and figures for slides.

#include "tests/ui/desk.h"
#include "ui/teach/presenter.h"

#include <QClipboard>
#include <QMimeData>
#include <QTemporaryDir>

using namespace edhoc;
using namespace edhoc::test;

class TalkTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    static int marksIn(const ui::FigureView& view) {
        return static_cast<int>(
            std::ranges::count_if(view.figure().shapes, [](const ui::Shape& shape) {
                const auto* mark = std::get_if<ui::Mark>(&shape);
                return mark != nullptr && mark->glyph == ui::Glyph::Differs;
            }));
    }

private slots:
    void init() { ui::applyTheme(); }

    void aClickerRunsThePresentation() {
        Desk desk;
        desk.click("substitutePeer");
        desk.trigger("hideSecrets");
        desk.trigger("present");
        const QPointer presenter = &desk.get<ui::Presenter>("presenter");
        int travelling = 0;
        int lighting = 0;
        for (int press = 0; press < 40 && presenter->slide().diagram != ui::Diagram::Verdicts;
             ++press) {
            QVERIFY(!presenter->slide().caption.isEmpty());
            travelling += presenter->figure().travel.isNull() ? 0 : 1;
            lighting += presenter->slide().diagram == ui::Diagram::KeySchedule &&
                                !presenter->figure().fresh.empty()
                            ? 1
                            : 0;
            for (const ui::Shape& shape : presenter->figure().shapes)
                if (const auto* label = std::get_if<ui::Label>(&shape))
                    QVERIFY(!label->text.contains(desk.hexOf(Value::PRK_2e).left(8)));
            presenter->grab();
            QTest::keyClick(presenter, Qt::Key_PageDown);
        }
        QCOMPARE(travelling, 3);
        QVERIFY(lighting >= 2);
        VERIFY_CONTAINS(presenter->slide().caption, "Intended peer: Phone completes with Camera");
        QTest::keyClick(presenter, Qt::Key_PageUp);
        QVERIFY(presenter->slide().diagram != ui::Diagram::Verdicts);
        QTest::keyClick(presenter, Qt::Key_Escape);
        QTRY_VERIFY(presenter.isNull());
    }

    void comparingMarksBothSides() {
        Desk desk;
        desk.click("substitutePeer");
        desk.trigger("compare");
        auto& right = desk.get("right");
        // One on a message, and one in the legend.
        QCOMPARE(marksIn(desk.get<ui::FigureView>("sequence", &right)), 2);
        desk.click("compareTab2");
        VERIFY_CONTAINS(desk.get<QTextBrowser>("differences", &desk.get("left")).toPlainText(),
                        "Intended peer: Phone completes with Camera");
        QVERIFY(marksIn(desk.get<ui::FigureView>("properties", &right)) > 0);
        desk.get<QAbstractButton>("intendedPeer", &right).click();
        for (const ui::FigureView* view : desk.get("compareDialog").findChildren<ui::FigureView*>())
            QCOMPARE(marksIn(*view), 0);
        QVERIFY(desk.document.settings().remedies.empty());
    }

    void theSizeChartFollowsTheSuite() {
        Desk desk;
        desk.trigger("sizes");
        VERIFY_CONTAINS(desk.words("sizeChart"), "|101|");
        desk.pick("suite", "3");
        QVERIFY(!desk.words("sizeChart").contains("|101|"));
    }

    void figuresGoToTheClipboardAndToFiles() {
        Desk desk;
        const QString secret = desk.hexOf(Value::PRK_2e).left(8);
        desk.prompts->file = folder_.filePath("report.html");
        for (const bool hidden : {false, true}) {
            desk.get<QAction>("hideSecrets").setChecked(hidden);
            desk.trigger("copySchedule");
            QVERIFY(!QApplication::clipboard()->image().isNull());
            QCOMPARE(QString(QApplication::clipboard()->mimeData()->data("image/svg+xml"))
                         .contains(secret),
                     !hidden);
            desk.trigger("copyVectors");
            QCOMPARE(QApplication::clipboard()->text().remove(' ').contains(secret), !hidden);
            desk.trigger("exportReport");
            const QString report = readAll(desk.prompts->file);
            QCOMPARE(report.count("data:image/svg+xml"), 2);
            QCOMPARE(report.contains(secret), !hidden);
        }
        desk.trigger("copyMermaid");
        QVERIFY(QApplication::clipboard()->text().startsWith("sequenceDiagram"));
    }
};

QTEST_MAIN(TalkTest)
#include "tst_talk.moc"
