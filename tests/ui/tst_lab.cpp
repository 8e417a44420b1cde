// Attacks, play by hand, saved scenarios and the search, through the window.

#include "engine/lab/files/scenario_file.h"
#include "engine/protocol/definition/definition.h"
#include "engine/trace/redaction.h"
#include "tests/ui/desk.h"

#include <QClipboard>
#include <QPlainTextEdit>
#include <QTemporaryDir>

using namespace edhoc;
using namespace edhoc::test;

class LabTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void initTestCase() { ui::applyTheme(); }

    void aVerdictLightsUpItsCauses() {
        Desk desk;
        desk.pick("attack", "Drop message_3");
        auto& list = desk.get<QAbstractItemView>("verdicts");
        clickItem(list, list.model()->index(static_cast<int>(Property::FullAgreementI), 0));
        VERIFY_CONTAINS(desk.page("about").simplified(), "Initiator's identity Phone ≠ unknown");
        QVERIFY(desk.document.lens().isLit(Value::G_IY));
        QVERIFY(desk.document.lens().isLitEvent(6) && !desk.document.lens().isLitEvent(0));

        clickItem(list, list.model()->index(0, 0));
        QVERIFY(!desk.page("about").contains("RevLTK"));
        emit desk.get<QTextBrowser>("about").anchorClicked(QUrl("formula:"));
        VERIFY_CONTAINS(desk.page("about"), "RevLTK");
    }

    void aRevealThatFindsNoKeySaysSo() {
        Desk desk;
        desk.click("revealY");
        QVERIFY(!desk.get("idleReveals").isVisible());
        desk.pick("attack", "Substitute");
        QVERIFY(desk.get("idleReveals").isVisible());
        QCOMPARE(desk.label("idleReveals"),
                 "No Y leaks: no device has one in this run. The adversary made its own.");
        QCOMPARE(desk.get<QAbstractItemView>("values").model()->headerData(2, Qt::Horizontal),
                 "nobody");
    }

    void aWeakenedProtocolIsMarked() {
        Desk desk;
        desk.pick("attack", "Downgrade");
        VERIFY_CONTAINS(desk.words("sequence"), "|wrong order of suites|");
        QVERIFY(!desk.get("departure").isVisible());
        desk.trigger("suite-order");
        QVERIFY(desk.get("departure").isVisible());
        QCOMPARE(desk.verdict(Property::NoDowngrade), "violated");
    }

    void forgingByHand() {
        Desk desk;
        desk.click("byHandButton");
        QCOMPARE(desk.get<QComboBox>("handMessage").currentText(),
                 "In flight: message_1 from Phone");
        const QStringList asCamera{"For Phone, which waits", "message_2 as Camera"};
        QVERIFY(!entry(desk, "forge", asCamera).isEnabled());
        VERIFY_CONTAINS(entry(desk, "forge", asCamera).text(), "needs Camera's key or X");
        entry(desk, "revealNow", {"Camera"}).trigger();
        entry(desk, "forge", asCamera).trigger();
        QCOMPARE(desk.verdict(Property::IntendedPeer), "violated");
        desk.trigger("undo");
        QCOMPARE(desk.verdict(Property::IntendedPeer), "holds");
        desk.click("passOn");
        VERIFY_CONTAINS(desk.words("sequence"), "|completes with Lock|");

        desk.pick("attack", "Eavesdrop");
        QVERIFY(!desk.document.scenario().moves);
    }

    void redirectDropAndReplay() {
        Desk desk;
        desk.click("byHandButton");
        entry(desk, "sendTo", {"Camera"}).trigger();
        desk.click("deliver");
        VERIFY_CONTAINS(desk.words("sequence"), "|completes with Camera|");
        desk.click("drop");
        VERIFY_CONTAINS(desk.words("sequence"), "|dropped|");
        entry(desk, "start", {"Phone calls Lock"}).trigger();
        desk.pick("handMessage", "Seen earlier: message_2");
        entry(desk, "sendTo", {"Phone #3"}).trigger();
        VERIFY_CONTAINS(desk.words("sequence"), "|replayed|");
        QCOMPARE(stateOf(desk.document.trace(), Role::Initiator), State::Aborted);
    }

    void editingAField() {
        Desk desk;
        desk.click("byHandButton");
        desk.click("edit");
        desk.pick("part", "C_I");
        auto& editor = desk.get<QPlainTextEdit>("hex", &desk.get("editDialog"));
        QCOMPARE(editor.toPlainText(), "0a");
        editor.setPlainText("41z");
        QVERIFY(!desk.get("send").isEnabled());
        editor.setPlainText("41 0a");
        desk.click("send");
        QCOMPARE(desk.document.trace().sessions.at(1).fault.value().id,
                 FaultId::ConnectionIdAsBstr);
        VERIFY_CONTAINS(desk.words("sequence"), "|message_1|38 B|edited|");
    }

    void unsavedMovesAreNotLost() {
        Desk desk;
        desk.click("byHandButton");
        desk.click("drop");
        QVERIFY(!desk.window.close());
        desk.prompts->answer = ui::Prompts::Unsaved::Save;
        desk.prompts->file = folder_.filePath("absent/play.json");
        QVERIFY(!desk.window.close());
        VERIFY_CONTAINS(desk.prompts->errors.value(0), "cannot write");
        desk.prompts->file = folder_.filePath("play.json");
        QVERIFY(desk.window.close());
        QCOMPARE(desk.prompts->questions, 3);
        QCOMPARE(loadScenario(desk.prompts->file.toStdString()), desk.document.scenario());

        Desk other;
        other.prompts->file = desk.prompts->file;
        other.trigger("open");
        QCOMPARE(other.words("sequence"), desk.words("sequence"));
        QVERIFY(other.window.close());
    }

    void aDamagedFileLeavesTheOpenOneAlone() {
        Desk desk;
        const QString before = desk.words("keySchedule");
        desk.prompts->file = folder_.filePath("newer.json");
        writeAll(desk.prompts->file, R"({"format": 99})");
        desk.trigger("open");
        VERIFY_CONTAINS(desk.prompts->errors.value(0), "newer.json: format: 99 comes from a newer");
        QCOMPARE(desk.words("keySchedule"), before);
    }

    void theSessionKeyCanLeak() {
        Desk desk;
        desk.click("revealSessionKey");
        QCOMPARE(desk.verdict(Property::Pfs), "excused");
        QVERIFY(desk.document.lens().find(Holder::Adversary, Value::PRK_out) != nullptr);
        QVERIFY(desk.document.lens().find(Holder::Adversary, Value::PRK_4e3m) == nullptr);
    }

    void draft12FallsByHand() {
        Settings settings;
        settings.use(Definition::bundled("draft-12"));
        settings.method = Method::StatSig;
        Desk desk(settings);
        const auto play = [&](const char* button, const QStringList& path) {
            QVERIFY2(entry(desk, button, path).isEnabled(), qPrintable(path.back()));
            entry(desk, button, path).trigger();
        };
        desk.click("byHandButton");
        play("sendTo", {"Camera"});
        play("revealNow", {"The key of one role", "Lock's as Responder"});
        QVERIFY(!entry(desk, "revealNow", {"The key of", "Lock's as Responder"}).isEnabled());
        QVERIFY(entry(desk, "revealNow", {"Lock's long-term key"}).isEnabled());
        play("revealNow", {"X of Phone"});
        QVERIFY(!entry(desk, "revealNow", {"Session key of Phone"}).isEnabled());
        play("forge", {"For Phone, which", "message_2 as Lock, with G_Y of Camera"});
        play("revealNow", {"Session key of Phone"});
        QVERIFY(!entry(desk, "forge", {"For Camera, which", "message_3 as Phone:"}).isEnabled());
        play("forge", {"For Camera, which", "message_3 as Phone, reusing"});
        QCOMPARE(desk.verdict(Property::InjectiveAgreementR), "violated");
        QVERIFY(
            desk.get<QComboBox>("handMessage").findText("Seen earlier: message_2, forged as Lock") >
            0);
    }

    void aCaptureFillsTheSameViews() {
        Desk desk;
        desk.prompts->file = sourcePath("tests/data/captures/three-interleaved.pcapng");
        desk.trigger("open");
        desk.window.capture().wait();
        auto& sessions = desk.get<QAbstractItemView>("captureSessions");
        QCOMPARE(sessions.model()->rowCount(), 3);
        VERIFY_CONTAINS(desk.page("findings"), "it takes X or Y");
        VERIFY_CONTAINS(desk.words("sequence"), "|frame 1 at 0.000 s|");
        clickItem(sessions, sessions.model()->index(2, 0));

        QApplication::clipboard()->setText(
            readAll(sourcePath("tests/data/captures/three-interleaved.keys")));
        desk.trigger("paste");
        QTRY_COMPARE(sessions.currentIndex().siblingAtColumn(1).data(), "verified");
        QCOMPARE(sessions.currentIndex().row(), 2);
        QVERIFY(!desk.words("keySchedule").contains("|PRK_out|?|"));
        QTest::keyClicks(&desk.get("filter"), "partial");
        QCOMPARE(sessions.model()->rowCount(), 0);

        desk.trigger("new");
        QVERIFY(desk.get("verdicts").isVisible() && !sessions.isVisible());
        QCOMPARE(desk.prompts->errors, QStringList());
    }

    void aFindingJumpsToItsBytes() {
        Desk desk;
        desk.prompts->file = sourcePath("tests/data/mistakes/kid-as-bstr-in-plaintext.json");
        desk.trigger("open");
        desk.window.capture().wait();
        emit desk.get<QTextBrowser>("findings").anchorClicked(QUrl("finding:0"));
        QCOMPARE(desk.label("inspectorTitle"), "ID_CRED_R");
        QCOMPARE(desk.document.lens().selection.span.value().size, 2U);

        desk.prompts->file = sourcePath("tests/data/captures/plain.pcap");
        desk.trigger("analyse");
        desk.window.capture().cancel();
        VERIFY_CONTAINS(desk.page("findings"), "kid-as-bstr-in-plaintext");
    }

    void hidingSecretsReachesTheOpenDiscussion() {
        Desk desk(allProtocols().front());
        desk.trigger("discuss");
        const QRegularExpression bytes("[0-9a-f]{32}");
        QVERIFY(desk.page("discussion").contains(bytes));
        desk.click("hideSecretsBox");
        QVERIFY(!desk.page("discussion").contains(bytes));
    }

    void aWrapperHidesTheSecretInIt() {
        Settings settings = allProtocols()[3];
        settings.use(Definition::parse(DefinitionFile{
            "a.edhoc",
            "extends rfc9528\nPLAINTEXT_2 = (C_R, [compact(ID_CRED_R), Signature_or_MAC_2])\n"}));
        Desk desk(settings);
        const QString mac = desk.hexOf(Value::MAC_2);
        const Trace hidden = withoutSecrets(desk.document.trace());
        QCOMPARE(findField(hidden.messages.at(1).fields, Value::CIPHERTEXT_2)->children.at(1).text,
                 "(hidden)");
        desk.clickOn("sequence", "message_2");
        desk.click("cborTab");
        VERIFY_CONTAINS(desk.page("notation"), mac);
        desk.click("hideSecretsBox");
        QVERIFY(!desk.page("notation").contains(mac));
    }

    void aShortValueThatDiffersKeepsItsDigits() {
        Settings settings = allProtocols()[3];
        settings.initiator.connectionId = Bytes{0x01};
        Desk desk(settings);
        Bytes edited = desk.document.trace().messages.at(0).bytes;
        edited.back() = 0x37;
        desk.document.open(
            {settings, {{Start{Device::Phone, Device::Lock}, Deliver{0, Device::Lock, edited}}}});
        QCOMPARE(desk.cell("C_I", 2), "≠37");
    }

    void theDiscussionOpensItsRuns() {
        Desk desk;
        desk.trigger("discuss");
        VERIFY_CONTAINS(desk.page("discussion"), "38 + 45 + 19 = 102");
        emit desk.get<QTextBrowser>("discussion").anchorClicked(QUrl("run:0"));
        QCOMPARE(desk.verdict(Property::FullAgreementI), "violated");
    }
};

QTEST_MAIN(LabTest)
#include "tst_lab.moc"
