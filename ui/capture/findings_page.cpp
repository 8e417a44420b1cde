#include "ui/capture/findings_page.h"

#include "engine/report/analysis_report.h"
#include "engine/report/key_account.h"
#include "ui/capture/diagnosis_view.h"
#include "ui/controls/html.h"

#include <QRegularExpression>

namespace edhoc::ui {
namespace {

using html::quiet;
using html::tinted;

QString sectionTitle(const QString& title) {
    return "<p style='margin:10px 0 3px 0'>" + quiet("<b>" + title.toHtmlEscaped() + "</b>") +
           "</p>";
}

QString placeLink(const analysis::Analysis& analysis, const capture::Place& place) {
    return place.number == 0 ? QString()
                             : html::link(QString("place:%1").arg(place.number),
                                          escaped(analysis.describe(place)));
}

/// Where the bytes stand one above the other, the sentence that quotes them is left out.
std::string proseOf(const capture::Finding& finding, const Lens& lens) {
    static const QRegularExpression quotation(
        R"( (From byte \d+ of \S+ e|E)xpected \S+, used \S*\.(?= |$))");
    QString text = qs(lens.hideSecrets ? finding.publicText() : finding.text);
    return (finding.contrast ? text.remove(quotation) : text).toStdString();
}

QString findingEntry(const OpenCapture& open, std::size_t index, const Lens& lens) {
    const analysis::SessionReport& session = *open.session();
    const capture::Finding& finding = session.findings[index];
    const QColor colour = std::array{theme().text, theme().warning, theme().danger}.at(
        static_cast<std::size_t>(finding.severity));
    const std::string text = proseOf(finding, lens);
    const std::size_t stop = text.find(". ");
    const bool minor =
        finding.severity == capture::Severity::Note && &finding != session.mainFinding();
    const std::size_t end = minor ? 0 : stop == std::string::npos ? text.size() : stop + 1;
    QStringList links;
    if (selectionOf(finding, lens))
        links << html::link(QString("finding:%1").arg(index),
                            QObject::tr("Show in %1").arg(qs(nameOf(finding.message.value()))));
    else if (finding.contrast && session.findings.size() > 1)
        links << html::link(QString("finding:%1").arg(index), QObject::tr("Show the bytes"));
    links << placeLink(*open.analysis, placeOf(finding, session));
    links.removeAll(QString());
    return html::paragraph(tinted("<b>" + escaped(text.substr(0, end)) + "</b>", colour) +
                           escaped(text.substr(end)) + "<br>" +
                           (links.isEmpty() ? "" : links.join(quiet(" · ")) + "<br>") +
                           quiet(escaped(cat(nameOf(finding.severity), ": ", finding.id))));
}

QString sessionPart(const OpenCapture& open, const Lens& lens) {
    const analysis::SessionReport& session = *open.session();
    QString text;
    if (session.status == analysis::Status::Verified)
        text += html::paragraph(tinted(
            "<b>" + QObject::tr("Every signature, MAC and tag holds.") + "</b>", theme().success));
    for (std::size_t i = 0; i < session.findings.size(); ++i)
        text += findingEntry(open, i, lens);
    return text;
}

QString trafficPart(const OpenCapture& open, const Lens& lens) {
    QString text;
    for (const analysis::Unprotected& message : open.session()->oscore)
        text += html::paragraph(
            (lens.hideSecrets ? maskText() : escaped(report::describe(message).substr(0, 400))) +
            "<br>" + placeLink(*open.analysis, message.place));
    return text.isEmpty() ? text : sectionTitle(QObject::tr("Decrypted OSCORE")) + text;
}

QString keysPart(const OpenCapture& open) {
    const analysis::Analysis& analysis = *open.analysis;
    if (analysis.keys.empty())
        return sectionTitle(QObject::tr("Keys")) +
               html::paragraph(QObject::tr("None was given. Paste or drop one, or use Add keys."));
    const report::KeyAccount account = report::accountOfKeys(analysis, open.session());
    QString text =
        sectionTitle(QObject::tr("Keys: %1 of %2 used")
                         .arg(std::ranges::count(analysis.keys, true, &capture::Item::used))
                         .arg(analysis.keys.size()));
    std::optional<std::string> file;
    for (const report::KeyAccount::Row& row : account.rows) {
        if (std::exchange(file, row.file) != row.file)
            text +=
                "<p style='margin:3px 0 2px 0'>" +
                quiet(row.file.empty() ? QObject::tr("Pasted, typed or live") : escaped(row.file)) +
                "</p>";
        text += "<p style='margin:0 0 4px 8px'><b>" + escaped(row.names) + "</b> " +
                (row.line > 0 ? quiet(QObject::tr("line %1").arg(row.line)) + ' ' : "") +
                (row.used ? tinted(QObject::tr("✓&nbsp;used"), theme().success)
                          : tinted(QObject::tr("not&nbsp;used"), theme().warning)) +
                (row.reason.empty() ? "" : ": " + escaped(row.reason)) + "</p>";
    }
    if (account.leftOut > 0)
        text +=
            html::paragraph(quiet(QObject::tr("And %1 more, which edhoc-cli analyze --json lists.")
                                      .arg(account.leftOut)));
    return text;
}

QString asidePart(const OpenCapture& open) {
    QString text;
    for (const capture::Item& item : open.analysis->unused) {
        // Of the frames that are set aside, none is kept.
        const bool readable = open.text && item.file.empty() && !item.numbers.empty();
        const QString where = escaped(item.where());
        text += html::paragraph(
            (item.name.empty() ? "" : "<b>" + escaped(item.name) + "</b> ") +
            (readable ? html::link(QString("place:%1").arg(item.numbers.front()), where)
                      : quiet(where)) +
            "<br>" + escaped(item.reason));
    }
    return text.isEmpty() ? text : sectionTitle(QObject::tr("Set aside")) + text;
}

} // namespace

QString findingsPage(const OpenCapture& open, const Lens& lens) {
    QString text;
    for (const std::string& warning : open.analysis->warnings)
        text += html::paragraph(tinted(escaped(warning), theme().warning));
    if (open.session() != nullptr)
        text += sessionPart(open, lens);
    text += keysPart(open);
    if (open.session() != nullptr)
        text += trafficPart(open, lens);
    text += asidePart(open);
    // How many bytes a log has is of interest only while they make no session.
    if (!open.analysis->isText || open.session() == nullptr)
        text += "<p style='margin:10px 0 0 0'>" + quiet(escaped(open.analysis->contents)) + "</p>";
    return text;
}

} // namespace edhoc::ui
