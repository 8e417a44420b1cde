// The window's work on other threads: live peers, and captures that take a while.

#include "tests/support/loopback.h"
#include "tests/ui/desk.h"

#include <QLineEdit>
#include <QListWidget>
#include <QMimeData>
#include <QTemporaryDir>

#include <sys/stat.h>

#include <csignal>
#include <fstream>

using namespace edhoc;
using namespace edhoc::test;

class PeerTest : public QObject {
    Q_OBJECT

    static constexpr int patience = 60000;
    QTemporaryDir folder_;
    const KeyPair phone_{{"phone"}};
    const KeyPair lock_{{"<b>lock"}};

    void start(Desk& desk, const QString& mode, const live::Endpoint& address) {
        desk.trigger(mode);
        desk.prompts->file = folder_.filePath("phone.keys");
        writeAll(desk.prompts->file, QByteArray::fromStdString(phone_.secret + lock_.credential));
        desk.click("liveOwnKey");
        desk.get<QLineEdit>(mode == "serve" ? "liveListen" : "liveServer")
            .setText(text(address.describe()));
        desk.get<QLineEdit>("livePath").setText("/x");
        desk.click("liveStart");
    }

    static void drop(Desk& desk, const QStringList& paths) {
        QList<QUrl> urls;
        for (const QString& path : paths)
            urls << QUrl::fromLocalFile(path);
        QMimeData data;
        data.setUrls(urls);
        QDragEnterEvent enter({500, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&desk.window, &enter);
        QVERIFY(enter.isAccepted());
        QDropEvent release({500, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&desk.window, &release);
    }

private slots:
    void initTestCase() { ui::applyTheme(); }

    void connectAndSave() {
        Desk desk;
        const RunningServer server(lock_.facing(phone_));
        start(desk, "connect", server.target().endpoint);
        QTRY_COMPARE_WITH_TIMEOUT(desk.label("liveStatus"),
                                  "Session 1: verified.\nOSCORE: 2.05 /x \"Hello, phone\"",
                                  patience);
        QVERIFY(!desk.words("keySchedule").contains("|PRK_out|?|"));
        for (const QString& name : QStringList{"exportKeyLog", "exportCapture"}) {
            desk.prompts->file = folder_.filePath(name);
            desk.trigger(name);
        }
        Desk other;
        drop(other, {folder_.filePath("exportCapture")});
        drop(other, {folder_.filePath("exportKeyLog")});
        QTRY_VERIFY_WITH_TIMEOUT(
            other.page("findings").contains("Every signature, MAC and tag holds"), patience);
    }

    void aPeerIsMetInTheChosenProtocol() {
        Desk desk;
        live::Choices choices;
        choices.definition = Definition::bundled("draft-19");
        const RunningServer server(lock_.facing(phone_, choices));
        desk.trigger("connect");
        desk.pick("liveProtocol", "draft-19");
        start(desk, "connect", server.target().endpoint);
        QTRY_VERIFY_WITH_TIMEOUT(desk.label("liveStatus").startsWith("Session 1: verified."),
                                 patience);
        QCOMPARE(desk.document.trace().definition().name(), "draft-19");
    }

    void theWindowMakesTestKeys() {
        Desk desk;
        desk.trigger("connect");
        desk.prompts->file = folder_.filePath("made.keys");
        desk.click("liveMakeKeys");
        const QByteArray own = readAll(desk.prompts->file);
        capture::KeyRing peers;
        for (const char* name : {"made-peer.keys", "made.cred"}) {
            VERIFY_CONTAINS(desk.label("liveAdvice"), name);
            peers.addFile(folder_.filePath(name).toStdString());
        }
        const RunningServer server({peers, {}});
        QTest::keyClicks(&desk.get("liveServer"), text(server.target().endpoint.describe()));
        QTest::keyClick(&desk.get("liveServer"), Qt::Key_Return);
        QTRY_COMPARE_WITH_TIMEOUT(desk.label("liveStatus"), "Session 1: verified.", patience);

        desk.click("liveMakeKeys");
        desk.trigger("exportKeyLog");
        QCOMPARE(desk.prompts->errors.size(), 2);
        QCOMPARE(readAll(desk.prompts->file), own);
    }

    void aPskIsMadeAndItsSessionResumed() {
        Desk desk;
        desk.trigger("connect");
        desk.pick("liveMethod", "4 · PSK (draft-10)");
        desk.prompts->file = folder_.filePath("shared.keys");
        desk.click("liveMakeKeys");
        VERIFY_CONTAINS(desk.label("liveAdvice"), "serve --keys shared.keys");
        capture::KeyRing ring;
        ring.addFile(desk.prompts->file.toStdString());
        const RunningServer server({ring, {}});
        desk.click("liveResume");
        QTest::keyClicks(&desk.get("liveServer"), text(server.target().endpoint.describe()));
        desk.click("liveStart");
        QTRY_COMPARE_WITH_TIMEOUT(desk.label("liveStatus"), "Session 2: verified.", patience);
        QVERIFY(desk.document.trace().parameters.method == Method::Psk);
    }

    void keysAndTheirCaptureMayComeInAnyOrder() {
        const QString plain = sourcePath("tests/data/captures/plain.");
        const QString oscore = sourcePath("tests/data/captures/oscore.");
        const auto findingsAfter = [](const QList<QStringList>& drops) {
            Desk desk;
            for (const QStringList& paths : drops)
                drop(desk, paths);
            desk.window.capture().wait();
            return desk.prompts->errors.join('\n') + desk.page("findings");
        };
        for (const QList<QStringList>& drops : QList<QList<QStringList>>{
                 {{plain + "keys", plain + "pcap"}},
                 {{plain + "keys"}, {plain + "pcap"}},
                 {{oscore + "pcapng"}, {plain + "keys", plain + "pcap"}},
                 {{sourcePath("tests/data/logs/case.json"), plain + "pcap", plain + "keys"}}})
            QCOMPARE(findingsAfter(drops).left(35), "Every signature, MAC and tag holds.");
        VERIFY_CONTAINS(findingsAfter({{plain + "pcap", oscore + "pcapng"}}),
                        "oscore.pcapng: it is a capture, where keys were expected");

        const QString coseKey = folder_.filePath("cosekey");
        writeAll(coseKey, QByteArray::fromHex("a301022001235820") + QByteArray(32, 1));
        VERIFY_CONTAINS(findingsAfter({{coseKey}}), "These keys wait for a capture or a log.");
        writeAll(coseKey, "nothing");
        VERIFY_CONTAINS(findingsAfter({{coseKey}}), "no pcap or pcapng");
    }

    void eachMessageShowsAsItHappens() {
        Desk desk;
        const TestSocket mute;
        start(desk, "connect", mute.address());
        QTRY_VERIFY_WITH_TIMEOUT(desk.words("sequence").contains("|frame 1 at"), patience);
        QVERIFY(!desk.words("sequence").contains("message_2"));
        VERIFY_CONTAINS(desk.label("liveStatus"), "Waiting for the peer");
        desk.click("liveStart");
        QTRY_VERIFY_WITH_TIMEOUT(desk.get("liveServer").isEnabled(), patience);
    }

    void servingDiagnosesAClient() {
        Desk desk;
        std::optional<TestSocket> occupant(std::in_place);
        const live::Endpoint address = occupant->address();
        start(desk, "serve", address);
        QTRY_VERIFY_WITH_TIMEOUT(
            desk.label("liveStatus").contains("another program uses that port"), patience);
        occupant.reset();
        desk.click("liveStart");
        QTRY_VERIFY_WITH_TIMEOUT(desk.label("liveStatus").contains("Listening on"), patience);
        live::Choices faulty;
        faulty.mistake = parseBlunder("bare-th-as-aad").mistake;
        QVERIFY(!live::connect(targetAt(address), lock_.facing(phone_), {}).trouble);
        QVERIFY(live::connect(targetAt(address), lock_.facing(phone_, faulty), {}).trouble);
        QTRY_VERIFY_WITH_TIMEOUT(desk.label("liveStatus").contains("Session 2: failed."), patience);
        VERIFY_CONTAINS(desk.label("diagnosisSentence"), "The Initiator uses the bare transcript");
        desk.click("closeTab");
        QTRY_VERIFY_WITH_TIMEOUT(desk.get("liveListen").isEnabled(), patience);
    }

    void aChecklistRowOpensAsATrace() {
        Desk desk;
        live::Choices lax;
        lax.policy.checkPeerProof = false;
        const RunningServer server(lock_.facing(phone_, lax));
        start(desk, "probe", server.target().endpoint);
        QTRY_VERIFY_WITH_TIMEOUT(desk.label("liveStatus").contains(" 1 fail "), patience);
        auto& list = desk.get<QListWidget>("checklist");
        clickItem(list,
                  list.indexFromItem(list.findItems("A forged MAC_3", Qt::MatchContains).at(0)));
        QCOMPARE(desk.label("probeDetail"),
                 "Fail (RFC 9528, 5.4.3). It accepts the message, which it must reject.");
        QTRY_VERIFY_WITH_TIMEOUT(desk.words("sequence").contains("|MAC_3 differs|"), patience);
    }

    void aLongFileShowsProgressAndCanBeCancelled() {
        // A pipe is as long as its writer likes.
        const QString path = folder_.filePath("endless.pcap");
        QCOMPARE(::mkfifo(qPrintable(path), 0600), 0);
        std::signal(SIGPIPE, SIG_IGN);
        const std::jthread writer([&](const std::stop_token& stop) {
            std::ofstream pipe(path.toStdString(), std::ios::binary);
            for (capture::PcapWriter frames; pipe && !stop.stop_requested(); pipe << frames.take())
                frames.addDatagram(1, 1, 2, 2, Bytes(1000));
        });
        Desk desk;
        desk.prompts->file = path;
        desk.trigger("analyse");
        QTRY_VERIFY_WITH_TIMEOUT(desk.get("progress").isVisible(), patience);
        // They wait their turn, and go with it.
        drop(desk, {sourcePath("tests/data/captures/plain.keys")});
        desk.click("cancelLoading");
        QVERIFY(!desk.get("progress").isVisible() && !desk.document.trace().observed);
        QCOMPARE(desk.prompts->errors, QStringList());
    }
};

QTEST_MAIN(PeerTest)
#include "tst_peers.moc"
