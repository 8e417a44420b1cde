// The presentation, comparisons and figures for slides.

#include "tests/ui/desk.h"
#include "ui/teach/presenter.h"

#include <QClipboard>
#include <QDialog>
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

    static QColor inkOf(const ui::Picture& picture, const QString& words) {
        for (const ui::Picture::Plate& plate : picture.plates)
            for (const ui::Shape& shape : plate.figure.shapes)
                if (const auto* label = std::get_if<ui::Label>(&shape);
                    label != nullptr && label->text == words)
                    return label->colour;
        return {};
    }

private slots:
    void init() { ui::applyTheme(); }

    void aClickerRunsThePresentation() {
        Desk desk;
        desk.pick("attack", "Substitute");
        desk.trigger("hideSecrets");
        desk.trigger("present");
        const QPointer presenter = &desk.get<ui::Presenter>("presenter");
        const QString opening = presenter->page().words().join(' ');
        for (const char* told :
             {"Substitute the peer", "Phone An Initiator that means to reach Lock", "Camera",
              "The adversary gets its key", "does not check that its peer"})
            VERIFY_CONTAINS(opening, told);
        int travelling = 0;
        int lighting = 0;
        QStringList alarms;
        for (QTest::keyClick(presenter, Qt::Key_PageDown); !presenter->slide().page;
             QTest::keyClick(presenter, Qt::Key_PageDown)) {
            const ui::Slide& slide = presenter->slide();
            QVERIFY(!slide.caption.isEmpty());
            travelling += presenter->figure().travel.isNull() ? 0 : 1;
            lighting +=
                slide.diagram == ui::Diagram::KeySchedule && !presenter->figure().fresh.empty() ? 1
                                                                                                : 0;
            if (slide.alarming)
                alarms << slide.caption;
            QVERIFY(!ui::Picture(presenter->figure())
                         .words()
                         .join(' ')
                         .contains(desk.hexOf(Value::PRK_2e).left(8)));
            presenter->grab();
        }
        QCOMPARE(travelling, 3);
        QVERIFY(lighting >= 2);
        VERIFY_CONTAINS(alarms.join(' '), "But it meant to reach Lock.");
        QTest::keyClick(presenter, Qt::Key_End);
        const QString closing = presenter->page().words().join(' ');
        for (const char* shown : {"message_1", "message_3", "Intended peer: violated"})
            VERIFY_CONTAINS(closing, shown);
        QCOMPARE(inkOf(presenter->page(), "completes with Camera"), ui::theme().danger);
        QTest::keyClick(presenter, Qt::Key_Escape);
        QTRY_VERIFY(presenter.isNull());
    }

    void holdsSaysWhenTheAdversaryOnlyListens() {
        Desk desk;
        QVERIFY(!desk.get("try-impersonate-responder").isVisible());
        desk.click("revealSK_R");
        QCOMPARE(desk.verdict(Property::InjectiveAgreementI), "holds");
        desk.pick("timingSK_R", "early");
        QCOMPARE(desk.verdict(Property::InjectiveAgreementI), "holds here");
        VERIFY_CONTAINS(desk.label("runHeadlineSentence"), "only because the adversary");
        QVERIFY(!desk.get("try-impersonate-initiator").isVisible());
        desk.click("try-impersonate-responder");
        QCOMPARE(desk.verdict(Property::InjectiveAgreementI), "excused");
    }

    void comparingMarksBothSides() {
        Desk desk;
        desk.pick("attack", "Substitute");
        desk.trigger("compare");
        auto& right = desk.get("right");
        // One on a message, and one in the legend.
        QCOMPARE(marksIn(desk.get<ui::FigureView>("sequence", &right)), 2);
        desk.click("compareTab2");
        VERIFY_CONTAINS(desk.table("differences"),
                        "|Intended peer|violated: Phone completes with Camera");
        QVERIFY(marksIn(desk.get<ui::FigureView>("properties", &right)) > 0);
        desk.get<QAbstractButton>("intendedPeer", &right).click();
        for (const ui::FigureView* view : desk.get("compareDialog").findChildren<ui::FigureView*>())
            QCOMPARE(marksIn(*view), 0);
        QVERIFY(desk.document.settings().remedies.empty());
    }

    void bothSidesHaveOneScaleAndShowWhereTheyPart() {
        for (const QSize size : {QSize(1280, 800), QSize(960, 508)}) {
            Desk desk;
            desk.window.resize(size);
            desk.pick("attack", "Substitute");
            desk.trigger("compare");
            settle();
            const auto& left = desk.get<ui::FigureView>("sequence", &desk.get("left"));
            const auto& right = desk.get<ui::FigureView>("sequence", &desk.get("right"));
            QCOMPARE(left.scale(), right.scale());
            QVERIFY(hasInSight(left, "message_3") && hasInSight(right, "error"));
        }
    }

    void aComparisonIsExportedAndPresented() {
        Desk desk;
        desk.trigger("compare");
        desk.click("compareTab1");
        VERIFY_CONTAINS(desk.table("differences"), "|G_RX|is ");
        desk.click("exportFigureButton");
        desk.pick("exportWhich", "Key schedule: the differences");
        desk.pick("exportFormat", "SVG");
        desk.prompts->file = folder_.filePath("differences.svg");
        desk.click("exportSave");
        VERIFY_CONTAINS(readAll(desk.prompts->file), "does not exist");
        desk.click("presentFigureButton");
        VERIFY_CONTAINS(desk.get<ui::Presenter>("presenter").page().words().join(' '),
                        "Method 0 · SIG-SIG");
    }

    void aDarkWindowExportsAWideLightSlide() {
        Desk desk;
        desk.trigger("theme-dark");
        desk.pick("attack", "Substitute");
        desk.trigger("exportSequence");
        desk.pick("exportShape", "Wide");
        desk.prompts->file = folder_.filePath("slide.png");
        desk.click("exportSave");
        VERIFY_CONTAINS(desk.prompts->asked.start, "sequence.png");
        const QImage slide(desk.prompts->file);
        QCOMPARE(slide.size(), QSize(2560, 1440));
        QCOMPARE(slide.pixelColor(0, 0), QColor(Qt::white));
        QVERIFY(ui::theme().canvas.lightness() < 100);
        desk.trigger("copySequence");
        QCOMPARE(QApplication::clipboard()->image().size(), slide.size());
        VERIFY_CONTAINS(QApplication::clipboard()->mimeData()->data("image/svg+xml"),
                        "Substitute the peer");
        desk.trigger("theme-light");
    }

    void everyDialogFitsASmallScreen() {
        Desk desk;
        desk.pick("attack", "Substitute");
        for (const char* command : {"compare", "search", "sizes", "discuss", "exportSchedule"})
            desk.trigger(command);
        desk.click("cancel");
        desk.window.openAny({sourcePath("tests/data/captures/plain.pcap")});
        desk.window.capture().wait();
        desk.clickOn("sequence", "frame 1 at 0.000 s");
        for (const char* command : {"addKeys", "save"})
            desk.trigger(command);
        const QList<QDialog*> dialogs = desk.window.findChildren<QDialog*>();
        QCOMPARE(dialogs.size(), 8);
        for (const QDialog* dialog : dialogs)
            QVERIFY2(QRect(0, 0, 940, 490).contains(QRect({}, dialog->minimumSizeHint())),
                     qPrintable(dialog->objectName()));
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
