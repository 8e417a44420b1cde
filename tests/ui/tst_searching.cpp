// The search dialog and its prover, through the window.

#include "engine/protocol/definition/definition.h"
#include "tests/ui/desk.h"

#include <QClipboard>
#include <QTableWidget>
#include <QTemporaryDir>

using namespace edhoc;
using namespace edhoc::test;

class SearchingTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    const QByteArray path_ = qgetenv("PATH");

    /// Puts a shell script on the PATH as proverif. It gets the model's file as $1.
    void mockProVerif(const QByteArray& script) {
        const QString file = folder_.filePath("proverif");
        writeAll(file, "#!/bin/sh\n" + script);
        QVERIFY(
            QFile::setPermissions(file, QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner));
        qputenv("PATH", folder_.path().toLocal8Bit() + ':' + path_);
    }

    static Settings careful(const std::shared_ptr<const Definition>& protocol) {
        Settings settings;
        settings.use(protocol);
        settings.suite = 0;
        settings.remedies = {Remedy::IntendedPeer, Remedy::OwnIdentity};
        return settings;
    }

    static std::shared_ptr<const Definition> editOf(const std::string& line) {
        return Definition::parse(DefinitionFile{"mine.edhoc", "extends rfc9528\n" + line});
    }

    static void openOn(Desk& desk, const QString& method) {
        desk.click("searchButton");
        desk.pick("sessions", "2");
        desk.pick("searchedMethods", method);
    }

    static bool waitFor(Desk& desk, const char* label, const QString& words) {
        return QTest::qWaitFor([&] { return desk.label(label).contains(words); }, 200000);
    }

    static QModelIndex cell(Desk& desk, Property property, int column) {
        return desk.get<QTableWidget>("results").model()->index(static_cast<int>(property), column);
    }

    static QString textOf(Desk& desk, Property property, int column) {
        return cell(desk, property, column).data().toString();
    }

    static QString read(Desk& desk, Property property, int column) {
        clickItem(desk.get<QTableWidget>("results"), cell(desk, property, column));
        return desk.page("attackAccount");
    }

