// Method 4, resumption, the post-quantum suites and the size chart, through the window.

#include "engine/lab/judge/configuration.h"
#include "tests/ui/desk.h"
#include "tests/ui/flaws.h"
#include "ui/figure/schedule_layout.h"

#include <QCheckBox>
#include <QClipboard>
#include <QLineEdit>
#include <QListWidget>
#include <QMimeData>
#include <QPlainTextEdit>
#include <QSpinBox>

using namespace edhoc;
using namespace edhoc::test;

class DraftsTest : public QObject {
    Q_OBJECT

    /// Empty if the entry can be chosen.
    static QString whyGreyed(Desk& desk, const QString& name, const QString& entry) {
        auto& box = desk.get<QComboBox>(name);
        box.showPopup();
        box.hidePopup();
        const QModelIndex index = box.model()->index(box.findText(entry, Qt::MatchStartsWith), 0);
        return index.flags().testFlag(Qt::ItemIsEnabled) ? QString()
                                                         : index.data(Qt::ToolTipRole).toString();
    }

    static QString copiedSvg(Desk& desk, const QString& command) {
        desk.trigger(command);
        return QApplication::clipboard()->mimeData()->data("image/svg+xml");
    }

private slots:
    void initTestCase() { ui::applyTheme(); }

    void theControlsFollowMethod4() {
        Desk desk;
        desk.click("revealSK_I");
        desk.pick("credential", "x5t");
        QVERIFY(!desk.get("revealPSK").isVisible());
        desk.pick("method", "4");
        QCOMPARE(desk.get<QComboBox>("protocol").currentText(), "EDHOC-PSK draft-10");
        VERIFY_CONTAINS(desk.get("method").toolTip(), "not assigned");
        VERIFY_CONTAINS(desk.page("about"), "draft-ietf-lake-edhoc-psk-10");
        QVERIFY(desk.get("revealPSK").isVisible() && !desk.get("revealSK_I").isVisible());
        QVERIFY(desk.get<QCheckBox>("message4").isChecked() && !desk.get("message4").isEnabled());
        VERIFY_CONTAINS(whyGreyed(desk, "credential", "x5t"), "sends no credential");
        VERIFY_CONTAINS(desk.words("sequence"), "|ID_CRED_PSK|CIPHERTEXT_3B|");
        QCOMPARE(desk.verdict(Property::IdentityProtectionR), "n/a");
        VERIFY_CONTAINS(copiedSvg(desk, "copySequence"), "unassigned");

        desk.trigger("inputs");
        QTest::keyClicks(&desk.get<QLineEdit>("PSK"), QString(32, 'a'));
        QCOMPARE(desk.hexOf(Value::PSK), QString(32, 'a'));
        QVERIFY(!desk.get("SK_I").isEnabled());
        desk.closeDialogs();
        desk.pick("protocol", "RFC 9528");
        QCOMPARE(desk.document.settings().method, Method::StatStat);
        QVERIFY(!desk.get<QCheckBox>("message4").isChecked());
    }

    void aFalseResponderOpensOnlyTheOuterCiphertext() {
        Settings settings = parseConfiguration("psk");
        settings.attack = Attack::ImpersonateResponder;
        settings.ead[MessageKind::Message3] = encodeEad({{7, bytesOf("hello")}});
        Desk desk(settings);
        VERIFY_CONTAINS(desk.words("sequence"), "|ID_CRED_PSK|EAD_3|");
        desk.pick("seenBy", "Adversary");
        VERIFY_CONTAINS(desk.words("sequence"), "|ID_CRED_PSK|CIPHERTEXT_3B|");
        desk.clickOn("sequence", "message_3");
        QCOMPARE(flawsOf(desk.get<ui::FigureView>("bytes").figure()), "");
        desk.click("revealPSK");
        VERIFY_CONTAINS(desk.words("sequence"), "|ID_CRED_PSK|EAD_3|");
    }

    void thePskIsRevealedAndUsedByHand() {
        Desk desk(parseConfiguration("psk"));
        desk.click("byHandButton");
        entry(desk, "forge", {"For Phone, which", "message_2"}).trigger();
        QVERIFY(!entry(desk, "forge", {"For Phone, which", "message_4 as Lock"}).isEnabled());
        entry(desk, "revealNow", {"Phone's PSK for Lock"}).trigger();
        QVERIFY(!entry(desk, "revealNow", {"Phone's PSK for Lock"}).isEnabled());
        QVERIFY(entry(desk, "revealNow", {"Lock's PSK for Phone"}).isEnabled());
        entry(desk, "forge", {"For Phone, which", "message_4 as Lock"}).trigger();
        QCOMPARE(desk.verdict(Property::InjectiveAgreementI), "excused");
    }

