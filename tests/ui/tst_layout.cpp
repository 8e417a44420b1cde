// Nothing overlaps, nothing is clipped, and no edge runs through a node.

#include "engine/lab/judge/configuration.h"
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

    static void verifyGraph(const ui::ScheduleLayout& layout) {
        std::vector<QRectF> boxes;
        for (const auto* nodes : {&layout.nodes, &layout.earlier})
            for (const auto& [value, rect] : *nodes)
                boxes.push_back(rect);
        for (const QRectF& box : boxes) {
            QCOMPARE(std::ranges::count_if(
                         boxes, [&](const QRectF& other) { return box.intersects(other); }),
                     1);
            for (const ui::ScheduleEdge& edge : layout.edges)
                for (qsizetype i = 1; i < edge.points.size(); ++i)
                    QVERIFY(!QRectF(edge.points[i - 1], edge.points[i])
                                 .normalized()
                                 .adjusted(-0.5, -0.5, 0.5, 0.5)
                                 .intersects(box.adjusted(1, 1, -1, -1)));
        }
        for (const auto& node : layout.nodes)
            QVERIFY(std::ranges::any_of(layout.edges, [&](const ui::ScheduleEdge& edge) {
                return edge.from == node.first || edge.to == node.first;
            }));
    }

private slots:
    void initTestCase() { ui::applyTheme(); }

    void window_data() {
        addProtocols();
        Settings settings = allProtocols()[3];
        settings.resume = true;
        QTest::newRow("resumed") << settings;
        settings.resume = false;
        settings.method = Method::Psk;
        QTest::newRow("psk") << settings;
    }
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
                        for (const auto& [key, name] : everyNameOf<RevealedKey>())
                            if (revealed && has(changed, key) && key != RevealedKey::SessionKey)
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
                            QCOMPARE_GT(view->scale(), settings.resume ? 0.84 : 0.87);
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
            for (const auto& [value, rect] : layout.nodes)
                QVERIFY(!usual.nodes.contains(value) || usual.nodes.at(value) == rect);
            verifyGraph(layout);
        }
    }

    // These need no run, and so no Botan 3.
    void theDraftsSchedules() {
        for (const char* words : {"psk", "psk pq1", "sig-sig pq3", "sig-sig pq1 message_4"}) {
            const auto schedule = Schedule::of(parseConfiguration(words).parameters());
            verifyGraph(ui::layoutOf(*schedule));
            if (schedule->has(Value::PSK))
                verifyGraph(ui::layoutOf(*schedule, {}, ui::Lineage::Resumed));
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
