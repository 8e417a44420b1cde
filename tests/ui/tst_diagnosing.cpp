// Finding the fault in a capture or a log, and passing the case on.

#include "tests/ui/desk.h"
#include "ui/window/paths.h"

#include <QClipboard>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QTableWidget>
#include <QTemporaryDir>

#include <unistd.h>

using namespace edhoc;
using namespace edhoc::test;

class DiagnosingTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    static QString data(const QString& name) { return sourcePath("tests/data/" + name); }

    static void open(Desk& desk, const QStringList& files) {
        desk.window.openAny(files);
        desk.window.capture().wait();
    }

    static void paste(Desk& desk, const QString& pasted) {
        QApplication::clipboard()->setText(pasted);
        desk.trigger("paste");
        desk.window.capture().wait();
    }

    static const analysis::SessionReport& session(Desk& desk) {
        return *desk.window.capture().state().session();
    }

    /// Goes through the question about secrets; `choice` is empty for what it proposes.
    QString write(Desk& desk, const QString& command, const QString& name,
                  const QString& choice = {}) {
        desk.prompts->file = folder_.filePath(name);
        desk.trigger(command);
        if (!choice.isEmpty())
            desk.click(choice);
        QTest::keyClick(&desk.get("secretsDialog"), Qt::Key_Return);
        desk.closeDialogs();
        return readAll(desk.prompts->file);
    }

