// The size chart's numbers, against the RFC, against runs, and against others' messages.

#include "engine/lab/judge/configuration.h"
#include "engine/lab/judge/frames.h"
#include "engine/lessons/lesson.h"
#include "engine/protocol/definition/definition.h"
#include "tests/support/edits.h"
#include "tests/support/support.h"

using namespace edhoc;
using namespace edhoc::test;

class SizesTest : public QObject {
    Q_OBJECT

    static QString totalsOf(const HandshakeSize& handshake) {
        QString totals;
        for (const MessageSize& message : handshake.messages)
            totals += QString(" %1").arg(message.total);
        return totals;
    }

    static QString fieldsOf(const char* configuration, std::size_t message) {
        const HandshakeSize handshake = measureHandshake(parseConfiguration(configuration));
        QStringList fields;
        for (const FieldSize& field : handshake.messages.at(message).fields)
            fields << text(cat(field.name, " ", field.bytes));
        return fields.join(", ");
    }

    /// Empty if the formulas give the sizes of the messages that are sent.
    static QString departureFromRun(const Settings& settings) {
        QString sent;
        for (const Message& message : run(settings).messages)
            sent += QString(" %1").arg(message.bytes.size());
        const QString computed = totalsOf(measureHandshake(settings));
        return sent == computed ? QString()
                                : text(cat(settings.protocol().name(), " ", nameOf(settings.method),
                                           " ", settings.suite, " ", nameOf(settings.credential))) +
                                      " sends" + sent + ", not" + computed;
    }

private slots:
    void table1OfTheRfc() {
        std::map<std::pair<Method, CredentialKind>, QString> sizes;
        for (const HandshakeSize& row : measureHandshakes({}))
            sizes[{row.method, row.credential}] = totalsOf(row);
        QCOMPARE(sizes.size(), 16U);
        QCOMPARE((sizes[{Method::StatStat, CredentialKind::Kid}]), " 37 45 19");
        QCOMPARE((sizes[{Method::StatStat, CredentialKind::X5t}]), " 37 58 33");
        QCOMPARE((sizes[{Method::SigSig, CredentialKind::Kid}]), " 37 102 77");
        QCOMPARE((sizes[{Method::SigSig, CredentialKind::X5t}]), " 37 115 90");
    }

    void eachByteHasItsField() {
        QCOMPARE(fieldsOf("stat-stat", 0), "METHOD 1, SUITES_I 1, G_X 32, C_I 1, heads 2");
        QCOMPARE(fieldsOf("stat-stat", 1), "G_Y 32, C_R 1, ID_CRED_R 1, MAC_2 8, heads 3");
        QCOMPARE(fieldsOf("sig-sig x5t", 2), "ID_CRED_I 14, signature 64, tag 8, heads 4");
        QCOMPARE(fieldsOf("draft-00", 2), "C_R 1, ID_CRED_I 1, MAC_3 8, tag 8, heads 2");
        QCOMPARE(fieldsOf("psk", 2), "ID_CRED_PSK 1, tag 8, heads 2");
        QCOMPARE(fieldsOf("sig-sig pq3", 1),
                 "G_Y 1568, C_R 1, ID_CRED_R 1, signature 4627, heads 6");
    }

    void everyBundledProtocolSendsWhatItsFormulasSay() {
        std::size_t compared = 0;
        for (const std::string& name : Definition::bundledNames())
            for (const Method method : {Method::SigSig, Method::StatSig, Method::Psk})
                for (const CipherSuite& suite : knownSuites())
                    for (const CredentialKind credential : allOf<CredentialKind>()) {
                        Settings settings;
                        settings.use(Definition::bundled(name));
                        if (!contains(settings.protocol().methods(), method))
                            continue;
                        settings.method = method;
                        settings.suite = suite.id;
                        settings.credential = credential;
                        settings.message4 = suite.id == 3;
                        // The drafts differ in their layouts, which two suites are enough to show.
                        const bool isOld = name.starts_with("draft");
                        if ((isOld && suite.id != 0 && suite.id != 3) || whyImpossible(settings))
                            continue;
                        QCOMPARE(departureFromRun(settings), "");
                        ++compared;
                    }
        QVERIFY(compared > 120);
    }

    void soDoEditsAndOwnInputs() {
        for (unsigned seed = 0; seed < seedCount(25); ++seed)
            QCOMPARE(departureFromRun(settingsWith(randomEdit(seed))), "");
        Settings settings;
        settings.resume = true;
        QCOMPARE(departureFromRun(settings), "");
        settings.resume = false;
        settings.message4 = settings.remembersSuite = true;
        settings.preferredSuites = {6, 24};
        settings.remedies = {Remedy::IdentityInMessage1};
        settings.initiator.connectionId = Bytes(30, 7);
        settings.responder.kid = Bytes{0x40};
        settings.ead = {{MessageKind::Message2, encodeEad({{0, Bytes(9000)}})},
                        {MessageKind::Message4, encodeEad({{7, Bytes(3)}})}};
        QCOMPARE(departureFromRun(settings), "");
    }

