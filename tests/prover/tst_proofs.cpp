// ProVerif itself on the generated models, against what is known and against the search.

#include "engine/lab/search/search.h"
#include "engine/prover/prover.h"
#include "tests/support/edits.h"
#include "tests/support/support.h"

#include <QDir>
#include <QRegularExpression>

using namespace edhoc;
using namespace edhoc::test;

class ProofTest : public QObject {
    Q_OBJECT

    using Verdicts = std::map<Property, ProofVerdict>;

    static constexpr std::array papersFive{
        Property::Pfs, Property::InjectiveAgreementI, Property::InjectiveAgreementR,
        Property::ImplicitAgreementI, Property::ImplicitAgreementR};

    static ProofRequest requestFor(std::shared_ptr<const Definition> protocol, Method method) {
        ProofRequest request{.settings = {}, .methods = {method}};
        request.settings.use(std::move(protocol));
        request.settings.suite = 0;
        request.mayReveal = usualAllowance(false, method);
        request.timeLimit = std::chrono::seconds(120);
        return request;
    }

    static Verdicts verdictsOf(const ProofRequest& request) {
        ProofProgress progress;
        Verdicts verdicts;
        std::string account;
        for (const ProofResult& result : prove(request, progress)) {
            verdicts[result.property] = result.verdict;
            if (result.time.count() > 0)
                account += cat(nameOf(result.property), " ", nameOf(result.verdict), " ",
                               result.time.count(), " ms; ");
        }
        qInfo("%s", account.c_str());
        return verdicts;
    }

    static std::set<Property> violatedIn(const ProofRequest& request, std::size_t sessions) {
        SearchProgress progress;
        std::set<Property> violated;
        for (const SearchResult& result : searchForAttacks(
                 {request.settings, request.methods, {sessions, false, request.mayReveal}},
                 progress))
            if (result.violation)
                violated.insert(result.property);
        return violated;
    }

    /// Each proof of what the search breaks, and each attack that it cannot play on real bytes.
    static QString contradictionsIn(const ProofRequest& request, const Verdicts& verdicts) {
        std::set<Property> violated = violatedIn(request, 2);
        if (std::ranges::any_of(verdicts, [&](const auto& entry) {
                return entry.second == ProofVerdict::Attack && !violated.contains(entry.first);
            }))
            violated = violatedIn(request, 3);
        std::string found;
        for (const auto& [property, verdict] : verdicts)
            if (verdict ==
                (violated.contains(property) ? ProofVerdict::Proved : ProofVerdict::Attack))
                found += cat(nameOf(property), ": ", nameOf(verdict), "; ");
        return text(found);
    }

    static void requireAgreement(const ProofRequest& request, const Verdicts& verdicts) {
        QCOMPARE(contradictionsIn(request, verdicts), QString());
        // A prover that never answers contradicts nobody.
        QVERIFY(std::ranges::any_of(
            verdicts, [](const auto& entry) { return entry.second != ProofVerdict::Unknown; }));
    }

    static void addMethods(const std::string& protocol) {
        for (const Method method : Definition::bundled(protocol)->methods())
            QTest::addRow("%s/%d", protocol.c_str(), static_cast<int>(method))
                << text(protocol) << static_cast<int>(method);
    }

    static void addColumns() {
        QTest::addColumn<QString>("protocol");
        QTest::addColumn<int>("method");
    }

    static ProofRequest requestOfRow() {
        QFETCH(QString, protocol);
        QFETCH(int, method);
        return requestFor(Definition::load(protocol.toStdString()), static_cast<Method>(method));
    }

private slots:
    void initTestCase() {
        qputenv("PATH", QByteArray(PROVERIF_FOLDER ":") + qgetenv("PATH"));
        QVERIFY(findProVerif());
    }

    void provesThePapersFive_data() {
        addColumns();
        addMethods("rfc9528");
    }