private slots:
    void initTestCase() { ui::applyTheme(); }

    void theDiagnosisIsTheHeadline() {
        Desk desk;
        desk.window.resize(1024, 640);
        open(desk, {data("mistakes/c-r-missing-from-context-2.json")});
        QCOMPARE(desk.label("diagnosisSentence"), "The Responder leaves C_R out of context_2.");
        VERIFY_CONTAINS(desk.get("contrast").accessibleName(),
                        "context_2 1 byte is missing at offset 0. expected used 02 a1 a1");
        QTRY_VERIFY(desk.get("contrast").width() > 600);
        QCOMPARE(desk.window.size(), QSize(1024, 640));
        QVERIFY(!desk.get("runHeadline").isVisible());
        VERIFY_CONTAINS(desk.page("findings"), "out of context_2. Start context_2 with C_R");
        desk.click("showField");
        QCOMPARE(desk.document.lens().selection.value, Value::Signature_or_MAC_2);
        VERIFY_CONTAINS(desk.page("about"), "Passed through");
        QVERIFY(!desk.page("about").contains('?'));

        open(desk,
             {data("captures/master-salt-label.pcap"), data("captures/master-salt-label.keys")});
        VERIFY_CONTAINS(desk.label("diagnosisSentence"), "EDHOC succeeded, but OSCORE did not.");
        press(Qt::Key_Escape);
        QVERIFY(hasInSight(desk.get<ui::FigureView>("keySchedule"), "OSCORE salt"));
        desk.click("showPlace");
        VERIFY_CONTAINS(desk.table("frameFields"), "OSCORE|the payload is protected");
    }

    void aKeyThatDoesNotHelpSaysWhy() {
        Desk desk;
        open(desk, {data("captures/plain.pcap")});
        VERIFY_CONTAINS(desk.label("diagnosisDetail"), "needs keys");
        paste(desk, "X " + QString(64, '1'));
        VERIFY_CONTAINS(desk.label("unusedKey"),
                        "X was read (line 1), but its public key is not the G_X of message_1.");
        VERIFY_CONTAINS(desk.page("findings"), "Keys: 0 of 1 used");

        desk.prompts->file = data("captures/plain.keys");
        desk.click("enterKey");
        desk.click("keyFile");
        QCOMPARE(desk.prompts->asked.start, data("captures/"));
        desk.window.capture().wait();
        QCOMPARE(desk.label("diagnosisSentence"), "The handshake verifies.");
        VERIFY_CONTAINS(desk.page("findings"), "used: it is X of session 1");
        VERIFY_CONTAINS(desk.page("findings"), "used: its public key is not the G_X");
    }

    void theFormTakesTheMissingKey() {
        Desk desk;
        open(desk, {data("captures/plain.pcap"), data("captures/plain.keys")});
        const QString x = hex(session(desk).result.known.at(Value::X));
        desk.trigger("new");
        open(desk, {data("captures/plain.pcap")});
        desk.trigger("addKeys");
        auto& field = desk.get<QLineEdit>("keyX");
        QTest::keyClicks(&field, "no key");
        QTest::keyClick(&field, Qt::Key_Return);
        VERIFY_CONTAINS(desk.label("keyProblem"), "X: ");
        field.clear();
        QTest::keyClicks(&field, x);
        QTest::keyClick(&field, Qt::Key_Return);
        desk.window.capture().wait();
        VERIFY_CONTAINS(desk.label("diagnosisSentence"), "CRED_R");
    }

    void theLongestStatusFitsItsColumn() {
        Desk desk;
        // Method 5, with a G_X of the size of an ML-KEM key.
        paste(desk, "message_1: 0537590320" + QString(1600, '0') + "00");
        QCOMPARE(session(desk).standing(), "not computed");
        const auto& sessions = desk.get<QAbstractItemView>("captureSessions");
        const QModelIndex status = sessions.model()->index(0, 1);
        QCOMPARE_LT(sessions.fontMetrics().size(0, status.data().toString()).width(),
                    sessions.visualRect(status).width() - 6);
    }

    void aLinkShowsItsFrameOrLine() {
        Desk desk;
        open(desk, {data("captures/three-interleaved.pcapng")});
        const QAbstractItemModel& rows = *desk.get<QAbstractItemView>("captureSessions").model();
        QCOMPARE(rows.index(0, 2).data(), "0.000 s");
        VERIFY_CONTAINS(rows.index(0, 3).data().toString(), ":5683");
        desk.clickOn("sequence", "frame 1 at 0.000 s");
        QCOMPARE(desk.label("placeTitle"), "Frame 1 at 0.000 s");
        VERIFY_CONTAINS(desk.table("frameFields"), "|Prefix|a new session|f5|message_1|");
        desk.closeDialogs();

        const QString log = readAll(data("logs/hex-lines.txt"));
        paste(desk, log);
        QVERIFY(!desk.page("findings").contains("runs of bytes"));
        const auto line = static_cast<int>(session(desk).exchange.messages.at(1).place.number);
        desk.clickOn("sequence", QString("line %1").arg(line));
        VERIFY_CONTAINS(
            desk.get<QPlainTextEdit>("logLines").extraSelections().at(0).cursor.selectedText(),
            log.section('\n', line - 1, line - 1));
    }

    void undoBringsBackAnAnalysis() {
        Desk desk;
        desk.pick("attack", "Substitute");
        open(desk, {data("captures/plain.pcap")});
        open(desk, {data("captures/plain.keys")});
        open(desk, {data("mistakes/empty-salt.json")});
        desk.trigger("new");
        for (const char* standing : {"failed", "verified", "needs keys"}) {
            desk.trigger("undo");
            QVERIFY(desk.document.trace().observed);
            VERIFY_CONTAINS(desk.label("diagnosisDetail"), standing);
        }
        desk.trigger("undo");
        QCOMPARE(desk.verdict(Property::IntendedPeer), "violated");
        desk.trigger("redo");
        VERIFY_CONTAINS(desk.label("diagnosisDetail"), "plain.pcap");
    }

    void privateKeysLeaveOnlyOnRequest_data() {
        QTest::addColumn<QString>("command");
        QTest::addColumn<QString>("name");
        QTest::newRow("case") << "save"
                              << "a.edhoc-case";
        QTest::newRow("report") << "exportReport"
                                << "a.html";
    }
    void privateKeysLeaveOnlyOnRequest() {
        QFETCH(const QString, command);
        QFETCH(const QString, name);
        Desk desk;
        open(desk, {data("captures/oscore.pcapng"), data("captures/oscore.keys")});
        const auto has = [&](QString file, Value value) {
            // A report's pictures are in base64.
            for (const auto& match : QRegularExpression("base64,([^\"]+)").globalMatch(file))
                file += QByteArray::fromBase64(match.captured(1).toLatin1());
            return file.contains(hex(session(desk).result.known.at(value)).left(8));
        };
        const QString usual = write(desk, command, name);
        QVERIFY(!has(usual, Value::X) && !has(usual, Value::SK_I) && has(usual, Value::G_XY));
        VERIFY_CONTAINS(usual, "A reader can decrypt the session as far as");
        QVERIFY(has(write(desk, command, name, "privateKeys"), Value::SK_I));
        QVERIFY(!has(write(desk, command, name, "noSecrets"), Value::G_XY));
        QCOMPARE(desk.prompts->errors, QStringList());
    }

    void aColleagueOpensTheCase() {
        Desk desk;
        paste(desk, readAll(data("mistakes/bare-th-as-aad.json")));
        VERIFY_CONTAINS(write(desk, "save", "sent.edhoc-case"), "\"edhoc_case_format\": 1");
        Desk colleague;
        open(colleague, {desk.prompts->file});
        QCOMPARE(colleague.label("diagnosisSentence"), desk.label("diagnosisSentence"));
        QCOMPARE(colleague.get("contrast").accessibleName(), desk.get("contrast").accessibleName());

        writeAll(desk.prompts->file, R"({"edhoc_case_format": 2})");
        open(colleague, {desk.prompts->file});
        VERIFY_CONTAINS(colleague.prompts->errors.join(' '), "edhoc_case_format: 2 is not 1");
    }

    void noInputIsOverwritten() {
        const QString capture = folder_.filePath("in.pcap");
        const QString keys = folder_.filePath("in.keys");
        QVERIFY(QFile::copy(data("captures/plain.pcap"), capture) &&
                QFile::copy(data("captures/plain.keys"), keys) &&
                QFile::link(capture, folder_.filePath("link.html")));
        Desk desk;
        open(desk, {capture, keys});
        QCOMPARE(write(desk, "save", "in.keys"), readAll(data("captures/plain.keys")));
        write(desk, "exportReport", "link.html");
        desk.prompts->file = capture;
        desk.trigger("exportContexts");
        QCOMPARE(readAll(capture), readAll(data("captures/plain.pcap")));
        QCOMPARE(desk.prompts->errors.size(), 3);
        VERIFY_CONTAINS(desk.prompts->errors.back(), "the open capture");

        desk.prompts->file = "/dev/full";
        desk.trigger("exportMermaid");
        VERIFY_CONTAINS(desk.prompts->errors.back(), "No space left");

        desk.prompts->file = folder_.filePath("protected");
        writeAll(desk.prompts->file, "old");
        QFile::setPermissions(desk.prompts->file, QFile::ReadOwner);
        if (::access(qPrintable(desk.prompts->file), W_OK) == 0)
            return;
        desk.trigger("exportMermaid");
        VERIFY_CONTAINS(desk.prompts->errors.back(), "Permission denied");
        QCOMPARE(readAll(desk.prompts->file), "old");
    }

    /// So that the keyboard returns to the dialog.
    void aFailedSaveIsReportedOverItsDialog() {
        Desk desk;
        open(desk, {data("captures/plain.pcap")});
        desk.trigger("save");
        QWidget& dialog = desk.get("secretsDialog");
        QTRY_COMPARE(QApplication::activeWindow(), &dialog);
        desk.prompts->file = folder_.filePath("absent/a.edhoc-case");
        desk.prompts->whileChoosing = [&] {
            desk.window.activateWindow();
            QTRY_COMPARE(QApplication::activeWindow(), &desk.window);
        };
        desk.click("secretsSave");
        QCOMPARE(desk.prompts->errorParent, &dialog);
        QVERIFY(dialog.isVisible());
    }

    void aNameInLatin1Opens() {
        const std::string keys = folder_.path().toStdString() + "/cl\xe9s.keys";
        std::filesystem::copy_file(data("captures/plain.keys").toStdString(), keys);
        const QUrl dropped =
            QUrl::fromEncoded("file://" + folder_.path().toUtf8() + "/cl%E9s.keys");
        QCOMPARE(ui::fileOf(dropped), ui::fileOf(keys));
        Desk desk;
        open(desk, {data("captures/plain.pcap"), ui::fileOf(keys)});
        // Qt cannot remove it.
        std::filesystem::remove(keys);
        QCOMPARE(desk.label("diagnosisSentence"), "The handshake verifies.");
    }

    void filesAsPeopleSaveThem_data() {
        QTest::addColumn<QString>("files");
        for (const char* files :
             {"mail-wrapped.log initiator.keys", "groups-of-four.log initiator.keys",
              "line-numbers.txt initiator.keys", "dashes.log initiator.keys",
              "capture.pcap smart-quotes.keys", "capture.pcap wrapped-at-80.keys",
              "capture.pcap without-cred-r.keys smart-quotes.diag",
              "capture.pcap without-sk-i.keys key.jwk",
              "capture.pcap without-sk-i.keys raw-key.bin"})
            QTest::newRow(files) << files;
    }
    void filesAsPeopleSaveThem() {
        QFETCH(const QString, files);
        Desk desk;
        for (const QString& file : files.split(' '))
            open(desk, {data("input-cases/" + file)});
        QCOMPARE(desk.prompts->errors, QStringList());
        VERIFY_CONTAINS(desk.label("diagnosisSentence"), "The handshake verifies");
    }

    void otherStacksOutput_data() {
        QTest::addColumn<QString>("files");
        QTest::addColumn<QString>("expected");
        const std::vector<std::pair<const char*, const char*>> rows{
            {"logged-secret/capture.pcap logged-secret/initiator.log", "c-r-as-bstr-in-context-2"},
            {"logged-secret-static/capture.pcap logged-secret-static/responder.log",
             "kid-as-int-in-context"},
            {"logged-secret-message-3/capture.pcap logged-secret-message-3/shared-secret.keys",
             "bare-th-as-aad"},
            {"integer-kid/capture.pcap integer-kid/initiator.keys", "kid-as-int-in-context"},
            {"integer-kid-refused/capture.pcap integer-kid-refused/initiator.log",
             "kid-as-int-in-context"},
            {"wrong-sender-id/wire.pcap wrong-sender-id/responder.keys", "wrong-oscore-id"},
            {"libedhoc-both-sides.log", "verified"},
            {"tshark-fields/payloads.txt tshark-fields/initiator.keys", "verified"},
            {"coap-client/client.log coap-client/responder.keys", "verified"}};
        for (const auto& [files, expected] : rows)
            QTest::newRow(files) << files << expected;
    }
    /// In either order, and again from the saved case.
    void otherStacksOutput() {
        REQUIRE_REFERENCE_DATA();
        QFETCH(const QString, files);
        QFETCH(const QString, expected);
        const auto resultIn = [](Desk& desk) {
            const analysis::SessionReport& shown = session(desk);
            return text(shown.status == analysis::Status::Failed ? shown.mainFinding()->id
                                                                 : shown.standing());
        };
        QStringList names = files.split(' ');
        for (int order = 0; order < 2; ++order, std::ranges::reverse(names)) {
            Desk desk;
            for (const QString& name : names)
                open(desk, {referencePath("stack-cases/" + name)});
            QCOMPARE(resultIn(desk), expected);
            QCOMPARE(desk.label("diagnosisSentence"), text(session(desk).summary()));
            write(desk, "save", "stack.edhoc-case");
            open(desk, {desk.prompts->file});
            QCOMPARE(desk.prompts->errors, QStringList());
            QCOMPARE(resultIn(desk), expected);
        }
    }
};

QTEST_MAIN(DiagnosingTest)
#include "tst_diagnosing.moc"
