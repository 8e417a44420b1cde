#include "ui/lab/survey.h"

#include "engine/lab/prose/property_accounts.h"
#include "engine/lab/prose/story.h"
#include "engine/lab/search/reflection.h"
#include "engine/prover/proof_report.h"
#include "ui/controls/html.h"
#include "ui/share/run_exhibits.h"

namespace edhoc::ui {
namespace {

FoundAttack attackOf(const SearchResult& result) {
    Scenario scenario = withoutNeedlessReflection(result.violation.value(), result.property);
    const Trace trace = runScenario(scenario);
    std::string title = storyOf(scenario, trace, result.property).title;
    std::string deeds = plainAccountOf(trace, result.property);
    std::string harm = trace.verdict(result.property)->text;
    if (deeds.ends_with(harm))
        deeds.resize(deeds.size() - harm.size());
    return {result.method,    result.property,  std::move(scenario),
            std::move(title), std::move(deeds), std::move(harm)};
}

/// The paper treats draft-00, whose design RFC 9528 keeps, with its own reveals. It says nothing of
/// other drafts, of edits, of message_4, of a PSK or of a KEM.
bool paperApplies(const SearchRequest& request) {
    const Settings& settings = request.settings;
    return !settings.definition && !settings.sendsMessage4() && !usesKem(settings.parameters()) &&
           departuresOf(settings).empty() && !request.bounds.mayReveal;
}

const ProofResult* proofOf(const Survey& survey, Property property, Method method) {
    const auto found = std::ranges::find_if(survey.proofs, [&](const ProofResult& proof) {
        return proof.property == property && proof.method == method;
    });
    return found != survey.proofs.end() ? &*found : nullptr;
}

Table::Cell quietCell(const QString& text) {
    return {text, TextStyle::Body, theme().muted};
}

Table::Cell searchCell(const Survey& survey, Property property, Method method) {
    if (const FoundAttack* attack = survey.attackOn(property, method))
        return cellOf(Outcome::Violated, QObject::tr("violated:\n%1").arg(qs(attack->title)));
    if (survey.isSearching)
        return quietCell(survey.attacks ? QObject::tr("none so far") : "…");
    return survey.attacks ? cellOf(Outcome::Holds, QObject::tr("no attack found")) : quietCell("");
}

Table::Cell proofCell(const Survey& survey, Property property, Method method) {
    const ProofResult* proof = proofOf(survey, property, method);
    if (proof == nullptr)
        return quietCell(survey.isProving ? "…" : "");
    switch (proof->verdict) {
    case ProofVerdict::Proved:
        return {QObject::tr("proved"), TextStyle::Strong, theme().success, theme().successSoft};
    case ProofVerdict::Attack:
        return cellOf(Outcome::Violated, QObject::tr("attack"));
    case ProofVerdict::Unknown:
        break;
    }
    return cellOf(Outcome::Excused, QObject::tr("unknown"));
}

QString paperText(const Survey& survey, Property property) {
    return qs(describe(paperResultOf(property, survey.request.bounds.earlyEphemerals)));
}

QString explainSearch(const Survey& survey, Property property, Method method) {
    if (const FoundAttack* attack = survey.attackOn(property, method))
        return html::tinted(escaped(attack->harm), theme().danger) + "<br>" +
               escaped(attack->deeds);
    return survey.attacks ? QObject::tr("The search found no attack with up to %1 sessions.")
                                .arg(survey.request.bounds.sessions)
                          : QString();
}

QString explainProof(const Survey& survey, Property property, Method method) {
    const ProofResult* proof = proofOf(survey, property, method);
    if (proof == nullptr)
        return {};
    const bool isFound = survey.attackOn(property, method) != nullptr;
    QString text;
    if (proof->verdict == ProofVerdict::Unknown)
        text = escaped(proof->reason);
    else if (proof->verdict == ProofVerdict::Attack)
        text = isFound
                   ? QObject::tr("ProVerif finds an attack, as the search does.")
                   : QObject::tr("ProVerif finds an attack. The search has none to show: it may "
                                 "take more sessions or other moves.");
    else
        text = QObject::tr("ProVerif proves it, for any number of sessions.");
    return text + "<br>" + html::quiet(escaped(describeScope(survey.proofRequest())));
}

} // namespace

std::vector<FoundAttack> findAttacks(const SearchRequest& request, SearchProgress& progress,
                                     const std::stop_token& stop) {
    std::vector<FoundAttack> attacks;
    for (const SearchResult& result : searchForAttacks(request, progress, stop))
        if (result.violation && !stop.stop_requested())
            attacks.push_back(attackOf(result));
    return attacks;
}

void Survey::setProofs(std::vector<ProofResult> results) {
    std::vector<SearchResult> found;
    if (attacks)
        for (const FoundAttack& attack : *attacks)
            found.push_back({attack.method, attack.property, 0, attack.scenario});
    proofs = std::move(results);
    withdrawContradicted(proofs, found);
}

ProofRequest Survey::proofRequest() const {
    return {request.settings, request.methods, request.bounds.allowanceIn(request.methods.front())};
}

const FoundAttack* Survey::attackOn(Property property, Method method) const {
    if (attacks)
        for (const FoundAttack& attack : *attacks)
            if (attack.property == property && attack.method == method)
                return &attack;
    return nullptr;
}

std::vector<Survey::Column> Survey::columns() const {
    std::vector<Column> all;
    for (const Method method : request.methods) {
        all.push_back({Source::Search, method});
        if (isProving || !proofs.empty())
            all.push_back({Source::Prover, method});
    }
    if (paperApplies(request))
        all.push_back({Source::Paper});
    return all;
}

Table Survey::table() const {
    Table table{{QObject::tr("Property")}};
    for (const auto& [source, method] : columns())
        table.headings << (source == Source::Search   ? methodLabel(method)
                           : source == Source::Prover ? QStringLiteral("ProVerif")
                                                      : QObject::tr("Norrman et al., draft-00"));
    for (const Property property : search::searchedProperties()) {
        Table::Row row{{qs(accountOf(property).title)}};
        for (const auto& [source, method] : columns())
            row.push_back(!applies(property, method) ? quietCell(QObject::tr("does not apply"))
                          : source == Source::Search ? searchCell(*this, property, method)
                          : source == Source::Prover ? proofCell(*this, property, method)
                                                     : quietCell(paperText(*this, property)));
        table.rows.push_back(std::move(row));
    }
    table.note = assumptions() + '\n' + scope();
    if (!proofs.empty())
        table.note += '\n' + qs(describeScope(proofRequest()));
    return table;
}

QString Survey::explain(Property property, const Column& column) const {
    const PropertyAccount account = accountOf(property, column.method);
    const bool isPaper = column.source == Source::Paper;
    const QString title = isPaper ? escaped(account.title)
                                  : QObject::tr("%1, in method %2")
                                        .arg(escaped(account.title), methodLabel(column.method));
    const QString finding =
        isPaper ? QObject::tr("Norrman, Sundararajan and Bruni (2021), on draft-00 with a check of "
                              "the intended peer: %1.")
                      .arg(paperText(*this, property))
        : column.source == Source::Search ? explainSearch(*this, property, column.method)
                                          : explainProof(*this, property, column.method);
    return "<b>" + title + ".</b> " + html::quiet(escaped(account.claim)) + "<br>" + finding;
}

QString Survey::assumptions() const {
    return QObject::tr("Assumed: %1").arg(qs(join(assumptionsOf(request.settings), " ")));
}

QString Survey::scope() const {
    return qs(describeScope(request));
}

} // namespace edhoc::ui
