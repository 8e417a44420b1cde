#include "tests/ui/desk.h"

#include <QAbstractItemModelTester>
#include <QClipboard>
#include <QLineEdit>
#include <QTimer>

using namespace edhoc;
using namespace edhoc::test;

class WindowTest : public QObject {
    Q_OBJECT

    static int countOf(Desk& desk, const std::function<bool(const ui::Shape&)>& matches) {
        return static_cast<int>(std::ranges::count_if(
            desk.get<ui::FigureView>("keySchedule").figure().shapes, matches));
    }

    static int adversaryEdges(Desk& desk) {
        return countOf(desk, [](const ui::Shape& shape) {
            return std::holds_alternative<ui::Line>(shape) &&
                   std::get<ui::Line>(shape).colour == ui::theme().danger;
        });
    }

    static bool hasRing(Desk& desk, const QString& view, Value value) {
        const ui::Figure& figure = desk.get<ui::FigureView>(view).figure();
        return std::ranges::any_of(figure.shapes, [&](const ui::Shape& shape) {
            const auto* box = std::get_if<ui::Box>(&shape);
            const ui::Hotspot* under =
                box != nullptr ? figure.hotspotAt(box->rect.center()) : nullptr;
            return under != nullptr && box->stroke == ui::theme().accent && box->strokeWidth > 1 &&
                   under->selection.value == value;
        });
    }

private slots:
    void initTestCase() { ui::applyTheme(); }

    void opensOnAFinishedHandshake() {
        Desk desk;
        QCOMPARE(desk.label("position"), "Step 10 of 10");
        VERIFY_CONTAINS(desk.words("sequence"), "|message_2|45 B|G_Y|C_R|ID_CRED_R|MAC_2|");
        VERIFY_CONTAINS(desk.words("keySchedule"),
                        "|PRK_out|" + desk.hexOf(Value::PRK_out).left(8));
        QVERIFY(!desk.words("sequence").contains("Adversary"));
        QCOMPARE(desk.cell("PRK_2e", 1), desk.cell("PRK_2e", 2));
    }

    void revealingKeysShowsThePath() {
        Desk desk;
        const QAbstractItemModelTester tester(desk.get<QAbstractItemView>("values").model());
        QCOMPARE(adversaryEdges(desk), 0);
        desk.click("revealY");
        VERIFY_CONTAINS(desk.words("sequence"), "|Adversary|");
        QCOMPARE(desk.cell("PRK_2e", 3), desk.cell("PRK_2e", 1));
        QCOMPARE(desk.cell("PRK_out", 3), "–");
        // Five in the graph, and one in its legend.
        QCOMPARE(adversaryEdges(desk), 6);
        QCOMPARE(desk.verdict(Property::Pfs), "holds");
        desk.click("revealSK_R");
        QCOMPARE(desk.cell("PRK_out", 3), desk.cell("PRK_out", 1));
        QCOMPARE(desk.verdict(Property::Pfs), "excused");
        desk.pick("timingSK_R", "early");
        VERIFY_CONTAINS(desk.words("sequence"), "|1|gets Lock's key|");
        desk.pick("protocol", "draft-00");
        QCOMPARE(desk.cell("PRK_4x3m", 3), desk.cell("PRK_4x3m", 1));
    }

    void substitutionAndItsRemedy() {
        Desk desk;
        desk.pick("attack", "Substitute");
        VERIFY_CONTAINS(desk.words("sequence"), "|completes with Camera|");
        QCOMPARE(desk.verdict(Property::IntendedPeer), "violated");
        VERIFY_CONTAINS(desk.label("runHeadlineSentence"), "meant to reach Lock");
        VERIFY_CONTAINS(desk.words("keySchedule"), "|Camera's SK_R|");
        desk.click("intendedPeer");
        VERIFY_CONTAINS(desk.words("sequence"), "|Camera is not Lock|aborts|");
        QCOMPARE(desk.verdict(Property::IntendedPeer), "holds");
        desk.trigger("undo");
        QCOMPARE(desk.verdict(Property::IntendedPeer), "violated");
        QVERIFY(!desk.get<QAbstractButton>("intendedPeer").isChecked());
    }

