// The fuzzers' seeds, and each input that once broke a parser.

#include "tests/fuzz/targets.h"
#include "tests/support/support.h"

#include <QDir>

using namespace edhoc;
using namespace edhoc::test;

class FuzzedTest : public QObject {
    Q_OBJECT

private slots:
    void seedsAreValid() {
        for (const fuzz::Target& target : fuzz::allTargets()) {
            const std::vector<Bytes> seeds = target.seeds(SOURCE_DIR);
            QVERIFY2(!seeds.empty(), target.name.data());
            for (const Bytes& seed : seeds)
                QVERIFY2(target.run(seed),
                         qPrintable(text(target.name) + ' ' + hex(seed).left(80)));
        }
    }

    void findingsStayMended() {
        const QFileInfoList files = QDir(sourcePath("tests/data/fuzz")).entryInfoList(QDir::Files);
        QVERIFY(!files.isEmpty());
        for (const QFileInfo& file : files) {
            const auto target = std::ranges::find(fuzz::allTargets(),
                                                  file.fileName().section('-', 0, 0).toStdString(),
                                                  &fuzz::Target::name);
            QVERIFY2(target != fuzz::allTargets().end(), qPrintable(file.fileName()));
            QVERIFY_THROWS_NO_EXCEPTION(
                target->run(bytesOf(readAll(file.filePath()).toStdString())));
        }
    }
};

QTEST_GUILESS_MAIN(FuzzedTest)
#include "tst_fuzzed.moc"
