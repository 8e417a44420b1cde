// Lessons, comparisons, and the figures that are text.

#include "engine/capture/packets/run_packets.h"
#include "engine/lessons/lesson.h"
#include "engine/report/diagram_text.h"
#include "engine/report/html_report.h"
#include "engine/report/run_report.h"
#include "engine/trace/comparison.h"
#include "engine/trace/redaction.h"
#include "tests/support/analysis.h"

#include <QRegularExpression>

using namespace edhoc;
using namespace edhoc::test;
using namespace edhoc::report;

class ReportTest : public QObject {
    Q_OBJECT

    static QString errorIn(const QString& block, const QString& prose = "") {
        return errorOf([&] {
            lessons::readLesson(
                ("# T\n## P\n```edhoc\n" + block + "\n```\n" + prose).toStdString());
        });
    }

private slots:
    void asciiFitsADraft() {
        for (Settings settings : allProtocols())
            for (const Attack attack : allOf<Attack>()) {
                settings.attack = attack;
                settings.suite = 3;
                settings.reveals = {{RevealedKey::X, Timing::Early}};
                const Trace trace = run(settings);
                const QString figure = text(diagramText(trace, TextDiagram::Ascii));
                QVERIFY2(!figure.contains(QRegularExpression("[^\\n]{70}|[^ -~\\n]")),
                         qPrintable(figure));
                QCOMPARE(figure.count(QRegularExpression("[-.][>X]\\||\\|[<X][-.]|-> |\\| +<-")),
                         std::ranges::count(trace.events, EventKind::Transit, &Event::kind));
            }
        VERIFY_CONTAINS(text(diagramText(run({}), TextDiagram::Ascii)),
                        "G_Y, Enc( C_R, ID_CRED_R, Signature_or_MAC_2 )");
    }

    void foreignTextStaysText() {
        Trace trace = run({});
        trace.actors[0] = "<img src=x>;\nclick P0 \"#%%\x1b";
        trace.notes = {trace.actors[0]};
        const QString mermaid = text(diagramText(trace, TextDiagram::Mermaid));
        VERIFY_CONTAINS(
            mermaid,
            "participant P0 as #60;img src#61;x#62;#59;#92;x0aclick P0 #34;#35;#37;#37;#92;x1b\n");
        VERIFY_CONTAINS(mermaid, "P0->>P1: message_1 (37 bytes)<br/>METHOD, SUITES_I, G_X, C_I");
        QVERIFY(!text(htmlReport(trace, Secrets::Shown)).contains("<img"));
        QVERIFY(!text(testVectors(trace)).contains(QRegularExpression("[^\\\\]<img")));
        QVERIFY(!text(diagramText(trace, TextDiagram::Ascii)).contains('\x1b'));
    }

    void testVectorsReadBack() {
        for (Settings settings : allProtocols()) {
            settings.message4 = settings.revision == Revision::Rfc9528;
            const QByteArray vectors = QByteArray::fromStdString(testVectors(run(settings)));
            QVERIFY(!QString(vectors).contains(QRegularExpression("[^\\n]{70}")));
            VERIFY_CONTAINS(vectors, "\nX (Raw Value) (32 bytes)\n");
            const analysis::Analysis result = analysed(vectors);
            QCOMPARE(result.sessions.size(), 1U);
            QCOMPARE(summaryOf(result.sessions[0]), "verified");
        }
    }

    void hiddenSecretsAreInNoReport() {
        Settings settings;
        settings.seed = 424242;
        settings.ead = {{MessageKind::Message3, fromHex("0148a1a2a3a4a5a6a7a8")}};
        settings.reveals = {{RevealedKey::X, Timing::Late}, {RevealedKey::Y, Timing::Late}};
        for (const bool faulty : {false, true}) {
            settings.blunder = faulty ? std::optional(parseBlunder("empty-salt")) : std::nullopt;
            const Trace trace = run(settings);
            const Trace hidden = withoutSecrets(trace);
            const analysis::Analysis capture =
                analysed(QByteArray::fromStdString(capture::pcapOf(trace)),
                         QByteArray::fromStdString(keyLog(trace)));
            const auto squeezed = [](const std::string& all) {
                return text(all).remove(' ').remove('\n');
            };
            const QString masked =
                squeezed(htmlReport(trace, Secrets::Hidden) + htmlReport(capture, Secrets::Hidden) +
                         testVectors(hidden) + runText(hidden) + runJson(hidden));
            const QString open =
                squeezed(htmlReport(trace, Secrets::Shown) + htmlReport(capture, Secrets::Shown));
            QVERIFY(!masked.contains("424242") && !masked.contains("a1a2a3a4") &&
                    open.contains("424242"));
            for (const Session& session : trace.sessions)
                for (const auto& [value, known] : session.values)
                    if (isSecret(value) && known.bytes.size() >= 8) {
                        const Category category = infoOf(value).category;
                        const QString digits = category == Category::Confidential
                                                   ? hex(known.bytes)
                                                   : hex(known.bytes).left(16);
                        QVERIFY2(open.contains(digits) && !masked.contains(digits),
                                 infoOf(value).name.data());
                    }
        }
    }