    // These need no algorithm of their suites, so they hold with either Botan.
    void anotherImplementationAgrees() {
        REQUIRE_REFERENCE_DATA();
        const QStringList files = jsonFilesIn(referencePath("generated/psk")) +
                                  jsonFilesIn(referencePath("generated/post-quantum"));
        QCOMPARE(files.size(), 9);
        for (const QString& path : files) {
            const QJsonObject file = readJson(path);
            const auto input = [&](const std::string& name) {
                const QJsonValue given = file["inputs"][text(name)];
                return given.isString() ? std::optional(fromHex(given.toString().toStdString()))
                                        : std::nullopt;
            };
            Settings settings = parseConfiguration(cat(
                nameOf(static_cast<Method>(file["method"].toInt())), " ", file["suite"].toInt()));
            for (const Role role : allOf<Role>()) {
                settings.own(role).connectionId =
                    input(std::string(infoOf(valuesOf(role).connectionId).name));
                settings.own(role).idCred = input(std::string(infoOf(valuesOf(role).idCred).name));
            }
            if (settings.method == Method::Psk)
                settings.initiator.idCred = input("ID_CRED_PSK");
            for (const MessageKind kind : {MessageKind::Message2, MessageKind::Message3})
                if (const auto ead = input(std::string(infoOf(valuesOf(kind).ead).name)))
                    settings.ead[kind] = *ead;
            QString sent;
            for (const auto& message : file["messages"].toArray())
                sent += QString(" %1").arg(message.toString().size() / 2);
            QCOMPARE(path + totalsOf(measureHandshake(settings)), path + sent);
        }
    }

    void framesAreCountedForEachMessage() {
        const RadioLink mesh = RadioLink::usual(Radio::Ieee802154);
        const RadioLink loRaWan = RadioLink::usual(Radio::LoRaWan);
        // The requirements ask for three frames with raw keys by reference.
        const HandshakeSize smallest = measureHandshake({});
        QCOMPARE(mesh.framesFor(smallest), 3U);
        QCOMPARE(loRaWan.framesFor(smallest), 3U);
        QCOMPARE((RadioLink{Radio::Ieee802154, mesh.overhead + 1}.framesFor(smallest)), 4U);
        const HandshakeSize signing = measureHandshake(parseConfiguration("sig-sig"));
        QCOMPARE(mesh.framesFor(signing), 1U + 3 + 2);
        QCOMPARE(loRaWan.framesFor(signing), 1U + 2 + 2);
        VERIFY_CONTAINS(text(mesh.assumption()), "127 bytes less 82 of headers leaves 45 (");
        VERIFY_CONTAINS(text(RadioLink{Radio::LoRaWan, 6}.assumption()), "leaves 45.");
    }

    void aFaultyConfigurationIsNamed() {
        const auto errorIn = [](const char* list) {
            return errorOf([list] { parseConfigurations(list); });
        };
        QCOMPARE(errorIn("SIG-SIG PQ1 X5T | psk -22 | draft-12 message_4 25"), "");
        VERIFY_CONTAINS(errorIn("psk | sigsig"), "'sigsig' is no method's name");
        VERIFY_CONTAINS(errorIn("psk |"), "expected a configuration");
        VERIFY_CONTAINS(errorIn("7"), "7");
        VERIFY_CONTAINS(errorIn("stat-stat pq1"), "KEM");
        VERIFY_CONTAINS(errorIn("draft-00 message_4"), "has no message_4");
        VERIFY_CONTAINS(errorIn("0|0|0|0|0|0|0|0|0|0|0|0|0|0|0|0|0"), "limit of 16");
    }

    void aLessonStatesThem() {
        const lessons::Lesson lesson = lessons::readLesson(
            "# T\n## P\n```edhoc\nshow: sizes\nsizes: kid | sig-sig pq1\n```\n{{bytes all kid}} "
            "{{bytes G_X sig-sig pq1}} {{bytes message_2 x5t}} {{frames lorawan sig-sig}}");
        QCOMPARE(text(lesson.pages.at(0).text), "101 800 58 5\n");
        QCOMPARE(lesson.pages.at(0).stage.sizes.size(), 2U);
    }
};

QTEST_GUILESS_MAIN(SizesTest)
#include "tst_sizes.moc"