    void theSearchTakesMethod4() {
        Desk desk(parseConfiguration("psk 0"));
        desk.click("searchButton");
        desk.pick("sessions", "2");
        QTRY_VERIFY_WITH_TIMEOUT(desk.label("status").contains("explored"), 200000);
        QCOMPARE(desk.get<QComboBox>("searchedMethods").currentText(), "4 · PSK");
        QVERIFY(desk.get("mayRevealPSK").isVisible() && !desk.get("mayRevealSK_I").isVisible());
        const QString table = desk.table("results");
        VERIFY_CONTAINS(table, "|Forward secrecy|no attack found|Injective");
        VERIFY_CONTAINS(table, "|Identity protection, I|violated");
        VERIFY_CONTAINS(table, "|Identity protection, R|does not apply|");
        desk.pick("model", "That of");
        QVERIFY(desk.get("mayRevealSK_I").isVisible());
        QCOMPARE(desk.get<QComboBox>("searchedMethods").count(), 5);
        desk.trigger("discuss");
        VERIFY_CONTAINS(desk.page("discussion"), "PSK");
    }

    void theEditorWatchesMethod4() {
        Desk desk(parseConfiguration("psk 0"));
        desk.clickOn("keySchedule", "PRK_4e3m");
        desk.trigger("editFormula");
        auto& editor = desk.get<QPlainTextEdit>("protocolText");
        VERIFY_CONTAINS(editor.toPlainText(),
                        "extends psk\n\nPRK_4e3m = EDHOC_Extract(SALT_4e3m, PSK)");
        editor.setTextCursor(editor.document()->find("PSK", 0, QTextDocument::FindCaseSensitively));
        editor.insertPlainText("G_XY");
        QTRY_VERIFY_WITH_TIMEOUT(desk.page("effect").contains("loses"), 200000);
        VERIFY_CONTAINS(desk.page("effect"), "(method 4)");
    }

    void theScheduleLinksTheTwoHandshakes() {
        Desk desk;
        const QString firstKey = desk.hexOf(Value::PRK_out).left(8);
        desk.click("resume");
        QCOMPARE(desk.document.trace().parameters.method, Method::Psk);
        const QString psk = desk.hexOf(Value::PSK).left(8);
        const QString words = desk.words("keySchedule");
        VERIFY_CONTAINS(words, "|The first handshake, in method 3|PRK_out|" + firstKey);
        VERIFY_CONTAINS(words, "|rPSK|" + psk);
        VERIFY_CONTAINS(words, "|PSK|" + psk);

        desk.pick("seenBy", "Adversary");
        VERIFY_CONTAINS(desk.words("keySchedule"), "|PRK_out|?|PRK_exporter|?|rPSK|?|");
        desk.click("revealSessionKey");
        VERIFY_CONTAINS(desk.words("keySchedule"), "|rPSK|" + psk);
        desk.click("hideSecretsBox");
        for (const char* command : {"copySchedule", "copyValues", "copySequence"})
            for (const QString& secret : {firstKey, psk})
                QVERIFY(!copiedSvg(desk, command).contains(secret));

        desk.pick("protocol", "draft-12");
        QVERIFY(!desk.get("resume").isEnabled() && !desk.document.trace().resumes);
    }

    void anEditWithoutThePskResumes() {
        Settings settings = parseConfiguration("psk");
        settings.use(
            Definition::parse(DefinitionFile{"a.edhoc", "extends psk\nPRK_4e3m = PRK_3e2m\n"}));
        Desk desk(settings);
        desk.click("resume");
        VERIFY_CONTAINS(desk.words("keySchedule"), "|rPSK|");
        QVERIFY(!desk.words("keySchedule").contains("|PSK|"));
    }

