// Saved cases, and the bytes of a diagnosis one above the other.

#include "engine/capture/capture_source.h"
#include "engine/capture/cases/saved_case.h"
#include "engine/report/alignment.h"
#include "engine/report/case_report.h"
#include "tests/support/support.h"

#include <QDir>

#include <random>

using namespace edhoc;
using namespace edhoc::test;

class SavedCaseTest : public QObject {
    Q_OBJECT

    static capture::Source load(const QString& path) {
        capture::Progress progress;
        return capture::loadSource(path.toStdString(), progress);
    }

private slots:
    void aCaseOpensWithTheSameFindings_data() {
        QTest::addColumn<QString>("path");
        for (const QString& folder : QStringList{"captures", "mistakes", "logs"})
            for (const QFileInfo& file :
                 QDir(sourcePath("tests/data/" + folder)).entryInfoList(QDir::Files))
                if (file.suffix() != "keys" && file.completeSuffix() != "expect.json")
                    QTest::newRow(qPrintable(file.fileName())) << file.filePath();
    }
    void aCaseOpensWithTheSameFindings() {
        QFETCH(const QString, path);
        const capture::Source source = load(path);
        capture::KeyRing keys;
        if (const QString file = path.section('.', 0, -2) + ".keys"; QFile::exists(file))
            keys.addFile(file.toStdString());
        const analysis::Analysis analysis = analysis::analyse(source, keys);
        const std::string saved =
            report::savedCase(source, keys, analysis, report::Secrets::WithoutPrivateKeys);
        QCOMPARE(text(report::lossIn(saved, analysis).value_or("")), "");
        for (const analysis::SessionReport& session : analysis.sessions)
            for (const Value key : {Value::X, Value::Y, Value::SK_I, Value::SK_R})
                QVERIFY(!session.result.known.has(key) ||
                        !text(saved).contains(hex(session.result.known.at(key))));
    }

    void aListingKeepsItsOscoreTraffic() {
        const QString name = sourcePath("tests/data/captures/master-salt-label.");
        std::string listing;
        for (const auto& frame : capture::framesOf(load(name + "pcap")))
            listing += toHex(frame->datagram) + '\n';
        capture::KeyRing keys;
        keys.addFile((name + "keys").toStdString());
        const capture::Source source = capture::sourceFromText(listing);
        const analysis::Analysis analysis = analysis::analyse(source, keys);
        QCOMPARE(analysis.sessions.at(0).oscore.size(), 2U);
        QVERIFY(!report::lossIn(
            report::savedCase(source, keys, analysis, report::Secrets::WithoutPrivateKeys),
            analysis));
    }

    void formatOneOpens() {
        const auto summaryOf = [](const QString& name) {
            return text(analysis::analyse(load(sourcePath("tests/data/saved-cases/" + name)), {})
                            .sessions.at(0)
                            .summary());
        };
        VERIFY_CONTAINS(summaryOf("capture-1.edhoc-case"), "EDHOC succeeded, but OSCORE did not.");
        QCOMPARE(summaryOf("log-1.edhoc-case"), "The Responder leaves C_R out of context_2.");
    }

    void aDamagedCaseIsRefusedOrRead() {
        std::mt19937 random(9528);
        for (const QString& name : QStringList{"capture-1", "log-1"}) {
            const std::string whole =
                readAll(sourcePath("tests/data/saved-cases/" + name + ".edhoc-case")).toStdString();
            int refused = 0;
            for (int round = 0; round < 150; ++round) {
                std::string damaged = whole;
                damaged.at(random() % whole.size()) = std::string_view("019f-\"x").at(random() % 7);
                refused += errorOf([&] { capture::readSavedCase(damaged); }).isEmpty() ? 0 : 1;
            }
            QVERIFY(refused > 0 && refused < 150);
        }
    }

    void alignmentKeepsBothSidesWhole() {
        std::mt19937 random(9528);
        for (int round = 0; round < 200; ++round) {
            Bytes expected(random() % 120);
            std::ranges::generate(expected, [&] { return static_cast<std::uint8_t>(random()); });
            Bytes used = expected;
            for (auto edits = random() % 4; edits > 0 && !used.empty(); --edits) {
                const auto at = used.begin() + static_cast<std::ptrdiff_t>(random() % used.size());
                random() % 2 == 0 ? used.erase(at) : used.insert(at, 0x41);
            }
            const std::vector<report::AlignedByte> places = report::align(expected, used);
            Bytes upper;
            Bytes lower;
            for (const report::AlignedByte& place : places) {
                if (place.expected)
                    upper.push_back(*place.expected);
                if (place.used)
                    lower.push_back(*place.used);
            }
            QVERIFY(upper == expected && lower == used);
            const std::vector<report::AlignedByte> shown = report::abridged(places, 20);
            std::size_t covered = 0;
            for (const report::AlignedByte& place : shown)
                covered += std::max<std::size_t>(place.skipped, 1);
            QVERIFY(shown.size() <= 20 && covered == places.size());
            QCOMPARE(std::ranges::any_of(shown, &report::AlignedByte::differs), expected != used);
        }
        QCOMPARE(text(describe(report::align(fromHex("27a1044132"), fromHex("4127a1044132")))),
                 "1 byte is extra at offset 0.");
    }
};

QTEST_GUILESS_MAIN(SavedCaseTest)
#include "tst_saved_cases.moc"