private slots:
    void initTestCase() { ui::applyTheme(); }

    void cleanup() { qputenv("PATH", path_); }

    void aViolationOpens() {
        Desk desk;
        desk.click("searchButton");
        desk.pick("sessions", "4");
        desk.click("cancel");
        VERIFY_CONTAINS(desk.label("status"), "Cancelled, with no result");
        desk.pick("sessions", "2");
        desk.pick("mayRevealX", "early");
        desk.pick("mayRevealY", "early");
        QVERIFY(waitFor(desk, "status", "explored"));
        constexpr Property property = Property::InjectiveAgreementI;
        QCOMPARE(textOf(desk, property, 2), "violated:\nImpersonate Lock");
        VERIFY_CONTAINS(desk.table("results"), "|Intended peer|violated:\n");
        VERIFY_CONTAINS(desk.table("results"), "|No reflection|violated:\n");
        QCOMPARE(textOf(desk, property, 1), "no attack found");
        QCOMPARE(textOf(desk, property, 5), "prover did not terminate");
        VERIFY_CONTAINS(desk.label("assumptions"), "its own included. An Initiator does not check");
        desk.click("copyFigureButton");
        VERIFY_CONTAINS(QApplication::clipboard()->text(), "\tviolated: Impersonate Lock\t");

        VERIFY_CONTAINS(read(desk, property, 1), "no attack with up to 2 sessions");
        QVERIFY(!desk.get("showAttack").isEnabled());
        VERIFY_CONTAINS(read(desk, property, 2), "Phone completes with Lock");
        QTest::keyClick(&desk.get("results"), Qt::Key_Return);
        QCOMPARE(desk.document.settings().method, Method::SigStat);
        QCOMPARE(desk.verdict(property), "violated");
        desk.click("searchButton");
        VERIFY_CONTAINS(desk.label("status"), "explored");
    }

    void theBoxesChooseTheReveals() {
        Desk desk(careful(Definition::bundled("draft-12")));
        openOn(desk, "2");
        VERIFY_CONTAINS(desk.get("searchDialog").windowTitle(), "draft-12");
        QVERIFY(!desk.get("usualReveals").isEnabled());
        desk.pick("mayRevealX", "early");
        desk.pick("mayRevealY", "never");
        desk.pick("mayRevealSK_I", "never");
        QVERIFY(waitFor(desk, "status", "explored"));
        constexpr Property property = Property::InjectiveAgreementR;
        QCOMPARE(textOf(desk, property, 1), "no attack found");
        desk.click("mayRevealSessionKey");
        QVERIFY(waitFor(desk, "status", "explored"));
        VERIFY_CONTAINS(desk.label("searchScope"), "X@early,SK_R@early,session-key");
        VERIFY_CONTAINS(read(desk, property, 1), "takes PRK_4x3m from Phone's session");
        desk.click("showAttack");
        QCOMPARE(desk.verdict(property), "violated");

        desk.click("searchButton");
        desk.click("usualReveals");
        VERIFY_CONTAINS(desk.label("searchScope"), "Any long-term key may leak at any time");
    }

    void thePapersColumnIsForItsModel() {
        Desk desk;
        openOn(desk, "0");
        const auto hasIt = [&] { return desk.table("results").contains("|no lemma|"); };
        QVERIFY(hasIt());
        desk.click("mayRevealSessionKey");
        QVERIFY(!hasIt());
        desk.click("usualReveals");
        desk.document.open({careful(Definition::bundled("draft-19"))});
        QVERIFY(!hasIt());
        desk.pick("model", "That of Norrman");
        QVERIFY(hasIt());
    }

    void itFollowsAnEditOfTheSameName() {
        Desk desk(careful(editOf("PRK_3e2m = PRK_2e")));
        openOn(desk, "3");
        QVERIFY(waitFor(desk, "status", "explored"));
        QCOMPARE(textOf(desk, Property::InjectiveAgreementI, 1), "violated:\nImpersonate Lock");
        desk.document.open({careful(editOf("A_3 = [\"Encrypt0\", h'01', TH_3]"))});
        QCOMPARE(textOf(desk, Property::InjectiveAgreementI, 1), "…");
        QVERIFY(waitFor(desk, "status", "explored"));
        QCOMPARE(textOf(desk, Property::InjectiveAgreementI, 1), "no attack found");
    }

    void aCancelledSearchKeepsTheLowerBound() {
        Desk desk;
        openOn(desk, "3");
        desk.pick("sessions", "4");
        QVERIFY(waitFor(desk, "status", "with 4 sessions"));
        QCOMPARE(textOf(desk, Property::Pfs, 1), "none so far");
        desk.click("cancel");
        QCOMPARE(textOf(desk, Property::Pfs, 1), "no attack found");
        VERIFY_CONTAINS(desk.label("searchScope"), "Up to 2 honest sessions");
    }

    void theProverHasItsColumn() {
        mockProVerif(R"sh(
            if grep -q -e 'An honest run' -e '(\* intended-peer' "$1"; then echo 'RESULT q is false.'
            elif grep -q '(\* no-reflection' "$1"; then echo 'RESULT q cannot be proved.'
            else echo 'RESULT q is true.'; fi)sh");
        Desk desk;
        openOn(desk, "1");
        desk.click("prove");
        QCOMPARE(textOf(desk, Property::Pfs, 2), "…");
        QVERIFY(waitFor(desk, "proofStatus", "1 with an attack"));
        QCOMPARE(textOf(desk, Property::Pfs, 2), "proved");
        QCOMPARE(textOf(desk, Property::IntendedPeer, 2), "attack");
        VERIFY_CONTAINS(desk.table("results"), "|unknown|no lemma|");
        VERIFY_CONTAINS(read(desk, Property::Pfs, 2), "for any number of sessions");
        QVERIFY(waitFor(desk, "status", "explored"));
        // The mock "proves" what the search breaks, and the dialog must not hide that.
        VERIFY_CONTAINS(read(desk, Property::FullAgreementI, 2), "the model must lack");
        QCOMPARE(textOf(desk, Property::FullAgreementI, 2), "unknown");

        desk.click("cancel");
        QCOMPARE(textOf(desk, Property::Pfs, 2), "proved");
        desk.pick("mayRevealX", "early");
        QVERIFY(!desk.table("results").contains("|attack|"));
    }

    void aProofCanBeCancelled() {
        const QString started = folder_.filePath("started");
        mockProVerif("echo \"$1\" > '" + started.toLocal8Bit() + "'; exec sleep 600");
        Desk desk;
        openOn(desk, "1");
        desk.click("prove");
        QVERIFY(waitFor(desk, "proofStatus", "Proving method 1: 0 of"));
        QVERIFY(desk.get("proofProgress").isVisible());
        QTRY_VERIFY(QFile::exists(started));
        desk.click("prove");
        QCOMPARE(desk.label("proofStatus"), "The proof was cancelled.");
        QVERIFY(!desk.get("proofProgress").isVisible() && desk.get("proofLimit").isEnabled());
    }

    void withoutProVerifTheModelIsSaved() {
        qputenv("PATH", folder_.filePath("absent").toLocal8Bit());
        Desk desk;
        openOn(desk, "All");
        desk.click("cancel");
        desk.prompts->file = folder_.filePath("mine.pv");
        writeAll(folder_.filePath("mine-method-2.pv"), "precious");
        desk.click("prove");
        VERIFY_CONTAINS(desk.prompts->errors.value(0), "mine-method-2.pv would be replaced too");
        QCOMPARE(readAll(folder_.filePath("mine-method-2.pv")), "precious");

        desk.prompts->file = folder_.filePath("other.pv");
        desk.click("prove");
        VERIFY_CONTAINS(desk.label("proofStatus"), "Saved other.pv, other-method-1.pv");
        VERIFY_CONTAINS(desk.label("proofStatus"), "opam install proverif");
        for (const char* name : {"other.pv", "other-method-3.pv"})
            VERIFY_CONTAINS(readAll(folder_.filePath(name)), "PRK_4e3m");
    }

    void aRefusalIsShownWithItsReason() {
        Desk desk(careful(editOf("mac_length_2 = 2 when R static")));
        openOn(desk, "3");
        desk.click("prove");
        VERIFY_CONTAINS(desk.label("proofStatus"), "cannot express MAC_2");
        QVERIFY(desk.prompts->asked.filter.isEmpty());
    }
};

QTEST_MAIN(SearchingTest)
#include "tst_searching.moc"
