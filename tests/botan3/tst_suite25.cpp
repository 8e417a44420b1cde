// Suite 25, recomputed by other libraries.

#include "tests/support/support.h"

#include <QProcess>
#include <QTemporaryDir>

using namespace edhoc::test;

class Suite25Test : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    QByteArray outputOf(const QString& program, const QStringList& arguments,
                        const QByteArray& input = {}) {
        QProcess process;
        process.setWorkingDirectory(folder_.path());
        process.setProcessChannelMode(QProcess::MergedChannels);
        process.start(program, arguments);
        process.write(input);
        process.closeWriteChannel();
        process.waitForFinished(-1);
        return process.readAll();
    }

    QByteArray cli(const QString& arguments) {
        return outputOf(BINARY_DIR "/edhoc-cli", arguments.split(' '));
    }

private slots:
    void aRunAndItsCapture() {
        for (const char* method : {"0", "3"}) {
            const QByteArray json =
                cli(QString("run --json --suite 25 --pcap 25.pcap --keylog 25.keys --method ") +
                    method);
            QCOMPARE(
                outputOf(VENV_DIR "/bin/python", {sourcePath("tests/interop/suite25.py")}, json),
                "7 values agree\n");
            VERIFY_CONTAINS(cli("analyze 25.pcap --keys 25.keys"), "Session 1: verified");
        }
    }
};

QTEST_GUILESS_MAIN(Suite25Test)
#include "tst_suite25.moc"
