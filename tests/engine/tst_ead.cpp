// What is read into EAD items, offered suites and error codes.

#include "engine/cbor/diagnostic.h"
#include "engine/ead/table.h"
#include "engine/report/analysis_report.h"
#include "engine/report/extension_report.h"
#include "engine/report/html_report.h"
#include "engine/report/run_report.h"
#include "engine/trace/redaction.h"
#include "tests/support/analysis.h"

#include <QJsonDocument>
#include <rapidcheck.h>

using namespace edhoc;
using namespace edhoc::test;

class EadTest : public QObject {
    Q_OBJECT

    using enum MessageKind;

    static Bytes encoded(const QString& notation) {
        return cbor::parseDiagnostic(notation.toStdString()).value().encoded;
    }

    static std::vector<ead::Extension> read(MessageKind kind, const Bytes& bytes) {
        return ead::extensionsIn(kind, bytes,
                                 kind == Error ? decodeError(bytes, Revision::Rfc9528).fields
                                               : decodeEad(kind, bytes, Revision::Rfc9528).fields,
                                 Definition::of(Revision::Rfc9528));
    }

    /// "name(part=text part=text) | name()" for each, with "; " between them.
    static QString told(const std::vector<ead::Extension>& extensions) {
        QStringList all;
        for (const ead::Extension& extension : extensions) {
            QStringList meanings;
            for (const ead::Meaning& meaning : extension.meanings) {
                QStringList parts;
                for (const ead::Part& part : meaning.parts)
                    parts << text(part.name + "=" + part.text);
                meanings << text(meaning.name) + '(' + parts.join(' ') + ')';
            }
            all << (meanings.isEmpty() ? "-" : meanings.join(" | "));
        }
        return all.join("; ");
    }

    static Settings withEad() {
        Settings settings = allProtocols().at(3);
        settings.ead = {{Message1, encoded("160, 0, h'00'")},
                        {Message3, encoded("1, <<{1: \"coap://<as>\"}>>")}};
        return settings;
    }

private slots:
    void meanings_data() {
        QTest::addColumn<int>("message");
        QTest::addColumn<QString>("notation");
        QTest::addColumn<QString>("expected");
        const auto row = [](int message, const char* notation, const char* expected) {
            QTest::addRow("%d: %s", message, notation) << message << notation << expected;
        };
        row(1, "0, 0, h'0102', 23", "padding(); padding(); reserved()");
        row(2, "160, 41120, h'0102', 43690, -44975", "GREASE(); GREASE(); GREASE(); GREASE()");
        row(4, "65535, 65536, -4294967295, 4294967296, -9223372036854775808",
            "-; private use(); private use(); -; -");

        row(1, "-1, <<\"w\", h'aa'>>", "ELA Voucher_Info(LOC_W=\"w\" ENC_ID=h'aa')");
        row(2, "-1, h'f1f2f3f4f5f6f7f8'", "ELA voucher(MAC=h'f1f2f3f4f5f6f7f8')");
        row(2, "1, <<h'f1f2f3f4f5f6f7f8'>>", "ELA voucher(MAC=h'f1f2f3f4f5f6f7f8')");
        row(3, "-1, <<\"w\", h'0102030405'>>", "ELA Voucher_Info(LOC_W=\"w\" EK_CT=h'0102030405')");
        row(3, "9, <<\"w\", h'aa'>>", "-");
        row(4, "-2, h'f1f2f3f4f5f6f7f8', -2, h'f1'",
            "ELA voucher(ciphertext=h'f1f2f3f4f5f6f7f8'); -");

        row(1, "15, 1, 12, -15, 15, h''",
            "ACE credential by value(); ACE request for creation hints(); "
            "ACE request for creation hints(); -; -");
        row(2, "12, <<{1: \"as\", 7: 0}>>", "ACE request creation hints(AS=\"as\" key 7=0)");
        row(2, "1, <<{1: \"as.de\"}>>",
            "ELA voucher(MAC=h'a1016561732e6465') | ACE request creation hints(AS=\"as.de\")");
        row(3, "-24, h'f1f2f3f4f5f6f7f8', -26, h'ff', -5, h'ff', 15",
            "ACE access token(value=h'f1f2f3f4f5f6f7f8'); ACE access token(value=h'ff'); "
            "ACE session ID(value=h'ff'); -");

        row(1, "30, <<true>>, 30, <<false>>", "attestation trigger(); -");
        row(1, "30, <<60, 258>>, 30, <<[60]>>, 30, <<65536>>",
            "attestation proposal(content-format=60 content-format=258); "
            "attestation proposal(content-format=60); -");
        row(2, "30, <<258, h'0102030405060708'>>, 30, <<258, h'01'>>",
            "attestation request(content-format=258 nonce=h'0102030405060708'); -");
        row(2, "31, <<[{4: h'01'}]>>", "attestation result proposal(verifier={4: h'01'})");
        row(3, "31, <<{\"selected_verifier\": {4: h'01'}, \"nonce\": h'0102030405060708'}>>",
            "attestation result request(selected_verifier={4: h'01'} nonce=h'0102030405060708')");
        row(4, "-30, <<18([h'', {}, <<{10: h'01'}>>, h'0203'])>>",
            "attestation evidence or result(eat_nonce=h'01' signature=2 bytes, unchecked)");

        row(1, "-9, <<true, 8, [99, 500], {21: true}>>",
            "application profiles(advertise_flag=true profile=8 (EXTENSIVE) profile=99 "
            "with EAD label=500 psk_resumption=true)");
        row(2, "-9, <<0>>, -9, <<true, 0>>, -24, <<{}>>",
            "attestation proposal(content-format=0) | "
            "application profiles(profile=0 (MINIMAL-CS-2)); -; ACE access token(value=h'a0')");

        row(5, "2, [160, 2, -41121]", "GREASE(); GREASE()");
        row(5, "4, 1, h'aa'", "ELA access denied(REJECT_TYPE=1 REJECT_INFO=h'aa')");
        row(5, "-3, <<\"no\", 1>>",
            "error with application profiles(diagnostic_info=\"no\" profile=1 (MINIMAL-CS-0))");
        row(5, "-65537, \"x\"", "private use()");
        row(5, "1, \"x\"", "");
    }

