// The inspector's pages on the run as a whole, a message, a step and a verdict.

#include "ui/inspector/pages.h"

#include "engine/lab/play/attacks.h"
#include "engine/lab/prose/property_accounts.h"
#include "engine/report/run_report.h"
#include "ui/controls/html.h"
#include "ui/figure/diagrams.h"
#include "ui/inspector/extension_notes.h"

namespace edhoc::ui {
namespace {

using namespace html;

QString faultText(const Fault& fault, const Trace& trace) {
    return paragraph(tinted(escaped(fault.describe()) + ".", theme().danger) + " " +
                     quiet(qs(trace.cite(fault.section))));
}

QString agreementTable(const Lens& lens, const Verdict& verdict) {
    if (verdict.agreement.empty())
        return {};
    const auto view = [&](const AgreementRow& row, const std::optional<std::string>& text) {
        if (!text)
            return QObject::tr("unknown");
        if (!row.value)
            return escaped(*text);
        return mono(lens.masks(*row.value) ? maskText()
                    : text->size() > 10    ? escaped(text->substr(0, 8)) + u'…'
                                           : escaped(*text));
    };
    QString table = "<table width='100%' cellspacing=0 "
                    "style='margin-bottom:5px'><tr><td></td><td></td><td>" +
                    quiet(QObject::tr("Initiator")) + "</td><td></td><td>" +
                    quiet(QObject::tr("Responder")) + "</td></tr>";
    for (const AgreementRow& row : verdict.agreement)
        table += QString("<tr "
                         "bgcolor='%1'><td>%2&nbsp;</td><td>%3&nbsp;</td><td>%4</td><td>%5&nbsp;</"
                         "td><td>%6</td></tr>")
                     .arg((row.differs() ? theme().dangerSoft : theme().canvas).name(),
                          quiet(row.set == ParameterSet::SP ? "S_P" : "S_F"), escaped(row.name),
                          view(row, row.initiator),
                          row.differs() ? tinted("<b>≠</b>", theme().danger) : quiet("="),
                          view(row, row.responder));
    return table + "</table>" +
           paragraph(quiet(QObject::tr("S_F is S_P and the rows marked S_F.")));
}

} // namespace

Page overviewPage(const Document& document) {
    const Lens& lens = document.lens();
    const Trace& trace = *lens.trace;
    QString text;
    for (const std::string& departure : trace.departures)
        text += paragraph(
            tinted(QObject::tr("Not as specified; %1.").arg(escaped(departure)), theme().danger));
    for (const std::string& note : trace.notes)
        text += paragraph("<b>" + escaped(note) + "</b>");
    if (trace.observed)
        return {QObject::tr("This session"),
                text + paragraph(QObject::tr("Click a finding, a field or a key to see its bytes. "
                                             "Drop or paste keys to get further."))};
    if (trace.resumes)
        text += paragraph(
            QObject::tr("It resumes a first handshake: %1. That one exported %2 and %3. Untick "
                        "Resume to see it.")
                .arg(escaped(report::headline(trace.resumes->parameters)),
                     valueLink(lens, Value::PSK), valueLink(lens, Value::ID_CRED_I)));
    if (!document.scenario().moves) {
        const AttackAccount& attack =
            accountOf(document.settings().attack, trace.parameters.method);
        text += paragraph(escaped(attack.account) + " " + quiet(escaped(attack.source)));
    }
    for (Step step = 0; step < trace.events.size(); ++step)
        if (const auto& fault = trace.events[step].fault;
            fault && fault->id != FaultId::ErrorReceived && lens.sees(step))
            text += faultText(*fault, trace);

    QStringList sizes;
    std::size_t total = 0;
    for (const Message& message : trace.messages) {
        sizes << QString::number(message.bytes.size());
        total += message.bytes.size();
    }
    if (sizes.size() > 1)
        text +=
            paragraph(QObject::tr("%1 = %2 bytes on the wire.").arg(sizes.join(" + ")).arg(total));
    text += paragraph(
        quiet(qs(describe(trace.parameters.suite())) +
              QObject::tr(". Seed %1.")
                  .arg(lens.hideSecrets ? maskText() : QString::number(document.settings().seed))));
    text += paragraph(QObject::tr("Click any field, key or property to see what it is made of. "
                                  "The ← and → keys step through the run."));
    return {QObject::tr("This run"), text};
}

Page messagePage(const Lens& lens, MessageId id) {
    const Trace& trace = *lens.trace;
    const Message& message = trace.messages.at(id);
    const bool isError = message.kind == MessageKind::Error;
    const QString explanation =
        isError ? QObject::tr("Ends the session. Nothing protects it, so anyone can forge one.")
                : escaped(trace.info(valuesOf(message.kind).message).explanation);
    const Section section =
        isError ? Section{"6", "6.1"} : trace.info(valuesOf(message.kind).message).section;
    QString text = paragraph(explanation + " " + quiet(qs(trace.cite(section))));
    for (Step step = 0; step < trace.events.size(); ++step)
        if (trace.events[step].message == id && lens.sees(step))
            text += paragraph(quiet(QString::number(step + 1)) + " " +
                              escaped(trace.events[step].caption));
    return {qs(nameOf(message.kind)), text + extensionNotes(lens, id)};
}

Page eventPage(const Lens& lens, Step step) {
    const Event& event = lens.trace->events.at(step);
    QString text =
        event.fault ? faultText(*event.fault, *lens.trace) : paragraph(escaped(event.caption));
    for (const Check& check : event.checks) {
        const std::array marks{tinted(QObject::tr("Passed:"), theme().success),
                               tinted(QObject::tr("Failed:"), theme().danger),
                               tinted(QObject::tr("Skipped:"), theme().warning)};
        text += paragraph(marks.at(static_cast<std::size_t>(check.result)) + " " +
                          escaped(check.text) + " " + quiet(qs(lens.trace->cite(check.section))));
    }
    QStringList links;
    for (const Value value : event.values)
        if (const TracedValue* known = lens.find(value);
            known != nullptr && isListed(value, *known))
            links << valueLink(lens, value);
    if (!links.isEmpty())
        text += paragraph(quiet(QObject::tr("New here:")) + " " + links.join(", "));
    return {QObject::tr("Step %1").arg(step + 1), text};
}

Page verdictPage(const Lens& lens, const Verdict& verdict, bool withFormula) {
    const PropertyAccount account = accountOf(verdict.property, lens.trace->parameters.method);
    QString text =
        paragraph(tinted("<b>" + outcomeWord(verdict, lens) + ":</b> ", colourOf(verdict.outcome)) +
                  escaped(verdict.agreement.empty() ? verdict.text : std::string(account.claim)));
    text += agreementTable(lens, verdict);
    text += verdict.agreement.empty()
                ? paragraph(quiet(QObject::tr("The claim:")) + " " + escaped(account.claim))
                : paragraph(escaped(verdict.text));
    text += paragraph(quiet(QObject::tr("Excused by:")) + " " + escaped(account.excusedBy) + ".");
    if (!account.formula.empty())
        text += paragraph(
            link("formula:",
                 withFormula ? QObject::tr("Hide the formula")
                             : QObject::tr("Show the formula of Norrman, Sundararajan and Bruni")));
    if (!account.formula.empty() && withFormula)
        text +=
            "<p style='white-space:pre-wrap;margin:0 0 5px 0'>" + mono(escaped(account.formula)) +
            "</p>" +
            paragraph(quiet(QObject::tr(
                "For all free variables. I_S and I_C: an Initiator starts and completes, R_S and "
                "R_C likewise. Z: the session key material. S: the parameters. K: the adversary "
                "knows.")));
    return {qs(account.title), text};
}

} // namespace edhoc::ui
