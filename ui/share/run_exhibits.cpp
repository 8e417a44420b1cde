#include "ui/share/run_exhibits.h"

#include "engine/report/run_report.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

Exhibit titled(const QString& name, const QString& what, const Lens& lens, const Story& story) {
    return {.name = name,
            .title = story.title.empty() ? what : qs(story.title) + ": " + what.toLower(),
            .subtitle = subtitleOf(lens),
            .warnings = warningsOf(*lens.trace)};
}

Table valuesTable(const Lens& lens) {
    constexpr std::size_t shownBytes = 16;
    Table table{{QObject::tr("Value"), QObject::tr("Bytes"), QObject::tr("Known to")}};
    for (const Value value : lens.trace->values()) {
        const Category category = lens.category(value);
        if (category >= Category::Identity ||
            (category == Category::PrivateKey && lens.trace->observed))
            continue;
        std::map<Bytes, QList<Holder>> copies;
        for (const Holder holder : allHolders)
            if (const TracedValue* known = lens.find(holder, value))
                copies[known->bytes] << holder;
        for (const auto& [bytes, holders] : copies) {
            QStringList names;
            for (const Holder holder : holders)
                names << lens.name(holder);
            const bool leaked = lens.isSecret(value) && holders.contains(Holder::Adversary);
            table.rows.push_back(
                {{lens.name(value), TextStyle::Strong},
                 {lens.preview(value, bytes, shownBytes), TextStyle::Mono},
                 {names.join(", "), TextStyle::Body, leaked ? theme().danger : theme().muted}});
        }
    }
    return table;
}

} // namespace

QString subtitleOf(const Lens& lens) {
    const Trace& trace = *lens.trace;
    const std::array<std::pair<bool, QString>, 3> remarks{
        {{trace.resumes != nullptr, QObject::tr("resumed")},
         {trace.parameters.method == Method::Psk, QObject::tr("method number unassigned")},
         {usesKem(trace.parameters),
          QObject::tr("suite of draft-ietf-lake-pqsuites-02, number unassigned")}}};
    QString text = qs(trace.observed ? trace.title : report::headline(trace.parameters));
    for (const auto& [holds, remark] : remarks)
        text += holds ? "; " + remark : QString();
    return text +
           (lens.seenBy ? QObject::tr(", seen by %1").arg(lens.name(*lens.seenBy)) : QString());
}

QStringList warningsOf(const Trace& trace) {
    QStringList warnings;
    for (const std::string& departure : trace.departures)
        warnings << QObject::tr("Not as specified; %1").arg(qs(departure));
    return warnings;
}

Table::Cell cellOf(Outcome outcome, const QString& text) {
    const std::array<QColor, 3> fills{Qt::transparent, theme().warningSoft, theme().dangerSoft};
    return {text, outcome == Outcome::Holds ? TextStyle::Body : TextStyle::Strong,
            colourOf(outcome), fills.at(static_cast<std::size_t>(outcome))};
}

Picture pictureOf(Diagram diagram, const Lens& lens, std::optional<QSizeF> room) {
    Figure figure = figureOf(diagram, lens);
    if (diagram != Diagram::Sequence || !room)
        return Picture(std::move(figure));
    // A wider sequence is lower, so the width that fills the room is found in two steps.
    const qreal narrowest = figure.size.width();
    for (int step = 0; step < 2; ++step)
        figure = sequenceFigure(
            lens, std::max(narrowest, figure.size.height() * room->width() / room->height()));
    return Picture(std::move(figure));
}

Exhibit exhibitOf(Diagram diagram, const Lens& lens, const Story& story) {
    constexpr std::array names{"sequence", "key-schedule", "properties"};
    Exhibit exhibit =
        titled(names.at(static_cast<std::size_t>(diagram)), titleOf(diagram), lens, story);
    if (diagram == Diagram::Verdicts &&
        std::ranges::count(lens.trace->verdicts, Outcome::Excused, &Verdict::outcome) > 0)
        exhibit.subtitle +=
            QObject::tr(". Excused: it fails, but only in a way that a leaked key allows.");
    else if (diagram == Diagram::Verdicts && story.outcome == Outcome::Excused)
        exhibit.subtitle += qs(cat(". ", story.moral, " ", story.reason));
    exhibit.figure = [=](std::optional<QSizeF> room) { return pictureOf(diagram, lens, room); };
    return exhibit;
}

Exhibit sizesExhibit(const SizeChoice& choice, const Settings& run) {
    return {.name = "sizes",
            .title = QObject::tr("What a handshake costs on the air"),
            .subtitle = QObject::tr("Computed from the formulas of each protocol's definition"),
            .figure = [=](std::optional<QSizeF>) { return Picture(sizeFigure(choice, run)); }};
}

Exhibit valuesExhibit(const Lens& lens, const Story& story) {
    Exhibit exhibit = titled("values", QObject::tr("Key material"), lens, story);
    exhibit.table = [lens] { return valuesTable(lens); };
    return exhibit;
}

} // namespace edhoc::ui