    void meanings() {
        QFETCH(const int, message);
        QFETCH(const QString, notation);
        QFETCH(const QString, expected);
        QCOMPARE(told(read(static_cast<MessageKind>(message - 1), encoded(notation))), expected);
    }

    void allButTheRfcsAreCalledGuesses() {
        for (const ead::Row& row : ead::allRows())
            QCOMPARE(row.source.starts_with("RFC"), row.basis == ead::Basis::Assigned);
        const std::vector<ead::Extension> all = read(Message1, encoded("0, 160, 4711"));
        QCOMPARE(text(all.at(0).describe()), "The label 0 is padding (RFC 9528, 3.8.1).");
        QCOMPARE(text(all.at(1).describe()), "The label 160 is unassigned. A guess, by its number: "
                                             "GREASE (draft-ietf-lake-edhoc-grease-03).");
        QCOMPARE(text(all.at(2).describe()),
                 "The label 4711 is unassigned, and nothing known fits it.");
    }

    void greaseAmongTheOfferedSuites() {
        const Bytes message =
            concat({encoded("3, [6, 41120, 2]"), fromHex("5820"), Bytes(32, 1), Bytes{0}});
        const std::vector<ead::Extension> found =
            ead::extensionsIn(Message1, message, decodeMessage1(message, {}).fields,
                              Definition::of(Revision::Rfc9528));
        QCOMPARE(told(found), "GREASE()");
        QCOMPARE(hex(slice(message, found.at(0).span)), "19a0a0");
    }

    void olderDraftsHaveOtherLabels() {
        Settings settings = withEad();
        settings.use(Definition::bundled("draft-15"));
        settings.ead = {{Message1, encoded("160, h'00'")}};
        const Trace trace = run(settings);
        QVERIFY(findField(trace.messages.at(0).fields, Value::EAD_1) != nullptr);
        QVERIFY(report::extensionsOf(trace, trace.messages.at(0)).empty());
    }