    void provesThePapersFive() {
        const ProofRequest request = requestOfRow();
        const Verdicts verdicts = verdictsOf(request);
        for (const Property property : papersFive)
            QVERIFY2(verdicts.at(property) == ProofVerdict::Proved, nameOf(property).c_str());
        QVERIFY(verdicts.at(Property::IntendedPeer) == ProofVerdict::Attack);
        requireAgreement(request, verdicts);
    }

    void provesAllOfEdhocPskButIdentityProtection() {
        const ProofRequest request = requestFor(Definition::psk(), Method::Psk);
        const Verdicts verdicts = verdictsOf(request);
        for (const auto& [property, verdict] : verdicts)
            QCOMPARE(nameOf(verdict), property == Property::IdentityProtectionI   ? "attack"
                                      : property == Property::IdentityProtectionR ? "unknown"
                                                                                  : "proved");
        requireAgreement(request, verdicts);
    }

    void attacksEdhocPskWithoutTheEphemeralSecret() {
        ProofRequest request = requestFor(
            Definition::parse(DefinitionFile{"edit.edhoc", "extends psk\nSALT_4e3m = TH_3\n"}),
            Method::Psk);
        request.properties = {Property::Pfs};
        const Verdicts verdicts = verdictsOf(request);
        QVERIFY(verdicts.at(Property::Pfs) == ProofVerdict::Attack);
        requireAgreement(request, verdicts);
    }

    void provesThePapersFiveWithAKem() {
        for (const Method method : {Method::SigSig, Method::Psk}) {
            ProofRequest request{.settings = {},
                                 .methods = {method},
                                 .mayReveal = usualAllowance(false, method),
                                 .properties = {papersFive.begin(), papersFive.end()}};
            request.settings.suite = parseSuite("pq1");
            if (const auto reason = whyUnavailable(suiteById(request.settings.suite))) {
                QCOMPARE(errorOf([&] { modelOf(request, method); }), text(*reason));
                continue;
            }
            for (const auto& [property, verdict] : verdictsOf(request))
                QVERIFY2(verdict == ProofVerdict::Proved, nameOf(property).c_str());
        }
    }

    void attacksWhatAWeakFileLoses_data() {
        addColumns();
        QTest::addColumn<QString>("lost");
        const QDir folder(sourcePath("tests/data/definitions"));
        for (const QString& name : folder.entryList({"weak-*.edhoc"})) {
            const QRegularExpressionMatch loss =
                QRegularExpression("Loses (\\S+) in methods (.*)\\.")
                    .match(readAll(folder.filePath(name)));
            for (const QString& method : loss.captured(2).split(", "))
                QTest::addRow("%s/%d", qPrintable(name), method.toInt())
                    << folder.filePath(name) << method.toInt() << loss.captured(1);
        }
    }

    void attacksWhatAWeakFileLoses() {
        QFETCH(QString, lost);
        ProofRequest request = requestOfRow();
        request.properties = {parseName<Property>(lost.toStdString())};
        QCOMPARE(text(nameOf(verdictsOf(request).begin()->second)), "attack");
    }

