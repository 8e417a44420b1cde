// edhoc-cli with aiocoap and lakers, as separate processes on loopback.

#include "tests/support/loopback.h"
#include "tests/support/support.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QProcess>
#include <QTemporaryDir>

using namespace edhoc;
using namespace edhoc::test;

class AiocoapTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;
    QString address_;

    void start(QProcess& process, const QString& line) const {
        QStringList words = QProcess::splitCommand(line);
        const QString name = words.takeFirst();
        process.setWorkingDirectory(folder_->path());
        process.start((name == "edhoc-cli" ? BINARY_DIR "/" : VENV_DIR "/bin/") + name, words);
    }

    QByteArray output(const QString& line) const {
        QProcess process;
        start(process, line);
        process.waitForFinished(120000);
        const QByteArray out = process.readAllStandardOutput();
        return out.isEmpty() ? process.readAllStandardError() : out;
    }

    void makeKeys(const QString& kind) const {
        output("edhoc-cli keygen ours");
        output("edhoc-cli keygen theirs --peer ours.cred --credential " + kind + " --uri coap://" +
               address_);
    }

    void startFileServer(QProcess& server) const {
        QDir(folder_->path()).mkdir("files");
        writeAll(folder_->filePath("files/t"), "21.5");
        server.setStandardErrorFile(QProcess::nullDevice());
        start(server, "aiocoap-fileserver files --credentials theirs.diag --bind " + address_);
        const TestSocket socket;
        for (int tries = 0; tries < 600 && !socket.receive(std::chrono::milliseconds(100)); ++tries)
            socket.sendTo(live::parseListenAddress(address_.toStdString()), Bytes{0x40, 0, 0, 1});
    }

    static QString told(const QByteArray& json) {
        const QJsonObject session = QJsonDocument::fromJson(json)["sessions"][0].toObject();
        if (session.isEmpty())
            return json;
        const bool byValue = session["values"]["ID_CRED_I"].toString().startsWith("a10e") &&
                             session["values"]["ID_CRED_R"].toString().startsWith("a10e");
        return QString("%1 %2 %3 %4 %5")
            .arg(session["status"].toString(), byValue ? "kccs" : "kid")
            .arg(session["messages"].toArray().size())
            .arg(session["oscore"][1]["code"].toString(),
                 QByteArray::fromHex(session["oscore"][1]["payload"].toString().toLatin1()));
    }

    static void addKinds() {
        QTest::addColumn<QString>("kind");
        QTest::addColumn<bool>("combined");
        for (const char* kind : {"kid", "kccs"})
            for (const bool combined : {true, false})
                QTest::addRow("%s, %s", kind, combined ? "combined" : "message_4")
                    << kind << combined;
    }

private slots:
    void initTestCase() {
        if (!QFile::exists(VENV_DIR "/bin/aiocoap-client"))
            QSKIP("aiocoap is absent; packaging/quickstart test installs it");
        // Or it would also listen on TCP.
        qputenv("AIOCOAP_SERVER_TRANSPORT", "udp6");
    }

    void init() {
        folder_.emplace();
        address_ = text(TestSocket().address().describe());
    }

    void theirClient_data() { addKinds(); }

    void theirClient() {
        QFETCH(const QString, kind);
        QFETCH(const bool, combined);
        makeKeys(kind);
        const QString credentials = folder_->filePath("theirs.diag");
        if (!combined)
            writeAll(credentials,
                     readAll(credentials)
                         .replace("\"suite\"", "\"use_combined_edhoc\": false, \"suite\""));
        QProcess server;
        start(server,
              "edhoc-cli serve --once --json --keys ours.keys --keys theirs.cred --credential " +
                  kind + " --listen " + address_ + (combined ? "" : " --message-4"));
        server.setReadChannel(QProcess::StandardError);
        QVERIFY(server.waitForReadyRead());
        QCOMPARE(output("aiocoap-client --credentials theirs.diag coap://" + address_ + "/hello"),
                 "Hello, theirs");
        QVERIFY(server.waitForFinished());
        QCOMPARE(told(server.readAllStandardOutput()),
                 "verified " + kind + (combined ? " 3" : " 4") + " 2.05 Hello, theirs");
    }

    void theirServer_data() { addKinds(); }

    void theirServer() {
        QFETCH(const QString, kind);
        QFETCH(const bool, combined);
        makeKeys(kind);
        QProcess server;
        startFileServer(server);
        const QByteArray json =
            output("edhoc-cli connect coap://" + address_ +
                   " --json --keys ours.keys --keys theirs.cred --get /t --credential " + kind +
                   (combined ? " --combined" : " --message-4"));
        server.kill();
        server.waitForFinished();
        QCOMPARE(told(json), "verified " + kind + (combined ? " 3" : " 4") + " 2.05 21.5");
    }

    // docs/live.md lists these findings.
    void theirServerProbed() {
        makeKeys("kid");
        QProcess server;
        startFileServer(server);
        const QJsonObject report =
            QJsonDocument::fromJson(
                output("edhoc-cli probe coap://" + address_ +
                       " --json --timeout 3 --keys ours.keys --keys theirs.cred"))
                .object();
        server.kill();
        server.waitForFinished();
        QStringList failed;
        for (const auto& row : report["results"].toArray())
            if (row.toObject()["result"] == "fail")
                failed << row.toObject()["id"].toString();
        QCOMPARE(failed.join(' '), "suite-negotiation grease-suites surplus-item error-messages");
        QCOMPARE(report["methods"].toArray(), QJsonArray{3});
        QCOMPARE(report["suites"].toArray(), QJsonArray{2});
    }
};

QTEST_GUILESS_MAIN(AiocoapTest)
#include "tst_aiocoap.moc"