    void aRunShowsThemUnlessHidden() {
        const Trace trace = run(withEad());
        VERIFY_CONTAINS(text(report::runText(trace, {})), "EAD_3: The label 1 is unassigned.");
        VERIFY_CONTAINS(text(report::htmlReport(trace, report::Secrets::Shown)),
                        "ACE request creation hints");
        const QJsonValue item = QJsonDocument::fromJson(
            text(report::runJson(trace, {})).toUtf8())["messages"][2]["extensions"][0];
        QCOMPARE(item["meanings"][0]["parts"][0]["text"].toString(), "\"coap://<as>\"");
        QVERIFY(item["meanings"][0]["guess"].toBool());

        const Trace hidden = withoutSecrets(trace);
        QCOMPARE(told(report::extensionsOf(hidden, hidden.messages.at(0))), "GREASE(); padding()");
        QCOMPARE(told(report::extensionsOf(hidden, hidden.messages.at(2))), "");
    }

    void theAnalysisShowsWhatItDecrypts() {
        const Trace trace = run(withEad());
        QByteArray log;
        for (const Message& message : trace.messages)
            log += (text(nameOf(message.kind)) + ' ' + hex(message.bytes) + '\n').toLatin1();
        using enum Value;
        const analysis::Analysis open =
            analysed(log, keyLines(trace, Role::Initiator, {X, SK_I, CRED_I, CRED_R}));
        QCOMPARE(summaryOf(open.sessions.at(0), capture::Severity::Warning), "verified");
        VERIFY_CONTAINS(text(report::sessionText(open, open.sessions[0], 1)), "creation hints");
        VERIFY_CONTAINS(text(report::sessionJson(open, open.sessions[0])), "creation hints");
        const analysis::Analysis locked = analysed(log);
        QCOMPARE(told(report::extensionsOf(locked.sessions.at(0), 0)), "GREASE(); padding()");
        QCOMPARE(told(report::extensionsOf(locked.sessions.at(0), 2)), "");
    }

    void anyItemsAreReadOneByOne() {
        const auto labels = rc::gen::oneOf(rc::gen::inRange<std::int64_t>(-30, 30),
                                           rc::gen::arbitrary<std::int64_t>());
        // Pieces of values that fit some shape, and noise.
        const auto pieces =
            rc::gen::oneOf(rc::gen::map(rc::gen::element<const char*>(
                                            "true", "7", "h'0102030405060708'", "{}",
                                            "\"\\u001b[2J\"", "{\"\\u202e\": [1]}", "[]", "[1, 2]",
                                            "[{}]", "18([h'', {}, h'a0', h''])"),
                                        [](const char* notation) { return encoded(notation); }),
                           rc::gen::resize(3, rc::gen::arbitrary<Bytes>()));
        QVERIFY(rc::check([&] {
            const auto kind = *rc::gen::element(Message1, Message2, Message3, Message4);
            std::vector<EadItem> items(*rc::gen::inRange<std::size_t>(0, 12));
            for (EadItem& item : items) {
                item.label = *labels;
                for (int count = *rc::gen::resize(100, rc::gen::inRange(0, 3)); count > 0; --count)
                    item.value = concat({item.value.value_or(Bytes()), *pieces});
            }
            const Bytes bytes = encodeEad(items);
            const std::vector<ead::Extension> found = read(kind, bytes);
            RC_ASSERT(found.size() == items.size());
            for (std::size_t i = 0; i < items.size(); ++i) {
                const std::string said = found[i].describe();
                const bool isAssigned =
                    contains(std::array<std::int64_t, 3>{0, 23, -23}, items[i].label);
                RC_ASSERT(slice(bytes, found[i].span) == encodeEad({items[i]}));
                RC_ASSERT(printable(said) == said);
                RC_ASSERT((said.find("is unassigned") == std::string::npos) == isAssigned);
                // Its neighbours do not matter.
                RC_ASSERT(read(kind, encodeEad({items[i]})).at(0).describe() == said);
            }
        }));
    }
};

QTEST_GUILESS_MAIN(EadTest)
#include "tst_ead.moc"