    void honoursTheOptions_data() {
        addColumns();
        QTest::addColumn<QString>("options");
        QTest::addColumn<QString>("property");
        QTest::addColumn<QString>("verdict");
        const auto row = [](const char* protocol, int method, const char* options,
                            const char* property, const char* verdict) {
            QTest::addRow("%s/%d %s: %s", protocol, method, options, property)
                << protocol << method << options << property << verdict;
        };
        row("rfc9528", 0, "message-4", "full-agreement-i", "proved");
        row("rfc9528", 0, "identity-in-message-1", "full-agreement-i", "proved");
        row("rfc9528", 0, "intended-peer", "intended-peer", "proved");
        row("rfc9528", 0, "own-identity", "no-reflection", "proved");
        row("rfc9528", 0, "peer-proof", "injective-agreement-i", "attack");
        row("rfc9528", 2, "p-i", "injective-agreement-r", "proved");
        row("rfc9528", 0, "ead", "injective-agreement-i", "proved");
        row("rfc9528", 1, "X@early", "injective-agreement-i", "attack");
        row("rfc9528", 2, "Y@early", "injective-agreement-r", "attack");
        row("rfc9528", 0, "SK_I@early,SK_R@early,session-key", "pfs", "proved");
        row("rfc9528", 2, "X@early,SK_R@early,session-key", "injective-agreement-r", "proved");
        row("draft-12", 2, "X@early,SK_R@early,session-key", "injective-agreement-r", "attack");
        row("psk", 4, "X@early,Y@early,PSK@early", "injective-agreement-i", "proved");
        row("psk", 4, "X@early,Y@early,PSK@early", "injective-agreement-r", "proved");
        row("psk", 4, "PSK@late,X@late,session-key", "pfs", "proved");
        row("psk", 4, "psk-per-direction", "no-reflection", "proved");
        row("psk", 4, "distinct-credentials", "no-reflection", "proved");
        row("psk", 4, "psk-per-direction,distinct-credentials", "no-reflection", "attack");
        row("psk", 4, "psk-per-direction,distinct-credentials", "injective-agreement-r", "attack");
    }

    void honoursTheOptions() {
        QFETCH(QString, options);
        QFETCH(QString, property);
        QFETCH(QString, verdict);
        ProofRequest request = requestOfRow();
        request.properties = {parseName<Property>(property.toStdString())};
        Settings& settings = request.settings;
        if (options == "message-4")
            settings.message4 = true;
        else if (options == "ead")
            settings.ead = {{MessageKind::Message1, {0x01}}, {MessageKind::Message2, {0x02}}};
        else if (options.contains('@'))
            addReveals(request.mayReveal = {}, options.toStdString());
        else if (options.startsWith('p') || options.startsWith('d'))
            for (const QString& name : options.split(','))
                settings.weakenings.insert(parseName<Weakening>(name.toStdString()));
        else
            settings.remedies = {parseName<Remedy>(options.toStdString())};
        const Verdicts verdicts = verdictsOf(request);
        QCOMPARE(text(nameOf(verdicts.begin()->second)), verdict);
        requireAgreement(request, verdicts);
    }

    void acceptsAnyNames() {
        ProofRequest request = requestFor(edited("title \"*) query false. (*\"\n"
                                                 "event = H(G_Y, \"*)\", -1)\n"
                                                 "S_P = H(event)\n_key = H(S_P)\nself = H(_key)\n"
                                                 "TH_2 = H(self, H_message_1)\n"),
                                          Method::SigSig);
        request.properties = {Property::InjectiveAgreementI};
        QVERIFY(verdictsOf(request).begin()->second == ProofVerdict::Proved);
    }

    void agreesWithTheSearchOnDrafts_data() {
        addColumns();
        for (const std::string& name : Definition::bundledNames())
            if (name != "rfc9528" && name != "psk")
                addMethods(name);
    }

    void agreesWithTheSearchOnDrafts() {
        const ProofRequest request = requestOfRow();
        requireAgreement(request, verdictsOf(request));
    }

    void agreesWithTheSearchOnRandomEdits_data() {
        QTest::addColumn<unsigned>("seed");
        for (unsigned seed = 0; seed < seedCount(20); ++seed)
            QTest::addRow("%u", seed) << seed;
    }

    void agreesWithTheSearchOnRandomEdits() {
        QFETCH(unsigned, seed);
        ProofRequest request = requestFor(edited(randomEdit(seed)), static_cast<Method>(seed % 4));
        request.timeLimit = std::chrono::seconds(20);
        const QString refusal = errorOf([&] { modelOf(request, request.methods.front()); });
        if (refusal.isEmpty())
            return requireAgreement(request, verdictsOf(request));
        qInfo("%s", qPrintable(refusal));
        VERIFY_CONTAINS(refusal, "cannot express");
    }
};

QTEST_GUILESS_MAIN(ProofTest)
#include "tst_proofs.moc"
