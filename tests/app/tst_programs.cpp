// Both programs, as a script would call them.

#include "tests/support/support.h"

#include <QImage>
#include <QJsonDocument>
#include <QProcess>
#include <QTemporaryDir>
#include <QXmlStreamReader>

using namespace edhoc::test;

class ProgramTest : public QObject {
    Q_OBJECT

    struct Result {
        int status;
        QString out, err;
        [[nodiscard]] QJsonObject json() const {
            return QJsonDocument::fromJson(out.toUtf8()).object();
        }
    };

    QTemporaryDir folder_;

    Result call(const QString& line) {
        QStringList words = QProcess::splitCommand(line);
        QProcess process;
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"})
            environment.remove(name);
        process.setProcessEnvironment(environment);
        process.setWorkingDirectory(folder_.path());
        const QString program = BINARY_DIR "/" + words.takeFirst();
        process.start(program, words);
        process.waitForFinished(-1);
        return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
                process.readAllStandardOutput(), process.readAllStandardError()};
    }

    QString textOfSvg(const QString& name) {
        QXmlStreamReader xml(readAll(folder_.filePath(name)));
        QString all;
        while (!xml.atEnd())
            if (xml.readNext() == QXmlStreamReader::StartElement && xml.name() == u"text")
                all += xml.readElementText() + '\n';
        return xml.hasError() ? QString() : all;
    }