    void comparisonsMarkStructure() {
        Settings other;
        other.seed = 99;
        const Differences none = differencesOf(run({}), run(other));
        QVERIFY(none.messages.empty() && none.values.empty() && none.verdicts.empty());
        other.method = Method::StatSig;
        const Differences found = differencesOf(run({}), run(other));
        QCOMPARE(found.messages.size(), 1U);
        QCOMPARE(text(found.messages.at(1)), "45 bytes, not 102; Signature_or_MAC_2 has 9, not 66");
        QCOMPARE(text(found.values.at(Value::G_RX)), "only here");
        QVERIFY(found.values.contains(Value::PRK_3e2m) && !found.values.contains(Value::PRK_2e));
    }

    void aLessonsFactsAreComputed() {
        const lessons::Lesson lesson = lessons::readLesson(
            "A note above\r#\u00a0T\r\nAbout.\r\n## P\r\n```EDHOC\r\nAnswer: knows adversary "
            "ID_CRED_I\r\n"
            "ask: Can it?\r\nscenario: {\"method\": 0, \"reveal\": {\"Y\": "
            "\"late\"}}\r\n```\r\n{{size all}} {{hex ID_CRED_R}}\r\n## Q\r\n{{verdict pfs}}");
        QCOMPARE(text(lesson.summary), "About.");
        QCOMPARE(text(lesson.pages.at(0).question.value().answer), "yes");
        QCOMPARE(text(lesson.pages.at(0).text), "216 12\n");
        QCOMPARE(text(lesson.pages.at(1).text), "excused\n");
    }

    void factsCoverMethod4AndAnAbsentRole() {
        const lessons::Lesson lesson = lessons::readLesson(
            "# T\n## P\n```edhoc\nscenario: {\"method\": 4, \"ead\": {\"message_3\": "
            "\"0741aa\"}}\n```\n{{hex EAD_3}}\n"
            "## Q\n```edhoc\nscenario: {\"attack\": \"impersonate-responder\"}\nask: And "
            "Lock?\nanswer: state responder\n```\n");
        QCOMPARE(text(lesson.pages.at(0).text).remove(' '), "0741aa\n");
        QCOMPARE(text(lesson.pages.at(1).question.value().answer), "idle");
    }

    void aDiagramHasNoTagOnAKeystream() {
        Settings settings;
        settings.method = Method::Psk;
        VERIFY_CONTAINS(text(report::diagramText(run(settings), report::TextDiagram::Mermaid)),
                        "Enc( ID_CRED_PSK");
    }

    void aWrongLessonIsRefusedWithItsLine() {
        QCOMPARE(errorIn("claim: size all = 100"), "line 4: the claim is false: size all is 101");
        QCOMPARE(errorIn("scenario: {\"method\": 0}\nselect: G_RX"),
                 "line 5: this run has no value 'G_RX'");
        QCOMPARE(errorIn("step: 11"), "line 4: this run has the steps 1 to 10");
        QCOMPARE(errorIn("ask: Why?"), "line 2: the question has no answer");
        VERIFY_CONTAINS(errorIn("ask: How many?\nanswer: size all"), "line 5: the answer is 101");
        VERIFY_CONTAINS(errorIn("colour: red"), "line 4: 'colour' is not one of");
        VERIFY_CONTAINS(errorIn("", "{{knows nobody X}}"),
                        "line 6: knows nobody X: 'nobody' is not one of");
    }
};

QTEST_GUILESS_MAIN(ReportTest)
#include "tst_reports.moc"