    void controlsReshapeTheViews() {
        Desk desk;
        desk.pick("method", "0");
        QVERIFY(!desk.words("keySchedule").contains("G_RX"));
        VERIFY_CONTAINS(desk.words("keySchedule"), "|unchanged|");
        VERIFY_CONTAINS(desk.words("sequence"), "|message_2|102 B|");
        desk.pick("credential", "x5t");
        VERIFY_CONTAINS(desk.words("sequence"), "|message_2|115 B|");
        desk.pick("suite", "24");
        VERIFY_CONTAINS(desk.words("sequence"), "|message_1|54 B|");
        desk.click("message4");
        VERIFY_CONTAINS(desk.words("keySchedule"), "|K_4|");
        const QString before = desk.cell("PRK_out", 1);
        desk.click("newSeedButton");
        QVERIFY(desk.cell("PRK_out", 1) != before);
    }

    void whatIsImpossibleIsDisabledWithTheReason() {
        Desk desk;
        desk.click("message4");
        desk.pick("protocol", "draft-00");
        const QAbstractButton& message4 = desk.get<QAbstractButton>("message4");
        QVERIFY(!message4.isEnabled() && !message4.isChecked());
        VERIFY_CONTAINS(message4.toolTip(), "draft-00 has no message_4");
        const QModelIndex suite6 = desk.get<QComboBox>("suite").model()->index(6, 0);
        QVERIFY(!suite6.flags().testFlag(Qt::ItemIsEnabled));
        VERIFY_CONTAINS(suite6.data(Qt::ToolTipRole).toString(), "0 to 3 only");
    }

    void oneSelectionInAllViews() {
        Desk desk;
        auto& values = desk.get<QAbstractItemView>("values");
        desk.clickOn("keySchedule", "PRK_3e2m");
        QCOMPARE(values.currentIndex().data(), "PRK_3e2m");
        QVERIFY(hasRing(desk, "sequence", Value::PRK_3e2m));
        VERIFY_CONTAINS(desk.page("about"), "PRK_3e2m = EDHOC_Extract(SALT_3e2m, G_RX)");
        VERIFY_CONTAINS(desk.page("about"), desk.hexOf(Value::G_RX).left(24));
        VERIFY_CONTAINS(desk.page("about"), "RFC 9528, 4.1.1.2");

        desk.clickOn("sequence", "MAC_2");
        QVERIFY(hasRing(desk, "keySchedule", Value::MAC_2));
        QVERIFY(hasRing(desk, "bytes", Value::Signature_or_MAC_2));

        desk.clickOn("bytes", "ID_CRED_R");
        QCOMPARE(desk.label("inspectorTitle"), "ID_CRED_R");
        QVERIFY(hasRing(desk, "sequence", Value::ID_CRED_R));
        desk.click("cborTab");
        QCOMPARE(desk.page("notation"), "{4: h'02'}");

        clickItem(values, values.model()->index(4, 1));
        QVERIFY(hasRing(desk, "keySchedule", Value::G_XY));
        QTest::keyClick(&values, Qt::Key_C, Qt::ControlModifier);
        QCOMPARE(QApplication::clipboard()->text(), desk.hexOf(Value::G_XY));
    }

    void steppingFillsTheSchedule() {
        Desk desk;
        QWidget& sequence = desk.get("sequence");
        QTest::keyClick(&sequence, Qt::Key_Home);
        QVERIFY(!desk.words("sequence").contains("message_1"));
        VERIFY_CONTAINS(desk.words("keySchedule"), "|PRK_2e|?|");
        QTest::keyClick(&sequence, Qt::Key_Right);
        desk.click("nextButton");
        desk.click("nextButton");
        VERIFY_CONTAINS(desk.label("caption"), "Lock makes a fresh key Y");
        QCOMPARE(desk.cell("PRK_2e", 1), "–");
        QVERIFY(desk.hexOf(Value::PRK_2e).startsWith(desk.cell("PRK_2e", 2).chopped(1)));
        QTest::keyClick(&sequence, Qt::Key_Left);
        QCOMPARE(desk.label("position"), "Step 3 of 10");

        desk.get<QTimer>("playTimer").setInterval(1);
        desk.click("playButton");
        QTRY_COMPARE(desk.label("position"), "Step 10 of 10");
        QVERIFY(!desk.get<QTimer>("playTimer").isActive());
    }

