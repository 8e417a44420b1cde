// What the diagrams and the bytes view mark, and that their legends say so.

#include "tests/ui/desk.h"
#include "tests/ui/flaws.h"
#include "ui/inspector/byte_rows.h"

using namespace edhoc;
using namespace edhoc::test;

class FiguresTest : public QObject {
    Q_OBJECT

    template <typename Type>
    static std::vector<Type> shapesOf(Desk& desk, const QString& view) {
        std::vector<Type> found;
        for (const ui::Shape& shape : desk.get<ui::FigureView>(view).figure().shapes)
            if (const auto* wanted = std::get_if<Type>(&shape))
                found.push_back(*wanted);
        return found;
    }

    static void open(Desk& desk, const QStringList& files) {
        QStringList paths;
        for (const QString& file : files)
            paths << sourcePath("tests/data/" + file);
        desk.window.openAny(paths);
        desk.window.capture().wait();
        settle();
    }

    /// The nodes with a red halo, dashed or solid.
    static std::set<Value> redNodes(Desk& desk, bool dashed) {
        std::set<Value> nodes;
        const ui::Figure& figure = desk.get<ui::FigureView>("keySchedule").figure();
        for (const ui::Box& box : shapesOf<ui::Box>(desk, "keySchedule"))
            if (const ui::Hotspot* node = figure.hotspotAt(box.rect.center());
                node != nullptr && box.stroke == ui::theme().danger && box.dashed == dashed)
                nodes.insert(node->selection.value.value());
        return nodes;
    }

    static Bytes joined(const std::vector<ui::ByteRow>& rows) {
        Bytes all;
        for (const ui::ByteRow& row : rows)
            all.insert(all.end(), row.bytes.begin(), row.bytes.end());
        return all;
    }

    /// Each glyph in the graph stands, in its colour, under the graph as well.
    static void verifyLegend(Desk& desk) {
        qreal bottom = 0;
        for (const ui::Hotspot& node : desk.get<ui::FigureView>("keySchedule").figure().hotspots)
            bottom = std::max(bottom, node.rect.bottom());
        std::array<QSet<QString>, 2> marks;
        QColor disc;
        for (const ui::Shape& shape : desk.get<ui::FigureView>("keySchedule").figure().shapes)
            if (const auto* box = std::get_if<ui::Box>(&shape))
                disc = box->fill;
            else if (const auto* mark = std::get_if<ui::Mark>(&shape))
                marks.at(mark->rect.top() > bottom ? 1 : 0)
                    << QString::number(static_cast<int>(mark->glyph)) + disc.name();
        QVERIFY(!marks[0].isEmpty());
        QCOMPARE(marks[0], marks[1]);
    }

private slots:
    void initTestCase() { ui::applyTheme(); }

    void eachFieldHasItsBytesOnItsRow() {
        Desk desk;
        desk.clickOn("sequence", "message_1");
        VERIFY_CONTAINS(desk.words("bytes").replace('|', ' '),
                        "METHOD How each will prove who it is 03");
        QSet<QRgb> colours;
        for (const ui::Box& box : shapesOf<ui::Box>(desk, "bytes"))
            if (box.rect.width() > 250 && box.rect.height() > 20)
                colours << box.fill.rgb();
        QCOMPARE(colours.size(), 4);

        desk.clickOn("sequence", "message_2");
        VERIFY_CONTAINS(desk.words("bytes"), "|decrypts to PLAINTEXT_2|C_R|");
        desk.pick("seenBy", "Adversary");
        VERIFY_CONTAINS(desk.words("bytes"), "|CIPHERTEXT_2|");
        QVERIFY(!desk.words("bytes").contains("C_R"));
    }

    void theRowsHoldEachByteOnce() {
        const auto verify = [](Desk& desk) {
            const std::vector<Message>& messages = desk.document.trace().messages;
            QVERIFY(!messages.empty());
            for (MessageId id = 0; id < messages.size(); ++id) {
                const std::vector<ui::ByteRow> rows = ui::byteRowsOf(desk.document.lens(), id);
                QCOMPARE(hex(joined(rows)), hex(messages[id].bytes));
                for (const ui::ByteRow& row : rows)
                    if (!row.plaintext.empty())
                        QCOMPARE(hex(joined(row.plaintext)), hex(messages[id].plaintext.value()));
                desk.document.select({.message = id});
                QCOMPARE(flawsOf(desk.get<ui::FigureView>("bytes").figure()), "");
            }
        };
        Desk desk;
        for (const Settings& settings : allProtocols()) {
            desk.document.open({settings});
            verify(desk);
        }
        for (const QString& name : QDir(sourcePath("tests/data/mistakes")).entryList(QDir::Files)) {
            open(desk, {"mistakes/" + name});
            verify(desk);
        }
    }

