// Nothing overlaps, nothing is clipped, and no edge runs through a node.

#include "tests/ui/desk.h"
#include "tests/ui/flaws.h"
#include "ui/figure/schedule_layout.h"

#include <QScrollBar>

using namespace edhoc;
using namespace edhoc::test;

class LayoutTest : public QObject {
    Q_OBJECT

    static void addProtocols() {
        QTest::addColumn<Settings>("settings");
        for (Settings settings : allProtocols())
            for (const bool message4 : {false, true})
                if (settings.message4 = message4; !whyImpossible(settings))
                    QTest::newRow(labelOf(settings)) << settings;
    }

private slots:
    void initTestCase() { ui::applyTheme(); }

    void window_data() { addProtocols(); }
    void window() {
        QFETCH(const Settings, settings);
        Desk desk(settings);
        for (const QSize size : {QSize(1280, 720), QSize(1920, 1080)}) {
            desk.window.resize(size);
            for (const Attack attack : allOf<Attack>())
                for (const bool revealed : {false, true}) {
                    desk.document.change("", [&](Settings& changed) {
                        changed.attack = attack;
                        changed.reveals.clear();
                        for (const RevealedKey key :
                             revealed ? allOf<RevealedKey>() : std::vector<RevealedKey>())
                            changed.reveals[key] = Timing::Early;
                    });
                    QCoreApplication::processEvents();
                    QCOMPARE(desk.window.size(), size);
                    QCOMPARE(clippedWidgets(desk.window), "");
                    for (const auto* view : desk.window.findChildren<ui::FigureView*>()) {
                        QCOMPARE(flawsOf(view->figure()), "");
                        QCOMPARE(view->horizontalScrollBar()->maximum(), 0);
                        // Only a long attack may make the sequence scroll.
                        if (view->objectName() == "keySchedule" ||
                            (attack == Attack::Eavesdrop && !revealed)) {
                            QCOMPARE(view->verticalScrollBar()->maximum(), 0);
                            QCOMPARE_GT(view->scale(), 0.87);
                        }
                    }
                }
        }
    }

    void schedule_data() { addProtocols(); }
    void schedule() {
        QFETCH(Settings, settings);
        const ui::ScheduleLayout& usual = ui::layoutOf(*Schedule::of(
            allProtocols()[settings.revision == Revision::Rfc9528 ? 3 : 7].parameters()));
        for (const bool withoutPI : {false, true}) {
            if (withoutPI)
                settings.weakenings = {Weakening::PI};
            const ui::ScheduleLayout& layout = ui::layoutOf(*Schedule::of(settings.parameters()));
            for (const auto& [value, rect] : layout.nodes) {
                QVERIFY(!usual.nodes.contains(value) || usual.nodes.at(value) == rect);
                const QRectF inside = rect.adjusted(1, 1, -1, -1);
                bool connected = false;
                for (const auto& [other, otherRect] : layout.nodes)
                    QVERIFY(other == value || !rect.intersects(otherRect));
                for (const ui::ScheduleEdge& edge : layout.edges) {
                    connected = connected || edge.from == value || edge.to == value;
                    for (qsizetype i = 1; i < edge.points.size(); ++i)
                        QVERIFY(!QRectF(edge.points[i - 1], edge.points[i])
                                     .normalized()
                                     .adjusted(-0.5, -0.5, 0.5, 0.5)
                                     .intersects(inside));
                }
                QVERIFY(connected);
            }
        }
    }

    void theCheckItselfFindsFlaws() {
        ui::Figure figure{{100, 40}, {}, {}, {}};
        figure.addLabel({5, 10}, Qt::AlignLeft, "first", ui::TextStyle::Body, Qt::black);
        figure.addLabel({15, 12}, Qt::AlignLeft, "second", ui::TextStyle::Body, Qt::black);
        QCOMPARE(flawsOf(figure), "first overlaps second");
    }
};

QTEST_MAIN(LayoutTest)
#include "tst_layout.moc"