    void seenByOneParty() {
        Desk desk;
        desk.pick("seenBy", "Responder");
        VERIFY_CONTAINS(desk.words("keySchedule"), "|X|?|");
        QVERIFY(!desk.words("sequence").contains("MAC_2 verifies"));
        QCOMPARE(desk.cell("X", 1), "");
        desk.pick("seenBy", "Adversary");
        VERIFY_CONTAINS(desk.words("sequence"), "|G_Y|CIPHERTEXT_2|");
        VERIFY_CONTAINS(desk.words("keySchedule"), "|PRK_2e|?|");
        desk.click("revealY");
        VERIFY_CONTAINS(desk.words("sequence"), "|G_Y|C_R|ID_CRED_R|");
        VERIFY_CONTAINS(desk.words("sequence"), "|CIPHERTEXT_3|");
    }

    void hideSecretsMasksEveryPlace() {
        Desk desk;
        desk.click("hideSecretsBox");
        for (const auto& [value, known] : desk.document.trace().sessions[0].values) {
            if (!isSecret(value) || known.bytes.size() < 8 ||
                infoOf(value).category == Category::Confidential)
                continue;
            const QString secret = hex(known.bytes).left(6);
            for (const Value selected : {value, Value::PLAINTEXT_2, Value::PRK_3e2m}) {
                desk.document.select({selected});
                desk.click("cborTab");
                QVERIFY(!(desk.page("about") + desk.page("notation") + desk.words("keySchedule"))
                             .contains(secret));
                QVERIFY(!desk.get<QAction>("copy").isEnabled());
            }
            QCOMPARE(desk.cell(text(infoOf(value).name), 1),
                     value == Value::X ? "erased" : "••••••");
        }
        desk.clickOn("sequence", "MAC_2");
        desk.click("bytesTab");
        const QString plaintext = desk.words("bytes").section("decrypts to PLAINTEXT_2", 1);
        VERIFY_CONTAINS(plaintext, "|•• •• ••");
        QVERIFY(!plaintext.contains(QRegularExpression(R"(\|[0-9a-f]{2}[ |])")));
        desk.document.select({});
        VERIFY_CONTAINS(desk.page("about"), "Seed ••••••");
    }

    void inputsTakeEffectAsTheyAreTyped() {
        Desk desk;
        desk.trigger("inputs");
        QTest::keyClicks(&desk.get<QLineEdit>("C_I"), "ab cd");
        VERIFY_CONTAINS(desk.words("sequence"), "|message_1|39 B|");
        QTest::keyClicks(&desk.get<QLineEdit>("X"), QString(62, '1'));
        VERIFY_CONTAINS(desk.label("problem"), "has 32 bytes, not 31");
        QTest::keyClicks(&desk.get<QLineEdit>("X"), "11");
        QCOMPARE(desk.label("problem"), "");
        desk.trigger("first");
        VERIFY_CONTAINS(desk.words("keySchedule"), "|X|11111111…|");
        desk.trigger("last");
        QTest::keyClicks(&desk.get<QLineEdit>("preferredSuites"), "6");
        VERIFY_CONTAINS(desk.words("sequence"), "|suite 6 not supported|");
        QTest::keyClicks(&desk.get<QLineEdit>("EAD_2"), "20");
        VERIFY_CONTAINS(desk.words("sequence"), "|unknown critical EAD|");
        QVERIFY(!desk.get<QLineEdit>("EAD_4").isEnabled());
    }

    void foreignTextStaysText() {
        Desk desk;
        const Bytes error =
            encodeError({ErrorCode::Unspecified, "<b>x</b>\x1b"}, Revision::Rfc9528);
        desk.document.open({{}, {{Start{}, Deliver{0, SessionId{0}, error}}}});
        VERIFY_CONTAINS(desk.label("caption"), "<b>x</b>\\x1b");
        QCOMPARE(desk.get<QLabel>("caption").textFormat(), Qt::PlainText);
        desk.clickOn("sequence", "error received");
        VERIFY_CONTAINS(desk.page("about"), "<b>x</b>\\x1b");
    }
};

QTEST_MAIN(WindowTest)
#include "tst_window.moc"