    void aWrongMacIsMarkedWithoutItsHead() {
        Desk desk;
        open(desk, {"mistakes/c-r-missing-from-context-2.json"});
        desk.clickOn("sequence", "message_2");
        QString marked;
        for (const ui::Label& label : shapesOf<ui::Label>(desk, "bytes"))
            if (label.colour == ui::theme().onAccent)
                marked += label.text;
        QCOMPARE(marked.remove(' '), desk.hexOf(Value::Signature_or_MAC_2));
    }

    void thePartingNodeAndItsConsequencesAreMarked() {
        using enum Value;
        Desk desk;
        open(desk, {"mistakes/prk-as-salt.json"});
        desk.document.select({});
        QCOMPARE(redNodes(desk, false).size(), 1U);
        const std::set<Value> later = redNodes(desk, true);
        QVERIFY(later.contains(MAC_2) && later.contains(K_3) && later.contains(PRK_out));
        QVERIFY(!later.contains(PRK_2e) && !later.contains(KEYSTREAM_2) && !later.contains(G_RX));
        verifyLegend(desk);

        open(desk, {"mistakes/c-r-missing-from-context-2.json"});
        desk.document.select({});
        QCOMPARE(redNodes(desk, false), std::set{MAC_2});
        VERIFY_CONTAINS(desk.words("keySchedule"), "|the two sides part at context_2|");

        open(desk, {"captures/plain.pcap", "captures/plain.keys"});
        QVERIFY(redNodes(desk, false).empty() && redNodes(desk, true).empty());
    }

    void aFaultyOscoreMessageIsRed() {
        const auto arrows = [](Desk& desk, const QColor& colour) {
            return std::ranges::count_if(
                shapesOf<ui::Line>(desk, "sequence"),
                [&](const ui::Line& line) { return line.arrow && line.colour == colour; });
        };
        Desk desk;
        open(desk, {"captures/oscore.pcapng", "captures/oscore.keys"});
        QCOMPARE(arrows(desk, ui::theme().cipher), std::ssize(desk.document.trace().traffic));
        VERIFY_CONTAINS(desk.words("sequence"), "|OSCORE|GET /");
        QCOMPARE(arrows(desk, ui::theme().danger), 0);
        open(desk, {"captures/master-salt-label.pcap", "captures/master-salt-label.keys"});
        QVERIFY(arrows(desk, ui::theme().danger) > 0);
        VERIFY_CONTAINS(desk.words("sequence"), "|faulty|");
        VERIFY_CONTAINS(desk.label("caption"), "The fault comes after that, in OSCORE.");
        QCOMPARE(flawsOf(desk.get<ui::FigureView>("sequence").figure()), "");
    }

    void aDeviceInBothRolesHasTwoLifelines() {
        Desk desk;
        desk.pick("attack", "Reflect");
        VERIFY_CONTAINS(desk.words("sequence"), "|Phone|Initiator|");
        VERIFY_CONTAINS(desk.words("sequence"), "|Phone|Responder|");
    }

    void theWrongPeerIsNeverGreen() {
        Desk desk;
        desk.pick("attack", "Substitute");
        const std::vector<ui::Label> labels = shapesOf<ui::Label>(desk, "sequence");
        const auto outcome = std::ranges::find(labels, "completes with Camera", &ui::Label::text);
        QVERIFY(outcome != labels.end() && outcome->colour == ui::theme().danger);
        // The box called SK_R is Lock's key.
        QVERIFY(desk.cell("Camera's SK_R", 3) != "no row");
        QCOMPARE(desk.cell("SK_R", 3), "no row");
        VERIFY_CONTAINS(desk.words("sequence"), "|sent by the adversary|");
    }

    void theLegendHasBothEyes() {
        Desk desk;
        desk.click("revealY");
        verifyLegend(desk);
        VERIFY_CONTAINS(desk.words("keySchedule"), "|seen, but no secret|");
        VERIFY_CONTAINS(desk.words("keySchedule"), "|X|erased|");
        QVERIFY(!desk.words("keySchedule").contains("|Y|erased|"));
    }
};

QTEST_MAIN(FiguresTest)
#include "tst_figures.moc"