private slots:
    void initTestCase() {
        QVERIFY(QFile::link(sourcePath("resources"), folder_.filePath("resources")));
    }

    void runJson() {
        const QJsonObject json =
            call("edhoc-cli run --seed 5 --attack substitute-peer --method sig-stat --json").json();
        QCOMPARE(json["format"], 1);
        QCOMPARE(json["revision"], "rfc9528");
        QCOMPARE(json["method"], 1);
        QCOMPARE(json["suite"], 2);
        QCOMPARE(json["seed"], 5);
        QCOMPARE(json["messages"][1]["name"], "message_2");
        QCOMPARE(json["messages"][1]["from"], "Adversary");
        QCOMPARE(json["messages"][1]["to"], "Phone");
        QCOMPARE(json["initiator"]["peer"], "Camera");
        QCOMPARE(json["responder"]["state"], "idle");
        QVERIFY(json["responder"]["peer"].isNull());
        QCOMPARE(json["adversary"]["values"]["PRK_out"].toString().size(), 64);
        QCOMPARE(json["adversary"]["values"]["PRK_out"], json["initiator"]["values"]["PRK_out"]);
        QCOMPARE(json["properties"].toObject().size(), 11);
        QCOMPARE(json["properties"]["intended-peer"]["verdict"], "violated");
    }

    void suite25WithEitherBotan() {
        const Result result = call("edhoc-cli run --suite 25");
        if (edhoc::whyUnavailable(edhoc::suiteById(25)))
            VERIFY_CONTAINS(result.err, "which came with Botan 3");
        else
            QCOMPARE(result.status, 0);
        const QJsonValue session =
            call("edhoc-cli analyze --json " + sourcePath("tests/data/suite-25.pcap"))
                .json()["sessions"][0];
        QCOMPARE(session["status"], "partial");
        QCOMPARE(session["suite"], 25);
        QCOMPARE(session["values"]["G_Y"].toString().size(), 112);
    }

    void anEditedProtocol() {
        const QString edit = " --protocol resources/examples/proposal.edhoc";
        const QJsonObject run =
            call("edhoc-cli run --json --pcap e.pcap --keylog e.keys --save e.json" + edit).json();
        QCOMPARE(run["protocol"], "proposal");
        QCOMPARE(run["revision"], "rfc9528");
        QCOMPARE(call("edhoc-cli run e.json --json").json()["messages"], run["messages"]);
        QCOMPARE(call("edhoc-cli analyze e.pcap --keys e.keys").status, 1);
        QCOMPARE(call("edhoc-cli analyze e.pcap --keys e.keys --json" + edit)
                     .json()["sessions"][0]["status"],
                 "verified");
        const QJsonValue attack =
            call("edhoc-cli search --sessions 2 --method 0 --suite 0 --may-reveal none --json" +
                 edit)
                .json()["results"][1];
        QCOMPARE(attack["property"], "injective-agreement-i");
        VERIFY_CONTAINS(attack["account"].toString(), "changes C_R in message_2");

        VERIFY_CONTAINS(call("edhoc-cli protocols").out, "draft-12");
        writeAll(folder_.filePath("copy.edhoc"), call("edhoc-cli protocols draft-19").out.toUtf8());
        QCOMPARE(call("edhoc-cli run --seed 1 --json --protocol copy.edhoc").json()["messages"],
                 call("edhoc-cli run --seed 1 --json --revision draft-19").json()["messages"]);
        VERIFY_CONTAINS(call("edhoc-cli run --protocol copy.edhoc --keylog copy.edhoc").err,
                        "the same file");
        writeAll(folder_.filePath("bad.edhoc"), "extends rfc9528\nTH_2 = H(GY)\n");
        const Result bad = call("edhoc-cli run --protocol bad.edhoc");
        QCOMPARE(bad.status, 2);
        VERIFY_CONTAINS(bad.err, "bad.edhoc, line 2, column 10: GY is unknown; did you mean G_Y?");
    }

    void keysInEveryForm() {
        QCOMPARE(call("edhoc-cli keygen door --credential x5t").status, 0);
        QCOMPARE(call("edhoc-cli keygen card").status, 0);
        VERIFY_CONTAINS(call("edhoc-cli keygen door").err, "door.keys: it exists");
        for (const char* secret : {"door.keys", "door.key.pem", "door.h", "card.cosekey"})
            QVERIFY(!QFile::permissions(folder_.filePath(secret))
                         .testAnyFlags(QFile::ReadGroup | QFile::ReadOther));
        QCOMPARE(QProcess::execute("c++", {"-fsyntax-only", "-xc", folder_.filePath("door.h")}), 0);

        QProcess server;
        server.setWorkingDirectory(folder_.path());
        server.setReadChannel(QProcess::StandardError);
        server.start(
            BINARY_DIR "/edhoc-cli",
            QProcess::splitCommand(u"serve --listen 127.0.0.1:0 --json --keys door.key.pem --keys "
                                   "door.cert.pem --keys card.cred --pcap s.pcap --keylog s.keys "
                                   "--set C_R=18"));
        QVERIFY(server.waitForReadyRead());
        const QString connect = "edhoc-cli connect " +
                                QString(server.readLine()).section(' ', 2, 2).remove(';') +
                                " --keys card.cosekey --keys card.cred --keys door.cert.pem";
        QCOMPARE(call(connect + " --get /a --json").json()["sessions"][0]["oscore"][1]["code"],
                 "2.05");
        QCOMPARE(call(connect + " --set EAD_1=20").status, 1);
        const QJsonValue bare =
            call(connect + " --no-prefix --set C_I=2d --json").json()["sessions"][0];
        QCOMPARE(bare["values"]["C_I"], "2d");
        QCOMPARE(bare["values"]["C_R"], "18");
        QCOMPARE(bare["findings"][0]["id"], "missing-prefix");
        VERIFY_CONTAINS(call(connect + " --set C_R=01").err, "the server chooses C_R");
        QCOMPARE(
            call(QString(connect).replace(" --keys card.cosekey", "/x --keys card.cosekey")).status,
            1);
        server.terminate();
        QVERIFY(server.waitForFinished());
        const QJsonDocument served = QJsonDocument::fromJson(server.readAllStandardOutput());
        QCOMPARE(served["sessions"].toArray().size(), 3);
        VERIFY_CONTAINS(served["refused"][0]["text"].toString(), "POST /x gets 4.01");
        QVERIFY(readAll(folder_.filePath("s.pcap")).contains("Run EDHOC at"));
        VERIFY_CONTAINS(call("edhoc-cli analyze s.pcap --keys s.keys").out, "Session 1: verified");
        const Result silent = call(connect);
        QCOMPARE(silent.status, 1);
        VERIFY_CONTAINS(silent.err, "Nothing listens at 127.0.0.1");
    }

    void theStatedSeedRepeatsTheRun() {
        const Result first = call("edhoc-cli run --json");
        QCOMPARE(
            call(QString("edhoc-cli run --json --seed %1").arg(first.json()["seed"].toInteger()))
                .out,
            first.out);
        QVERIFY(call("edhoc-cli run --json").out != first.out);
    }

    void keyLogAndSaving() {
        const Result result = call("edhoc-cli run --revision draft-00 --reveal X@early --json "
                                   "--keylog keys.txt --save s.json");
        const QString log =
            QString(readAll(folder_.filePath("keys.txt"))).replace(QRegularExpression(" +"), " ");
        for (const QString name : {"X", "SK_I", "CRED_R", "PRK_4x3m"})
            VERIFY_CONTAINS(
                log,
                '\n' + name + ' ' +
                    result.json()["initiator"].toObject()["values"].toObject()[name].toString() +
                    '\n');
        QCOMPARE(call("edhoc-cli run s.json --json").out, result.out);
    }

    void exportsAfterTheHandshake() {
        const QJsonObject json =
            call("edhoc-cli run --json --key-update 0102 --exporter 1,8").json();
        QCOMPARE(json["initiator"]["exports"], json["responder"]["exports"]);
        QCOMPARE(json["initiator"]["exports"]["exporter(1,8)"].toString().size(), 16);
        QCOMPARE(json["initiator"]["exports"]["exporter(1,8)"],
                 json["initiator"]["exports"]["OSCORE_Master_Salt"]);
        QVERIFY(json["initiator"]["exports"]["PRK_out"] != json["initiator"]["values"]["PRK_out"]);
    }

    void aFoundScenarioReplays() {
        const QJsonObject json =
            call("edhoc-cli search --method 1 --sessions 2 --early-ephemerals --json").json();
        QCOMPARE(json["sessions"], 2);
        QCOMPARE(json["results"][0]["verdict"], "no-attack-found");
        const QJsonValue found = json["results"][1];
        QCOMPARE(found["property"], "injective-agreement-i");
        writeAll(folder_.filePath("found.json"),
                 QJsonDocument(found["scenario"].toObject()).toJson());
        const QJsonObject replayed = call("edhoc-cli run found.json --json").json();
        QCOMPARE(replayed["properties"]["injective-agreement-i"]["verdict"], "violated");
    }

    void unusable_data() {
        QTest::addColumn<QString>("cause");
        QTest::newRow("edhoc-cli run --revision draft-00 --message-4")
            << "draft-00 has no message_4";
        QTest::newRow("edhoc-cli run --revision draft-00 --suite 6") << "0 to 3 only";
        QTest::newRow("edhoc-cli run --suite 7") << "--suite: there is no cipher suite 7";
        QTest::newRow("edhoc-cli run --reveal Z")
            << "'Z' is not one of X, Y, SK_I, SK_R, session-key or PSK";
        QTest::newRow("edhoc-cli run --seed -1") << "--seed";
        QTest::newRow("edhoc-cli run --set C_I=01 --set C_R=01") << "must differ";
        QTest::newRow("edhoc-cli run absent.json") << "absent.json: cannot read";
        QTest::newRow("edhoc-cli run --keylog absent/keys") << "absent/keys: cannot write";
        QTest::newRow("edhoc-cli run --colour") << "--colour";
        QTest::newRow("edhoc-cli search --sessions 9") << "1 to 4 sessions";
        QTest::newRow("edhoc-cli analyze resources") << "resources: cannot read";
        QTest::newRow("edhoc-cli analyze resources/examples/oscore.pcapng --keys /dev/null")
            << "/dev/null: no key";
        QTest::newRow(
            "edhoc-explorer resources/examples/oscore.pcapng --keys absent --export window=a.png")
            << "absent: cannot read";
        QTest::newRow("edhoc-explorer --size 1280x720 absent.json") << "absent.json: cannot read";
        QTest::newRow("edhoc-explorer") << "there is no display";
        QTest::newRow("edhoc-explorer --export window=a.gif") << "a.gif: the name must end in";
        QTest::newRow("edhoc-explorer --export sequence=absent/a.svg")
            << "absent/a.svg: cannot write";
    }

    void unusable() {
        QFETCH(const QString, cause);
        const Result result = call(QTest::currentDataTag());
        QCOMPARE(result.status, 2);
        QCOMPARE(result.out, "");
        VERIFY_CONTAINS(result.err, cause);
    }

    void nothingIsLost_data() {
        QTest::addColumn<QString>("cause");
        const QString same = "are the same file";
        QTest::newRow("$0 serve --listen 127.0.0.1:0 --keys k.keys --keylog k.keys") << same;
        QTest::newRow("$0 connect coap://127.0.0.1:0 --keys own --pcap own") << same;
        QTest::newRow("$0 probe coap://127.0.0.1:0 --keys k.keys --pcap new --keylog new") << same;
        QTest::newRow("$0 analyze c.pcap --report c.pcap") << same;
        QTest::newRow("$0 analyze c.pcap --report hard") << same;
        QTest::newRow("$0 analyze soft --oscore-contexts ./d/../c.pcap") << same;
        QTest::newRow("$0 analyze c.pcap --keys own --wireshark-secrets own") << same;
        QTest::newRow("$0 analyze - --report c.pcap <c.pcap") << "standard input";
        QTest::newRow("$0 analyze c.pcap >>c.pcap") << "c.pcap: standard output";
        QTest::newRow("$0 run --pcap own >>own") << "standard output";
        QTest::newRow("$0 run case.json --pcap case.json") << same;
        QTest::newRow("$0 run case.json --save case.json") << same;
        QTest::newRow("$0 run --keylog new --pcap d/../new") << same;
        QTest::newRow("$0 run --save new --report dangling") << same;
        QTest::newRow("$0 search d/pfs-method-3.json --save-to d") << same;
        QTest::newRow("$0 run --pcap new --save locked") << "cannot write: Permission denied";
        QTest::newRow("$0 run >&-") << "cannot write to standard output";
        QTest::newRow("$0 --help >/dev/full") << "cannot write to standard output";
        QTest::newRow("ulimit -f 1; $0 run --report own") << "own: cannot write: File too large";
        QTest::newRow("for f in k.*; do $0 run --keylog $f; done") << "never overwritten";
    }

    void nothingIsLost() {
        QFETCH(const QString, cause);
        const QTemporaryDir folder;
        const auto shell = [&](const QString& line) {
            QProcess process;
            process.setWorkingDirectory(folder.path());
            process.start(
                "sh", {"-c", line, BINARY_DIR "/edhoc-cli", sourcePath("tests/data/input-cases")});
            process.waitForFinished(-1);
            return Result{process.exitCode(), process.readAllStandardOutput(),
                          process.readAllStandardError()};
        };
        QCOMPARE(shell("set -e; mkdir d; $0 keygen p; $0 keygen k --peer p.cred; cp $1/case.json .;"
                       "$0 run --pcap c.pcap --keylog own --save d/pfs-method-3.json;"
                       "ln c.pcap hard; ln -s c.pcap soft; ln -s new dangling;"
                       "echo old >locked; chmod 444 locked")
                     .status,
                 0);
        const QString inventory = "find . -type f | sort | xargs cksum";
        const QString before = shell(inventory).out;
        const Result result = shell(QTest::currentDataTag());
        QCOMPARE(result.status, 2);
        VERIFY_CONTAINS(result.err, cause);
        QCOMPARE(shell(inventory).out, before);
    }

    void outputsThatMayCoincide() {
        QCOMPARE(call("edhoc-cli run --save again.json --pcap /dev/null --keylog /dev/null").status,
                 0);
        QCOMPARE(call("edhoc-cli run again.json --suite 0 --save again.json").status, 0);
        QCOMPARE(call("edhoc-cli run again.json --json").json()["suite"], 0);
    }

    void aScenarioFromAMail() {
        for (const char* name : {"no-break-spaces.json", "smart-quotes.json"})
            QCOMPARE(call("edhoc-cli run --json " + sourcePath("tests/data/input-cases/") + name)
                         .json()["seed"],
                     42);
    }

    void theTighterLimitIsNamed() {
        const QJsonObject ead{{"message_2", "5a00011170" + QString(140000, '0')}};
        const QJsonObject file{{"format", 1}, {"seed", 1}, {"revision", "draft-00"}, {"ead", ead}};
        writeAll(folder_.filePath("ad.json"), QJsonDocument(file).toJson());
        VERIFY_CONTAINS(call("edhoc-cli run ad.json").err, "7000 bytes");
    }

    void theExamplesInTheHelpRun() {
        int count = 0;
        for (const char* command : {"edhoc-cli", "edhoc-cli run", "edhoc-cli search",
                                    "edhoc-cli analyze", "edhoc-explorer"})
            for (QString line : call(QString(command) + " --help")
                                    .out.split('\n')
                                    .filter(QRegularExpression("^  edhoc-"))) {
                if (line.contains("explorer") && !line.contains("--export"))
                    line += " --export window=example.png";
                const Result result = call(line.contains("search") ? line + " --sessions 2" : line);
                QVERIFY2(result.status == 0 && result.err.isEmpty(), qPrintable(line + result.err));
                ++count;
            }
        QVERIFY(count >= 15);
    }

    void aFaultyRunIsDiagnosedFromItsCapture() {
        QCOMPARE(
            call("edhoc-cli run --mistake empty-salt --pcap bad.pcap --keylog bad.keys").status, 0);
        const Result result = call("edhoc-cli analyze bad.pcap --keys bad.keys --json");
        QCOMPARE(result.status, 1);
        const QJsonObject session = result.json().value("sessions").toArray().at(0).toObject();
        QCOMPARE(session["status"], "failed");
        QCOMPARE(session["findings"][0]["id"], "empty-salt");
        QCOMPARE(session["findings"][0]["message"], "message_2");
    }

    void gzipOnStandardInput() {
        QProcess shell;
        shell.setWorkingDirectory(sourcePath("resources/examples"));
        shell.start("sh", {"-c", "gzip -c oscore.pcapng | \"$0\" analyze - --keys oscore.keys",
                           BINARY_DIR "/edhoc-cli"});
        QVERIFY(shell.waitForFinished(-1));
        VERIFY_CONTAINS(shell.readAllStandardOutput().constData(), "2.05 /temperature \"21.5 C\"");
    }

    void tsharkDecryptsWithOurContexts() {
        QCOMPARE(call("edhoc-cli analyze resources/examples/oscore.pcapng --keys "
                      "resources/examples/oscore.keys "
                      "--oscore-contexts contexts --wireshark-secrets secrets")
                     .status,
                 0);
        QCOMPARE(readAll(folder_.filePath("secrets")).split('\n').at(1).size(), 7 * 65 - 1);
        QProcess tshark;
        tshark.start("tshark", {"-r", sourcePath("resources/examples/oscore.pcapng"), "-V", "-o",
                                "uat:oscore_contexts:" +
                                    readAll(folder_.filePath("contexts")).split('\n').at(1)});
        if (!tshark.waitForStarted())
            QSKIP("tshark is not installed");
        QVERIFY(tshark.waitForFinished(-1));
        QVERIFY(tshark.readAllStandardOutput().contains("Uri-Path: temperature"));
    }

    void picturesWithoutADisplay() {
        const QString scenario = "--seed 3 --reveal X --select PRK_2e ";
        const QJsonObject values = call("edhoc-cli run --seed 3 --json")
                                       .json()["initiator"]
                                       .toObject()["values"]
                                       .toObject();
        const QString exports =
            "--export window=w.svg --export key-schedule=k.svg --export sequence=s.svg";
        QCOMPARE(call("edhoc-explorer " + scenario + exports +
                      " --export window=w.png --export sequence=s.pdf")
                     .status,
                 0);
        QCOMPARE(QImage(folder_.filePath("w.png")).size(), QSize(1280, 720));
        QVERIFY(readAll(folder_.filePath("s.pdf")).contains("/Font"));
        VERIFY_CONTAINS(textOfSvg("s.svg"), "MAC_2 verifies");
        for (const char* file : {"w.svg", "k.svg"})
            VERIFY_CONTAINS(textOfSvg(file), values["PRK_2e"].toString().left(8));

        QCOMPARE(call("edhoc-explorer --hide-secrets " + scenario + exports).status, 0);
        for (const char* file : {"w.svg", "k.svg"}) {
            VERIFY_CONTAINS(textOfSvg(file), values["TH_2"].toString().left(8));
            for (const char* secret : {"X", "SK_I", "G_XY", "PRK_2e", "KEYSTREAM_2", "K_3",
                                       "PRK_out", "OSCORE_Master_Secret"})
                QVERIFY2(!textOfSvg(file).contains(values[secret].toString().left(6)), secret);
        }
    }

    void theWindowShowsTheRfcsOwnPrks() {
        REQUIRE_REFERENCE_DATA();
        const QString path = referencePath("published/rfc9529-trace-2.json");
        QCOMPARE(call("edhoc-explorer \"" + path + "\" --export window=rfc.svg").status, 0);
        const QJsonObject expected = readJson(path)["expect"].toObject();
        for (const char* prk : {"PRK_2e", "PRK_3e2m", "PRK_4e3m", "PRK_out", "PRK_exporter"})
            VERIFY_CONTAINS(textOfSvg("rfc.svg"), expected[prk].toString().left(8));
    }
};

QTEST_GUILESS_MAIN(ProgramTest)
#include "tst_programs.moc"