    void aPostQuantumSuiteRunsOrSaysWhyNot() {
        Desk desk;
        VERIFY_CONTAINS(whyGreyed(desk, "suite", "pq1"), "needs static Diffie-Hellman");
        desk.pick("method", "0");
        if (const auto reason = whyUnavailable(postQuantumSuites().front())) {
            VERIFY_CONTAINS(whyGreyed(desk, "suite", "pq1"), text(*reason));
            return;
        }
        desk.pick("suite", "pq3");
        VERIFY_CONTAINS(whyGreyed(desk, "method", "3"), "needs static Diffie-Hellman");
        for (const char* method : {"0", "4"}) {
            desk.pick("method", method);
            VERIFY_CONTAINS(desk.words("sequence"), "|encapsulates|G_XY|");
            VERIFY_CONTAINS(desk.words("sequence"), "|decapsulates|G_XY|");
            desk.clickOn("sequence", "message_2");
            VERIFY_CONTAINS(desk.words("bytes"), "more; click to see them");
            for (const auto* view : desk.window.findChildren<ui::FigureView*>())
                QCOMPARE(flawsOf(view->figure()), "");
        }
    }

    void theGraphShowsEncapsulation() {
        Trace trace;
        trace.parameters = parseConfiguration("sig-sig pq1").parameters();
        ui::Lens lens;
        lens.trace = std::make_shared<const Trace>(trace);
        const ui::Figure figure = ui::scheduleFigure(lens);
        QCOMPARE(flawsOf(figure), "");
        const QStringList words = ui::Picture(figure).words();
        for (const char* word : {"Y, for Encaps", "X, for Decaps", "KEM secret", "G_Y, ciphertext"})
            QVERIFY2(words.contains(word), word);
        QVERIFY(!words.contains("DH secret"));
        const std::vector<ui::ScheduleEdge> edges = ui::layoutOf(*lens.schedule()).edges;
        QVERIFY(std::ranges::any_of(edges, [](const ui::ScheduleEdge& edge) {
            return edge.from == Value::G_X && edge.to == Value::G_Y;
        }));
    }

    void theChartFollowsTheRun() {
        Desk desk;
        desk.trigger("sizes");
        VERIFY_CONTAINS(desk.words("sizeChart"),
                        "|101|3 · STAT-STAT, suite 2, kid|RFC 9528 · P-256 · this run|3|3|");
        VERIFY_CONTAINS(desk.words("sizeChart"), "|signature: 2420|");
        VERIFY_CONTAINS(desk.words("sizeChart"), "is read as TBD1 of draft-ietf-lake-pqsuites-02");
        desk.pick("credential", "x5t");
        VERIFY_CONTAINS(desk.words("sizeChart"), "|128|3 · STAT-STAT, suite 2, x5t|");
        desk.click("resume");
        VERIFY_CONTAINS(desk.words("sizeChart"), "|94|4 · PSK, suite 2|");
        QCOMPARE(flawsOf(desk.get<ui::FigureView>("sizeChart").figure()), "");
    }

    void theUserChoosesWhatItCompares() {
        Desk desk;
        desk.trigger("sizes");
        entry(desk, "sizeSets", {"Table 1"}).trigger();
        auto& list = desk.get<QListWidget>("sizeRows");
        QCOMPARE(list.count(), 4);
        VERIFY_CONTAINS(whyGreyed(desk, "sizeSuite", "pq3"), "static Diffie-Hellman");
        clickItem(list, list.model()->index(3, 0));
        desk.click("addSize");
        desk.pick("sizeSuite", "pq3");
        desk.pick("sizeCredential", "x5chain");
        desk.click("sizeMessage4");
        QCOMPARE(list.item(4)->text(), "0 · SIG-SIG, suite pq3, x5chain, message_4");
        QCOMPARE(flawsOf(desk.get<ui::FigureView>("sizeChart").figure()), "");
        desk.pick("sizeMethod", "4");
        QCOMPARE(list.item(4)->text(), "4 · PSK, suite pq3");
        desk.pick("sizeProtocol", "RFC 9528");
        QCOMPARE(list.item(4)->text(), "0 · SIG-SIG, suite pq3, kid, message_4");
        QCOMPARE(desk.document.undoStack().count(), 0);

        desk.get<QSpinBox>("overheadLoRaWAN").setValue(11);
        VERIFY_CONTAINS(desk.words("sizeChart"), "less 11 of headers leaves 40.|");
        VERIFY_CONTAINS(desk.words("sizeChart"), "|RFC 9528 · P-256|3|4|");
        VERIFY_CONTAINS(copiedSvg(desk, "copySizes"), "signature: 4627");
        for (int left = 5; left > 0; --left)
            desk.click("removeSize");
        QCOMPARE(list.count(), 1);
    }
};

QTEST_MAIN(DraftsTest)
#include "tst_drafts.moc"
